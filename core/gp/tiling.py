"""The plane cut into overlapping tiles that are small where the points are dense."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..work import SERIAL, Work

# A tile is hollow from the first of these clearances on, and wholly so from the second.
_CLEARANCES = (0.31, 0.7)
_DISC_IN_HALF_DIAGONALS = 1.4
# Among points a tile fades out between 1 − _OVERLAP and 1 + _OVERLAP of its half-width.
_OVERLAP = 0.25
_SOUNDINGS = np.array([[x, y] for x in (-1, 0, 1) for y in (-1, 0, 1)])
_ROOT_IN_WIDTHS = 16
_MOST_LEVELS = 72
_NODES_PER_TASK = 1024


@dataclass(frozen=True, eq=False)
class Tiling:
    """A tree of rectangles, halved in x and y by turns. Its leaves are the tiles.

    A rectangle is halved while `capacity` points or more lie within `reach` of its half-diagonals
    from its centre, so only nearby data decide on it. `first_child` is −1 for a leaf.

    `hollowness` goes from 0 among points to 1 in a void. There neighbouring tiles see different
    points and disagree most, so they are discs that overlap widely. `extent` is how far from its
    centre a tile, or any tile below a node, has weight.
    """

    centre: Floats
    half: Floats
    extent: Floats
    hollowness: Floats
    first_child: Integers
    capacity: int
    reach: float

    @staticmethod
    def of(tree: cKDTree, side: float, capacity: int, reach: float, work: Work = SERIAL) -> Tiling:
        """Squares have `side` times a power of two, on a lattice through the origin."""
        width = max(np.abs(tree.mins).max(), np.abs(tree.maxes).max(), side)
        centre = np.zeros((1, 2))
        half = np.full(2, side * 2.0 ** math.ceil(math.log2(_ROOT_IN_WIDTHS * width / side)))
        levels: list[tuple[Floats, ...]] = []
        count = 0
        while len(centre):
            batches = np.array_split(centre, len(centre) // _NODES_PER_TASK + 1)
            survey = partial(_survey, tree, min(capacity, tree.n), half)
            radius, hollowness = np.hstack(list(work.part(0, 0).map(survey, batches)))
            needed = math.hypot(*half) * np.where(
                hollowness > 0, max(_DISC_IN_HALF_DIAGONALS, reach), reach
            )
            split = (radius < needed) & (len(levels) < _MOST_LEVELS)
            count += len(centre)
            children = np.where(split, count + 2 * (np.cumsum(split) - 1), -1)
            levels.append((centre, np.broadcast_to(half, centre.shape), hollowness, children))
            step = half / 2 * ([1, 0] if len(levels) % 2 else [0, 1])
            centre = (centre[split, None] + np.array([-step, step])).reshape(-1, 2)
            half = half - step

        centre, half, hollowness, first_child = map(np.concatenate, zip(*levels))
        disc = _DISC_IN_HALF_DIAGONALS * np.hypot(*half.T)
        extent = np.where(hollowness[:, None] > 0, disc[:, None], (1 + _OVERLAP) * half)
        for *_, children in reversed(levels):
            count -= len(children)
            parents, child = count + np.flatnonzero(children >= 0), children[children >= 0]
            offset = centre[parents] - centre[child]
            extent[parents] = offset + np.maximum(extent[child], extent[child + 1])
        return Tiling(centre, half, extent, hollowness, first_child, capacity, reach)

    def radius(self, tiles: Integers) -> Floats:
        """Within this distance of its centre, a tile sees every point."""
        return self.reach * np.hypot(*self.half[tiles].T)

    def home(self, xy: Floats) -> Integers:
        """The one tile in which each place lies, overlaps aside."""
        node, level = np.zeros(len(xy), dtype=np.intp), 0
        rows = np.flatnonzero(self.first_child[node] >= 0)
        while len(rows):
            at, axis = node[rows], level % 2
            node[rows] = at = self.first_child[at] + (xy[rows, axis] >= self.centre[at, axis])
            rows, level = rows[self.first_child[at] >= 0], level + 1
        return node

    def touching(self, xy: Floats) -> tuple[Integers, Integers]:
        """Pairs of a tile and a place (m, 2) where it has weight, sorted by tile."""
        xy = self.clip(xy)
        tile, place = self._descend(xy, 0.0)
        offset = np.take(xy, place, axis=0) - np.take(self.centre, tile, axis=0)
        kept = np.flatnonzero(np.abs(offset[:, 0]) < self.half_chord(tile, offset[:, 1]))
        kept = kept[np.argsort(tile[kept], kind="stable")]
        return tile[kept], place[kept]

    def within(self, low: Floats, high: Floats) -> Integers:
        """The tiles whose extents reach into a rectangle."""
        return np.sort(self._descend((low + high)[None] / 2, (high - low) / 2)[0])

    def half_chord(self, tiles: Integers, north: Floats) -> Floats:
        """How far to either side a tile has weight, this far north or south of its centre."""
        extent = self.extent[tiles, 0]
        return np.sqrt(np.maximum(extent**2 - (self.hollowness[tiles] > 0) * north**2, 0))

    def clip(self, coordinates: Floats) -> Floats:
        """Places beyond the outermost tiles count as lying on their edge."""
        return np.minimum(np.maximum(coordinates, -self.half[0, 0]), self.half[0, 0])

    def position(self, tiles: Integers, xy: Floats) -> Floats:
        """Rows of places (r, 2, m) in the extents of their tiles, from −1 to 1."""
        offset = self.clip(xy) - self.centre[tiles, :, None]
        return np.multiply(offset, 1 / self.extent[tiles, :, None], dtype=np.float32)

    def weight(self, tiles: Integers, position: Floats) -> Floats:
        """Of tiles that are all hollow, or none. It falls smoothly to 0 at the edge."""
        if self.hollowness[tiles[0]]:
            return (1 - position[:, 0] ** 2 - position[:, 1] ** 2) ** 2
        inside = (1 - np.abs(position)) * ((1 + _OVERLAP) / (2 * _OVERLAP))
        inside = np.minimum(inside, np.ones_like(inside))
        inside *= inside * (3 - 2 * inside)
        return inside[:, 0] * inside[:, 1]

    def _descend(self, xy: Floats, margin: Floats | float) -> tuple[Integers, Integers]:
        node, rows = np.zeros(len(xy), dtype=np.intp), np.arange(len(xy))
        tiles, places = [node[:0]], [rows[:0]]
        while len(node):
            offset = np.take(xy, rows, axis=0) - np.take(self.centre, node, axis=0)
            near = np.abs(offset) < np.take(self.extent, node, axis=0) + margin
            near, child = near[:, 0] & near[:, 1], self.first_child[node]
            leaf, inner = np.flatnonzero(near & (child < 0)), np.flatnonzero(near & (child >= 0))
            tiles.append(node[leaf])
            places.append(rows[leaf])
            node, rows = np.concatenate([child[inner], child[inner] + 1]), np.tile(rows[inner], 2)
        return np.concatenate(tiles), np.concatenate(places)


def _survey(tree: cKDTree, capacity: int, half: Floats, centres: Floats) -> Floats:
    """The radius that holds `capacity` points, and the hollowness.

    The clearance is the widest gap from a corner, a side or the centre to a point, in such radii.
    """
    radius = tree.query(centres, [capacity])[0][:, 0]
    clearance = tree.query(centres[:, None] + half * _SOUNDINGS)[0].max(axis=1) / radius
    return np.array([radius, np.interp(clearance, _CLEARANCES, (0, 1))])
