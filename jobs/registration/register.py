"""One survey laid on another."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.registration.fitting import register as fit_registration
from ...core.registration.result import RegistrationResult
from ...core.registration.settings import Method, Mode, RegistrationSettings, Smoother
from ...formats.points.chunks import free_names
from ...formats.text.columns import parse_columns
from ...ui.report.registration import registration_report
from .. import shapes
from ..crs import Frame
from ..run import Numbers, Run
from ..survey import joined
from ..table import Table
from .moved_cloud import MovedCloud, MovingPart, check_outputs


def register(run: Run) -> Numbers:
    fixed = run.points("FIXED")
    frame, settings = fixed.frame, _settings(run, fixed.frame)
    parts, layer = _moving_parts(run, frame)
    moving = joined([part.survey for part in parts])
    check_outputs(parts, run.wants("OUTPUT"), run.outputs.files.get("OUTPUT_FILE"))
    area = run.area("STABLE", frame)
    stable = None if area is None else area.contains

    work = run.work.part(0.05, 0.6)
    result = fit_registration(fixed.points, moving.points, settings, work, stable=stable)

    cloud = MovedCloud(parts, result, parse_columns(run.text("COLUMNS")))
    if path := run.output_path("OUTPUT_FILE"):
        cloud.write(path, run.work.part(0.6, 0.8))
    if run.wants("OUTPUT"):
        chunks = cloud.chunks(run.work.part(0.8, 0.95))
        if layer is None:
            run.write_cloud("OUTPUT", cloud.attribute_kinds(), chunks, cloud.crs)
        else:
            geometry = shapes.points(np.concatenate([chunk.xyz for chunk in chunks]))
            run.write_features("OUTPUT", geometry, {}, cloud.crs, source=layer[0], rows=layer[1])
    places, columns = _vectors(result, frame)
    run.write_features("VECTORS", shapes.points(places), columns, cloud.crs)
    run.write_features(
        "CHANGED",
        shapes.polygons(frame.from_plane(result.details.changed.squares)),
        {"dz": result.details.changed.height_change},
        cloud.crs,
    )
    crs, plane = frame.crs.wkt, frame.projection
    run.write_model(cloud.model, crs=crs, projection=plane, target_crs=crs, target_projection=plane)
    if run.wants("REPORT"):
        about = fixed.name, moving.name, frame.plane.name, run.arguments()
        run.write_report(registration_report(result, settings, *about))
    return {
        "RMSE_BEFORE": result.rmse_before,
        "RMSE_AFTER": result.rmse_after,
        "CHANGED_SHARE": result.changed_share,
    }


def _settings(run: Run, frame: Frame) -> RegistrationSettings:
    return RegistrationSettings(
        mode=run.chosen("MODE", Mode),
        method=run.chosen("METHOD", Method),
        windows=run.integer("WINDOWS"),
        overlap=run.number("OVERLAP") or 0,
        subsample=run.integer("SUBSAMPLE") or 0,
        smoother=run.chosen("SMOOTHER", Smoother),
        shift_penalty=run.number("SHIFT_PENALTY"),
        turn_penalty=run.number("TURN_PENALTY"),
        shift_bound=run.length("SHIFT_BOUND", frame),
        turn_bound=run.number("TURN_BOUND") or 0,
        seed=run.seed,
        unit=frame.unit,
    )


def _moving_parts(run: Run, frame: Frame) -> tuple[list[MovingPart], tuple[Table, Integers] | None]:
    """For a layer, also its table and the row that each point comes from."""
    paths = run.point_files("MOVING")
    if paths or not run.given("MOVING"):
        return list(map(MovingPart.of_file, run.surveys("MOVING", frame), paths)), None
    table = run.required_table("MOVING")
    survey, rows = run.table_points(table, *run.fields("MOVING"), frame)
    names = table.field_names if run.wants("OUTPUT_FILE") else []
    texts = (np.array(table.texts(name), object)[rows] for name in names)
    return [MovingPart(survey, None, dict(zip(free_names(names), texts)))], (table, rows)


def _vectors(result: RegistrationResult, frame: Frame) -> tuple[Floats, dict[str, Floats]]:
    """Places of the moving survey in the user's CRS, and the shift there with its deviations."""
    model, places = result.transformation, result.details.arrows
    shifts = model.forward(places) - places
    deviations = np.sqrt(np.einsum("nii->ni", model.covariance(places)))
    names = "dx", "dy", "dz", "sigma_x", "sigma_y", "sigma_z"
    return frame.from_plane(places), dict(zip(names, np.hstack([shifts, deviations]).T))
