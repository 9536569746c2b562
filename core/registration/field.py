"""The default method: one smooth field of shifts, from stiff to supple on growing samples."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..work import Work
from .adjustment import Adjustment, Modes, Prior, Solution
from .lattice import Lattice
from .misfits import Comparison, Sample
from .patches import Patches, patch_size
from .settings import Mode
from .trust import Trust, weigh
from .warp import RIGID_TERMS, Warp

FIRST_POINTS = 4000
DECISIVE_EVIDENCE = 5.0

_GROWTH = 5
# A stiff lattice cannot follow a landslide, which is therefore found before the field is supple.
_STIFF_NODES, _NODES = (25, 49, 100), 200
_SETTLED = 0.6  # the RMS of a step, in standard deviations of the shift
_USUAL_RESPONSE = 0.6
_NUDGED_POINTS = 12_000


@dataclass(frozen=True, eq=False)
class FieldFit:
    """The answer as a `rigid` and as a `bent` solution, and the one of them that is `chosen`.

    `held_directions` counts the horizontal directions that the relief fixes, from 0 to 2, and
    `last_step` is in standard deviations of the shift.
    """

    chosen: Solution
    rigid: Solution
    bent: Solution
    prior: Prior
    patches: Patches
    trust: Trust
    held_directions: int
    last_step: float


@dataclass(frozen=True, eq=False)
class _Stage:
    comparison: Comparison
    modes: Modes
    mode: Mode
    most_steps: int
    final: bool = False


def fit_field(
    sample: Sample, start: Warp, places: Floats, mode: Mode, find_change: bool, work: Work
) -> FieldFit:
    """From the rigid `start`, a field that serves `places` of the moving survey."""
    size = float(np.ptp(sample.moving[:, :2], axis=0).max())
    *stiff, supple = (Modes(Lattice.over(places[:, :2], n), size) for n in (*_STIFF_NODES, _NODES))
    first, *later = map(Comparison, _growing(sample))
    stages = [_Stage(first, stiff[0], Mode.RIGID, 8)]
    if mode is not Mode.RIGID:
        stages += [_Stage(first, modes, mode, 10) for modes in stiff]
    stages += [_Stage(comparison, supple, mode, 3) for comparison in later[:-1]]
    stages.append(_Stage([first, *later][-1], supple, mode, 6, final=True))

    costs = np.cumsum([0] + [len(stage.comparison.moving.xyz) + FIRST_POINTS for stage in stages])
    fitter = _Fitter(start, find_change)
    for stage, begin, end in zip(stages, costs / costs[-1], costs[1:] / costs[-1]):
        fit = fitter.settle(stage, work.part(begin, end))
    return fit


def _growing(sample: Sample) -> list[Sample]:
    """Ever larger leading parts. The sparser survey stays whole while it has few points."""
    samples = [sample]
    while max(len(samples[0].fixed), len(samples[0].moving)) > 2 * FIRST_POINTS:
        most = max(len(samples[0].fixed) // _GROWTH, len(samples[0].moving) // _GROWTH)
        most = max(most, FIRST_POINTS)
        samples.insert(0, Sample(sample.fixed[:most], sample.moving[:most]))
    return samples


class _Fitter:
    """Gauss-Newton steps, each from the solution and the prior that the last one left."""

    def __init__(self, start: Warp, find_change: bool) -> None:
        self._start, self._find_change = start, find_change
        self._solution = Solution(start, np.zeros((RIGID_TERMS, 1)))
        self._prior: Prior | None = None

    def settle(self, stage: _Stage, work: Work) -> FieldFit:
        size, response, held = 0.0, _USUAL_RESPONSE, 2
        for done in range(stage.most_steps):
            part = work.part(1 - 0.5**done, 1 - 0.5 ** (done + 1))
            misfits = stage.comparison.misfits(self._solution.warp, part)
            if stage.final:
                misfits, held = misfits.on_shared_relief()
            size = size or patch_size(misfits.places, stage.comparison.spacing)
            patches = Patches.of(misfits, size)
            if stage.final and done == 1 and held:
                response = _response(
                    stage.comparison, self._solution.warp, patches, part.part(1, 1)
                )
            fit = self._step(stage, patches, response, held, part.part(1, 1))
            if fit.last_step < _SETTLED and (done or not stage.final):
                break
        return fit

    def _step(
        self, stage: _Stage, patches: Patches, response: float, held: int, work: Work
    ) -> FieldFit:
        """Solve, judge the patches again by what that leaves of their misfit, and solve anew."""
        warp, places = self._solution.warp, patches.places
        before, step = warp(places), np.zeros_like(places)
        doubt = warp.covariance(places, self._solution.factor)
        for again in (False, True):
            work.advance(0)
            trust = weigh(patches, step, doubt, response, self._find_change)
            adjustment = Adjustment(places, trust, warp, self._start, stage.modes)
            if again or self._prior is None:
                self._prior = adjustment.likeliest_prior(self._prior)
            rigid, bent = adjustment.solve(None), adjustment.solve(self._prior)
            bends = stage.mode is Mode.NONRIGID or (
                stage.mode is Mode.AUTOMATIC and self._prior.evidence > DECISIVE_EVIDENCE
            )
            self._solution = chosen = bent if bends else rigid
            step = chosen.warp(places) - before
            doubt = chosen.warp.covariance(places, chosen.factor)
            last_step = float(np.sqrt(np.mean(step**2 / np.einsum("nii->ni", doubt))))
            fit = FieldFit(chosen, rigid, bent, self._prior, patches, trust, held, last_step)
        return fit


def _response(comparison: Comparison, warp: Warp, patches: Patches, work: Work) -> float:
    """By what share of their hold the patches really answer a shift, by a central difference.

    Gauss-Newton takes it for 1. Robust weights, and slopes that are partly noise, make it about a
    half, which doubles the error of the shift.
    """
    direction = np.linalg.eigh(patches.hold.sum(axis=0))[1][:, -1]
    nudge = 0.1 * comparison.spacing * np.append(direction, 0)
    pull, hold = 0.0, 0.0
    for side in (-1, 1):
        nudged = replace(warp, shift=warp.shift + side * nudge)
        there = Patches.of(comparison.misfits(nudged, work, _NUDGED_POINTS), patches.size)
        pull -= side * there.pull.sum(axis=0) @ direction
        hold += nudge[:2] @ there.hold.sum(axis=0) @ direction
    return float(np.clip(pull / hold, 0.25, 1))
