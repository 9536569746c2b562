"""What is kept of a map of changes that is computed block by block."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..grid import Grid
from .significance import GRADES, SignificanceTest, signs_of, tally

_OVERVIEW_VALUES = 8_000_000


@dataclass(frozen=True, eq=False)
class Overview:
    """A map (bands, rows, columns) on its own `grid`, which is coarser if the map is large.

    The `limit` of significance in standard deviations, and the `shares` of all cells that are
    significantly lower and higher (bands, 2), are those of the full map.
    """

    grid: Grid
    mean: Floats
    variance: Floats
    signs: Floats
    test: SignificanceTest
    limit: Floats
    shares: Floats


class MapKeeper:
    """Takes a map's blocks, and tests their significance once it has seen them all."""

    def __init__(self, grid: Grid, bands: int, test: SignificanceTest) -> None:
        needed = math.ceil(math.sqrt(grid.rows * grid.columns * bands / _OVERVIEW_VALUES))
        self._stride = needed // 2 * 2 + 1  # odd, so that coarse cells share their centres
        self._grid, self._test = Grid.covering(*grid.bounds, grid.cell_size * self._stride), test
        self._kept = np.full((2, bands, *self._grid.shape), np.nan)
        self._counts = np.zeros((bands, GRADES), dtype=np.int64)
        self._lower = np.zeros((bands, GRADES), dtype=np.int64)
        self._grades: list[tuple[Grid, Integers]] = []

    def add(self, block: Grid, mean: Floats, variance: Floats) -> None:
        grades = self._test.grades(mean, variance)
        self._grades.append((block, grades))
        self._counts += [tally(band) for band in grades]
        self._lower += [tally(band[band < 0]) for band in grades]
        column, x_rest = np.divmod(block.west_index + np.arange(block.columns), self._stride)
        row, y_rest = np.divmod(block.north_index - 1 - np.arange(block.rows), self._stride)
        across, down = x_rest == self._stride // 2, y_rest == self._stride // 2
        target = np.ix_(
            self._grid.north_index - 1 - row[down], column[across] - self._grid.west_index
        )
        for kept, values in zip(self._kept, (mean, variance)):
            kept[:, target[0], target[1]] = values[:, down][:, :, across]

    def signs(self) -> Iterator[tuple[Grid, Floats]]:
        least = self._least_grades()[:, None, None]
        return ((block, signs_of(grades, least)) for block, grades in self._grades)

    def overview(self) -> Overview:
        least, (mean, variance) = self._least_grades(), self._kept
        signs = signs_of(self._test.grades(mean, variance), least[:, None, None])
        counted = np.arange(GRADES) >= least[:, None]
        cells = [(part * counted).sum(axis=1) for part in (self._lower, self._counts - self._lower)]
        shares = np.column_stack(cells) / np.maximum(self._counts.sum(axis=1, keepdims=True), 1)
        limit = np.where(least < GRADES, self._test.limit(least), np.inf)
        return Overview(self._grid, mean, variance, signs, self._test, limit, shares)

    def _least_grades(self) -> Integers:
        return np.array([self._test.least_grade(counts) for counts in self._counts])
