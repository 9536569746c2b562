"""Check points against a survey that lies on disk."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....core.terrain.checks import check_points
from ....core.terrain.parameters import Residuals
from ....core.work import Work
from ....ui.report.terrain.check_points import CheckPoints
from ...survey import Survey
from ..check_points import Checks, judged
from .block import Recipe
from .store import PointStore, box_around

_GROUP_IN_SPACINGS = 1024


def checked_in_store(
    recipe: Recipe, store: PointStore, survey: Survey, names: Sequence[str], work: Work
) -> CheckPoints:
    """Each group of neighbouring check points is predicted as a block would be."""
    points = survey.points
    squares = np.floor(points.xy / (_GROUP_IN_SPACINGS * recipe.model.spacing)) @ (1, 1j)
    residual, variance = np.full((2, len(points)), np.nan)
    for square in np.unique(squares):
        rows = np.flatnonzero(squares == square)
        around = recipe.surroundings(store, box_around(points.xy[rows]))
        rows = rows[around.covers(points.xy[rows])]
        if model := recipe.model_for(around, points.xy[rows], work):
            found = check_points(model, points.take(rows), work)
            residual[rows], variance[rows] = found.residual, found.variance
    covered = np.isfinite(residual)
    checks = Checks.among(covered, survey, names, work)
    residuals = Residuals(np.arange(covered.sum()), residual[covered], variance[covered])
    return judged(checks, residuals, recipe.model.settings.unit, work)
