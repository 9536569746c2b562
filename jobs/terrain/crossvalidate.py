"""A cross-validation as a table and as lines of the log."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.points import Points
from ...core.terrain.parameters import Residuals
from ...core.terrain.validation import CrossValidation
from ...core.wording import length
from ...core.work import Work
from .ground import residual_columns


def point_columns(points: Points, validation: CrossValidation) -> dict[str, Floats]:
    """A row a judged point, for the kernel of the settings."""
    chosen = validation.methods[0]
    variance = chosen.residual * np.nan if chosen.variance is None else chosen.variance
    residuals = Residuals(validation.rows, chosen.residual, variance)
    return {**residual_columns(points, residuals), "fold": validation.fold + 1}


def score_columns(validation: CrossValidation) -> dict[str, list[Any]]:
    """A row a method."""
    methods = validation.methods
    return {
        "method": [method.name for method in methods],
        "rmse": [method.scores.rmse for method in methods],
        "rmse_sd": [method.rmse_spread for method in methods],
        **{
            name: [getattr(method.scores, name) for method in methods]
            for name in ("mae", "crps", "coverage", "bias", "count")
        },
    }


def log_scores(validation: CrossValidation, unit: str, work: Work) -> None:
    work.info("RMSE at the left-out points, best first:")
    for method in sorted(validation.methods, key=lambda method: method.scores.rmse):
        line = f"{length(method.scores.rmse, unit)}: {method.name}"
        if method.variance is not None:
            line += f" ({100 * method.scores.coverage:.1f} % within their 95 % intervals)"
        work.info(line)
