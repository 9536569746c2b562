"""Fitting a distortion model: trend, signal and noise together, unmoved by blunders."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..work import SERIAL, Work
from .bases import Basis, MaternTerm, MultiquadricTerm
from .calibration import OUTLIER_LIMIT, Calibration, calibration_of, circle_factor, ratios
from .charts import charts_for
from .collocation import Collocation
from .control import ControlPoints
from .faults import warn_of_faults
from .likelihood import Likelihood, best_estimate, limits_for, starts
from .model import DistortionModel, Errors
from .network import RESOLUTION, Network, Trust, network_of
from .outline import convex_outline, rim
from .partition import Partition, partitioned, well_spread
from .regularisation import Split, curves_for, split_of
from .settings import DistortionSettings, TrendKind
from .signal import Solution, solve_signal
from .trend import design

_DOWN_WEIGHT_LIMIT = 3.0
_MOST_TREND_EXCESS = 1.5  # the RMS that the trend may leave, over that of the plain fit
_SOFTENING = 0.7  # point spacings


@dataclass(frozen=True, eq=False)
class _Screened:
    """A solution in which doubtful points got `extra` noise, and which points are `sound`."""

    solution: Solution
    extra: Floats
    sound: Flags


def fit_distortion(
    control_points: ControlPoints,
    settings: DistortionSettings | None = None,
    work: Work = SERIAL,
) -> DistortionModel:
    """Estimate target = trend(source) + signal(source) + noise."""
    return fit_trusting(control_points, settings or DistortionSettings(), Trust(), work)


def fit_trusting(
    control_points: ControlPoints, settings: DistortionSettings, trust: Trust, work: Work
) -> DistortionModel:
    if len(control_points) == 0:
        raise InputError("There are no control points with coordinates in both frames.")
    source_chart, target_chart = charts_for(
        control_points.source, control_points.target, settings.source_unit, settings.target_unit
    )
    plane = replace(
        control_points,
        source=source_chart.to_plane(control_points.source),
        target=target_chart.to_plane(control_points.target),
    )
    network = network_of(plane, settings, trust, work)
    layout = partitioned(network.places, network.spacing)
    try:
        split, screened = _estimate(network, layout, settings, work.part(0, 0.85))
        network, solution = _solve(network, layout, split, screened, settings, work.part(0.85, 1))
    except np.linalg.LinAlgError:
        raise InputError(
            "This basis function is not positive definite on these control points. Choose a "
            "smaller width, a larger alpha or the automatic basis."
        ) from None

    # A mild outlier may be real, so it widens the circles around it.
    lightened = settings.down_weight_blunders and not settings.exact
    calibration, left_out = _left_out(
        network, plane, solution, screened.extra * lightened, screened.sound | ~network.gross
    )
    # Blunders of full weight would cast suspicion on their neighbours.
    _, judged = _left_out(network, plane, screened.solution, screened.extra, screened.sound)
    wild = ~screened.sound & (np.hypot(*screened.solution.error.T) > network.spacing / 10)
    margin = source_chart.from_plane(rim(network.source[~wild], network.spacing))
    model = DistortionModel(
        settings=replace(settings, trend=network.trend.kind),
        control_points=control_points,
        source_chart=source_chart,
        target_chart=target_chart,
        trend=network.trend,
        signal=solution.signal,
        smooth_basis=split.basis.softened(_SOFTENING * network.spacing),
        noise=math.sqrt(split.typical_noise),
        alpha=split.typical_noise / split.basis.variance,
        alpha_curves=split.curves or curves_for(network, screened.sound, split),
        calibration=calibration,
        left_out=left_out,
        w=judged.w,
        outliers=(judged.w > OUTLIER_LIMIT) & ~network.trusted[network.place_of],
        outline=convex_outline(margin),
        spacing=network.spacing,
    )
    warn_of_faults(model, trust, work)
    return model


def _estimate(
    network: Network,
    layout: tuple[Partition, list[Integers]],
    settings: DistortionSettings,
    work: Work,
) -> tuple[Split, _Screened]:
    """Fit the basis without the gross errors, find the outliers, and refit without those."""
    limits = limits_for(network, layout[1], settings, work)
    kept = ~network.gross
    likelihood = Likelihood(network, kept, limits)
    guesses = starts(likelihood, settings.basis)
    estimate = best_estimate(likelihood, guesses, work.part(0, 0.5))
    extra = np.where(kept, 0, 1e4 * (network.residual**2).sum(axis=1))
    for turn in range(3):
        part = work.part(0.5, 1).step(turn, 3)
        split = split_of(network, kept, estimate, settings, limits.least_alpha)
        screened = _screen(network, layout, split, extra, kept, part)
        if turn == 2 or (screened.sound != kept).sum() <= len(kept) // 200:
            break
        kept, extra = screened.sound, screened.extra
        if turn == 0 and len(layout[1]) == 1:  # blunders may have favoured the wrong shape
            guesses = [g for g in guesses if len(g.basis.terms) != len(estimate.basis.terms)][:1]
        else:
            guesses = []
        likelihood = Likelihood(network, kept, limits)
        estimate = best_estimate(likelihood, [estimate, *guesses], part.part(1, 1))
    for warning in split.warnings:
        work.warn(warning)
    return split, screened


def _screen(
    network: Network,
    layout: tuple[Partition, list[Integers]],
    split: Split,
    extra: Floats,
    sound: Flags,
    work: Work,
) -> _Screened:
    """Give each point the noise that makes its leave-one-out error credible, until that settles.

    A blunder's pull then fades as it grows, and its neighbours are cleared in the next round.
    """
    places, residual, generators = network.places, network.residual, network.trend.generators
    rounds = 4 if len(layout[1]) == 1 else 2
    for turn in range(rounds):
        part = work.step(turn, rounds)
        used = extra
        noise = split.noise + used
        solution = solve_signal(places, residual, split.basis, noise, generators, layout, part)
        variance = np.maximum(solution.variance - used, split.noise)
        ratio = ratios(solution.error, variance)
        scale = calibration_of(places, ratio, sound).at(places, skip_own=True)
        squared_w = np.where(network.spared, 0, 2 * ratio / scale)
        ceiling = np.sort(squared_w)[-1 - math.ceil(len(places) / 8)]
        sound = squared_w <= max(OUTLIER_LIMIT**2, ceiling)
        extra = variance * np.maximum(squared_w / _DOWN_WEIGHT_LIMIT**2 - 1, 0)
        if np.allclose(extra + variance, used + variance, rtol=0.1, atol=0):
            break
    return _Screened(replace(solution, variance=variance + used), used, sound)


def _solve(
    network: Network,
    layout: tuple[Partition, list[Integers]],
    split: Split,
    screened: _Screened,
    settings: DistortionSettings,
    work: Work,
) -> tuple[Network, Solution]:
    """The final trend, by generalised least squares, and the signal about it."""
    noise = split.noise + screened.extra
    rows = well_spread(network.places)
    xy = network.places[rows]
    covariance, plain = split.basis(xy, xy), network
    for _ in range(3 if network.trend.kind is TrendKind.RIGID else 1):  # a rotation is not linear
        system = Collocation(covariance, noise[rows], design(network.trend.generators, xy))
        coefficients, _ = system.solve(network.residual[rows])
        trend = network.trend.corrected(coefficients, system.trend_covariance)
        network = replace(network, trend=trend)
    # A signal that is smooth across the whole network can trade metres with the trend, which alone
    # then misses every point. The patches' corrections make up the difference to the plain fit.
    left, least = (np.square(each.residual[screened.sound]).sum() for each in (network, plain))
    if left > _MOST_TREND_EXCESS**2 * least:
        network = replace(plain, trend=replace(plain.trend, covariance=network.trend.covariance))

    def solved(basis: Basis, noise: Floats) -> Solution:
        generators = network.trend.generators
        return solve_signal(
            network.places, network.residual, basis, noise, generators, layout, work
        )

    if not settings.exact:
        return network, solved(split.basis, noise if settings.down_weight_blunders else split.noise)
    first, none = split.basis.terms[0], np.zeros(len(noise))
    if not isinstance(first, MultiquadricTerm):
        # The noise becomes a short scale of the signal, so it fades within a point spacing.
        # Too weak a one would leave the system to rounding.
        variance = max(split.typical_noise, 1e-6 * split.basis.variance)
        short = MaternTerm(variance, network.spacing / 4, 0.5)
        return network, solved(Basis((*split.basis.terms, short)), none)
    # Without noise a wide multiquadric swings wildly, or is lost to rounding.
    widths = [settings.width] if settings.width else first.width * np.logspace(0, -4, 6)
    trials = (solved(Basis((replace(first, width=float(width)),)), none) for width in widths)

    def rank(trial: Solution) -> tuple[float, float]:
        miss = np.abs(trial.signal.at(network.places) - network.residual).max()
        return max(miss, RESOLUTION), np.sum(trial.error[screened.sound] ** 2)

    return network, min(trials, key=rank)


def _left_out(
    network: Network, plane: ControlPoints, solution: Solution, extra: Floats, sound: Flags
) -> tuple[Calibration, Errors]:
    """The local scale of the variance, and each control point's error when it is left out."""
    variance = np.maximum(solution.variance - extra, RESOLUTION**2)
    ratio = ratios(solution.error, variance)
    calibration = calibration_of(network.places, ratio, sound)
    scale = calibration.at(network.places, skip_own=True)
    freedom = max(2 * int(sound.sum()) - len(network.trend.generators) - 3, 2)
    factor = circle_factor(ratio / scale, freedom)
    rows = network.place_of
    error = solution.error[rows] + (plane.target - network.target[rows])
    sd = np.sqrt(variance * scale * factor)[rows]
    return replace(calibration, factor=factor), Errors(error, sd)
