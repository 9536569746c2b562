"""The convex polygon that a mesh fills, and Delaunay triangles inside it."""

from __future__ import annotations

import numpy as np
from scipy.spatial import ConvexHull, Delaunay

from ..arrays import Floats, Integers
from .locator import cross


class Outline:
    """A convex polygon, counter-clockwise. Side i runs from corner i to the next."""

    def __init__(self, corners: Floats) -> None:
        self.corners = corners
        sides = np.roll(corners, -1, axis=0) - corners
        self.lengths = np.hypot(*sides.T)
        self.tangents = sides / self.lengths[:, None]
        self.normals = self.tangents[:, ::-1] * [-1, 1]  # inward

    @staticmethod
    def around(places: Floats, excess: float) -> Outline:
        """A polygon of few corners, none of them farther than `excess` outside the places' hull.

        Each corner costs a vertex, and a short side forces small triangles. So sides are dropped,
        the cheapest first, by prolonging their neighbours until these meet.
        """
        hull = Outline(places[ConvexHull(places).vertices])
        outline = hull
        while len(outline.corners) > 3:
            before, after = (np.roll(outline.tangents, step, axis=0) for step in (1, -1))
            turn = cross(before, after)
            possible = (turn > 1e-12) & ((before * after).sum(axis=1) > -0.5)
            run = outline.lengths * cross(outline.tangents, after) / np.where(possible, turn, 1)
            meetings = outline.corners + run[:, None] * before
            possible &= hull.distances(meetings) <= excess
            if not possible.any():
                break
            added = outline.lengths * run * cross(before, outline.tangents)
            side = int(np.where(possible, added, np.inf).argmin())
            corners = outline.corners.copy()
            corners[side] = meetings[side]
            outline = Outline(np.delete(corners, (side + 1) % len(corners), axis=0))
        return outline

    def distances(self, xy: Floats) -> Floats:
        """From each place to the nearest side."""
        offsets = xy[:, None] - self.corners
        along = np.clip((offsets * self.tangents).sum(axis=2), 0, self.lengths)
        return np.linalg.norm(offsets - along[..., None] * self.tangents, axis=2).min(axis=1)

    def depths(self, xy: Floats) -> Floats:
        """How far each place lies inside each side, (n, sides); negative beyond it."""
        return xy @ self.normals.T - (self.corners * self.normals).sum(axis=1)

    def along(self, xy: Floats, sides: Integers) -> Floats:
        """How far along these sides the places are."""
        return ((xy - self.corners[sides]) * self.tangents[sides]).sum(axis=1)

    def clipped(self, inside: Floats, goals: Floats) -> Floats:
        """The goals, or where the way to them from the places `inside` meets the outline."""
        start, end = self.depths(inside), self.depths(goals)
        shares = np.where(end < 0, start / np.where(end < 0, start - end, 1), 1).min(axis=1)
        return inside + shares[:, None] * (goals - inside)

    def triangulate(self, vertices: Floats, sides: Integers) -> Delaunay:
        """Of vertices that lie inside (side -1) or on one of the sides.

        Vertices in a row along a side would give triangles without area, so each side is bent
        outward by a millionth of its length.
        """
        on_side = sides >= 0
        side = sides[on_side]
        along = self.along(vertices[on_side], side)
        bulge = 4e-6 * along * (1 - along / self.lengths[side])
        bent = vertices.copy()
        bent[on_side] = self.corners[side] + along[:, None] * self.tangents[side]
        bent[on_side] -= bulge[:, None] * self.normals[side]
        return Delaunay(bent)
