"""Which triangle holds a place, for meshes of any shape and density."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Integers

_VERTICES_PER_LEAF = 2
_DEPTH = 18
_QUADRANTS = np.array([[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]])


def cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def doubled_areas(corners: Floats) -> Floats:
    """Of triangles (t, 3, 2); positive where the corners run counter-clockwise."""
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def weight_gradients(corners: Floats) -> Floats:
    """The gradient of each corner's barycentric weight, (t, 3, 2); zero without area."""
    opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    areas = doubled_areas(corners)
    normals = np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1)
    return normals / np.where(areas == 0, np.inf, areas)[:, None, None]


def corner_weights(offsets: Floats, gradients: Floats) -> Floats:
    """Barycentric weights (n, 3) of places given as offsets from their triangle's first corner."""
    weights = gradients[:, :, 0] * offsets[:, :1] + gradients[:, :, 1] * offsets[:, 1:]
    weights[:, 0] += 1
    return weights


class TriangleLocator:
    """A quadtree, split where vertices crowd, whose leaves list the triangles that touch them.

    Where triangles overlap, as in some official meshes, the first one listed wins.
    """

    def __init__(self, vertices: Floats, triangles: Integers) -> None:
        corners = vertices[triangles]
        self._first = corners[:, 0]
        self._gradients = weight_gradients(corners)
        # A place on the outline must be found in spite of rounding: allow some micrometres.
        self._reach = 1e-12 * float(np.abs(corners).max())
        self._slack = np.minimum(self._reach * np.linalg.norm(self._gradients, axis=2), 1e-4)
        low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
        self._half = float((high - low).max()) / 2
        self._build(corners, vertices, (low + high) / 2)

    def locate(self, xy: Floats) -> tuple[Integers, Floats]:
        """Each place's triangle (-1 for none) and its weights on that triangle's corners."""
        found = np.full(len(xy), -1)
        weights = np.zeros((len(xy), 3))
        leaves = self._leaves(xy)
        rows, position, end = np.arange(len(xy)), self._starts[leaves], self._starts[leaves + 1]
        waiting = (position < end) & np.isfinite(xy).all(axis=1)
        while waiting.any():
            rows, position, end = rows[waiting], position[waiting], end[waiting]
            candidates = self._members[position]
            trial = corner_weights(xy[rows] - self._first[candidates], self._gradients[candidates])
            inside = (trial >= -self._slack[candidates]).all(axis=1)
            found[rows[inside]] = candidates[inside]
            weights[rows[inside]] = trial[inside]
            position = position + 1
            waiting = ~inside & (position < end)
        return found, weights

    def _leaves(self, xy: Floats) -> Integers:
        nodes = np.zeros(len(xy), dtype=np.intp)
        rows = np.flatnonzero(self._children[nodes] >= 0)
        while len(rows):
            at = nodes[rows]
            nodes[rows] = at = self._children[at] + _quadrant(xy[rows], self._centres[at])
            rows = rows[self._children[at] >= 0]
        return nodes

    def _build(self, corners: Floats, vertices: Floats, centre: Floats) -> None:
        low, high = corners.min(axis=1) - self._reach, corners.max(axis=1) + self._reach
        centres, half, count = centre[None], self._half, 0
        members = np.flatnonzero(doubled_areas(corners) != 0)
        cells = np.zeros(len(members), dtype=np.intp)
        vertex_cells = np.zeros(len(vertices), dtype=np.intp)
        all_centres, children, leaf_nodes, leaf_members = [], [], [], []
        for depth in range(_DEPTH + 1):
            split = np.bincount(vertex_cells, minlength=len(centres)) > _VERTICES_PER_LEAF
            split &= depth < _DEPTH
            first_child = 4 * (np.cumsum(split) - 1)
            all_centres.append(centres)
            children.append(np.where(split, count + len(centres) + first_child, -1))
            deeper = split[cells]
            leaf_nodes.append(count + cells[~deeper])
            leaf_members.append(members[~deeper])
            count += len(centres)
            if not split.any():
                break
            vertices, vertex_cells = (a[split[vertex_cells]] for a in (vertices, vertex_cells))
            vertex_cells = first_child[vertex_cells] + _quadrant(vertices, centres[vertex_cells])
            half /= 2
            centres = (centres[split][:, None] + half * _QUADRANTS).reshape(-1, 2)
            cells = (first_child[cells[deeper]][:, None] + np.arange(4)).ravel()
            members = np.repeat(members[deeper], 4)
            at, gradients = centres[cells], self._gradients[members]
            touching = ((low[members] <= at + half) & (high[members] >= at - half)).all(axis=1)
            largest = corner_weights(at - self._first[members], gradients)
            largest += (half + self._reach) * np.abs(gradients).sum(axis=2)
            touching &= (largest >= 0).all(axis=1)
            cells, members = cells[touching], members[touching]
        nodes, members = np.concatenate(leaf_nodes), np.concatenate(leaf_members)
        self._centres, self._children = np.concatenate(all_centres), np.concatenate(children)
        self._members = members[np.lexsort((members, nodes))]
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=count))])


def _quadrant(xy: Floats, centres: Floats) -> Integers:
    return (xy[:, 0] >= centres[:, 0]) + 2 * (xy[:, 1] >= centres[:, 1])
