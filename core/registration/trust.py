"""How far each patch is to be believed, and which ground has really changed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph

from ..arrays import Flags, Floats
from ..gp.linalg import times
from .patches import Patches

_CHI2_MEDIAN = 0.455
_PATCH_FREEDOM = 8.0
_SUSPECT, _CERTAIN = 2.0, 3.5  # in standard deviations
_FEWEST_CERTAIN = 3
_USUAL_DISPERSION = 2.0  # each gap is seen from both surveys


@dataclass(frozen=True, eq=False)
class Trust:
    """The patches' `information` and `score` as they should count: nothing where `left_out`.

    `offset` is how far the fixed ground still lies above the moving one.
    """

    information: Floats
    score: Floats
    changed: Flags
    left_out: Flags
    offset: Floats


def weigh(
    patches: Patches, step: Floats, doubt: Floats, response: float, find_change: bool
) -> Trust:
    """Judge the patches by what is left of their misfit after the shifts `step` (n, 3).

    `doubt` (n, 3, 3) is the covariance of those shifts, and `response` the share of its `hold`
    by which a patch's pull really answers a shift. Measured here, not assumed, are how widely the
    pulls scatter, how far neighbours err alike, and an error in height that all points of a patch
    share, such as grass or a seam between photographs.
    """
    design, hold = patches.design, patches.hold
    offset = patches.offset - (design * step).sum(axis=1)
    pull = patches.pull - response * times(hold, step[:, :2])
    whitened, freedom = _whitened(pull, patches)
    strain = (whitened**2).sum(axis=1)
    dispersion = _dispersion(strain, freedom)
    noise = dispersion / patches.weight

    changed = np.zeros(len(offset), bool)
    if find_change:
        unsure = np.einsum("ni,nij,nj->n", design, doubt, design)
        changed = _changed(patches, offset, noise + _shared_variance(offset, noise), unsure)
    left_out = changed | (patches.touching @ changed > 0)
    if left_out.mean() > 0.9:
        changed = left_out = np.zeros_like(changed)

    variance = noise + _shared_variance(offset[~left_out], noise[~left_out])
    misfit = strain / dispersion + offset**2 / variance
    belief = ~left_out * (_PATCH_FREEDOM + 1 + freedom) / (_PATCH_FREEDOM + misfit)
    belief *= (_PATCH_FREEDOM + 3) / (_PATCH_FREEDOM + 5)  # a Student's Fisher information
    of_level = belief / variance / _repeats(patches, (belief * offset / np.sqrt(variance))[:, None])
    of_relief = belief * response / dispersion / _repeats(patches, belief[:, None] * whitened)
    information = of_level[:, None, None] * design[:, :, None] * design[:, None, :]
    information[:, :2, :2] += (response * of_relief)[:, None, None] * hold
    score = (of_level * patches.offset)[:, None] * design
    score[:, :2] += of_relief[:, None] * patches.pull
    return Trust(information, score, changed, left_out, offset)


def _whitened(pull: Floats, patches: Patches) -> tuple[Floats, Floats]:
    """hold^(−1/2) pull, and in how many directions each patch has relief."""
    sizes, directions = np.linalg.eigh(patches.hold)
    held = sizes > 1e-10 * patches.weight[:, None]
    along = np.einsum("ni,nij->nj", pull, directions) * held / np.sqrt(np.where(held, sizes, 1))
    return times(directions, along), held.sum(axis=1)


def _repeats(patches: Patches, errors: Floats) -> float:
    """How many times over an error is counted, because neighbouring patches share it."""
    alike = (errors * (patches.touching @ errors)).sum() / max((errors**2).sum(), 1e-300)
    return 1 + max(float(alike), 0.0)


def _dispersion(pull: Floats, freedom: Floats) -> float:
    dispersion = _USUAL_DISPERSION
    for _ in range(8):
        belief = (_PATCH_FREEDOM + freedom) / (_PATCH_FREEDOM + pull / dispersion)
        dispersion = (20 * _USUAL_DISPERSION + belief @ pull) / (20 + belief @ freedom)
    return max(dispersion, 1.0)


def _shared_variance(offset: Floats, noise: Floats) -> float:
    """What must be added to `noise` for the median offset to be as large as expected."""
    return max(float(np.median(offset**2 / _CHI2_MEDIAN - noise)), 0.0)


def _changed(patches: Patches, offset: Floats, variance: Floats, unsure: Floats | float) -> Flags:
    """Connected patches that are off to the same side, some of them beyond any doubt.

    Doubt about the shift counts for a region as a whole only: it is largest in the middle of
    ground that was left out, which must not be let back in while its rim shows a step.
    """
    changed = np.zeros(len(offset), bool)
    for side in (offset, -offset):
        rows = np.flatnonzero(side > _SUSPECT * np.sqrt(variance))
        if len(rows):
            regions = csgraph.connected_components(patches.touching[rows][:, rows])[1]
            certain = (side > _CERTAIN * np.sqrt(variance + unsure))[rows]
            changed[rows] = (np.bincount(regions, certain) >= _FEWEST_CERTAIN)[regions]
    return changed
