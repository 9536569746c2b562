"""Polygon boundaries: their areas, and the places where neighbours meet along a straight edge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers, chunks
from ..work import SERIAL, Work

_NEAREST = 4
_EDGES_AT_ONCE = 100_000


def as_complex(xy: Floats) -> Floats:
    """Places as numbers that sort, compare and turn."""
    return xy[:, 0] + 1j * xy[:, 1]


@dataclass(frozen=True, eq=False)
class Rings:
    """Closed rings over a list of vertices.

    Straight `edges` and `arcs` are given by their first vertex, and run over the next one or two.
    `ring_of` holds each vertex's ring, `signs` is -1 for holes, and `owners` are the polygons.
    """

    edges: Integers
    arcs: Integers
    ring_of: Integers
    signs: Floats
    owners: Integers

    def areas(self, xy: Floats, count: int) -> Floats:
        """Of each of the `count` owners, by the shoelace formula plus the arcs' segments."""
        places = as_complex(xy)
        starts = np.concatenate([self.edges, self.arcs])
        ends = np.concatenate([self.edges + 1, self.arcs + 2])
        rings = self.ring_of[starts]
        origins = np.zeros(len(self.signs), dtype=complex)
        origins[rings] = places[starts]
        swept = (
            (places[starts] - origins[rings]).conj() * (places[ends] - origins[rings])
        ).imag / 2
        swept[len(self.edges) :] += _segments(*(places[self.arcs + step] for step in range(3)))
        enclosed = np.abs(np.bincount(rings, swept, len(self.signs)))
        return np.bincount(self.owners, self.signs * enclosed, count)


def _segments(start: Floats, middle: Floats, end: Floats) -> Floats:
    """The signed area between arcs and their chords. An arc turns twice as much as its chords."""
    half = np.angle((end - middle) * (middle - start).conj())
    chord = np.abs(end - start)
    flat = np.abs(half) < 1e-4
    ratio = (half - np.sin(2 * half) / 2) / np.where(flat | (chord == 0), 1, 4 * np.sin(half) ** 2)
    areas = chord**2 * np.where(flat, half / 6, ratio)
    return np.where(chord == 0, np.pi / 4 * np.abs(middle - start) ** 2, areas)


def arc_extremes(xy: Floats, arcs: Integers) -> Floats:
    """Each arc's westmost, eastmost, southmost and northmost place, (arcs, 4, 2).

    Where it is an end of the arc, the start stands in.
    """
    start, middle, end = (as_complex(xy[arcs + step]) for step in range(3))
    first, second = middle - start, end - start
    turn = (first.conj() * second).imag
    curved = np.abs(turn) > 1e-9 * np.abs(first * second)
    centres = np.abs(first) ** 2 * second - np.abs(second) ** 2 * first
    centres = np.where(curved, centres / np.where(curved, 2j * turn, 1), first / 2)
    places = centres[:, None] + np.abs(centres)[:, None] * np.array([-1, 1, -1j, 1j])
    on_arc = (places.conj() * second[:, None]).imag * turn[:, None] * curved[:, None] > 0
    places = start[:, None] + np.where(on_arc | (second == 0)[:, None], places, 0)
    return np.stack([places.real, places.imag], axis=-1)


@dataclass(frozen=True, eq=False)
class Junctions:
    """`places` that lie on `edges` (by first vertex), at these `fractions`; sorted along each."""

    edges: Integers
    fractions: Floats
    places: Floats


def find_junctions(xy: Floats, edges: Integers, work: Work = SERIAL) -> Junctions:
    """Vertices that lie on a straight edge, between its ends.

    A transformation that is not affine takes such a vertex off the edge, and opens a sliver
    between neighbours, unless the edge gets a vertex there too.
    """
    distinct = np.unique(as_complex(xy))
    tree = cKDTree(np.column_stack([distinct.real, distinct.imag]), balanced_tree=False)
    reach = 1e-12 * float(np.abs(xy).max())

    def search(chosen: Integers) -> Integers:
        start, end = as_complex(xy[chosen]), as_complex(xy[chosen + 1])
        rows, vertices = _on_edges(start, end, distinct, tree, reach)
        return chosen[rows].astype(np.int64) * len(distinct) + vertices

    edges = edges[(xy[edges] != xy[edges + 1]).any(axis=1)]
    parts = [edges[rows] for rows in chunks(len(edges), _EDGES_AT_ONCE)]
    pairs = np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *work.map(search, parts)]))
    edges, vertices = np.divmod(pairs, len(distinct))
    start = as_complex(xy[edges])
    fractions = ((distinct[vertices] - start) / (as_complex(xy[edges + 1]) - start)).real
    order = np.lexsort((fractions, edges))
    return Junctions(edges[order], fractions[order], tree.data[vertices[order]])


def _on_edges(
    start: Floats, end: Floats, vertices: Floats, tree: cKDTree, reach: float
) -> tuple[Integers, Integers]:
    """Edges are halved until the circle over each piece holds only a few vertices."""
    lengths = np.abs(end - start)
    directions = (end - start) / lengths
    rows, centres, radii = np.arange(len(start)), (start + end) / 2, lengths / 2
    found = []
    while len(rows):
        places = np.column_stack([centres.real, centres.imag])
        distances, near = tree.query(places, k=list(range(1, min(_NEAREST, tree.n) + 1)))
        local = (vertices[near] - start[rows, None]) * directions[rows, None].conj()
        on = (np.abs(local.imag) <= reach) & (local.real > reach)
        on &= local.real < lengths[rows, None] - reach
        found.append(np.stack([np.broadcast_to(rows[:, None], on.shape)[on], near[on]]))
        crowded = (distances[:, -1] <= radii + reach) & (radii > reach) & (tree.n > _NEAREST)
        rows, radii = np.tile(rows[crowded], 2), np.tile(radii[crowded] / 2, 2)
        sides = np.repeat([-1, 1], len(rows) // 2)
        centres = np.tile(centres[crowded], 2) + sides * radii * directions[rows]
    edges, on_them = np.concatenate(found, axis=1)
    return edges, on_them
