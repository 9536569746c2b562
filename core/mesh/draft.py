"""A mesh in the making: Delaunay triangles whose vertices settle where the error is least."""

from __future__ import annotations

import copy
from collections.abc import Callable

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..work import Work
from .deviation import largest_in_groups
from .locator import corner_weights, weight_gradients
from .outline import Outline
from .strain import corner_angles

_POWER = 8  # high enough that the largest errors rule, low enough for Newton's method
_PREFERRED_ANGLE = np.radians(27)
_SHAPE_WEIGHT = 30.0
_SAMPLES_PER_TRIANGLE = 30
_FIRST_SAMPLES = 4000


class Draft:
    """`vertices` with their `values`, and samples of the field that they are to match.

    The field is in units of the tolerance. The outline's corners come first and never move; other
    vertices on it have a `side` and slide along that.
    """

    def __init__(
        self,
        field: Callable[[Floats], Floats],
        outline: Outline,
        landmarks: Floats,
        seed: int,
        work: Work,
    ) -> None:
        self.field, self.outline = field, outline
        self.vertices, self.values = outline.corners.copy(), field(outline.corners)
        self.sides = np.full(len(self.vertices), -1)
        self._pulse = work.part(0, 0)
        self._random = np.random.default_rng(seed)
        self.samples, self._truth = landmarks, field(landmarks)
        self.connect()

    def connect(self) -> None:
        """Triangulate the vertices anew, and measure the error at the samples."""
        self._pulse.advance(0)  # a chance to cancel
        delaunay = self.outline.triangulate(self.vertices, self.sides)
        self.triangles, self.neighbours = delaunay.simplices, delaunay.neighbors
        self.corners = self.vertices[self.triangles]
        self._gradients = weight_gradients(self.corners)
        self.angles = corner_angles(self.corners)
        self.homes = delaunay.find_simplex(self.samples, tol=1e-7)
        for row in np.flatnonzero(self.homes < 0):  # rare: on the outline, and lost to rounding
            weights = corner_weights(self.samples[row] - self.corners[:, 0], self._gradients)
            self.homes[row] = weights.min(axis=1).argmax()
        offsets = self.samples - self.corners[:, 0].take(self.homes, axis=0)
        self.weights = corner_weights(offsets, self._gradients.take(self.homes, axis=0))
        values = self.values[self.triangles].take(self.homes, axis=0)
        self._misfits = np.einsum("nc,ncd->nd", self.weights, values) - self._truth
        self.errors = np.sqrt(np.einsum("nd,nd->n", self._misfits, self._misfits))

    def worst_samples(self) -> tuple[Floats, Integers]:
        """Each triangle's largest error at a sample, and that sample."""
        return largest_in_groups(self.errors, self.homes, len(self.triangles))

    def add_samples(self, places: Floats) -> None:
        samples = np.concatenate([self.samples, places])
        truth = np.concatenate([self._truth, self.field(places)])
        # In strips, since the search for a sample's triangle walks on from the previous one's.
        strip = np.ptp(samples[:, 1]) / np.sqrt(len(samples) / 8)
        order = np.lexsort((samples[:, 0], samples[:, 1] // strip))
        self.samples, self._truth = samples[order], truth[order]
        self.connect()

    def top_up_samples(self) -> None:
        """Give triangles that have few samples more, many of them near the sides."""
        wanted = max(_SAMPLES_PER_TRIANGLE, _FIRST_SAMPLES // len(self.triangles))
        counts = np.bincount(self.homes, minlength=len(self.triangles))
        rows = np.repeat(
            np.arange(len(counts)), np.where(counts < 0.7 * wanted, wanted - counts, 0)
        )
        if len(rows):
            weights = self._random.dirichlet([0.7] * 3, len(rows))
            self.add_samples(np.einsum("nc,ncd->nd", weights, self.corners[rows]))

    def replace_vertices(self, vertices: Floats, values: Floats, sides: Integers) -> None:
        self.vertices, self.values, self.sides = vertices, values, sides
        self.connect()

    def without(self, dropped: Flags) -> tuple[Floats, Floats]:
        """Each sample's error, and its triangle's smallest angle, if these vertices were gone."""
        trial = copy.copy(self)
        trial.replace_vertices(self.vertices[~dropped], self.values[~dropped], self.sides[~dropped])
        return trial.errors, trial.angles.min(axis=1)[trial.homes]

    def settle(self, free: Flags) -> None:
        """One damped Newton step of each free vertex's value and position, the others held.

        It lowers the sum of error ** _POWER over the samples, plus a penalty on sharp angles. At a
        sample with weight w on the vertex, the misfit changes by w (d_value - J d_position), where
        J is the triangle's Jacobian.
        """
        hessians, slopes = self._error_terms()
        self._add_shape_terms(hessians, slopes)
        heights = np.zeros(len(self.vertices))
        np.maximum.at(heights, self.triangles, np.linalg.norm(self._gradients, axis=2))
        heights = 1 / heights  # how far a vertex is from turning a triangle over

        freedom = np.tile(np.eye(4), (len(self.vertices), 1, 1))
        tangents = self.outline.tangents[self.sides[self.sides >= 0]]
        freedom[self.sides >= 0, 2:, 2:] = tangents[:, :, None] * tangents[:, None]
        freedom[: len(self.outline.corners), 2:, 2:] = 0
        hessians = freedom @ hessians @ freedom
        damping = hessians[:, 0, 0] + 1e-9
        hessians[:, [0, 1], [0, 1]] += 0.05 * damping[:, None]
        hessians[:, [2, 3], [2, 3]] += (0.3 * damping / heights**2)[:, None]
        steps = -(freedom @ np.linalg.solve(hessians, freedom @ slopes[..., None]))[..., 0]
        travel = np.hypot(steps[:, 2], steps[:, 3]) / heights
        steps *= (0.8 * free / np.maximum(1, travel / 0.25))[:, None]
        self.replace_vertices(self.vertices + steps[:, 2:], self.values + steps[:, :2], self.sides)

    def _error_terms(self) -> tuple[Floats, Floats]:
        rows = np.flatnonzero(self.errors > 0.3)
        errors, weights = self.errors[rows], self.weights[rows]
        # Errors far beyond the tolerance wait for new vertices, and must not wring the shapes.
        relative = errors / max(1.0, np.percentile(self.errors, 98))
        pull = weights * relative[:, None] ** (_POWER - 2)
        slots = (3 * self.homes[rows, None] + np.arange(3)).ravel()
        size = self.triangles.size

        def summed(terms: Floats) -> Floats:
            return np.bincount(slots, terms.ravel(), size).reshape(-1, 3)

        stiffness = (_POWER - 1) / 2 * summed(1.5 * pull * weights) + 0.05
        force = np.stack([summed(pull * self._misfits[rows, axis, None]) for axis in (0, 1)], -1)
        jacobians = np.einsum("tci,tcj->tij", self.values[self.triangles], self._gradients)
        design = np.concatenate([np.broadcast_to(np.eye(2), jacobians.shape), -jacobians], axis=2)
        normal = design.transpose(0, 2, 1) @ design
        return (
            self._per_vertex(stiffness[..., None, None] * normal[:, None]),
            self._per_vertex(force @ design),
        )

    def _add_shape_terms(self, hessians: Floats, slopes: Floats) -> None:
        rows, apex = np.nonzero(self.angles < _PREFERRED_ANGLE)
        trio = self.triangles[rows[:, None], (apex[:, None] + np.arange(3)) % 3]
        arms = self.vertices[trio[:, 1:]] - self.vertices[trio[:, :1]]
        opening = arms[..., ::-1] * [[1, -1], [-1, 1]] / (arms**2).sum(axis=2, keepdims=True)
        opening = np.concatenate([-opening.sum(axis=1, keepdims=True), opening], axis=1)
        lack = _PREFERRED_ANGLE - self.angles[rows, apex]
        weight = (_SHAPE_WEIGHT * (_PREFERRED_ANGLE / self.angles[rows, apex]) ** 2)[:, None, None]
        np.add.at(slopes[:, 2:], trio, -weight * lack[:, None, None] * opening)
        outer = opening[..., :, None] * opening[..., None, :]
        np.add.at(hessians[:, 2:, 2:], trio, 2 * weight[..., None] * outer)

    def _per_vertex(self, terms: Floats) -> Floats:
        """Terms of shape (t, 3, ...) summed over each vertex's triangles."""
        columns = terms.reshape(self.triangles.size, -1).T
        sums = [np.bincount(self.triangles.ravel(), c, len(self.vertices)) for c in columns]
        return np.column_stack(sums).reshape(-1, *terms.shape[2:])
