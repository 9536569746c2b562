"""Finding a covariance's parameters by restricted likelihood."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from functools import partial

import numpy as np

from ..arrays import Floats
from ..work import SERIAL, Work
from .likelihood import Blocks, Covariance, likelihood, misfit

_BLOCK_ELEMENTS_PER_TASK = 120_000
_ANNEALING_STEPS = 150


class Search(Enum):
    """NEWTON needs a few steps. The other three are those of US 8,768,659, section 4.3."""

    NEWTON = "Newton"
    ANNEALING_THEN_BFGS = "annealing, then BFGS"
    ANNEALING = "annealing"
    BFGS = "BFGS"


@dataclass(frozen=True, eq=False)
class Candidate:
    """A model to start from, with a Gaussian prior about it and bounds on its parameters."""

    start: Covariance
    spread: Floats
    lower: Floats
    upper: Floats

    @property
    def free(self) -> Floats:
        return self.lower < self.upper


@dataclass(frozen=True, eq=False)
class Fit:
    """`complexity` is the number of parameters that the data, not the prior, decided."""

    model: Covariance
    misfit: float
    complexity: float

    @property
    def is_usable(self) -> bool:
        """False if no parameters were found whose covariance can be factored."""
        return self.misfit != _Posterior.UNUSABLE


def fit(
    candidate: Candidate,
    blocks: Blocks,
    tail: float,
    search: Search = Search.NEWTON,
    *,
    start: Covariance | None = None,
    tolerance: float = 0.1,
    seed: int = 0,
    work: Work = SERIAL,
) -> Fit:
    """The most probable parameters. `tail` is as in `misfit`, and `tolerance` in its units."""
    posterior = _Posterior(candidate, blocks, tail, work)
    at = np.clip((start or candidate.start).parameters, candidate.lower, candidate.upper)
    if search in (Search.ANNEALING, Search.ANNEALING_THEN_BFGS):
        at = _anneal(posterior, at, np.random.default_rng(seed))
    if search in (Search.BFGS, Search.ANNEALING_THEN_BFGS):
        from scipy.optimize import minimize  # slow to import, and seldom needed

        bounds = list(zip(candidate.lower, candidate.upper))
        at = minimize(lambda x: posterior.expand(x)[:2], at, jac=True, bounds=bounds).x
    steps = 40 if search is Search.NEWTON and candidate.free.any() else 0
    at, value, information = _newton(posterior, at, steps, tolerance)
    from_prior = np.diag(np.linalg.inv(information)) / candidate.spread**2
    complexity = float((1 - from_prior)[candidate.free].sum())
    return Fit(candidate.start.with_parameters(at), value, complexity)


class _Posterior:
    """Minus the log posterior. Parameters whose covariance cannot be factored are far worse."""

    UNUSABLE = 1e30

    def __init__(self, candidate: Candidate, blocks: Blocks, tail: float, work: Work) -> None:
        self.candidate, self._tail, self._work = candidate, tail, work.part(0, 0)
        count = -(-blocks.z.size * blocks.z.shape[1] // _BLOCK_ELEMENTS_PER_TASK)
        parts = np.array_split(np.arange(len(blocks)), min(count, len(blocks)))
        self._parts = [blocks.take(part) for part in parts]

    def value(self, at: Floats) -> float:
        task = partial(misfit, self.candidate.start.with_parameters(at), tail=self._tail)
        try:
            return self._prior(at)[0] + sum(v.sum() for v in self._work.map(task, self._parts))
        except np.linalg.LinAlgError:
            return self.UNUSABLE

    def expand(self, at: Floats) -> tuple[float, Floats, Floats]:
        """The value, the gradient and the curvature."""
        value, gradient, information = self._prior(at)
        task = partial(likelihood, self.candidate.start.with_parameters(at), tail=self._tail)
        try:
            parts = list(self._work.map(task, self._parts))
        except np.linalg.LinAlgError:
            return self.UNUSABLE, gradient, information
        return (
            value + sum(part.misfit.sum() for part in parts),
            gradient + sum(part.gradient.sum(axis=0) for part in parts),
            information + sum(part.information.sum(axis=0) for part in parts),
        )

    def _prior(self, at: Floats) -> tuple[float, Floats, Floats]:
        off, precision = at - self.candidate.start.parameters, self.candidate.spread**-2.0
        return float(off**2 @ precision) / 2, off * precision, np.diag(precision)


def _newton(
    posterior: _Posterior, at: Floats, steps: int, tolerance: float
) -> tuple[Floats, float, Floats]:
    """Levenberg and Marquardt's damped steps, leaving alone what presses against a bound."""
    lower, upper = posterior.candidate.lower, posterior.candidate.upper
    value, gradient, information = posterior.expand(at)
    damping = 0.3
    for _ in range(steps):
        moving = np.where(gradient > 0, at > lower + 1e-9, at < upper - 1e-9)
        normal = information[np.ix_(moving, moving)] + damping * np.eye(moving.sum())
        step = np.zeros_like(at)
        step[moving] = -np.linalg.solve(normal, gradient[moving])
        if -step @ gradient / 2 < tolerance:
            break
        trial = np.clip(at + step / max(np.abs(step).max() / 2, 1), lower, upper)
        expansion = posterior.expand(trial)
        if expansion[0] < value:
            at, (value, gradient, information) = trial, expansion
            damping = max(damping / 4, 0.05)
        else:
            damping = max(damping * 8, 4)
    return at, value, information


def _anneal(posterior: _Posterior, at: Floats, rng: np.random.Generator) -> Floats:
    """Metropolis steps that shrink as the temperature falls. Gives the best place seen."""
    candidate = posterior.candidate
    best = current = (posterior.value(at), at)
    for cooling in np.geomspace(1, 0.05, _ANNEALING_STEPS):
        jump = cooling * np.minimum(candidate.spread, 1.5) * rng.normal(size=len(at))
        trial = np.clip(current[1] + jump, candidate.lower, candidate.upper)
        value = posterior.value(trial)
        if value - current[0] < -100 * cooling**2 * math.log(1 - rng.random()):
            current = value, trial
            best = current if value < best[0] else best
    return best[1]
