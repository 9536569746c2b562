"""Scaling the variances to the errors that were made, period by period."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..gp.scores import crps

_PRIOR_COUNTS = (2.0, 6.0, 20.0, 60.0, 200.0, 1e6)


@dataclass(frozen=True)
class Calibration:
    """A stormy period is less sure than a calm one.

    A period's variances are scaled by `factor` and by its mean squared standardised error, pulled
    towards that of all periods as if by `prior_count` more stations.
    """

    factor: float
    prior_count: float

    @staticmethod
    def fit(error: Floats, variance: Floats) -> tuple[Calibration, Floats]:
        """From held-out errors; also their variances as the other stations' errors scale them."""
        squares = error**2 / variance
        relative = _relative(squares)
        others = np.nansum(relative, axis=1)[:, None] - relative
        count = np.isfinite(squares).sum(axis=1)[:, None] - 1
        options = []
        for prior in _PRIOR_COUNTS:
            scales = (prior + others) / (prior + count)
            factor = float(np.nanmean(squares / scales))
            options.append((Calibration(factor, prior), variance * scales * factor))
        return min(options, key=lambda option: float(np.nanmean(crps(error, option[1]))))

    def period_scales(self, error: Floats, variance: Floats) -> Floats:
        relative = _relative(error**2 / variance)
        total, count = np.nansum(relative, axis=1), np.isfinite(relative).sum(axis=1)
        return self.factor * (self.prior_count + total) / (self.prior_count + count)


def _relative(squares: Floats) -> Floats:
    return squares / max(float(np.nanmean(squares)), 1e-300)
