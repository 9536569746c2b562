"""Where the points say enough for a map to be drawn."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import Delaunay

from .arrays import Flags, Floats, group_means, square_numbers
from .gp.neighbours import search_tree, typical_spacing
from .grid import Grid

_MARGIN_IN_SPACINGS = 2.0
_VOID_IN_SPACINGS = 60.0
_THINNED_ABOVE = 2_000
_MOST_CORNERS = 30_000
_PATCH = 8


def point_spacing(xy: Floats) -> float:
    """The side of the square that a point has to itself, where most points are."""
    return typical_spacing(search_tree(xy))


def default_cell_size(spacing: float) -> float:
    """A round size (1, 2, 2.5 or 5 times a power of ten) of a third to two thirds of a spacing."""
    wanted = spacing * 2 / 3
    exponent = math.floor(math.log10(wanted))
    sizes = (float(f"{digits}e{exponent}") for digits in (5, 2.5, 2, 1))
    return next((size for size in sizes if size <= wanted), 10.0**exponent)


class Footprint:
    """The places within `max_distance` of a point.

    Without that distance it is the points' outline with a margin of two spacings. Voids are part
    of it up to a width of 60 spacings, or of three times the wider gaps (between profiles, say).
    """

    def __init__(self, xy: Floats, max_distance: float | None = None) -> None:
        self._tree = search_tree(xy)
        self._origin = self._tree.mins
        self.spacing = typical_spacing(self._tree)
        self._margin = _MARGIN_IN_SPACINGS * self.spacing if max_distance is None else max_distance
        self._triangles: Delaunay | None = None
        self._reach = self._margin
        if max_distance is None:
            self._triangulate(xy - self._origin)

    def contains(self, xy: Floats) -> Flags:
        inside = np.zeros(len(xy), dtype=bool)
        if self._triangles is not None:
            # The triangles end at the outermost points, short of the edge of a survey's tile.
            for step in self._overhang * np.array([[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1]]):
                rows = np.flatnonzero(~inside)
                inside[rows] = self._filled[
                    self._triangles.find_simplex(xy[rows] - self._origin + step)
                ]
        inside[~inside] = self._distance(xy[~inside], self._margin) <= self._margin
        return inside

    def cells(self, grid: Grid) -> Flags:
        """Whose centres are in the footprint."""
        # One look from the middle of a patch of cells settles most patches.
        middle = (_PATCH - 1) / 2 * grid.cell_size
        x, y = np.meshgrid(grid.x[::_PATCH] + middle, grid.y[::_PATCH] - middle)
        slack = 1.001 * math.sqrt(2) * middle
        distance = self._distance(np.stack([x, y], axis=-1), self._reach + slack)
        verdict = np.select([distance + slack <= self._margin, np.isinf(distance)], [1, 0], -1)
        verdict = verdict.astype(np.int8).repeat(_PATCH, 0).repeat(_PATCH, 1)
        verdict = verdict[: grid.rows, : grid.columns]
        rows, columns = np.nonzero(verdict < 0)
        verdict[rows, columns] = self.contains(np.column_stack([grid.x[columns], grid.y[rows]]))
        return verdict > 0

    def touches(self, grid: Grid) -> bool:
        """False only if no cell of the grid is in the footprint."""
        west, south, east, north = grid.bounds
        reach = self._reach + math.hypot(east - west, north - south) / 2
        return bool(self._distance(np.array([west + east, south + north]) / 2, reach) <= reach)

    def _distance(self, xy: Floats, limit: float) -> Floats:
        """To the nearest point; infinite beyond `limit`."""
        return self._tree.query(xy, distance_upper_bound=limit * (1 + 1e-9) + 1e-12)[0]

    def _triangulate(self, xy: Floats) -> None:
        self._overhang = self.spacing
        if len(xy) > _THINNED_ABOVE:
            side = self.spacing * max(3, math.sqrt(len(xy) / _MOST_CORNERS))
            xy = group_means(square_numbers(xy, side), xy)
            self._overhang += side / 2
        try:
            triangles = Delaunay(xy)
        except (RuntimeError, ValueError):  # Qhull's: too few points, or all on a line
            return
        corners = xy[triangles.simplices]
        longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        widest = max(_VOID_IN_SPACINGS * self.spacing, 3 * float(np.quantile(longest, 0.8)))
        self._filled = np.append(longest <= widest, False)  # −1 is outside all triangles
        self._reach = self._margin + self._overhang + 0.7 * longest[longest <= widest].max()
        triangles.find_simplex(xy[:1])  # builds its tables now, not in racing threads
        self._triangles = triangles
