"""Independent points that judge a terrain model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ...core.arrays import Flags
from ...core.errors import InputError
from ...core.footprint import Footprint
from ...core.gp.scores import Z_95
from ...core.points import Points
from ...core.terrain.checks import check_points
from ...core.terrain.model import TerrainModel
from ...core.terrain.parameters import Residuals
from ...core.wording import length
from ...core.work import Work
from ...ui.report.terrain.check_points import CheckPoints
from ..crs import Frame
from ..run import Run
from ..survey import Survey, usable


def read_checks(run: Run, frame: Frame) -> tuple[Survey, list[str]] | None:
    """The check points, and what the report calls each."""
    table, shared = run.optional_table("CHECK_POINTS"), run.text("Z_FIELD")
    if table is None:
        return None
    z_field = run.text("CHECK_Z_FIELD") or (shared if shared in table.field_names else "")
    survey, rows = run.table_points(table, z_field, run.text("CHECK_SIGMA_FIELD"), frame)
    id_field = run.text("CHECK_ID_FIELD")
    names = table.texts(id_field) if id_field else [str(row + 1) for row in range(len(table))]
    return survey, [names[row] for row in rows]


@dataclass(frozen=True, eq=False)
class Checks:
    """Independent points, and what the report calls each."""

    points: Points
    names: Sequence[str]

    @staticmethod
    def within(footprint: Footprint, survey: Survey, names: Sequence[str], work: Work) -> Checks:
        """Check points elsewhere would judge heights that the DEM does not hold."""
        return Checks.among(footprint.contains(survey.points.xy), survey, names, work)

    @staticmethod
    def among(covered: Flags, survey: Survey, names: Sequence[str], work: Work) -> Checks:
        if not covered.any():
            raise InputError(
                f"No check point of {survey.name} lies on the surveyed ground. Check its CRS, or "
                "choose other check points."
            )
        keep = usable(work, survey.name, {"outside the surveyed ground": ~covered})
        return Checks(survey.points.take(keep), list(compress(names, keep)))


def checked(model: TerrainModel, checks: Checks, work: Work) -> CheckPoints:
    return judged(checks, check_points(model, checks.points, work), model.settings.unit, work)


def judged(checks: Checks, residuals: Residuals, unit: str, work: Work) -> CheckPoints:
    scores = residuals.scores
    work.info(
        f"At {scores.count:,} check points the RMSE is {length(scores.rmse, unit)}, "
        f"measured minus model is {length(scores.bias, unit)} on average, and "
        f"{100 * scores.coverage:.1f} % lie within their 95 % intervals."
    )
    if scores.coverage < 0.9 - Z_95 * np.sqrt(0.05 * 0.95 / scores.count):
        work.warn(
            "The check points differ from the model by more than its uncertainty allows. Look for "
            "an offset between the two surveys, such as another height system."
        )
    return CheckPoints(checks.points, residuals, checks.names)
