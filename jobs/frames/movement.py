"""From a table of repeated measurements to a movement, and from that to its outputs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.frames.movement import Movement
from ...core.work import Work
from ...formats.text.times import parse_times
from ..survey import usable
from .signal import components

_DAYS_PER_YEAR = 365.25
VELOCITY_BANDS = ("speed", "east", "north", "standard deviation of a component")


@dataclass(frozen=True, eq=False)
class Measurements:
    """A row a measured position. `times` are in `time_unit`; `dates` names the first and last."""

    ids: list[str]
    times: Floats
    xy: Floats
    time_unit: str
    dates: str


def measurements(
    name: str, ids: Sequence[str], times: Sequence[Any], xy: Floats, in_years: bool, work: Work
) -> Measurements:
    parsed = parse_times(times)
    faults = {
        "no geometry": ~np.isfinite(xy).all(axis=1),
        "no id": np.array([not key for key in ids]),
        "no time": ~np.isfinite(parsed.values),
    }
    rows = np.flatnonzero(usable(work, name, faults))
    values = parsed.values[rows]
    unit = ("year" if in_years else "day") if parsed.dated else "unit of time"
    dates = f"{parsed.label(values.min())} to {parsed.label(values.max())}" if len(rows) else ""
    work.info(f"{name}: {len(rows):,} positions, {dates}. Velocities are per {unit}.")
    values = values / _DAYS_PER_YEAR if unit == "year" else values
    return Measurements([ids[row] for row in rows], values, xy[rows], unit, dates)


def marker_columns(movement: Movement) -> dict[str, Any]:
    """vel = shift + signal + noise, each per unit of time; disp is over the marker's own span."""
    model, tracks = movement.model, movement.tracks
    span = tracks.last - tracks.first
    return {
        "marker": list(model.control_points.ids),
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


def velocity_bands(movement: Movement, xy: Floats) -> Floats:
    east, north = movement.velocity(xy).T
    return np.array([np.hypot(east, north), east, north, movement.model.sd(xy) / movement.period])
