"""How well predictions and their variances met values that they had not seen."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats

Z_95 = 1.959963984540054
MEDIAN_ABSOLUTE_NORMAL = 0.6745


def crps(error: Floats, variance: Floats) -> Floats:
    """The continuous ranked probability score of each Gaussian prediction; lower is better."""
    sd = np.sqrt(np.maximum(variance, 1e-200))
    w = np.clip(error / sd, -40, 40)
    density = np.exp(-0.5 * w * w) / math.sqrt(2 * math.pi)
    return error * (2 * special.ndtr(w) - 1) + sd * (2 * density - 1 / math.sqrt(math.pi))


@dataclass(frozen=True)
class Scores:
    """`coverage` is the share inside the 95 % intervals. It and `crps` are NaN without variance."""

    count: int
    bias: float
    rmse: float
    mae: float
    crps: float
    coverage: float

    @staticmethod
    def of(error: Floats, variance: Floats | None = None) -> Scores:
        if error.size == 0:
            return Scores(0, math.nan, math.nan, math.nan, math.nan, math.nan)
        size = np.abs(error)
        return Scores(
            count=error.size,
            bias=float(error.mean()),
            rmse=float(np.sqrt(np.mean(size * size))),
            mae=float(size.mean()),
            crps=math.nan if variance is None else float(crps(error, variance).mean()),
            coverage=(
                math.nan if variance is None else float(np.mean(size <= Z_95 * np.sqrt(variance)))
            ),
        )
