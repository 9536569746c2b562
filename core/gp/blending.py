"""Which places each tile reaches, and adding up what the tiles say there."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..arrays import Flags, Floats, Integers, runs
from .tiling import Tiling


class Places(Protocol):
    """Numbered places at `x` and `y`. Each of the `tiles` reaches at most `load` of them."""

    x: Floats
    y: Floats
    tiles: Integers
    load: Integers

    def reached(self, chosen: Integers) -> tuple[Integers, Integers]:
        """For `tiles[chosen]`: how many places each reaches, and their numbers, tile by tile."""


class Scattered:
    def __init__(self, tiling: Tiling, xy: Floats) -> None:
        self.x, self.y = np.ascontiguousarray(xy.T)
        tile, self._numbers = tiling.touching(xy)
        self.tiles, self._starts, self.load = np.unique(tile, return_index=True, return_counts=True)

    def reached(self, chosen: Integers) -> tuple[Integers, Integers]:
        return self.load[chosen], self._numbers[runs(self._starts[chosen], self.load[chosen])]


class Lattice:
    """The `wanted` crossings of rising `x` and falling `y`, numbered row by row."""

    def __init__(self, tiling: Tiling, x: Floats, y: Floats, wanted: Flags) -> None:
        self.x, self.y = np.tile(x, len(y)), np.repeat(y, len(x))
        self._tiling, self._wanted = tiling, wanted.ravel()
        self._across, self._down = tiling.clip(x), -tiling.clip(y)
        corners = np.array([self._across[[0, -1]], -self._down[[-1, 0]]])
        self.tiles = tiling.within(corners[:, 0], corners[:, 1])
        centre, extent = tiling.centre[self.tiles], tiling.extent[self.tiles]
        left, right = np.searchsorted(self._across, centre[:, 0] + np.outer([-1, 1], extent[:, 0]))
        self._top, bottom = np.searchsorted(
            self._down, np.outer([-1, 1], extent[:, 1]) - centre[:, 1]
        )
        self._height = bottom - self._top
        self.load = (right - left) * self._height

    def reached(self, chosen: Integers) -> tuple[Integers, Integers]:
        of = np.repeat(np.arange(len(chosen)), self._height[chosen])
        row, tile = runs(self._top[chosen], self._height[chosen]), self.tiles[chosen][of]
        centre = self._tiling.centre[tile]
        reach = self._tiling.half_chord(tile, self._down[row] + centre[:, 1])
        left, right = np.searchsorted(self._across, centre[:, 0] + np.outer([-1, 1], reach))
        numbers = runs(row * len(self._across) + left, right - left)
        ends = np.cumsum(np.bincount(of, right - left, len(chosen)).astype(int))
        kept = np.flatnonzero(self._wanted[numbers])
        return np.diff(np.searchsorted(kept, ends), prepend=0), numbers[kept]


@dataclass(frozen=True, eq=False)
class Shares:
    """Weighted `values` for the places `numbers`; tile i has `counts[i]` from `starts[i]`."""

    starts: Integers
    counts: Integers
    numbers: Integers
    values: Floats

    def add_to(self, sums: Floats) -> None:
        # Tile by tile no place comes twice, and whole rows are moved far faster than by `add.at`.
        record = np.dtype((np.void, sums.strides[0]))
        records = sums.view(record)[:, 0]
        for start, count in zip(self.starts.tolist(), self.counts.tolist()):
            numbers = self.numbers[start : start + count]
            rows = sums.take(numbers, axis=0)
            rows += self.values[start : start + count]
            records.put(numbers, rows.view(record))
