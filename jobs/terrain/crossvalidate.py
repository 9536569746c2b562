"""Kriging against simpler methods, on points that none of them has seen."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.points import Points
from ...core.terrain.parameters import Residuals
from ...core.terrain.validation import CrossValidation, Scheme, cross_validate
from ...core.wording import length
from ...core.work import Work
from ...ui.report.terrain.crossvalidation import crossvalidation_report
from ..run import Numbers, Run
from .ground import residual_columns, terrain_settings


def crossvalidate(run: Run) -> Numbers:
    survey = run.points()
    frame = survey.frame
    validation = cross_validate(
        survey.points,
        run.chosen("SCHEME", Scheme),
        run.integer("FOLDS") or 10,
        run.length("PATCH_SIZE", frame),
        terrain_settings(run, frame),
        run.work.part(0.05, 0.95),
    )
    _log_scores(validation, frame.unit, run.work)

    run.write_points("OUTPUT", survey, validation.rows, _point_columns(survey.points, validation))
    run.write_features("SCORES", None, _score_columns(validation), frame.crs)
    if run.wants("REPORT"):
        about = survey.name, frame.unit, run.arguments()
        run.write_report(crossvalidation_report(survey.points, validation, *about))
    scores = validation.methods[0].scores
    return {"RMSE": scores.rmse, "COVERAGE": scores.coverage}


def _point_columns(points: Points, validation: CrossValidation) -> dict[str, Floats]:
    """A row a judged point, for the kernel of the settings."""
    chosen = validation.methods[0]
    variance = chosen.residual * np.nan if chosen.variance is None else chosen.variance
    residuals = Residuals(validation.rows, chosen.residual, variance)
    return {**residual_columns(points, residuals), "fold": validation.fold + 1}


def _score_columns(validation: CrossValidation) -> dict[str, list[Any]]:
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


def _log_scores(validation: CrossValidation, unit: str, work: Work) -> None:
    work.info("RMSE at the left-out points, best first:")
    for method in sorted(validation.methods, key=lambda method: method.scores.rmse):
        line = f"{length(method.scores.rmse, unit)}: {method.name}"
        if method.variance is not None:
            line += f" ({100 * method.scores.coverage:.1f} % within their 95 % intervals)"
        work.info(line)
