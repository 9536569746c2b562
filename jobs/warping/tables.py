"""Station tables as users have them, wide or long, made into `Stations`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import InputError
from ...core.warping.periods import Period, combine_periods
from ...core.warping.stations import Stations
from ...core.work import Work
from ...formats.nodata import untagged_nodata
from ...formats.text.times import Times, parse_times
from ..crs import Frame
from ..survey import LARGEST_NUMBER, usable
from ..table import Table

_GAP_CODES = (-99.0, -99.9, -999.9, -9999.9)  # weather services' own, beside those of rasters


@dataclass(frozen=True)
class Layout:
    """`value_fields` are a period each or, with a `time_field`, one field for all. "" is the Z."""

    value_fields: Sequence[str]
    time_field: str = ""
    period: Period = Period.EACH_TIME
    days: int = 10
    summed: bool = True


@dataclass(frozen=True)
class Covariate:
    """`sample` gives the raster `source` at places in the plane. Stations may have a `field`."""

    source: str
    sample: Callable[[Floats], Floats]
    field: str = ""

    @property
    def name(self) -> str:
        return self.field or self.source

    def compare(self, given: Floats, sampled: Floats, work: Work) -> None:
        """Warns where the stations' values and the raster's cannot be the same thing."""
        both = np.isfinite(given) & np.isfinite(sampled)
        difference = float(np.median(np.abs(given - sampled)[both])) if both.any() else 0.0
        if difference and difference > 0.5 * given[both].std():
            work.warn(
                f"At the stations, '{self.field}' and the raster {self.source} typically differ by "
                f"{difference:.4g}. Check that they hold the same thing in the same unit, or the "
                "maps will be wrong."
            )


def read_stations(
    table: Table, layout: Layout, covariates: Sequence[Covariate], frame: Frame, work: Work
) -> Stations:
    """Whatever is left out is counted in the log."""
    xyz, rows = table.vertices()
    usable(work, table.name, {"no geometry": np.bincount(rows, minlength=len(table)) == 0})
    placed = usable(
        work, table.name, {"coordinates that are not finite": ~np.isfinite(xyz[:, :2]).all(axis=1)}
    )
    xyz, rows = xyz[placed], rows[placed]
    xy = frame.to_plane(xyz[:, :2])
    columns = [table.numbers(field)[rows] if field else xyz[:, 2] for field in layout.value_fields]
    values = without_gap_codes(np.array(columns), table.name, work)
    faults = {"every value is NULL, NaN or infinite": ~np.isfinite(values).any(axis=0)}
    known: dict[str, Floats] = {}
    for covariate in covariates:
        name = covariate.name + " (2)" * (covariate.name in known)
        known[name] = _at_stations(covariate, table, rows, xy, work)
        faults[f"no value of {name}"] = ~np.isfinite(known[name])
    times = None
    if layout.time_field:
        times = parse_times(table.values(layout.time_field))
        faults[f"no time in '{layout.time_field}'"] = np.isnan(times.values[rows])
    keep = usable(work, table.name, faults)
    if not keep.any():
        reasons = ", or ".join(reason for reason, faulty in faults.items() if faulty.any())
        raise InputError(
            f"No row of {table.name} can be used: {reasons or 'no geometry'}. "
            "Check the layer and the fields that were chosen."
        )
    period, row = np.nonzero(np.isfinite(values) & keep)
    value, names = values[period, row], [field or "z" for field in layout.value_fields]
    if times is not None:
        distinct = np.unique(times.values[np.isfinite(times.values)])
        period = np.searchsorted(distinct, times.values[rows[row]])
        names, times = [times.label(time) for time in distinct], replace(times, values=distinct)
    stations = Stations.from_records(xy, row, period, value, names, known, work)
    if layout.period is Period.EACH_TIME:
        return stations
    times = times or _times_of_fields(names)
    return combine_periods(
        stations, times.values, times.dated, layout.period, layout.days, layout.summed, work
    )


def without_gap_codes(values: Floats, name: str, work: Work) -> Floats:
    """NaN for infinities, and for codes such as -999 that stand far from all other values."""
    values = np.where(np.isfinite(values), values, np.nan)
    codes = [code for code in _GAP_CODES if np.isclose(values, code, rtol=1e-7).any()]
    customary = untagged_nodata(values)
    rest = values[~np.isin(values, customary) & np.isfinite(values)]
    for code in codes:
        rest = rest[~np.isclose(rest, code, rtol=1e-7)]
    for code in (*customary, *(code for code in codes if rest.min(initial=0) > 0.75 * code)):
        coded = np.isclose(values, code, rtol=1e-7)
        values[coded] = np.nan
        work.warn(f"{name}: {int(coded.sum()):,} values are {code:g}, which is taken as a gap.")
    if (np.abs(values) > LARGEST_NUMBER).any():
        raise InputError(
            f"{name} holds numbers as large as {np.nanmax(np.abs(values)):.3g}. "
            "Empty them if they mark gaps, or give the values in a larger unit."
        )
    return values


def _at_stations(
    covariate: Covariate, table: Table, rows: Integers, xy: Floats, work: Work
) -> Floats:
    """The field, and the raster where that is empty."""
    sampled = covariate.sample(xy)
    if not np.isfinite(sampled).any():
        raise InputError(
            f"{covariate.source} has no value at any station. Check its extent and its CRS."
        )
    if not covariate.field:
        return sampled
    given = without_gap_codes(table.numbers(covariate.field)[rows], covariate.field, work)
    covariate.compare(given, sampled, work)
    taken = np.isnan(given) & np.isfinite(sampled)
    if taken.any():
        work.info(
            f"{taken.sum():,} rows lack '{covariate.field}', and take it from {covariate.source}."
        )
    return np.where(taken, sampled, given)


def _times_of_fields(names: Sequence[str]) -> Times:
    """Fields named by dates stand at those dates; any others on successive days."""
    successive = Times(np.arange(1.0, len(names) + 1), dated=False)
    try:
        times = parse_times(names)
    except InputError:
        if any(name[:1].isdigit() for name in names):  # dates, but ambiguous or mistyped
            raise
        return successive
    return times if np.isfinite(times.values).all() else successive
