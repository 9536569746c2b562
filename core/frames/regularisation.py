"""Sharing what the trend leaves between signal and noise, by the method that the user chose."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from .alpha import AlphaCurves, alpha_curves
from .bases import Basis
from .likelihood import Estimate
from .network import RESOLUTION, Network
from .settings import AlphaMethod, DistortionSettings


@dataclass(frozen=True, eq=False)
class Split:
    """The signal's covariance and each point's `noise` variance."""

    basis: Basis
    noise: Floats
    warnings: tuple[str, ...] = ()
    curves: AlphaCurves | None = None

    @property
    def typical_noise(self) -> float:
        return float(np.median(self.noise))


def split_of(
    network: Network,
    kept: Flags,
    estimate: Estimate,
    settings: DistortionSettings,
    least_alpha: float,
) -> Split:
    """The likelihood's own split, or its basis function with α chosen as in the paper.

    The likelihood adds noise to the stated variances. The paper takes them as relative weights.
    """
    split = Split(estimate.basis, np.maximum(estimate.noise + network.stated, RESOLUTION**2))
    method = settings.alpha_method
    if method is AlphaMethod.AUTOMATIC:
        return split
    known = float(np.median(network.stated))
    cofactor = np.maximum(network.stated / known, 1e-6) if known else split.noise
    cofactor = cofactor / np.median(cofactor)
    given = settings.alpha if method is AlphaMethod.MANUAL else None
    curves = curves_for(network, kept, Split(split.basis, split.typical_noise * cofactor), given)
    warnings = []
    if settings.alpha is not None and given is None:
        warnings.append(f"The alpha given is not used, since {method.value} chooses it.")
    if method is AlphaMethod.MOROZOV:
        if not known:
            known = split.typical_noise
            warnings.append(
                "Morozov's method needs the noise's standard deviation. None is given, so the "
                f"estimate {math.sqrt(known):.3g} {settings.unit} stands in for it."
            )
        if not curves.noise[0] < known < curves.noise[-1]:
            warnings.append(
                "No alpha gives noise of the stated size. Check the standard deviations' unit."
            )
        alpha = curves.discrepancy(known)
    else:
        alpha = given or curves.best(method)
    alpha = max(alpha, least_alpha / cofactor.min())
    variance = known if method is AlphaMethod.MOROZOV else curves.at(curves.variance, alpha)
    variance = max(variance, RESOLUTION**2)
    basis = split.basis.scaled(variance / alpha / split.basis.variance)
    return Split(basis, variance * cofactor, (*warnings, *_doubts(curves, method, alpha)), curves)


def curves_for(
    network: Network, kept: Flags, split: Split, alpha: float | None = None
) -> AlphaCurves:
    """The criteria on either side of this split, or of a given α."""
    return alpha_curves(
        network.places[kept],
        network.residual[kept],
        split.noise[kept] / split.typical_noise,
        split.basis,
        network.trend.generators,
        around=alpha or split.typical_noise / split.basis.variance,
    )


def _doubts(curves: AlphaCurves, method: AlphaMethod, alpha: float) -> list[str]:
    doubts = []
    if method not in (AlphaMethod.MANUAL, AlphaMethod.MOROZOV) and curves.is_flat(method):
        low, high = curves.plateau(method)
        doubts.append(
            f"The minimum of the {method.value} criterion is flat or at the end of its range: any "
            f"alpha from {low:.2g} to {high:.2g} does as well. Choose one manually, or use the "
            "automatic method."
        )
    loss = math.sqrt(curves.at(curves.cross_validation, alpha) / curves.cross_validation.min())
    if loss > 1.15:
        doubts.append(
            f"With alpha = {alpha:.2g} the leave-one-out error is {loss:.1f} times that with "
            f"{curves.best(AlphaMethod.CROSS_VALIDATION):.2g}. Consider the automatic method."
        )
    return doubts
