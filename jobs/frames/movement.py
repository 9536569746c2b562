"""Marked points measured repeatedly to a field of velocities."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.frames.movement import Movement, fit_movement
from ...formats.text.times import parse_times
from ...ui.report.frames.movement import movement_report
from .. import shapes
from ..gridding import GridPlan
from ..run import Run
from ..survey import usable
from ..table import Table
from .common import (
    WithArrows,
    arrow_scale,
    components,
    frame_of,
    grid_for,
    signal_settings,
    write_fields,
)

_DAYS_PER_YEAR = 365.25
_VELOCITY_BANDS = ("speed", "east", "north", "standard deviation of a component")


@dataclass(frozen=True, eq=False)
class _Measurements:
    """A row a measured position. `times` are in `time_unit`; `dates` names the first and last."""

    ids: list[str]
    times: Floats
    xy: Floats
    time_unit: str
    dates: str


def movement(run: Run) -> WithArrows:
    table = run.required_table("INPUT")
    seen = _measurements(run, table)
    frame = frame_of(run, table.crs, seen.xy)
    settings = signal_settings(run, frame.crs, frame.crs)

    found = fit_movement(seen.ids, seen.times, seen.xy, settings, run.work.part(0.05, 0.5))
    model, period = found.model, found.period

    markers = model.control_points.source
    plan = grid_for(run, frame, markers, ("VELOCITY", "DERIVATIVE"), bands=len(_VELOCITY_BANDS))
    run.write_features("OUTPUT", shapes.points(markers), _marker_columns(found), frame.crs)
    if plan:
        _write_grids(run, plan, found, seen.time_unit)
    run.write_model(model, crs=frame.crs.wkt, target_crs=frame.crs.wkt)
    if run.wants("REPORT"):
        subtitle, work = f"{table.name}, {seen.dates}", run.work.part(0.8, 1)
        report = movement_report(found, subtitle, seen.time_unit, work)
        report.settings(run.arguments(), algorithm="terrafit:movement")
        run.write_report(report)
    numbers = {
        "SHIFT_X": found.shift[0],
        "SHIFT_Y": found.shift[1],
        "RMSE": model.rmse / period,
        "NOISE": model.noise / period,
    }
    scale = arrow_scale(model, found.tracks.velocity)
    noise_scale = arrow_scale(model, model.decomposition.noise / period)
    return WithArrows(numbers, {"vel": scale, "signal": scale, "noise": noise_scale})


def _measurements(run: Run, table: Table) -> _Measurements:
    name, work = table.name, run.work
    ids, times = table.texts(run.text("ID_FIELD")), table.values(run.text("TIME_FIELD"))
    xy, parsed = table.single_points(), parse_times(times)
    faults = {
        "no geometry": ~np.isfinite(xy).all(axis=1),
        "no id": np.array([not key for key in ids]),
        "no time": ~np.isfinite(parsed.values),
    }
    rows = np.flatnonzero(usable(work, name, faults))
    values = parsed.values[rows]
    unit = run.chosen("TIME_UNIT", ("day", "year")) if parsed.dated else "unit of time"
    dates = f"{parsed.label(values.min())} to {parsed.label(values.max())}" if len(rows) else ""
    work.info(f"{name}: {len(rows):,} positions, {dates}. Velocities are per {unit}.")
    values = values / _DAYS_PER_YEAR if unit == "year" else values
    return _Measurements([ids[row] for row in rows], values, xy[rows], unit, dates)


def _marker_columns(movement: Movement) -> dict[str, Any]:
    """vel = shift + signal + noise, each per unit of time; disp is over the marker's own span."""
    model, tracks = movement.model, movement.tracks
    span = tracks.last - tracks.first
    return {
        "point_id": list(model.control_points.ids),
        "count": tracks.count,
        "span": span,
        **components("disp", tracks.velocity * span[:, None]),
        **components("vel", tracks.velocity),
        "speed": np.hypot(*tracks.velocity.T),
        "vel_sd": tracks.sd,
        **components("shift", np.tile(movement.shift, (len(span), 1))),
        **components("signal", movement.signal),
        **components("noise", model.decomposition.noise / movement.period),
        "w": model.w,
        "outlier": model.outliers,
    }


def _write_grids(run: Run, plan: GridPlan, found: Movement, time_unit: str) -> None:
    model = found.model
    bands = [f"{name} ({model.settings.unit} per {time_unit})" for name in _VELOCITY_BANDS]
    velocity = run.raster("VELOCITY", plan, bands)
    derivative = run.raster("DERIVATIVE", plan, [f"derivative (mm/km per {time_unit})"])
    fields = [
        (velocity, lambda xy: _velocity_bands(found, xy)),
        (derivative, lambda xy: model.derivative(xy) / found.period),
    ]
    write_fields(plan, model, fields, bool(run.number("MAX_DISTANCE")), run.work.part(0.5, 0.8))


def _velocity_bands(movement: Movement, xy: Floats) -> Floats:
    east, north = movement.velocity(xy).T
    return np.array([np.hypot(east, north), east, north, movement.model.sd(xy) / movement.period])
