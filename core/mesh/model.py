"""A transformation that is affine in each triangle of a mesh, as in FINELTRA and PROJ tinshift."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks, runs
from ..errors import InputError
from ..transformation import as_coordinates
from ..work import SERIAL, Work
from .locator import TriangleLocator, doubled_areas

_CHUNK = 50_000
_LARGEST = 1e12


@dataclass(frozen=True, eq=False)
class Affine:
    """x -> image + (x - origin) matrix."""

    origin: Floats
    image: Floats
    matrix: Floats

    @staticmethod
    def fitted(source: Floats, target: Floats) -> Affine:
        origin, image = source.mean(axis=0), target.mean(axis=0)
        matrix = np.linalg.lstsq(source - origin, target - image, rcond=None)[0]
        return Affine(origin, image, matrix)

    def __call__(self, xy: Floats) -> Floats:
        return self.image + (xy - self.origin) @ self.matrix

    def inverted(self) -> Affine:
        return Affine(self.image, self.origin, np.linalg.inv(self.matrix))


@dataclass(frozen=True, eq=False)
class TriangleMesh:
    """Vertices in the `source` and `target` frame (v, 2), and `triangles` (t, 3) of their indices.

    The triangles are taken as given: they need not be Delaunay, nor fill a convex area. Vertices
    may have `names` and `height_shifts`, triangles may have `numbers`.
    """

    source: Floats
    target: Floats
    triangles: Integers
    names: tuple[str, ...] | None = None
    numbers: Integers | None = None
    height_shifts: Floats | None = None

    def __post_init__(self) -> None:
        for name, kind in (("source", np.float64), ("target", np.float64), ("triangles", np.intp)):
            object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=kind))
        count = len(self.source)
        if self.source.shape != (count, 2) or self.target.shape != (count, 2):
            raise InputError("A mesh needs a source and a target position for each vertex.")
        if self.triangles.shape[1:] != (3,) or not len(self.triangles):
            raise InputError("A mesh needs at least one triangle, of three vertices.")
        for extra, size in (
            (self.names, count),
            (self.height_shifts, count),
            (self.numbers, len(self.triangles)),
        ):
            if extra is not None and len(extra) != size:
                raise InputError("The mesh's names, numbers or heights do not match its size.")
        given = (self.source, self.target, self.height_shifts)
        if not all((np.abs(values) < _LARGEST).all() for values in given if values is not None):
            raise InputError(
                "Some of the mesh's coordinates are absurd or no numbers. Correct them."
            )
        wrong = np.flatnonzero(((self.triangles < 0) | (self.triangles >= count)).any(axis=1))
        if len(wrong):
            raise InputError(
                f"Triangle {self.triangle_numbers[wrong[0]]} uses a vertex that the mesh does not "
                f"have: its {count} vertices are counted from 0."
            )
        if self.collapsed.all():
            raise InputError("None of the mesh's triangles has an area. Check its coordinates.")

    @property
    def moves_heights(self) -> bool:
        return self.height_shifts is not None

    @property
    def vertex_names(self) -> tuple[str, ...]:
        return self.names or tuple(str(row + 1) for row in range(len(self.source)))

    @property
    def triangle_numbers(self) -> Integers:
        return np.arange(1, len(self.triangles) + 1) if self.numbers is None else self.numbers

    @property
    def collapsed(self) -> Flags:
        """Which triangles have no area in one of the frames."""
        return self._orientations() == 0

    @property
    def flipped(self) -> Flags:
        """Which triangles turn over, so that the inverse is ambiguous there.

        A mesh that mirrors everything, as from south-west to east-north axes, has none.
        """
        orientations = self._orientations()
        return orientations * np.sign(np.linalg.det(self._trend.matrix)) < 0

    def forward(self, source: Floats, work: Work = SERIAL) -> Floats:
        return self._forward.move(source, work)

    def inverse(self, target: Floats, work: Work = SERIAL) -> Floats:
        return self._inverse.move(target, work)

    def covers(self, coordinates: Floats, inverse: bool = False) -> Flags:
        locator = (self._inverse if inverse else self._forward).locator
        return locator.locate(as_coordinates(coordinates)[:, :2])[0] >= 0

    def trend_only(self, coordinates: Floats, inverse: bool = False) -> Floats:
        """The affine transformation that fits the vertices best, and their mean height shift."""
        moved = as_coordinates(coordinates).copy()
        moved[:, :2] = (self._trend.inverted() if inverse else self._trend)(moved[:, :2])
        if self.height_shifts is not None and moved.shape[1] > 2:
            moved[:, 2] += self.height_shifts.mean() * (-1 if inverse else 1)
        return moved

    def covariance(self, source: Floats, work: Work = SERIAL) -> Floats | None:
        """None: a mesh is a definition, and carries no uncertainty."""
        return None

    def _orientations(self) -> Floats:
        before, after = (doubled_areas(xy[self.triangles]) for xy in (self.source, self.target))
        return np.sign(before) * np.sign(after)

    @cached_property
    def _trend(self) -> Affine:
        used = np.unique(self.triangles)
        return Affine.fitted(self.source[used], self.target[used])

    @cached_property
    def _forward(self) -> _Direction:
        heights = self.height_shifts
        return _Direction(self.source, self.target, self.triangles, self._trend, heights)

    @cached_property
    def _inverse(self) -> _Direction:
        heights = None if self.height_shifts is None else -self.height_shifts
        return _Direction(self.target, self.source, self.triangles, self._trend.inverted(), heights)


class _Direction:
    """The trend plus what it leaves at the vertices, interpolated linearly.

    Outside, the nearest place of the outline lends its value, so that a grid sampled across the
    outline has no step.
    """

    def __init__(
        self, start: Floats, end: Floats, triangles: Integers, trend: Affine, heights: Floats | None
    ) -> None:
        self.locator = TriangleLocator(start, triangles)
        self._start, self._triangles, self._trend = start, triangles, trend
        rise = np.zeros(len(start)) if heights is None else heights
        self._shifts = np.column_stack([end - trend(start), rise])

    def move(self, coordinates: Floats, work: Work) -> Floats:
        moved = as_coordinates(coordinates).copy()
        parts = [moved[rows] for rows in chunks(len(moved), _CHUNK)]
        for part, result in zip(parts, work.map(self._moved, parts)):
            part[:] = result
        return moved

    def _moved(self, coordinates: Floats) -> Floats:
        xy = coordinates[:, :2]
        found, weights = self.locator.locate(xy)
        shifts = np.einsum("nc,ncd->nd", weights, self._shifts[self._triangles[found]])
        outside = (found < 0) & np.isfinite(xy).all(axis=1)
        if outside.any():
            shifts[outside] = self._on_outline(xy[outside])
        moved = np.column_stack([self._trend(xy), coordinates[:, 2:]])
        return moved + shifts[:, : moved.shape[1]]

    def _on_outline(self, xy: Floats) -> Floats:
        tree, edges = self._outline
        first, second = edges[tree.query(xy)[1]].T
        side = self._start[second] - self._start[first]
        squared = np.maximum((side**2).sum(axis=1), np.finfo(float).tiny)
        along = np.clip(((xy - self._start[first]) * side).sum(axis=1) / squared, 0, 1)[:, None]
        return (1 - along) * self._shifts[first] + along * self._shifts[second]

    @cached_property
    def _outline(self) -> tuple[cKDTree, Integers]:
        """Evenly spaced places on the edges that have one triangle, and each one's edge."""
        edges = np.sort(self._triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
        edges, uses = np.unique(edges, axis=0, return_counts=True)
        edges = edges[uses == uses.min()]
        first, side = self._start[edges[:, 0]], np.diff(self._start[edges], axis=1)[:, 0]
        lengths = np.hypot(*side.T)
        counts = 1 + (4000 * lengths / lengths.sum()).astype(int)
        rows = np.repeat(np.arange(len(edges)), counts)
        along = (runs(np.zeros_like(counts), counts) + 0.5) / counts[rows]
        return cKDTree(first[rows] + along[:, None] * side[rows], leafsize=64), edges[rows]
