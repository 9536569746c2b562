"""Which places and cells lie inside polygons.

GDAL and GEOS test either a grid or one point a call. Winding numbers in NumPy serve millions of
points and cells alike, from any thread, and the same in every front end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.arrays import Flags, Floats, Integers
from ..core.grid import Grid

_CROSSINGS_AT_ONCE = 2_000_000


class Area:
    """The union of polygons, each an outer ring and then its holes, as (k, 2) arrays.

    A place on an edge that two polygons share belongs to exactly one of them.
    """

    def __init__(self, polygons: Sequence[Sequence[Floats]]) -> None:
        starts, ends, turns = [np.empty((0, 2))], [np.empty((0, 2))], [np.empty(0)]
        self.size = 0.0  # counts overlaps twice
        for polygon in polygons:
            for index, ring in enumerate(ring for ring in polygon if len(ring) >= 3):
                start, end = ring[:, :2], np.roll(ring[:, :2], -1, axis=0)
                a, b = start - start[0], end - start[0]
                signed = float((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]).sum()) / 2
                side = -1 if index else 1
                self.size += side * abs(signed)
                starts.append(start)
                ends.append(end)
                turns.append(np.full(len(ring), side if signed >= 0 else -side))
        start, end = np.concatenate(starts), np.concatenate(ends)
        rising = end[:, 1] > start[:, 1]
        self._low = np.where(rising[:, None], start, end)
        self._high = np.where(rising[:, None], end, start)
        self._turn = np.concatenate(turns) * np.where(rising, -1, 1)
        west, south = start.min(axis=0, initial=np.inf)
        east, north = start.max(axis=0, initial=-np.inf)
        self.bounds = float(west), float(south), float(east), float(north)

    @property
    def is_empty(self) -> bool:
        return not len(self._turn)

    def touches(self, bounds: tuple[float, float, float, float]) -> bool:
        """False only if nothing of the area lies within west, south, east and north."""
        west, south, east, north = self.bounds
        return bounds[0] <= east and bounds[2] >= west and bounds[1] <= north and bounds[3] >= south

    def contains(self, xy: Floats) -> Flags:
        near = np.flatnonzero(((xy >= self.bounds[:2]) & (xy <= self.bounds[2:])).all(axis=1))
        near = near[np.argsort(xy[near, 1])]
        x, winding = xy[near, 0], np.zeros(len(near))
        for line, crossing, turn in self._crossings(xy[near, 1]):
            winding += np.bincount(line, turn * (crossing <= x[line]), len(near))
        inside = np.zeros(len(xy), dtype=bool)
        inside[near] = winding != 0
        return inside

    def cells(self, grid: Grid) -> Flags:
        """Which cells have their centre inside."""
        if not self.touches(grid.bounds):
            return np.zeros(grid.shape, dtype=bool)
        width = grid.columns + 1
        steps = np.zeros(grid.rows * width)
        for line, crossing, turn in self._crossings(grid.y[::-1]):
            steps += np.bincount(line * width + np.searchsorted(grid.x, crossing), turn, len(steps))
        return steps.reshape(grid.rows, width).cumsum(axis=1)[::-1, :-1] != 0

    def _crossings(self, y: Floats) -> Iterator[tuple[Integers, Floats, Floats]]:
        """Where edges cross the lines at ascending `y`: the line, its x and the winding's step."""
        first = np.searchsorted(y, self._low[:, 1])
        counts = np.searchsorted(y, self._high[:, 1]) - first
        edges = np.flatnonzero(counts)
        batch = np.cumsum(counts[edges]) // _CROSSINGS_AT_ONCE
        for some in np.split(edges, np.flatnonzero(np.diff(batch)) + 1):
            edge = np.repeat(some, counts[some])
            before = np.repeat(np.cumsum(counts[some]) - counts[some], counts[some])
            line = first[edge] + np.arange(len(edge)) - before
            low, step = self._low[edge], self._high[edge] - self._low[edge]
            crossing = low[:, 0] + (y[line] - low[:, 1]) / step[:, 1] * step[:, 0]
            yield line, crossing, self._turn[edge]
