"""The default method: one smooth field of shifts, from stiff to supple on growing samples."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..work import Work
from .adjustment import Adjustment, Solution
from .lattice import Lattice
from .misfits import Comparison, Sample
from .patches import Patches, patch_size
from .prior import Modes, Prior
from .scarps import stepped_region
from .settings import Mode
from .trust import Trust, weigh
from .warp import RIGID_TERMS, Warp

FIRST_POINTS = 4000
DECISIVE_EVIDENCE = 5.0

_GROWTH = 5
# A stiff lattice cannot follow a landslide, which is therefore found before the field is supple.
_STIFF_NODES, _NODES = (25, 49, 100), 200
_SETTLED, _NEARLY_SETTLED = 0.6, 2.0  # the RMS of a step, in standard deviations of the shift
_USUAL_RESPONSE = 0.6
_STEERING_POINTS = 8000  # of each survey, for all steps but the last


@dataclass(frozen=True, eq=False)
class FieldFit:
    """The answer as a `rigid` and as a `bent` solution, and the one of them that is `chosen`.

    `held_directions` counts the horizontal directions that the relief fixes, from 0 to 2.
    """

    chosen: Solution
    rigid: Solution
    bent: Solution
    prior: Prior
    patches: Patches
    trust: Trust
    held_directions: int
    settled: bool
    patchy: bool


@dataclass(frozen=True, eq=False)
class _Stage:
    comparison: Comparison
    modes: Modes
    mode: Mode
    most_steps: int
    settled: float = _SETTLED
    final: bool = False


@dataclass(frozen=True, eq=False)
class _Step:
    """`size` is the step's RMS, in standard deviations of the shift."""

    solution: Solution
    prior: Prior
    adjustment: Adjustment
    patches: Patches
    trust: Trust
    size: float


def fit_field(
    sample: Sample, start: Warp, places: Floats, mode: Mode, find_change: bool, work: Work
) -> FieldFit:
    """From the rigid `start`, a field that serves `places` of the moving survey."""
    size = float(np.ptp(sample.moving[:, :2], axis=0).max())
    *stiff, supple = (
        Modes(Lattice.over(places[:, :2], nodes), size, find_change)
        for nodes in (*_STIFF_NODES, _NODES)
    )
    first, *later = (Comparison.of(part) for part in _growing(sample))
    stages = [_Stage(first, stiff[0], Mode.RIGID, 8, _NEARLY_SETTLED)]
    if mode is not Mode.RIGID:
        stages += [_Stage(first, modes, mode, 10) for modes in stiff]
    stages += [
        _Stage(each.thinned(_STEERING_POINTS), supple, mode, 4, _NEARLY_SETTLED) for each in later
    ]
    # The first step on all points is as large as their gain in precision, and leaves little.
    whole = [first, *later][-1]
    gain = math.sqrt(whole.count / stages[-1].comparison.count)
    stages.append(_Stage(whole, supple, mode, 6, min(gain, 3), final=True))

    costs = np.cumsum([0] + [stage.comparison.count for stage in stages])
    last: tuple[Solution, Prior | None] = Solution(start, np.zeros((RIGID_TERMS, 1))), None
    for stage, begin, end in zip(stages, costs / costs[-1], costs[1:] / costs[-1]):
        step, held = _settle(stage, start, *last, work.part(begin, end))
        last = step.solution, step.prior
    return FieldFit(
        chosen=step.solution,
        rigid=step.adjustment.solve(None),
        bent=step.adjustment.solve(step.prior),
        prior=step.prior,
        patches=step.patches,
        trust=step.trust,
        held_directions=held,
        settled=step.size < 2 * stages[-1].settled,
        patchy=find_change and step.adjustment.is_patchy(step.prior),
    )


def _growing(sample: Sample) -> list[Sample]:
    """Ever larger leading parts. The sparser survey stays whole while it has few points."""
    samples = [sample]
    while max(len(samples[0].fixed), len(samples[0].moving)) > 2 * FIRST_POINTS:
        most = max(len(samples[0].fixed) // _GROWTH, len(samples[0].moving) // _GROWTH)
        most = max(most, FIRST_POINTS)
        samples.insert(0, Sample(sample.fixed[:most], sample.moving[:most]))
    return samples


def _settle(
    stage: _Stage, start: Warp, solution: Solution, prior: Prior | None, work: Work
) -> tuple[_Step, int]:
    """The last of the stage's steps, and in how many directions the relief holds the shift."""
    size, response, held = 0.0, _USUAL_RESPONSE, 2
    for done in range(stage.most_steps):
        part = work.part(1 - 0.3**done, 1 - 0.3 ** (done + 1))
        misfits = stage.comparison.misfits(solution.warp, part)
        if stage.final:
            misfits, held = misfits.on_shared_relief()
        size = size or patch_size(misfits.places, stage.comparison.spacing)
        patches = Patches.of(misfits, size)
        if stage.final and held and not done:
            response = _response(stage.comparison, solution.warp, patches, part.part(1, 1))
        step = _step(
            stage, start, solution, prior, patches, response, afresh=not (done or stage.final)
        )
        solution, prior = step.solution, step.prior
        if step.size < stage.settled:
            break
    return step, held


def _step(
    stage: _Stage,
    start: Warp,
    last: Solution,
    prior: Prior | None,
    patches: Patches,
    response: float,
    afresh: bool,
) -> _Step:
    """Solve, judge the patches again by what that leaves of their misfit, and solve anew.

    `afresh` first tries the fit without the ground inside the clearest step in height.
    """
    places = patches.places
    before, moves = last.warp(places), np.zeros_like(places)
    doubt = last.warp.covariance(places, last.factor)
    for again in (False, True):
        suspects = np.zeros(len(places), bool) if stage.modes.may_change else None
        if suspects is not None and afresh and not again:
            suspects = stepped_region(patches, patches.offset + (before - places)[:, 2])
        trust = weigh(patches, moves, doubt, response, suspects)
        adjustment = Adjustment(places, trust, last.warp, start, stage.modes)
        if prior is None or (again and (stage.final or stage.mode is not Mode.RIGID)):
            prior = adjustment.likeliest_prior(prior)
        bends = stage.mode is Mode.NONRIGID or (
            stage.mode is Mode.AUTOMATIC and prior.evidence > DECISIVE_EVIDENCE
        )
        solution = adjustment.solve(prior if bends else None)
        moves = solution.warp(places) - before
        doubt = solution.warp.covariance(places, solution.factor)
        size = math.sqrt(np.mean(moves**2 / np.einsum("nii->ni", doubt)))
        step = _Step(solution, prior, adjustment, patches, trust, size)
    return step


def _response(comparison: Comparison, warp: Warp, patches: Patches, work: Work) -> float:
    """By what share of their hold the patches really answer a shift, by a central difference.

    Gauss-Newton takes it for 1. Robust weights, and slopes that are partly noise, make it about a
    half, which doubles the error of the shift.
    """
    direction = np.linalg.eigh(patches.hold.sum(axis=0))[1][:, -1]
    nudge = 0.1 * comparison.spacing * np.append(direction, 0)
    strips, pull, hold = comparison.in_strips(warp, _STEERING_POINTS), 0.0, 0.0
    for side in (-1, 1):
        nudged = replace(warp, shift=warp.shift + side * nudge)
        there = Patches.of(strips.misfits(nudged, work), patches.size)
        pull -= side * there.pull.sum(axis=0) @ direction
        hold += nudge[:2] @ there.hold.sum(axis=0) @ direction
    return float(np.clip(pull / hold, 0.25, 1))
