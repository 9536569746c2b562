"""The report on a terrain model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ....core.terrain.checks import variogram
from ....core.terrain.model import TerrainModel
from ....core.terrain.summary import describe, kernel_name
from ....core.wording import counted
from .. import plots
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from ..theme import COLOURS, MUTED
from ..wording import number, percent
from .check_points import CheckPoints, Shown, add_check_points, check_findings, positions
from .overview import Overview
from .residuals import add_calibration, add_residuals, standardised, uneven_coverage

_LISTED_BLUNDERS = 10


def dem_report(
    model: TerrainModel,
    overview: Overview,
    name: str,
    crs_name: str,
    crs_unit: str,
    arguments: Mapping[str, Any],
    checks: CheckPoints | None = None,
    shown: Shown = None,
) -> Report:
    """`name` is the survey's, and `arguments` are the algorithm's."""
    unit, left_out = model.settings.unit, model.accuracy.residuals
    grid = overview.grid
    raster = f"{grid.columns} × {grid.rows} cells of {grid.cell_size:g} {crs_unit}"
    report = Report("Terrain model", " · ".join(filter(None, (name, crs_name, raster))))
    report.verdict(_headline(model, checks), _findings(model, overview, checks))
    report.key_figures(
        [
            ("Points", len(model.points)),
            ("Spacing", number(model.spacing, unit=unit)),
            ("RMSE, left out", number(model.accuracy.rmse, unit=unit)),
            ("In 95 % interval", percent(model.accuracy.coverage)),
            ("Noise", number(model.accuracy.noise, unit=unit)),
            ("Flagged", len(model.blunders.rows)),
        ]
    )
    _add_maps(report, overview, unit)
    if checks:
        add_check_points(report, checks, unit, shown)
    _add_ground(report, model)
    report.section(
        "Residuals",
        f"Each of {number(len(left_out.rows), 0)} points was left out in turn and predicted from "
        "the others. A residual includes the noise of that point. It cannot show an error that "
        "all points share, such as a wrong height system.",
    )
    add_residuals(report, model.points.xy[left_out.rows], left_out.residual, unit)
    add_calibration(report, left_out.residual, left_out.variance, unit)
    _add_blunders(report, model, shown)
    report.settings(arguments, "terrafit:dem")
    return report


def _headline(model: TerrainModel, checks: CheckPoints | None) -> str:
    residuals = checks.residuals if checks else model.accuracy.residuals
    rmse, most = (
        number(value, unit=model.settings.unit)
        for value in (residuals.scores.rmse, np.percentile(np.abs(residuals.residual), 95))
    )
    where = counted(len(checks.points), "check point") if checks else "left-out survey points"
    if len(residuals.rows) < 20:
        return f"The model meets {where} to {rmse} (RMSE)."
    return f"The model meets {where} to {rmse} (RMSE), and 95 % of them within {most}."


def _findings(model: TerrainModel, overview: Overview, checks: CheckPoints | None) -> list[Finding]:
    unit, left_out = model.settings.unit, model.accuracy.residuals
    findings = check_findings(checks, model.points, unit) if checks else []
    if np.ptp(model.points.z) == 0:
        return findings
    findings.append(coverage_finding(model.accuracy.coverage, len(left_out.rows)))
    findings += uneven_coverage(left_out.residual, left_out.variance)
    if not len(model.blunders.rows):
        findings.append(Finding(Level.GOOD, "No point is contradicted by its neighbours."))
    sd = overview.sd[np.isfinite(overview.sd)]
    if len(sd):
        typical, high = (number(value, unit=unit) for value in np.percentile(sd, [50, 95]))
        findings.append(
            Finding(
                Level.NOTE,
                f"The DEM's own standard deviation is typically {typical}. In gaps and on rough "
                f"ground it is more: over {high} in one cell in twenty.",
            )
        )
    if not checks:
        findings.append(
            Finding(
                Level.NOTE,
                "These figures come from the survey itself. Only independent check points can "
                "reveal an offset or a tilt of the whole survey.",
            )
        )
    return findings


def _add_maps(report: Report, overview: Overview, unit: str) -> None:
    if not np.isfinite(overview.mean).any():
        return
    bounds = overview.grid.bounds
    wide = overview.grid.columns > 2 * overview.grid.rows
    report.section("Map")
    report.plot(
        plots.raster_map(overview.mean, bounds, f"Height ({unit})", hillshade=True),
        "The DEM, lit from the north-west.",
        wide,
    )
    report.plot(
        plots.raster_map(overview.sd, bounds, f"Standard deviation ({unit})"),
        "How sure each height is. More points would help most where it is yellow.",
        wide,
    )


def _add_ground(report: Report, model: TerrainModel) -> None:
    unit, found = model.settings.unit, variogram(model)
    report.section("The model of the ground", " ".join(describe(model)))

    def draw_variogram(axes: Any) -> None:
        axes.loglog(found.distance, found.modelled, color=COLOURS[0], label="model")
        axes.loglog(found.distance, found.measured, "o", color=COLOURS[1], ms=4, label="measured")
        robust = {"color": MUTED, "ms": 4, "fillstyle": "none", "label": "measured, robustly"}
        axes.loglog(found.distance, found.robust, "s", **robust)
        axes.legend(loc="upper left")
        plots.as_chart(axes, f"Distance ({unit})", f"Semivariance ({unit}²)")

    if (found.measured > 0).any():
        report.plot(
            draw_variogram,
            "The variogram: how much heights differ with distance. The line should follow the "
            "squares over the first few point spacings, which decide the DEM. Dots above them "
            "come from a few steep places.",
        )
    if len(model.trials) > 1:
        trials = sorted(model.trials, key=lambda trial: trial.score)

        def draw_trials(axes: Any) -> None:
            losses = [trial.score - trials[0].score for trial in trials]
            axes.barh(range(len(trials)), losses, height=0.05, color=MUTED)
            axes.plot(losses, range(len(trials)), "o", clip_on=False)
            axes.set_yticks(range(len(trials)))
            axes.set_yticklabels([kernel_name(trial.model.kernel) for trial in trials])
            axes.invert_yaxis()
            plots.as_chart(axes, "Loss against the best (log probability a point)", "")

        report.plot(draw_trials, "The kernels that were tried, by how well they predict.")


def _add_blunders(report: Report, model: TerrainModel, shown: Shown) -> None:
    blunders, points, unit = model.blunders, model.points, model.settings.unit
    if not len(blunders.rows):
        return
    report.section(
        "Flagged points",
        "These points lie much farther from what their neighbours predict than the ground there "
        "explains. Lone ones are often blunders; rows of them are often walls, ditches or cliffs.",
    )
    marked = np.zeros(len(points), bool)
    marked[blunders.rows] = True
    report.plot(
        plots.point_map(points.xy, marked=marked), "The survey, with flagged points ringed."
    )
    report.plot(
        plots.histogram(blunders.residual, f"Measured minus predicted ({unit})"),
        "Points above the ground are often vegetation or birds, and points below it reflections.",
    )
    scores = standardised(blunders.residual, blunders.variance)
    worst = np.argsort(-np.abs(blunders.residual), kind="stable")[:_LISTED_BLUNDERS]
    rows = blunders.rows[worst]
    report.table(
        ("East", "North", f"Height ({unit})", f"Residual ({unit})", "In standard deviations"),
        [
            (
                *position,
                *(number(v, 3) for v in (points.z[row], blunders.residual[index])),
                number(scores[index], 1),
            )
            for index, row, position in zip(worst, rows, positions(points.xy[rows], shown))
        ],
        "The largest residuals among the flagged points.",
    )
