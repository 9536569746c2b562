"""The accuracy of a terrain model at independent check points, as a statement to sign."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Optional

import numpy as np
from scipy.special import stdtrit

from ....core.arrays import Floats
from ....core.gp.scores import Z_95
from ....core.points import Points
from ....core.terrain.parameters import Residuals
from .. import plots
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from ..wording import decimals_of, number, percent
from .residuals import standardised

_FEWEST_TO_JUDGE = 20
_MOST_LISTED = 100
_NMAD = 1.4826  # makes the median absolute deviation a standard deviation

# From the plane to the user's CRS, with the decimals that suit it.
Shown = Optional[Callable[[Floats], tuple[Floats, int]]]


@dataclass(frozen=True, eq=False)
class CheckPoints:
    """`residuals` has one for each of the `points`. Without `names` they are numbered."""

    points: Points
    residuals: Residuals
    names: Sequence[str] = ()


def check_findings(checks: CheckPoints, survey: Points, unit: str) -> list[Finding]:
    scores, errors = checks.residuals.scores, checks.residuals.residual
    findings = [coverage_finding(scores.coverage, scores.count, "check points")]
    if scores.count < _FEWEST_TO_JUDGE:
        outside = round((1 - scores.coverage) * scores.count)
        findings = [
            Finding(
                Level.CHECK if outside > 1 + scores.count // 8 else Level.NOTE,
                f"Check points outside their 95 % intervals: {outside} of {scores.count}. A firm "
                f"statement of accuracy needs at least {_FEWEST_TO_JUDGE} check points.",
            )
        ]
    if scores.count > 1:
        by_chance = stdtrit(scores.count - 1, 0.995) * errors.std(ddof=1) / math.sqrt(scores.count)
        if abs(scores.bias) > max(by_chance, 0.3 * scores.rmse, 1e-9):
            findings.append(
                Finding(
                    Level.CHECK,
                    f"The check points lie {number(abs(scores.bias), unit=unit)} "
                    f"{'above' if scores.bias > 0 else 'below'} the model on average. Look for "
                    "another height system, an antenna height, or low vegetation.",
                )
            )
    if shared := _also_in_survey(checks.points, survey):
        findings.append(
            Finding(
                Level.BAD,
                f"Check points that are also survey points: {number(shared, 0)} of "
                f"{number(scores.count, 0)}. They are not independent, and make the model look "
                "better than it is.",
            )
        )
    return findings


def positions(xy: Floats, shown: Shown) -> list[list[str]]:
    """East and north as the user's CRS has them, to a millimetre."""
    places, decimals = shown(xy) if shown else (xy, 3)
    return [[number(value, decimals) for value in place] for place in places]


def add_check_points(report: Report, checks: CheckPoints, unit: str, shown: Shown = None) -> None:
    errors, scores = checks.residuals.residual, checks.residuals.scores
    decimals = int(np.clip(decimals_of(scores.rmse, 2), 3, 6))
    report.section(
        "Accuracy at the check points",
        "Each difference is the check point's height minus the model's at exactly that place. It "
        "includes the check point's own error. Every difference counts, however large.",
    )
    spread = errors.std(ddof=1) if len(errors) > 1 else math.nan
    lengths = {
        "Mean difference (bias)": scores.bias,
        "Standard deviation": spread,
        "Root mean square error (RMSE)": scores.rmse,
        "95 % accuracy for normal errors (1.96 × RMSE)": Z_95 * scores.rmse,
        "95th percentile of the absolute differences": np.percentile(np.abs(errors), 95),
        "Median difference": np.median(errors),
        "Robust standard deviation (NMAD)": _NMAD * np.median(np.abs(errors - np.median(errors))),
        "Lowest difference": errors.min(),
        "Highest difference": errors.max(),
    }
    rows = [
        ("Check points", number(scores.count, 0)),
        *((name, number(value, decimals, unit)) for name, value in lengths.items()),
        ("Within their 95 % intervals", percent(scores.coverage)),
    ]
    report.table(("Measure", "Value"), rows, highlight=3)
    report.signature()
    outside = np.abs(standardised(errors, checks.residuals.variance)) > Z_95
    label = f"Check point minus model ({unit})"
    report.plot(
        plots.point_map(checks.points.xy, errors, label, diverging=True, marked=outside),
        "Ringed points lie outside their 95 % intervals, as one in twenty should.",
    )
    report.plot(plots.histogram(errors, label), "The differences at the check points.")
    _add_list(report, checks, unit, decimals, shown)


def _add_list(report: Report, checks: CheckPoints, unit: str, decimals: int, shown: Shown) -> None:
    points, errors = checks.points, checks.residuals.residual
    margins = Z_95 * np.sqrt(checks.residuals.variance)
    listed, caption = np.arange(len(points)), "Every check point."
    if len(points) > _MOST_LISTED:
        listed = np.argsort(-np.abs(errors), kind="stable")[:20]
        caption = f"The {len(listed)} largest of the {number(len(points), 0)} differences."
    heights = (points.z, points.z - errors, errors, margins)
    report.table(
        ("Point", "East", "North", "Measured", "Model", "Difference", "95 % interval (±)", ""),
        [
            (
                checks.names[row] if len(checks.names) else str(row + 1),
                *position,
                *(number(values[row], decimals) for values in heights),
                "outside" if abs(errors[row]) > margins[row] else "",
            )
            for row, position in zip(listed, positions(points.xy[listed], shown))
        ],
        f"{caption} Lengths are in {unit}.",
    )


def _also_in_survey(checks: Points, survey: Points) -> int:
    eastings = np.sort(checks.xy[:, 0])
    nearest = np.searchsorted(eastings, survey.xy[:, 0]).clip(max=len(eastings) - 1)
    candidates = survey.take(eastings[nearest] == survey.xy[:, 0])
    known = set(zip(*candidates.xy.T.tolist(), candidates.z.tolist()))
    return sum(point in known for point in zip(*checks.xy.T.tolist(), checks.z.tolist()))
