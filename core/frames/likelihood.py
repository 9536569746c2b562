"""Estimating the basis function and the noise by restricted maximum likelihood."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..gp.linalg import is_positive_definite
from ..gp.minimising import minimise
from ..work import Work
from .bases import (
    Basis,
    MaternTerm,
    MultiquadricTerm,
    Offsets,
    SplineTerm,
    Term,
)
from .collocation import Collocation
from .network import FEWEST_POINTS, RESOLUTION, Network
from .partition import sample_blocks
from .settings import BasisKind, DistortionSettings
from .trend import design

_DEGREES = {BasisKind.LINEAR: 1, BasisKind.QUADRATIC: 2, BasisKind.CUBIC: 3}
# Rough signal and noise are hard to tell apart. Where the data leave it open, this weight on the
# noise's logarithm keeps it from collapsing to zero (a gamma prior on its standard deviation).
_NOISE_PRIOR = 0.5
_SHORTFALL = 0.05


@dataclass(frozen=True)
class Limits:
    """Of the width of a basis's first term, of α and of the noise."""

    narrowest: float
    widest: float
    least_alpha: float = 0.0
    only_stated_noise: bool = False


@dataclass(frozen=True)
class Estimate:
    """A `basis`, the `noise` variance beyond the stated one, and minus the log likelihood."""

    basis: Basis
    noise: float
    cost: float = math.inf


@dataclass(frozen=True, eq=False)
class _Block:
    offsets: Offsets
    design: Floats
    residual: Floats
    stated: Floats


class Likelihood:
    """Of the points that are `kept`, as a sum over blocks that each have their own trend."""

    def __init__(self, network: Network, kept: Flags, limits: Limits) -> None:
        self._limits, kept = limits, kept.copy()
        rows = np.flatnonzero(kept)
        twin = rows[_first_of_cluster(network.places[rows], network.spacing / 100)]
        # Eccentric marks share their errors: that they agree does not show the noise to be small.
        # That they differ does show it to be large, if they are too many to be outliers.
        steps = ((network.residual[rows] - network.residual[twin]) ** 2).sum(axis=1)[twin != rows]
        self._least_noise = 0.0
        if len(steps) > max(len(rows) / 16, 2):
            self._least_noise = float(np.median(steps) / 4 - np.median(network.stated))
        if (twin == rows).sum() >= FEWEST_POINTS:
            kept[rows] = twin == rows
        xy, residual = network.places[kept], network.residual[kept]
        self._blocks = [
            _Block(
                Offsets(xy[rows], xy[rows]),
                design(network.trend.generators, xy[rows]),
                residual[rows],
                network.stated[kept][rows],
            )
            for rows in sample_blocks(xy)
        ]
        self.variance = max(float(np.mean(residual**2)), RESOLUTION**2)
        self.spacing = network.spacing
        self.extent = float(np.hypot(*np.ptp(xy, axis=0)))
        self._prior = 0.0 if network.stated.any() else _NOISE_PRIOR

    def cost(self, terms: Sequence[Term], noise: float) -> tuple[float, Floats]:
        """½ (log |K| + log |N| + lᵀ P l), and its slope by each log variance and log width."""
        total, slope = -self._prior * math.log(noise), np.zeros(2 * len(terms) + 1)
        slope[-1] = -self._prior
        floor = self._limits.least_alpha * terms[0].variance
        for block in self._blocks:
            parts = [term.value(block.offsets) for term in terms]
            system = Collocation(
                sum(parts[1:], parts[0]), floor + noise + block.stated, block.design
            )
            _, weights = system.solve(block.residual)
            total += 0.5 * (system.log_determinant + float(np.vdot(weights, block.residual)))
            pull = 0.5 * (system.precision() - weights @ weights.T)
            slope[:-1:2] += [np.vdot(pull, part) for part in parts]
            slope[1::2] += [np.vdot(pull, term.by_log_width(block.offsets)) for term in terms]
            slope[[0, -1]] += np.trace(pull) * np.array([floor, noise])
        return float(total), slope

    def maximised(self, start: Estimate, work: Work) -> Estimate:
        """The nearest optimum within the limits."""
        terms, widths = start.basis.terms, (self._limits.narrowest, self._limits.widest)
        # Whatever is shorter than half a spacing is noise for all that the points can tell.
        shortest, most_noise = (0.1, 1e-9) if self._limits.only_stated_noise else (0.5, 10)
        ranges = [widths] + [(shortest * self.spacing, 5 * self.extent)] * (len(terms) - 1)
        variances = (1e-9 * self.variance, 1e4 * self.variance)
        limits = [pair for width in ranges for pair in (variances, width)]
        least_noise = max(self._least_noise, 1e-12 * self.variance)
        noises = (least_noise, max(most_noise * self.variance, least_noise))
        bounds = np.log([*limits, noises])
        sizes = [size for term in terms for size in (term.variance, term.width)]
        count = sum(len(block.residual) for block in self._blocks)

        def unpacked(logs: Floats) -> tuple[tuple[Term, ...], float]:
            *values, noise = np.exp(logs).tolist()
            pairs = zip(terms, values[::2], values[1::2])
            return tuple(replace(term, variance=v, width=w) for term, v, w in pairs), noise

        def objective(logs: Floats) -> tuple[float, Floats]:
            try:
                cost, slope = self.cost(*unpacked(logs))
            except np.linalg.LinAlgError:
                return 1e3, np.zeros_like(logs)
            # Per point the first step is modest, and without the unit the tolerance is fair.
            return cost / count - math.log(self.variance), slope / count

        first = np.clip(np.log([*sizes, start.noise]), *bounds.T)
        best, cost = minimise(
            objective, first, bounds, work.part(0, 0), 60, ftol=0.002 / count, gtol=0.03 / count
        )
        fitted, noise = unpacked(best)
        noise += self._limits.least_alpha * fitted[0].variance
        return Estimate(Basis(fitted), noise, cost * count)


def starts(likelihood: Likelihood, kind: BasisKind) -> list[Estimate]:
    """The shapes and first guesses worth trying for a kind of basis."""
    variance, spacing = likelihood.variance, likelihood.spacing
    width = math.sqrt(spacing * likelihood.extent)
    shapes: list[tuple[Term, ...]]
    if kind is BasisKind.AUTOMATIC:
        shapes = [(MaternTerm(variance, width, smoothness),) for smoothness in (1.5, 2.5)]
        shapes += [(MaternTerm(variance, width, 2.5), MaternTerm(variance / 5, spacing, 0.5))]
    elif kind is BasisKind.MATERN:
        shapes = [(MaternTerm(variance, width, smoothness),) for smoothness in (0.5, 1.5, 2.5)]
    elif kind is BasisKind.GAUSSIAN:
        shapes = [(MaternTerm(variance, w, math.inf),) for w in (1.2 * spacing, width)]
    elif kind is BasisKind.MULTIQUADRIC:
        shapes = [(MultiquadricTerm(10 * variance, spacing / 2, 2 * likelihood.extent),)]
    else:
        shapes = [(SplineTerm(variance, k * width, _DEGREES[kind]),) for k in (0.6, 1.5, 4)]
    return [Estimate(Basis(terms), variance / 20) for terms in shapes]


def best_estimate(likelihood: Likelihood, guesses: Sequence[Estimate], work: Work) -> Estimate:
    """By Akaike's criterion: a second scale has to earn its two parameters."""
    estimates = [
        likelihood.maximised(guess, work.part(k / len(guesses), 1))
        for k, guess in enumerate(guesses)
    ]
    return min(estimates, key=lambda estimate: estimate.cost + 2 * len(estimate.basis.terms))


def limits_for(
    network: Network, patches: Sequence[Integers], settings: DistortionSettings, work: Work
) -> Limits:
    """The user's width or a wide range, as far as the basis stays positive definite.

    Only the quadratic B-spline can fail that test, and does so below one point spacing, where it
    is of no use. A small shortfall is therefore let pass, and made up by noise.
    """
    spacing, places = network.spacing, network.places
    widest = settings.width or 5 * float(np.hypot(*np.ptp(places[~network.gross], axis=0)))
    narrowest = settings.width or spacing / 2
    if settings.basis is BasisKind.MULTIQUADRIC and settings.width is None:
        return Limits(spacing / 100, 5 * spacing)
    if settings.basis is BasisKind.AUTOMATIC:
        return Limits(narrowest, widest, only_stated_noise=network.only_stated_noise)
    if settings.basis is not BasisKind.QUADRATIC:
        return Limits(narrowest, widest)

    def passes(width: float) -> bool:
        work.advance(0)
        return all(_is_definite(width, places[rows], _SHORTFALL) for rows in patches)

    passing = widest
    if settings.width is None or not passes(widest):
        passing = spacing / 20
        while 1.15 * passing < widest and passes(1.15 * passing):
            passing *= 1.15
        if settings.width is not None:
            raise InputError(
                f"A quadratic B-spline of width {widest:g} is not positive definite on these "
                f"points. Use a width of {0.99 * passing:.3g} or less, or the cubic B-spline."
            )
    if all(_is_definite(passing, places[rows], 1e-11) for rows in patches):
        return Limits(min(narrowest, passing), passing)
    work.warn(
        f"The quadratic B-spline is not quite positive definite on these points, so its width is "
        f"kept to {passing:,.0f} {settings.unit} and alpha to at least {2 * _SHORTFALL:g}. The "
        "cubic B-spline has no such limits."
    )
    return Limits(min(narrowest, passing), passing, 2 * _SHORTFALL)


def _is_definite(width: float, xy: Floats, slack: float) -> bool:
    """The paper's test of its matrix R, for the quadratic B-spline."""
    return is_positive_definite(SplineTerm(1, width, 2).value(Offsets(xy, xy)), slack)


def _first_of_cluster(xy: Floats, distance: float) -> Integers:
    """For each point, the first of those within this distance of it."""
    return cKDTree(xy).query(xy, k=8, distance_upper_bound=distance)[1].min(axis=1)
