"""The parts of `register` that are more than a line: its settings, and the moving survey."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsFields, QgsMarkerSymbol, QgsSingleSymbolRenderer, QgsWkbTypes

from ..processing_provider import parameters as p

if TYPE_CHECKING:
    from ..core.arrays import Integers
    from ..core.registration import RegistrationSettings
    from ..jobs.crs import Frame
    from ..jobs.registration import MovedCloud, MovingPart
    from ..processing_provider.run import Run
    from ..processing_provider.table import Table


def window_parameters() -> list[p.Declared]:
    unset = "Not set: from the data."
    return [
        p.integer(
            "WINDOWS", "Windows: number along the longer side", minimum=2, help=unset, advanced=True
        ),
        p.number(
            "OVERLAP", "Windows: overlap, as a share", 0.5, minimum=0, maximum=0.9, advanced=True
        ),
        p.integer("SUBSAMPLE", "Windows: points of each survey", 100, minimum=10, advanced=True),
        p.choice(
            "SMOOTHER",
            "Windows: smoothing",
            ["thin-plate spline", "Gaussian process"],
            advanced=True,
        ),
        p.number(
            "SHIFT_PENALTY", "Windows: penalty on shifts (λ)", minimum=0, help=unset, advanced=True
        ),
        p.number(
            "TURN_PENALTY", "Windows: penalty on turns (κ)", minimum=0, help=unset, advanced=True
        ),
        p.number(
            "SHIFT_BOUND",
            "Windows: largest shift, in CRS units",
            minimum=0,
            help=unset,
            advanced=True,
        ),
        p.number(
            "TURN_BOUND",
            "Windows: largest turn, in degrees",
            45,
            minimum=0,
            maximum=180,
            advanced=True,
        ),
    ]


def settings(run: Run, frame: Frame) -> RegistrationSettings:
    from ..core.registration import Method, Mode, RegistrationSettings, Smoother, WindowSettings

    windows = WindowSettings(
        across=run.integer("WINDOWS"),
        overlap=run.number("OVERLAP") or 0,
        subsample=run.integer("SUBSAMPLE") or 0,
        smoother=list(Smoother)[run.choice("SMOOTHER")],
        shift_penalty=run.number("SHIFT_PENALTY"),
        turn_penalty=run.number("TURN_PENALTY"),
        shift_bound=run.length("SHIFT_BOUND", frame),
        turn_bound=run.number("TURN_BOUND") or 0,
    )
    mode, method = list(Mode)[run.choice("MODE")], list(Method)[run.choice("METHOD")]
    return RegistrationSettings(mode, method, windows, run.seed, frame.unit)


def moving_parts(run: Run, frame: Frame) -> tuple[list[MovingPart], tuple[Table, Integers] | None]:
    """For a layer, also its table and the row that each point comes from."""
    import numpy as np

    from ..formats.clouds import free_names
    from ..jobs.registration import MovingPart

    paths = run.point_files("MOVING")
    if paths or not run.given("MOVING"):
        return list(map(MovingPart.of_file, run.surveys("MOVING", frame), paths)), None
    table = run.required_table("MOVING")
    fields = (run.text(f"MOVING_{name}") or run.text(name) for name in ("Z_FIELD", "SIGMA_FIELD"))
    survey, rows = run.table_points(table, next(fields), next(fields), frame)
    names = table.fields.names() if run.wants("OUTPUT_FILE") else []
    texts = (np.array(table.texts(name), object)[rows] for name in names)
    return [MovingPart(survey, None, dict(zip(free_names(names), texts)))], (table, rows)


def write_layer(run: Run, cloud: MovedCloud, layer: tuple[Table, Integers] | None) -> None:
    import numpy as np

    from ..jobs import shapes
    from ..processing_provider.geodesy import qgis_crs
    from ..processing_provider.sinks import column, features_of, new_field, with_fields

    chunks = cloud.chunks(run.work.part(0.8, 0.95))
    if layer is not None:
        geometry = shapes.points(np.concatenate([chunk.xyz for chunk in chunks]))
        run.write_features("OUTPUT", geometry, {}, cloud.crs, _specks, *layer)
        return
    kinds = cloud.attribute_kinds()
    fields = with_fields(QgsFields(), [new_field(*each) for each in kinds.items()], run.work)
    sink = run.sink("OUTPUT", fields, QgsWkbTypes.Type.PointZ, qgis_crs(cloud.crs), _specks)
    if sink is None:
        return
    for chunk in chunks:
        rows = range(len(chunk.xyz))
        values = {
            name: column(name, chunk.attributes[name])[1]
            if name in chunk.attributes
            else [None] * len(rows)
            for name in kinds
        }
        sink.add(features_of(shapes.points(chunk.xyz), values, None, rows))


def _specks(layer: Any) -> None:
    """A dense cloud must not hide the changed ground under it."""
    look = {"color": "90,90,90", "size": "0.3", "outline_style": "no"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look)))
    layer.setOpacity(0.4)
