"""Station records as one table: a row a period, a column a station."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..work import SERIAL, Work

MOST_STATIONS = 5_000
MOST_VALUES = 50_000_000


@dataclass(frozen=True, eq=False)
class Stations:
    """`values` (periods, n), NaN in the gaps, at the places `xy` (n, 2).

    `periods` names the rows. `covariates` (n, k) are known wherever a prediction is wanted too,
    as height is.
    """

    xy: Floats
    values: Floats
    periods: tuple[str, ...]
    covariates: Floats
    covariate_names: tuple[str, ...] = ()

    @staticmethod
    def from_table(
        xy: Floats,
        values: Floats,
        periods: Sequence[str] | None = None,
        covariates: dict[str, Floats] | None = None,
        work: Work = SERIAL,
    ) -> Stations:
        """From values of shape (periods, n), or (n,) for a single period."""
        xy, values = np.asarray(xy, dtype=float), np.atleast_2d(np.asarray(values, dtype=float))
        names = [str(row + 1) for row in range(len(values))] if periods is None else periods
        if values.ndim != 2 or xy.shape != (values.shape[1], 2) or len(names) != len(values):
            raise InputError("Give coordinates of shape (n, 2) and values of shape (periods, n).")
        period, row = np.nonzero(np.isfinite(values))
        return Stations.from_records(xy, row, period, values[period, row], names, covariates, work)

    @staticmethod
    def from_records(
        xy: Floats,
        row: Integers,
        period: Integers,
        value: Floats,
        periods: Sequence[str],
        covariates: dict[str, Floats] | None = None,
        work: Work = SERIAL,
    ) -> Stations:
        """From one finite `value` for each `row` of `xy` and index into `periods`.

        Rows at one place are one station. Stations are sorted, so the rows' order has no effect.
        """
        covariates = covariates or {}
        columns = np.column_stack([xy, *covariates.values()])
        used = np.flatnonzero(np.bincount(row, minlength=len(xy)))
        if not np.isfinite(columns[used]).all():
            raise InputError("Some coordinates or covariates are not finite. Leave those rows out.")
        places, of_used = np.unique(columns[used, :2] @ [1, 1j], return_inverse=True)
        _check_size(len(places), len(periods))
        station = np.zeros(len(xy), dtype=int)
        station[used] = of_used
        values, repeats = _means(
            period * len(places) + station[row], value, len(periods) * len(places)
        )
        if repeats:
            work.info(
                f"{repeats:,} values repeat the place and period of another. "
                "They are taken as repeated measurements and averaged."
            )
        known = [_means(of_used, column, len(places))[0] for column in columns[used, 2:].T]
        return Stations(
            np.column_stack([places.real, places.imag]),
            values.reshape(len(periods), len(places)),
            tuple(periods),
            np.reshape(known, (len(known), len(places))).T,
            tuple(covariates),
        )

    def __len__(self) -> int:
        return len(self.xy)

    def reporting(self) -> Stations:
        """Only the stations that have a value."""
        keep = np.isfinite(self.values).any(axis=0)
        return replace(
            self, xy=self.xy[keep], values=self.values[:, keep], covariates=self.covariates[keep]
        )


def _means(group: Integers, value: Floats, size: int) -> tuple[Floats, int]:
    """Each group's mean, NaN for an empty one, and how many values were not their group's first."""
    counts = np.bincount(group, minlength=size)
    if counts.max(initial=0) > 2:  # a sum's rounding depends on its order
        order = np.argsort(value)
        group, value = group[order], value[order]
    means = np.bincount(group, value, size) / np.where(counts, counts, np.nan)
    return means, len(group) - int(np.count_nonzero(counts))


def _check_size(stations: int, periods: int) -> None:
    if stations > MOST_STATIONS:
        raise InputError(
            f"The values stand at {stations:,} different places, and warped kriging takes at most "
            f"{MOST_STATIONS:,} stations. Select a region, see that each station has the same "
            "coordinates in all its rows, or use the terrain model for dense points."
        )
    if stations * periods > MOST_VALUES:
        raise InputError(
            f"{stations:,} stations and {periods:,} periods are too many. "
            f"Select at most {MOST_VALUES // stations:,} periods."
        )
