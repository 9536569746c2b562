"""Control points in two frames to a model of the old frame's distortion."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.frames.calibration import CIRCLE_95
from ...core.frames.control import ControlPoints
from ...core.frames.fitting import fit_distortion
from ...core.frames.model import DistortionModel, Errors
from ...core.frames.settings import TrendKind
from ...core.work import Work
from ...ui.report.frames.distortion import distortion_report
from .. import shapes
from ..gridding import Cells, GridPlan
from ..run import Run
from . import control_points
from .common import (
    WithArrows,
    arrow_scale,
    components,
    frame_of,
    grid_for,
    signal_settings,
    write_fields,
)
from .control_reader import ControlReader

MOST_GRID_VECTORS = 250_000


def distortion(run: Run) -> WithArrows:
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
        trend=run.chosen("TREND", TrendKind),
        exact=run.flag("EXACT"),
    )
    check_table = run.optional_table("CHECK_POINTS")
    checks = reader.check_points(check_table, frame) if check_table else None
    rasters = ("SIGNAL_GRID", "DERIVATIVE", "ACCURACY")
    plan = grid_for(run, frame, chosen.points.source, rasters)

    model = fit_distortion(chosen.points, settings, run.work.part(0.05, 0.5))
    _describe(model, run.work)
    checked = control_points.checked(model, checks, run.work) if checks else None

    places, columns = shapes.points(chosen.points.source), _point_columns(model)
    run.write_features("OUTPUT", places, columns, frame.crs, source=table, rows=chosen.rows)
    if checked:
        points = checked.chosen.points
        columns = _check_columns(points, checked.errors)
        places, rows = shapes.points(points.source), checked.chosen.rows
        run.write_features(
            "CHECK_ERRORS", places, columns, frame.crs, source=check_table, rows=rows
        )
    if plan:
        _write_grids(run, plan, model)
    run.write_model(model, crs=frame.crs.wkt, target_crs=target_crs.wkt)
    if run.wants("REPORT"):
        subtitle = f"{table.name}: from {frame.crs.name} to {target_crs.name}"
        at_checks = (checked.chosen.points, checked.errors) if checked else None
        report = distortion_report(model, subtitle, at_checks, run.work.part(0.8, 1))
        report.settings(run.arguments(), algorithm="terrafit:distortion")
        run.write_report(report)
    numbers = {
        "RMSE": model.rmse,
        "NOISE": model.noise,
        "COVERAGE": model.left_out.coverage,
        "OUTLIER_COUNT": int(model.outliers.sum()),
        "CHECK_RMSE": checked.errors.rmse if checked else None,
    }
    parts = model.decomposition
    scale, noise_scale = (arrow_scale(model, v) for v in (parts.residual, 2 * parts.noise))
    return WithArrows(numbers, {"res": scale, "signal": scale, "noise": noise_scale})


def _write_grids(run: Run, plan: GridPlan, model: DistortionModel) -> None:
    beyond, power = bool(run.number("MAX_DISTANCE")), 2 if run.flag("SQUARED") else 1
    band = "derivative (mm/km)" + (", squared" if power == 2 else "")
    derivative = run.raster("DERIVATIVE", plan, [band])
    band = f"standard deviation of one coordinate ({model.settings.unit})"
    accuracy = run.raster("ACCURACY", plan, [band])
    fields = [(derivative, lambda xy: model.derivative(xy) ** power), (accuracy, model.sd)]
    write_fields(plan, model, fields, beyond, run.work.part(0.5, 0.75))
    if run.wants("SIGNAL_GRID"):
        work, every_cell = run.work.part(0.75, 0.8), bool(run.number("CELL_SIZE"))
        xy = _vector_places(plan, model, every_cell, beyond, work.part(0, 0))
        columns = components("signal", model.signal_at(xy, work))
        run.write_features("SIGNAL_GRID", shapes.points(xy), columns, plan.frame.crs)


def _describe(model: DistortionModel, work: Work) -> None:
    unit = model.settings.unit
    for parameter in model.trend.parameters():
        shown = f"{parameter.value:.4f} ± {parameter.sd:.4f} {parameter.unit or unit}"
        work.info(f"Trend ({model.trend.kind.value}): {parameter.name} = {shown}.")
    for term in model.signal.basis.terms:
        work.info(f"Signal: {term.name} of width {term.width:.4g} {unit}.")
    work.info(
        f"Noise {model.noise:.3g} {unit} in each coordinate; alpha {model.alpha:.3g} "
        f"({model.settings.alpha_method.value}). Leave-one-out error {model.rmse:.3g} {unit} "
        f"(2D RMS) at {len(model.control_points):,} control points."
    )
    if model.has_rough_part:
        work.info("The derivative is that of the signal's smooth part; all else uses the whole.")


def _point_columns(model: DistortionModel) -> dict[str, Any]:
    parts = model.decomposition
    return {
        "point_id": list(model.control_points.ids),
        **components("res", parts.residual),
        **components("signal", parts.signal),
        **components("noise", parts.noise),
        **components("loo", model.left_out.vectors),
        "w": model.w,
        "outlier": model.outliers,
    }


def _check_columns(points: ControlPoints, errors: Errors) -> dict[str, Any]:
    return {
        "point_id": list(points.ids),
        **components("error", errors.vectors),
        "error": errors.lengths,
        "radius_95": CIRCLE_95 * errors.sd,
        "w": errors.w,
    }


def _vector_places(
    plan: GridPlan, model: DistortionModel, every_cell: bool, beyond_outline: bool, work: Work
) -> Floats:
    """Cell centres for arrows: all, or so many that the arrows do not run into each other."""
    size = plan.frame.length(plan.grid.cell_size)
    total = sum(block.rows * block.columns for block in plan.blocks)
    legible = min(model.spacing / size, max(plan.grid.shape) / 20)
    least = math.ceil(math.sqrt(total / MOST_GRID_VECTORS))
    step = max(least, 1 if every_cell else round(legible))
    if every_cell and step > 1:
        work.warn(f"To keep their number in bounds, the signal's vectors are {step} cells apart.")

    def task(cells: Cells) -> Floats:
        grid = cells.grid
        rows = (grid.north_index - np.arange(grid.rows)) % step == 0
        columns = (grid.west_index + np.arange(grid.columns)) % step == 0
        return grid.centres()[(cells.wanted & np.outer(rows, columns)).ravel()]

    xy = np.concatenate([places for _, places in plan.map(task, work)])
    return xy if beyond_outline else xy[model.covers(xy)]
