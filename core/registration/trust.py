"""How far each patch is to be believed, and which ground has really changed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..gp.linalg import times
from .patches import Patches

_LOW, _CHI2_LOW = 1 / 3, 0.1855  # a quantile, and that of χ² with one degree of freedom
_ROUNDS, _MOST_LEFT_OUT = 4, 0.75
_PATCH_FREEDOM = 8.0
_SUSPECT, _CERTAIN = 2.0, 3.5  # in standard deviations
_FEWEST_CERTAIN = 3
_CLIFF = 2.0  # 1 + slope² at 45 degrees
_USUAL_DISPERSION = 2.0  # each gap is seen from both surveys
_USUAL_REPEATS = 1.4  # kriging errors reach across the patches' edges


@dataclass(frozen=True, eq=False)
class Trust:
    """The patches' `information` and `score` as they should count: nothing where `left_out`.

    Where neighbours err more alike than kriging explains, that may be a bend which is yet to be
    found. So it does not lower their weight, and `overstated` says by how much to widen variances
    and to discount evidence instead. `offset` is how far the fixed ground still lies above.
    """

    information: Floats
    score: Floats
    overstated: float
    changed: Flags
    left_out: Flags
    offset: Floats

    @property
    def is_restless(self) -> bool:
        """Whether much ground is left out, and what is kept does not lie still either."""
        return bool(self.left_out.mean() > 0.3 and self.overstated > 1.1)


def weigh(
    patches: Patches, step: Floats, doubt: Floats, response: float, suspects: Flags | None
) -> Trust:
    """Judge the patches by what is left of their misfit after the shifts `step` (n, 3).

    `doubt` (n, 3, 3) is the covariance of those shifts, and `response` the share of its `hold`
    by which a patch's pull really answers a shift. Measured here, not assumed, are how widely the
    pulls scatter, how far neighbours err alike, and an error in height that all points of a patch
    share, such as grass or a seam between photographs.

    Changed ground is looked for unless `suspects` is None, and those patches count as changed.
    """
    design, hold = patches.design, patches.hold
    offset = patches.offset - (design * step).sum(axis=1)
    pull = patches.pull - response * times(hold, step[:, :2])
    whitened, freedom = _whitened(pull, patches)
    strain = (whitened**2).sum(axis=1)
    dispersion = _dispersion(strain, freedom)
    noise = dispersion / patches.weight
    steepness = (design**2).sum(axis=1)

    def variance_like(rows: Flags) -> Floats:
        """The noise, plus as much across the ground as makes these offsets' lower third right."""
        lacking = (offset**2 / _CHI2_LOW - noise) / steepness
        return noise + steepness * max(float(np.quantile(lacking[rows], _LOW)), 0.0)

    changed = left_out = np.zeros(len(offset), bool)
    unsure = np.einsum("ni,nij,nj->n", design, doubt, design)
    # On a cliff, a little less detail in one survey makes a great difference in height.
    unsure += np.maximum(steepness - _CLIFF, 0) * patches.size**2 / 4
    # Much change hides lesser change, so each round judges by the ground that the last one kept.
    for _ in range(0 if suspects is None else _ROUNDS):
        found = _changed(patches, offset, variance_like(~changed), unsure) | suspects
        widened = found | (patches.touching @ found > 0)
        if widened.mean() > _MOST_LEFT_OUT or (found == changed).all():
            break
        changed, left_out = found, widened

    variance = variance_like(~left_out)
    misfit = strain / dispersion + offset**2 / variance
    belief = ~left_out * (_PATCH_FREEDOM + 1 + freedom) / (_PATCH_FREEDOM + misfit)
    belief *= (_PATCH_FREEDOM + 3) / (_PATCH_FREEDOM + 5)  # a Student's Fisher information
    repeats = [
        _repeats(patches, belief[:, None] * errors)
        for errors in ((offset / np.sqrt(variance))[:, None], whitened)
    ]
    of_level = belief / variance / min(repeats[0], _USUAL_REPEATS)
    of_relief = belief * response / dispersion / min(repeats[1], _USUAL_REPEATS)
    information = of_level[:, None, None] * design[:, :, None] * design[:, None, :]
    information[:, :2, :2] += (response * of_relief)[:, None, None] * hold
    score = (of_level * patches.offset)[:, None] * design
    score[:, :2] += of_relief[:, None] * patches.pull
    overstated = max(max(repeats) / _USUAL_REPEATS, 1.0)
    return Trust(information, score, overstated, changed, left_out, offset)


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


def _dispersion(strain: Floats, freedom: Floats) -> float:
    dispersion = _USUAL_DISPERSION
    for _ in range(8):
        belief = (_PATCH_FREEDOM + freedom) / (_PATCH_FREEDOM + strain / dispersion)
        dispersion = (20 * _USUAL_DISPERSION + belief @ strain) / (20 + belief @ freedom)
    return max(dispersion, 1.0)


def _changed(patches: Patches, offset: Floats, variance: Floats, unsure: Floats) -> Flags:
    """Connected patches that are off to the same side, some of them beyond any doubt.

    Doubt about the shift counts for a region as a whole only: it is largest in the middle of
    ground that was left out, which must not be let back in while its rim shows a step.
    """
    changed = np.zeros(len(offset), bool)
    for side in (offset, -offset):
        off = side > _SUSPECT * np.sqrt(variance)
        regions, certain = patches.regions(off), side > _CERTAIN * np.sqrt(variance + unsure)
        changed[off] = (np.bincount(regions, certain[off], 1) >= _FEWEST_CERTAIN)[regions]
    return changed
