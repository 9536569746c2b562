"""The report that compares interpolation methods on left-out points."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ....core.arrays import Integers
from ....core.points import Points
from ....core.terrain.validation import CrossValidation, MethodResult
from .. import plots
from ..drawing import Draw
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from ..theme import COLOURS, MUTED
from ..wording import MISSING, decimals_of, number, percent
from .residuals import add_calibration, add_residuals, uneven_coverage

_PALE = "#c5ccd3"


def crossvalidation_report(
    points: Points, validation: CrossValidation, name: str, unit: str, arguments: Mapping[str, Any]
) -> Report:
    """`name` is the survey's, and `arguments` are the algorithm's."""
    chosen, folds = validation.methods[0], int(validation.fold.max()) + 1
    ranked = sorted(validation.methods, key=lambda method: method.scores.rmse)
    left_out = "left-out points"
    if validation.patch_size is not None:
        left_out = f"left-out patches of {number(validation.patch_size, unit=unit)}"
    report = Report("Comparison of interpolation methods", name)
    report.verdict(
        f"Kriging predicts {left_out} to {number(chosen.scores.rmse, unit=unit)} (RMSE).",
        _findings(validation, ranked, unit),
    )
    report.key_figures(
        [
            ("Points judged", len(validation.rows)),
            ("Folds", folds),
            ("RMSE", number(chosen.scores.rmse, unit=unit)),
            ("Mean absolute error", number(chosen.scores.mae, unit=unit)),
            ("In 95 % interval", percent(chosen.scores.coverage)),
        ]
    )
    report.section(
        "Scores",
        f"The points were split into {folds} folds. Each fold was left out in turn, and every "
        "method predicted it from the rest.",
    )
    _add_scores(report, ranked, chosen, unit)
    report.plot(_ranking(ranked, chosen, unit), "RMSE, with its spread over the folds.")
    xy = points.xy[validation.rows]
    first = validation.fold == 0

    def draw_fold(axes: Any) -> None:
        size = float(np.clip(25_000 / len(xy), 1.5, 30))
        for rows, colour in ((~first, _PALE), (first, COLOURS[1])):
            axes.scatter(*xy[rows].T, size, color=colour, linewidths=0)
        plots.as_map(axes)

    report.plot(draw_fold, "The points of the first fold, in orange, among the others.")
    report.section("Residuals", f"Those of the method that was set: {chosen.name}.")
    add_residuals(report, xy, chosen.residual, unit, validation.patch_size is not None)
    if chosen.variance is not None:
        add_calibration(report, chosen.residual, chosen.variance, unit)
    report.settings(arguments, "terrafit:crossvalidate")
    return report


def _findings(validation: CrossValidation, ranked: list[MethodResult], unit: str) -> list[Finding]:
    chosen, fold = validation.methods[0], validation.fold
    findings = []
    baseline = next((method for method in ranked if method.variance is None), None)
    if baseline:
        rival = f"{baseline.name} ({number(baseline.scores.rmse, unit=unit)})"
        if _clearly_better(chosen, baseline, fold):
            gain = percent(1 - chosen.scores.rmse / baseline.scores.rmse)
            text = f"Its RMSE is {gain} below that of the best simpler method, {rival}."
            findings.append(Finding(Level.GOOD, text))
        elif _clearly_better(baseline, chosen, fold):
            findings.append(Finding(Level.CHECK, f"A simpler method does better here: {rival}."))
        else:
            text = f"It is level with the best simpler method, {rival}: the folds do not part them."
            findings.append(Finding(Level.NOTE, text))
    best = next(method for method in ranked if method.variance is not None)
    if _clearly_better(best, chosen, fold) and best.scores.rmse < 0.99 * chosen.scores.rmse:
        rmse = number(best.scores.rmse, unit=unit)
        findings.append(Finding(Level.CHECK, f"Another kernel does better: {best.name} ({rmse})."))
    findings.append(coverage_finding(chosen.scores.coverage, chosen.scores.count))
    if chosen.variance is not None:
        findings += uneven_coverage(chosen.residual, chosen.variance)
    return findings


def _clearly_better(one: MethodResult, other: MethodResult, fold: Integers) -> bool:
    """Whether its lead in squared error, fold by fold, is over twice the lead's standard error."""
    lead = np.bincount(fold, other.residual**2 - one.residual**2) / np.bincount(fold)
    ahead = other.scores.rmse - one.scores.rmse > 1e-9
    return bool(ahead and lead.mean() > 2 * lead.std(ddof=1) / np.sqrt(len(lead)))


def _add_scores(
    report: Report, ranked: list[MethodResult], chosen: MethodResult, unit: str
) -> None:
    decimals = min(decimals_of(ranked[0].scores.rmse), 6)

    def row(method: MethodResult) -> list[str]:
        scores = method.scores
        lengths = (scores.rmse, method.rmse_spread, scores.mae, scores.bias, scores.crps)
        coverage = MISSING if method.variance is None else percent(scores.coverage)
        return [method.name, *(number(value, decimals) for value in lengths), coverage]

    report.table(
        ("Method", "RMSE", "± over folds", "MAE", "Bias", "CRPS", "In 95 % interval"),
        map(row, ranked),
        f"In {unit}, best first. MAE is the mean absolute error. CRPS also rewards a true "
        "uncertainty; for methods that state none it equals the MAE.",
        highlight=ranked.index(chosen),
    )


def _ranking(ranked: list[MethodResult], chosen: MethodResult, unit: str) -> Draw:
    def draw(axes: Any) -> None:
        rmse = [method.scores.rmse for method in ranked]
        colours = [
            COLOURS[0] if method is chosen else _PALE if method.variance is None else COLOURS[5]
            for method in ranked
        ]
        spreads = [method.rmse_spread for method in ranked]
        axes.barh(
            [method.name for method in ranked], rmse, xerr=spreads, color=colours, ecolor=MUTED
        )
        axes.invert_yaxis()
        if max(rmse) > 4 * np.median(rmse) > 0:  # one wild method must not flatten the others
            axes.set_xlim(0, 4 * np.median(rmse))
        plots.as_chart(axes, f"RMSE ({unit})", "")

    return draw
