"""What a block must see around itself to get the values of the whole survey."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ....core.arrays import Flags, Floats
from ....core.gp.neighbours import search_tree
from ....core.points import Points
from .store import PointStore, box_around, grown, inside

# In point spacings.
WIDEST_MARGIN = 512.0
_NEAR_MARGIN = 80.0
_STEP = 8.0
_VOID_RADIUS = 30.0
_RIM = 2.0

# A tile looks 7 radii of its 64 nearest points far, and its kernel is pooled over its neighbours.
_NEAREST, _REACH_IN_RADII = 64, 14.0
_MOST_IN_MARGIN = 4_000_000
_THINNED_BEYOND = 100_000
_MOST_STEPS = 2048


def farthest_seen(spacing: float, max_distance: float | None) -> float:
    return max(WIDEST_MARGIN * spacing, _REACH_IN_RADII * (max_distance or 0))


class Surroundings:
    """The points of `store` in and around a box in the plane."""

    def __init__(
        self, store: PointStore, box: Floats, spacing: float, max_distance: float | None
    ) -> None:
        self._store, self._box = store, box
        self._spacing, self._max_distance = spacing, max_distance
        self._margin, own = WIDEST_MARGIN * spacing, store.count_in(box)
        while self._margin > spacing and (
            store.count_in(grown(box, self._margin)) - own > _MOST_IN_MARGIN
        ):
            self._margin *= 0.8  # beside a far denser part of the survey
        near = min(max(_NEAR_MARGIN * spacing, max_distance or 0), self._margin)
        self._far = self._thinned_beyond_margin()
        xy = store.read(grown(box, near)).xy
        self._tree = search_tree(np.vstack([xy, self._far.xy]))

    def covers(self, xy: Floats) -> Flags:
        """Which places get a value, by a rule that only nearby points decide.

        Without a greatest distance, those are all that no empty disc 60 spacings wide reaches,
        with a rim of two spacings: the outline and its ordinary voids.
        """
        if not self._tree.n:
            return np.zeros(len(xy), dtype=bool)
        if self._max_distance:
            return _distance(self._tree, xy, self._max_distance) <= self._max_distance
        step, radius = _STEP / 2 * self._spacing, _VOID_RADIUS * self._spacing
        largest = radius + 2 * step
        edges = np.round(grown(self._box, largest) / step)
        x, y = np.meshgrid(np.arange(edges[0], edges[2] + 1), np.arange(edges[1], edges[3] + 1))
        nodes = np.column_stack([x.ravel(), y.ravel()]) * step
        clearance = np.minimum(_distance(self._tree, nodes, largest), largest)
        empty = clearance > radius
        if not empty.any():
            return np.ones(len(xy), dtype=bool)
        distance, node = search_tree(nodes[empty]).query(xy, distance_upper_bound=largest)
        return distance >= np.append(clearance[empty], 0)[node] - _RIM * self._spacing

    def points_for(self, xy: Floats) -> Points:
        """Those that bear on the values at some places in the box: more where they are sparse."""
        outer = grown(self._box, self._margin)
        step = max(_STEP * self._spacing, float((outer[2:] - outer[:2]).max()) / _MOST_STEPS)
        shape = ((outer[2:] - outer[:2]) / step).astype(int) + 1

        def square(places: Floats) -> Floats:
            return np.clip(((places - outer[:2]) / step).astype(int), 0, shape - 1)

        asked = np.zeros(shape, dtype=bool)
        asked[tuple(square(xy).T)] = True
        centres = (np.argwhere(asked) + 0.5) * step + outer[:2]
        radius = self._tree.query(centres, [_NEAREST])[0] if self._tree.n else np.inf
        reach = np.minimum(_REACH_IN_RADII * radius + step, self._margin)
        low, high = square(centres - reach), square(centres + reach) + 1
        # The squares about all centres are painted at once, by their corners and running sums.
        paint = np.zeros(shape + 1, dtype=np.int64)
        for east, north, sign in ((low, low, 1), (high, high, 1), (low, high, -1), (high, low, -1)):
            np.add.at(paint, (east[:, 0], north[:, 1]), sign)
        needed = paint.cumsum(axis=0).cumsum(axis=1) > 0
        seen = box_around(np.vstack([low, high]) * step + outer[:2])
        points = self._store.read(np.clip(seen, outer[[0, 1, 0, 1]], outer[[2, 3, 2, 3]]))
        points = points.take(needed[tuple(square(points.xy).T)])
        looks_beyond = len(self._far) and reach.max() >= self._margin
        return Points.joined([points, self._far]) if looks_beyond else points

    def _thinned_beyond_margin(self) -> Points:
        """The far banks of a lake that a large greatest distance asks to have filled."""
        box = grown(self._box, farthest_seen(self._spacing, self._max_distance))
        margin = grown(self._box, self._margin)
        if (box == margin).all():
            return Points(np.empty((0, 2)), np.empty(0))
        count = self._store.count_in(box)
        points = self._store.read(box, min(_THINNED_BEYOND / max(count, 1), 1))
        return points.take(~inside(points.xy, margin))


def _distance(tree: cKDTree, xy: Floats, limit: float) -> Floats:
    return tree.query(xy, distance_upper_bound=limit * (1 + 1e-9))[0]
