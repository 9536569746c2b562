"""Which vertices a draft gains and loses."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, cKDTree

from ..arrays import Flags, Floats, Integers
from ..work import Work
from .deviation import largest_in_groups
from .draft import Draft
from .locator import cross
from .outline import Outline

SMALLEST_ANGLE = np.radians(20)


def misshapen(draft: Draft) -> Flags:
    """Triangles with too sharp an angle, unless the outline itself is that sharp there."""
    sharpest = draft.angles.argmin(axis=1)
    on_outline = draft.neighbours < 0
    opposite = on_outline[np.arange(len(sharpest)), sharpest]
    forced = on_outline.sum(axis=1) - opposite == 2
    return (draft.angles.min(axis=1) < SMALLEST_ANGLE) & ~forced


def add_vertices(draft: Draft, failing: Flags, most: int) -> None:
    """One for each of the worst failing triangles that do not touch.

    It goes to the worst place that keeps clear of the corners or, in a misshapen triangle, to the
    centre of the circumcircle. Too near the outline, it goes onto that.
    """
    errors = draft.worst_samples()[0]
    rows = _apart(draft, np.where(failing, errors + 1, 0))[:most]
    clearance = np.minimum(1, 2 * (1 - draft.weights.max(axis=1))) ** 2
    samples = largest_in_groups(draft.errors * clearance, draft.homes, len(errors))[1][rows]
    places = np.where(
        samples[:, None] < 0, draft.corners[rows].mean(axis=1), draft.samples[samples]
    )
    sharp = misshapen(draft)[rows]
    corners = draft.corners[rows]
    places[sharp] = draft.outline.clipped(
        corners[sharp].mean(axis=1), _circumcentres(corners[sharp])
    )
    places, sides = _onto_outline(draft, places)

    room = cKDTree(draft.vertices).query(places)[0]
    gaps, partners = cKDTree(places).query(places, k=min(len(places), 4) + 1)
    earlier = partners < np.arange(len(places))[:, None]
    alone = ~(earlier & (gaps < room[:, None])).any(axis=1)
    alone &= room > 0.1 * _shortest_sides(corners)
    places, sides = places[alone], sides[alone]
    draft.replace_vertices(
        np.concatenate([draft.vertices, places]),
        np.concatenate([draft.values, draft.field(places)]),
        np.concatenate([draft.sides, sides]),
    )


def thin_out(draft: Draft, aim: float, seed: int) -> None:
    """Drop the vertices that are least missed, and let their neighbours close the gap."""
    rows = _spare_vertices(draft, 1.7 * aim, seed)
    _keep(draft, ~np.isin(np.arange(len(draft.vertices)), rows))
    for _ in range(5):
        draft.settle(np.ones(len(draft.vertices), dtype=bool))


def choose_control_points(
    field: Callable[[Floats], Floats], places: Floats, aim: float, seed: int, work: Work
) -> tuple[Draft, Integers]:
    """A draft on some of these distinct places, and their rows."""
    rows = ConvexHull(places).vertices
    draft = Draft(field, Outline(places[rows]), places, seed, work)
    values = field(places)
    while True:
        draft.top_up_samples()
        work.advance(0.7 * len(rows) / len(places))
        added = _helpful_points(draft, places, values, aim)
        if not len(added):
            break
        rows = np.concatenate([rows, added])
        depths = draft.outline.depths(places[added])
        sides = np.where(depths.min(axis=1) < 1e-6, depths.argmin(axis=1), -1)
        draft.replace_vertices(places[rows], values[rows], np.concatenate([draft.sides, sides]))
    for done in range(12):
        work.advance(0.7 + 0.3 * done / 12)
        kept = ~np.isin(np.arange(len(rows)), _spare_vertices(draft, aim, done))
        _keep(draft, kept)
        rows = rows[kept]
    return draft, rows


def _helpful_points(draft: Draft, places: Floats, values: Floats, aim: float) -> Integers:
    """For failing triangles, the unused place in the circumcircle nearest to the worst place.

    Only such a place changes the triangle. One right beside a vertex would add slivers and little
    else, so it is taken only if it disagrees with that vertex.
    """
    gaps, nearest = cKDTree(draft.vertices).query(places)
    unused = np.flatnonzero(gaps > 0)
    errors, samples = draft.worst_samples()
    rows = np.flatnonzero(errors > aim)
    if not len(unused) or not len(rows):
        return unused[:0]
    ranks = list(range(1, min(12, len(unused)) + 1))
    near = unused[cKDTree(places[unused]).query(draft.samples[samples[rows]], k=ranks)[1]]
    corners = draft.corners[rows]
    centres = _circumcentres(corners)[:, None]
    radii = np.linalg.norm(corners[:, :1] - centres, axis=2)
    useful = np.linalg.norm(places[near] - centres, axis=2) < radii
    sizes = _shortest_sides(corners)
    disagrees = np.linalg.norm(values - draft.values[nearest], axis=1) > aim
    useful &= (gaps[near] > 0.05 * sizes[:, None]) | disagrees[near]
    choices, priorities = np.full(len(errors), -1), np.zeros(len(errors))
    choices[rows] = near[np.arange(len(rows)), useful.argmax(axis=1)]
    priorities[rows] = errors[rows] * useful.any(axis=1)
    return np.unique(choices[_apart(draft, priorities)[: 1 + len(draft.vertices) // 8]])


def _apart(draft: Draft, priorities: Floats) -> Integers:
    """Triangles of positive priority that no touching triangle outranks, the highest first."""
    order = np.argsort(-priorities, kind="stable")
    ranks = np.argsort(order)
    best = np.full(len(draft.vertices), len(order))
    np.minimum.at(best, draft.triangles, ranks[:, None])
    leading = (best[draft.triangles].min(axis=1) == ranks) & (priorities > 0)
    return order[leading[order]]


def _spare_vertices(draft: Draft, limit: float, seed: int) -> Integers:
    """Vertices, no two of them neighbours, without which no error grows beyond the limit."""
    count = len(draft.vertices)
    ranks = np.random.default_rng(seed).permutation(count)
    undecided, chosen = np.arange(count) >= len(draft.outline.corners), np.zeros(count, dtype=bool)
    while undecided.any():
        best = np.full(count, count)
        rivals = np.where(undecided, ranks, count)[draft.triangles].min(axis=1)
        np.minimum.at(best, draft.triangles, rivals[:, None])
        chosen |= undecided & (best == ranks)
        undecided[draft.triangles[chosen[draft.triangles].any(axis=1)]] = False
    # Each sample lies in the hole of at most one chosen vertex.
    holes = np.where(chosen[draft.triangles], draft.triangles, -1).max(axis=1)[draft.homes]
    errors, angles = draft.without(chosen)
    harmed = ((errors > limit) | (angles < SMALLEST_ANGLE)) & (holes >= 0)
    chosen[holes[harmed]] = False
    return np.flatnonzero(chosen)


def _keep(draft: Draft, kept: Flags) -> None:
    draft.replace_vertices(draft.vertices[kept], draft.values[kept], draft.sides[kept])


def _shortest_sides(corners: Floats) -> Floats:
    return np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).min(axis=1)


def _circumcentres(corners: Floats) -> Floats:
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    mixed = (first**2).sum(axis=1)[:, None] * second - (second**2).sum(axis=1)[:, None] * first
    return corners[:, 0] + mixed[:, ::-1] * [1, -1] / (2 * cross(first, second))[:, None]


def _onto_outline(draft: Draft, places: Floats) -> tuple[Floats, Integers]:
    """The places and their sides. One that would make a flat triangle with an edge of the outline,
    or lies beyond it, splits that edge instead."""
    outline = draft.outline
    depths = outline.depths(places)
    sides, places = depths.argmin(axis=1), places.copy()
    on_sides = np.abs(outline.depths(draft.vertices)) < 1e-6
    for side in np.unique(sides):
        rows = np.flatnonzero(sides == side)
        stops = np.sort(
            (draft.vertices[on_sides[:, side]] - outline.corners[side]) @ outline.tangents[side]
        )
        along = outline.along(places[rows], sides[rows])
        after = np.clip(np.searchsorted(stops, along), 1, len(stops) - 1)
        start, length = stops[after - 1], stops[after] - stops[after - 1]
        along = np.clip(along, start + 0.3 * length, start + 0.7 * length)
        flat = depths[rows, side] < 0.25 * length
        places[rows[flat]] = outline.corners[side] + along[flat, None] * outline.tangents[side]
        sides[rows[~flat]] = -1
    return places, sides
