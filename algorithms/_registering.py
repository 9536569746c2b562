"""The parts of `register` that are more than a line: the windows, and the moved points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from qgis.core import QgsFields, QgsMarkerSymbol, QgsSingleSymbolRenderer, QgsWkbTypes

from ..processing_provider import parameters as p

if TYPE_CHECKING:
    from ..formats.points.chunks import Chunk
    from ..jobs.registration.moved_cloud import MovedCloud
    from ..processing_provider.run import Run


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


def write_layer(run: Run, cloud: MovedCloud, chunks: Iterator[Chunk]) -> None:

    from ..jobs import shapes
    from ..processing_provider.geodesy import qgis_crs
    from ..processing_provider.sinks import column, features_of, new_field, with_fields

    kinds = cloud.attribute_kinds()
    fields = with_fields(QgsFields(), [new_field(*each) for each in kinds.items()], run.work)
    sink = run.sink("OUTPUT", fields, QgsWkbTypes.Type.PointZ, qgis_crs(cloud.crs))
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


def specks(layer: Any) -> None:
    """A dense cloud must not hide the changed ground under it."""
    look = {"color": "90,90,90", "size": "0.3", "outline_style": "no"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look)))
    layer.setOpacity(0.4)
