"""The sections on left-out heights that the terrain reports share."""

from __future__ import annotations

import numpy as np

from ....core.arrays import Floats
from ....core.gp.scores import Scores
from .. import plots
from ..findings import Finding, Level
from ..page import Report
from ..wording import number, percent

_FIFTHS = ("surest fifth", "second fifth", "middle fifth", "fourth fifth", "least sure fifth")
_FEWEST_FOR_FIFTHS = 250


def standardised(residual: Floats, variance: Floats) -> Floats:
    return residual / np.sqrt(np.maximum(variance, 1e-200))


def add_residuals(
    report: Report, xy: Floats, residual: Floats, unit: str, in_patches: bool = False
) -> None:
    label = f"Measured minus predicted ({unit})"
    report.plot(
        plots.point_map(xy, residual, label, diverging=True),
        "The points of a patch were left out together, so they tend to err to the same side."
        if in_patches
        else "Red and blue should be well mixed. Stripes or patches of one colour point to "
        "flight strips or surveys that disagree.",
    )
    half, most = np.percentile(np.abs(residual), [50, 95])
    report.plot(
        plots.histogram(residual, label),
        f"Half of the residuals are within {number(half, unit=unit)}, and 95 % within "
        f"{number(most, unit=unit)}.",
    )


def add_calibration(report: Report, residual: Floats, variance: Floats, unit: str) -> None:
    report.section(
        "Does the uncertainty hold?",
        "Every prediction comes with a standard deviation. Here it is set against the errors that "
        "were really made at the left-out points.",
    )
    scores = standardised(residual, variance)
    report.plot(
        plots.calibration(scores),
        "Above the dashed line the intervals are wider than needed, below it too narrow. Grey is "
        "what chance explains.",
    )
    report.plot(
        plots.histogram(scores, "Residual in standard deviations", normal_sd=1.0),
        "Real ground often has a sharper peak and longer tails than the normal curve, so rare "
        "errors are larger than it suggests.",
    )
    rows = [
        (name, part.count, number(sd), number(part.rmse), percent(part.coverage))
        for name, sd, part in _fifths(residual, variance)
    ]
    if rows:
        report.table(
            (
                "Points",
                "Count",
                f"Stated error ({unit})",
                f"RMSE found ({unit})",
                "In 95 % interval",
            ),
            rows,
            "The points sorted by their stated standard deviation. Stated and found should rise "
            "together.",
        )


def uneven_coverage(residual: Floats, variance: Floats) -> list[Finding]:
    """A finding if the intervals fail for the surest or the least sure points."""
    return [
        Finding(
            Level.CHECK,
            f"In the {name} of the points, the 95 % intervals hold only "
            f"{percent(part.coverage)}. Allow for larger errors there.",
        )
        for name, _, part in _fifths(residual, variance)[:: len(_FIFTHS) - 1]
        if part.coverage < 0.9 - 2 * np.sqrt(0.05 * 0.95 / part.count)
    ]


def _fifths(residual: Floats, variance: Floats) -> list[tuple[str, float, Scores]]:
    if len(residual) < _FEWEST_FOR_FIFTHS:
        return []
    parts = np.array_split(np.argsort(variance), len(_FIFTHS))
    return [
        (name, float(np.sqrt(variance[rows].mean())), Scores.of(residual[rows], variance[rows]))
        for name, rows in zip(_FIFTHS, parts)
    ]
