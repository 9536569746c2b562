"""Days, or any other times, summed or averaged into longer periods."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..wording import listed
from ..work import SERIAL, Work
from .stations import Stations

_ENOUGH_FOR_A_MEAN = 0.75


class Period(Enum):
    EACH_TIME = "each time"
    DAYS = "a number of days"
    MONTH = "calendar month"
    YEAR = "calendar year"


def group_times(
    times: Floats, dated: bool, period: Period, days: int
) -> tuple[Integers, list[str], Floats]:
    """Each time's period, and the periods' names and lengths. Dates are days since 1970."""
    if period is Period.DAYS:
        first = np.floor(times.min())
        steps, group = np.unique((times - first) // days, return_inverse=True)
        starts = (first + steps * days).astype(np.int64)
        names = starts.astype("datetime64[D]") if dated else starts
        return group, [str(name) for name in names], np.full(len(steps), float(days))
    if not dated:
        raise InputError(
            "Calendar months and years need dates, but the times are plain numbers. "
            "Choose a field of dates, or periods of a number of days."
        )
    unit = "datetime64[M]" if period is Period.MONTH else "datetime64[Y]"
    dates = np.floor(times).astype(np.int64).astype("datetime64[D]")
    starts, group = np.unique(dates.astype(unit), return_inverse=True)
    lengths = (starts + 1).astype("datetime64[D]") - starts.astype("datetime64[D]")
    return group, [str(start) for start in starts], lengths.astype(float)


def combine_periods(
    stations: Stations,
    times: Floats,
    dated: bool,
    period: Period,
    days: int,
    summed: bool,
    work: Work = SERIAL,
) -> Stations:
    """The stations with their rows, which stand at `times`, combined into longer periods.

    A sum with a time missing would be too small, so it becomes a gap. A mean needs three quarters
    of its times.
    """
    group, names, lengths = group_times(times, dated, period, days)
    seen = np.isfinite(stations.values)
    sums, counts = np.zeros((2, len(names), len(stations)))
    np.add.at(sums, group, np.nan_to_num(stations.values))
    np.add.at(counts, group, seen)
    expected = np.bincount(group, seen.any(axis=1))
    enough = (counts > 0) & (counts >= expected[:, None] * (1 if summed else _ENOUGH_FOR_A_MEAN))
    values = np.where(enough, sums if summed else sums / np.maximum(counts, 1), np.nan)
    combined = "summed" if summed else "averaged"
    work.info(f"{len(times):,} times were {combined} into {len(names):,} periods.")
    incomplete = int(np.count_nonzero(~enough & (counts > 0)))
    if incomplete:
        lack = "sums lack a time" if summed else "means lack over a quarter of their times"
        work.warn(f"{incomplete:,} stations' {lack}, and are treated as gaps.")
    step = np.median(np.diff(np.unique(times))) if len(np.unique(times)) > 1 else 1.0
    short = [name for name, lacks in zip(names, lengths - expected * step > 0.9 * step) if lacks]
    if short:
        work.warn(
            f"The table covers only a part of {len(short):,} periods, and their values stand for "
            f"that part alone: {listed(short, 5)}."
        )
    return replace(stations, values=values, periods=tuple(names))
