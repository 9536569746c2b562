"""The rigid penalised likelihood of Wiens et al. (2021), section 3.1, with analytic gradients."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats
from ..gp.kernels import distances
from ..gp.linalg import diagonals, inverse_and_log_determinant
from ..gp.minimising import minimise
from ..work import SERIAL, Work

_JITTER = 1e-10  # of the variance, so that noise-free ground can be factored


@dataclass(frozen=True)
class Restraint:
    """λ and κ of the penalty, and the largest shift and turn (in radians)."""

    shift_penalty: float
    turn_penalty: float
    shift_bound: float
    turn_bound: float


@dataclass(frozen=True, eq=False)
class RigidEstimate:
    """`parameters` are the shift in x, y and z, the turn, then log variance, range and noise
    variance. `covariance` is the inverse Hessian, and `at_bound` says that a bound held the shift.
    """

    parameters: Floats
    covariance: Floats
    at_bound: bool


def correlation(distance: Floats) -> Floats:
    """The Matérn of smoothness 1, d K₁(d), at distances in ranges as the paper counts them."""
    distance = np.maximum(distance, 1e-12)
    return distance * special.k1(distance)


def objective(
    parameters: Floats, fixed: Floats, moving: Floats, restraint: Restraint
) -> tuple[float, Floats]:
    """Equation 3 without its constants, and its gradient. The turn is about the origin.

    With W = K⁻¹ − K⁻¹ y yᵀ K⁻¹, a parameter of the covariance has the derivative tr(W dK) / 2.
    """
    shift, turn, count = parameters[:3], parameters[3], len(fixed)
    variance, reach, noise = np.exp(parameters[4:])
    cos, sin = math.cos(turn), math.sin(turn)
    turned = moving[:, :2] @ np.array([[cos, sin], [-sin, cos]])
    xy = np.vstack([fixed[:, :2], turned + shift[:2]]) / reach
    heights = np.concatenate([fixed[:, 2], moving[:, 2] + shift[2]])

    upper = np.triu_indices(len(xy), 1)
    distance = np.maximum(distances(xy, xy)[upper], 1e-12)
    signal, decay = np.zeros((2, len(xy), len(xy)))
    signal[upper], decay[upper] = variance * correlation(distance), variance * special.k0(distance)
    covariance = signal + signal.T
    diagonals(covariance)[...] = variance * (1 + _JITTER) + noise
    precision, log_determinant = inverse_and_log_determinant(covariance)
    weights = precision @ heights
    outer: Floats = precision - np.outer(weights, weights)

    tension = outer * decay
    across = tension[:count, count:]
    force = (across.T @ xy[:count] - across.sum(axis=0)[:, None] * xy[count:]) / reach
    torque = turned[:, 0] @ force[:, 1] - turned[:, 1] @ force[:, 0]
    of_noise = noise * np.trace(outer) / 2
    gradient = [
        *(np.append(force.sum(axis=0), weights[count:].sum()) + restraint.shift_penalty * shift),
        torque + restraint.turn_penalty * sin,
        (len(xy) - heights @ weights) / 2 - of_noise,
        tension[upper] @ distance**2,
        of_noise,
    ]
    value = (heights @ weights + log_determinant) / 2
    value += restraint.shift_penalty * (shift @ shift) / 2 + restraint.turn_penalty * (1 - cos)
    return float(value), np.array(gradient)


def fit_rigid(
    fixed: Floats,
    moving: Floats,
    restraint: Restraint,
    start: Floats | None = None,
    work: Work = SERIAL,
) -> RigidEstimate:
    """Lay `moving` on `fixed`, both (n, 3) and centred on the place to turn about."""
    width = float(np.ptp(fixed[:, :2], axis=0).max())
    relief = max(float(fixed[:, 2].std()), 1e-5 * width)
    level = 2 * math.log(relief)
    # In these units the objective curves about equally in all parameters.
    units = np.array([0.02 * width, 0.02 * width, 0.05 * relief, 0.06, 1, 0.7, 2])
    shift, turn = restraint.shift_bound, restraint.turn_bound
    low = np.array([-shift, -shift, -shift, -turn, level - 8, math.log(width / 100), level - 11])
    high = np.array([shift, shift, shift, turn, level + 8, math.log(width * 30), level + 3])

    def scaled(x: Floats) -> tuple[float, Floats]:
        work.advance(0)
        value, gradient = objective(x * units, fixed, moving, restraint)
        return value, gradient * units

    def minimum(guess: Floats, floor: Floats, tolerance: float) -> Floats:
        first, bounds = (
            np.clip(guess, floor, high) / units,
            np.column_stack([floor / units, high / units]),
        )
        return minimise(scaled, first, bounds, work.part(0, 0), 80, ftol=tolerance, maxcor=20)[0]

    if start is None:
        # Without noise the objective has a spike wherever two points meet, so it is held up first.
        lift = np.median(fixed[:, 2]) - np.median(moving[:, 2])
        guess = np.array([0, 0, lift, 0, level, math.log(width / 2), level - 3])
        start = minimum(guess, np.append(low[:6], level - 6), 1e-4) * units
    best = minimum(start, low, 1e-6)
    step, gradient = 1e-4, scaled(best)[1]
    hessian = np.array([scaled(best + step * axis)[1] - gradient for axis in np.eye(7)]) / step
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
    covariance = (axes / np.maximum(curvatures, 1e-3)) @ axes.T * np.outer(units, units)
    parameters = best * units
    return RigidEstimate(parameters, covariance, bool(np.abs(parameters[:3]).max() > 0.999 * shift))
