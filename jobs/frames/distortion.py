"""Control points in two frames to a model of the old frame's distortion."""

from __future__ import annotations

from dataclasses import replace

from ...core.frames.fitting import fit_distortion
from ...core.frames.model import DistortionModel
from ...core.frames.settings import TrendKind
from ...formats.model_file import save_model
from ...ui.report.frames.distortion import distortion_report
from .. import shapes
from ..gridding import GridPlan
from ..run import Run
from . import control_points
from . import signal as job
from .control_reader import ControlReader, frame_of, grid_for, signal_settings


def distortion(run: Run) -> tuple[dict[str, float | None], DistortionModel]:
    log = job.Remembered(run.work.progress)
    run.work = replace(run.work, progress=log)
    table = run.required_table("INPUT")
    reader = ControlReader(run, table)
    chosen = reader.control_points()
    frame = frame_of(run, table.crs, chosen.points.source)
    if area := run.area("AREA", frame):
        inside = area.contains(frame.to_plane(chosen.points.source))
        chosen = control_points.within(chosen, inside, run.work)
    target_crs = reader.target_crs(chosen, frame.crs)
    settings = replace(
        signal_settings(run, frame.crs, target_crs),
        trend=list(TrendKind)[run.choice("TREND")],
        exact=run.flag("EXACT"),
    )
    check_table = run.required_table("CHECK_POINTS") if run.given("CHECK_POINTS") else None
    checks = reader.check_points(check_table, frame) if check_table else None
    rasters = ("SIGNAL_GRID", "DERIVATIVE", "ACCURACY")
    plan = grid_for(run, frame, chosen.points.source, rasters)

    model = fit_distortion(chosen.points, settings, run.work.part(0.05, 0.5))
    job.describe(model, run.work)
    checked = control_points.checked(model, checks, run.work) if checks else None

    places, columns = shapes.points(chosen.points.source), job.point_columns(model)
    run.write_features("OUTPUT", places, columns, frame.crs, source=table, rows=chosen.rows)
    if checked:
        points = checked.chosen.points
        columns = job.check_columns(points, checked.errors)
        places, rows = shapes.points(points.source), checked.chosen.rows
        run.write_features(
            "CHECK_ERRORS", places, columns, frame.crs, source=check_table, rows=rows
        )
    if plan:
        _write_grids(run, plan, model)
    if path := run.output_path("OUTPUT_MODEL"):
        frames = {"crs": frame.crs.wkt, "target_crs": target_crs.wkt}
        save_model(path, model, settings=run.arguments(), **frames)
    if path := run.output_path("REPORT"):
        subtitle = f"{table.name}: from {frame.crs.name} to {target_crs.name}"
        at_checks = (checked.chosen.points, checked.errors) if checked else None
        report = distortion_report(model, subtitle, at_checks, log.warnings, run.work.part(0.8, 1))
        report.settings(run.arguments(), algorithm="terrafit:distortion")
        report.write(path)
    numbers = {
        "RMSE": model.rmse,
        "NOISE": model.noise,
        "COVERAGE": model.left_out.coverage,
        "OUTLIER_COUNT": int(model.outliers.sum()),
        "CHECK_RMSE": checked.errors.rmse if checked else None,
    }
    return numbers, model


def _write_grids(run: Run, plan: GridPlan, model: DistortionModel) -> None:
    beyond, power = bool(run.number("MAX_DISTANCE")), 2 if run.flag("SQUARED") else 1
    band = "derivative (mm/km)" + (", squared" if power == 2 else "")
    derivative = run.raster("DERIVATIVE", plan, [band])
    band = f"standard deviation of one coordinate ({model.settings.unit})"
    accuracy = run.raster("ACCURACY", plan, [band])
    fields = [(derivative, lambda xy: model.derivative(xy) ** power), (accuracy, model.sd)]
    job.write_fields(plan, model, fields, beyond, run.work.part(0.5, 0.75))
    if run.wants("SIGNAL_GRID"):
        work, every_cell = run.work.part(0.75, 0.8), bool(run.number("CELL_SIZE"))
        xy = job.vector_places(plan, model, every_cell, beyond, work.part(0, 0))
        columns = job.components("signal", model.signal_at(xy, work))
        run.write_features("SIGNAL_GRID", shapes.points(xy), columns, plan.frame.crs)
