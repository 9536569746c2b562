"""As few triangles as keep a mesh within a tolerance of a model."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import ConvexHull

from ..arrays import Flags, Floats
from ..errors import InputError
from ..transformation import Transformation
from ..work import SERIAL, Work
from .deviation import WorstPlaces, worst_places
from .draft import Draft
from .growth import add_vertices, choose_control_points, misshapen, thin_out
from .model import Affine, TriangleMesh
from .outline import Outline
from .units import Units

MOST_VERTICES = 40_000
_AIM = 0.96  # of the tolerance, at the samples: between them the error is a little larger
_ACCEPT = 0.995  # of the tolerance, at the worst places that the search finds
_PATIENCE = 60


@dataclass(frozen=True, eq=False)
class MeshLayout:
    """A mesh and each triangle's largest distance from the model."""

    mesh: TriangleMesh
    errors: Floats


@dataclass(frozen=True, eq=False)
class MeshTask:
    """A model with its valid area, its control points' source places, and the tolerance."""

    model: Transformation
    outline: Floats
    control_points: Floats
    tolerance: float
    units: Units = Units()

    def __post_init__(self) -> None:
        if not (math.isfinite(self.tolerance) and self.tolerance > 0):
            raise InputError("The tolerance must be a length above zero, such as 0.01.")


def lay_out_mesh(task: MeshTask, seed: int = 0, work: Work = SERIAL) -> MeshLayout:
    """A mesh over the model's valid area that holds the tolerance everywhere.

    Vertices are added at the worst places, and after each batch all of them shift their position
    and value to lower the largest errors. So a vertex lies within the tolerance of the model, not
    on it. Last, the worst place of every triangle is sought on the model itself, and mended.
    """
    chart = _Chart(task)
    area, landmarks = chart.flatten(task.outline), chart.flatten(task.control_points)
    spacing = math.sqrt(ConvexHull(area).volume / len(landmarks))
    outline = Outline.around(area, spacing / 2)
    draft = Draft(chart.field, outline, landmarks, seed, work)
    _grow(draft, task.tolerance, work.part(0, 0.5))
    draft = _thinned(draft, work.part(0.5, 0.75))

    work, search = work.part(0.75, 1), _Search(chart)
    for attempt in range(_PATIENCE):
        source, target = chart.rounded(draft)
        worst = search.run(draft, source, target, work.part(1 - 0.5**attempt, 1 - 0.5**attempt / 2))
        failing = worst.errors > _ACCEPT * task.tolerance
        if not failing.any() and (attempt > _PATIENCE / 2 or not misshapen(draft).any()):
            break
        draft.add_samples(
            _nudged(chart.flatten(worst.places), draft)[worst.errors > 0.9 * task.tolerance]
        )
        _mend(draft, failing, insert=attempt % 3 == 2)
    else:
        raise InputError(
            f"No mesh holds a tolerance of {task.tolerance:g}: the model jumps near "
            f"{_place(worst.places[worst.errors.argmax()])}. Look for a wrong control point there, "
            "follow the smooth part of the signal, or raise the tolerance."
        )
    return _checked(TriangleMesh(source, target, draft.triangles), worst.errors)


def mesh_on_control_points(
    task: MeshTask, names: tuple[str, ...], seed: int = 0, work: Work = SERIAL
) -> MeshLayout:
    """A mesh over the control points' hull, on as few of them as help. It may miss the tolerance.

    Each vertex goes where the model sends it, which is its measured place only for an exact model.
    """
    chart = _Chart(task)
    places, first_rows = np.unique(task.control_points, axis=0, return_index=True)
    draft, rows = choose_control_points(
        chart.field, chart.flatten(places), _AIM, seed, work.part(0, 0.8)
    )
    source = places[rows]
    target = chart.round_target(task.model.forward(source))
    worst = _Search(chart).run(draft, source, target, work.part(0.8, 1))
    chosen = tuple(names[row] for row in first_rows[rows])
    return _checked(TriangleMesh(source, target, draft.triangles, chosen), worst.errors)


def _grow(draft: Draft, tolerance: float, work: Work) -> None:
    while True:
        draft.top_up_samples()
        for _ in range(2):
            draft.settle(np.ones(len(draft.vertices), dtype=bool))
        errors = draft.worst_samples()[0]
        # Linear pieces of a smooth field err in proportion to their area, and of a rough one more.
        expected = len(draft.vertices) * max(1.0, float(errors.mean()))
        if expected > MOST_VERTICES:
            raise InputError(
                f"A tolerance of {tolerance:g} needs more than {MOST_VERTICES:,} vertices. Raise "
                f"it to {4 * tolerance * expected / MOST_VERTICES:.2g} or more, follow the smooth "
                "part of the signal, or fit a smaller area."
            )
        work.advance(float(np.mean(errors <= _AIM)) ** 3)
        failing = errors > _AIM
        if failing.sum() <= len(errors) // 100:
            return
        count = len(draft.vertices)
        add_vertices(draft, failing, most=1 + int(min(0.15, failing.mean() / 3) * count))
        if len(draft.vertices) == count:
            return


def _thinned(draft: Draft, work: Work) -> Draft:
    """The best of some tries at thinning out and mending. Small meshes can afford more of them."""
    tries = min(8, 1 + 300 // len(draft.vertices))
    best = None
    for attempt in range(tries):
        for turn in range(2 if attempt else 5):
            work.advance((attempt + turn / 5) / tries)
            thin_out(draft, _AIM, seed=5 * attempt + turn)
        for turn in range(12):
            work.advance((attempt + 1) / tries)
            failing = (draft.worst_samples()[0] > _AIM) | misshapen(draft)
            if not failing.any():
                break
            _mend(draft, failing, insert=turn % 4 == 3)
        if best is None or (len(draft.vertices) < len(best.vertices) and not failing.any()):
            best = copy.copy(draft)
    return best or draft


def _mend(draft: Draft, failing: Flags, insert: bool) -> None:
    """Settle only the vertices near trouble, so that the rest need not be searched again."""
    free = np.zeros(len(draft.vertices), dtype=bool)
    free[draft.triangles[failing | misshapen(draft)]] = True
    for _ in range(4):
        draft.settle(free)
        failing = (draft.worst_samples()[0] > _AIM) | misshapen(draft)
        free[draft.triangles[failing]] = True
        if not failing.any():
            return
    if insert:
        add_vertices(draft, failing, most=len(failing))
        draft.top_up_samples()
        _mend(draft, draft.worst_samples()[0] > _AIM, insert=False)


def _nudged(places: Floats, draft: Draft) -> Floats:
    """Places on the rounded outline, brought inside the exact one."""
    depths = draft.outline.depths(places)
    return places - np.minimum(depths, 0) @ draft.outline.normals


def _checked(mesh: TriangleMesh, errors: Floats) -> MeshLayout:
    folded = np.flatnonzero(mesh.flipped | mesh.collapsed)
    if len(folded):
        raise InputError(
            f"The mesh would fold over near {_place(mesh.source[mesh.triangles[folded[0], 0]])}. "
            "Look for a wrong control point there, or follow the smooth part of the signal."
        )
    return MeshLayout(mesh, errors)


def _place(xy: Floats) -> str:
    return f"{xy[0]:.8g}, {xy[1]:.8g}"


class _Chart:
    """The model as a small field on a plane: less an affine trend, in units of the tolerance.

    All its maps are affine, so that what is linear in a triangle here is so in the user's frames.
    """

    def __init__(self, task: MeshTask) -> None:
        self.task = task
        image = task.model.forward(task.outline)
        self._trend = Affine.fitted(task.outline, image)
        self._scales = task.units.source_scales(self._trend.origin)
        self._field_scales = task.units.target_scales(image).max(axis=0) / task.tolerance
        # Whole millimetres where the tolerance allows, so that fixed-width files lose nothing.
        step = min(0.001, task.tolerance / 10) * 1.0001
        self._source_decimals = -math.floor(math.log10(step / self._scales.max()))
        self._target_decimals = -math.floor(
            math.log10(step / task.tolerance / self._field_scales.max())
        )

    def flatten(self, source: Floats) -> Floats:
        return (source - self._trend.origin) * self._scales

    def unflatten(self, places: Floats) -> Floats:
        return places / self._scales + self._trend.origin

    def field(self, places: Floats) -> Floats:
        source = self.unflatten(places)
        return (self.task.model.forward(source) - self._trend(source)) * self._field_scales

    def round_target(self, target: Floats) -> Floats:
        return np.round(target, self._target_decimals)

    def rounded(self, draft: Draft) -> tuple[Floats, Floats]:
        """The vertices in both frames. Those on the outline are rounded outward."""
        outward = -draft.outline.normals.T @ (np.abs(draft.outline.depths(draft.vertices)) < 1e-6).T
        source = self.unflatten(draft.vertices)
        source += np.sign(outward.T) * 10.0**-self._source_decimals
        source = np.round(source, self._source_decimals)
        return source, self.round_target(self._trend(source) + draft.values / self._field_scales)


class _Search:
    """Finds each triangle's worst place, and remembers it while the triangle stays the same."""

    def __init__(self, chart: _Chart) -> None:
        self._chart = chart
        self._known: dict[bytes, Floats] = {}

    def run(self, draft: Draft, source: Floats, target: Floats, work: Work) -> WorstPlaces:
        task, triangles = self._chart.task, np.sort(draft.triangles, axis=1)
        corners, values = source[triangles], target[triangles]
        keys = [row.tobytes() for row in np.concatenate([corners, values], axis=2)]
        new = np.array([key not in self._known for key in keys])
        if new.any():
            hints = self._chart.unflatten(draft.samples[draft.worst_samples()[1][new]])
            scales = task.units.target_scales(values[new]).max(axis=1)
            found = worst_places(task.model.forward, corners[new], values[new], scales, hints, work)
            rows = np.column_stack([found.errors, found.places])
            self._known.update(zip((keys[row] for row in np.flatnonzero(new)), rows))
        rows = np.array([self._known[key] for key in keys])
        return WorstPlaces(rows[:, 0], rows[:, 1:])
