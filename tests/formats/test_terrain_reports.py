import html
import re

import numpy as np
import pytest

from terrafit.core.grid import Grid
from terrafit.core.points import Points
from terrafit.core.surface import Prediction
from terrafit.core.terrain.fitting import fit_terrain
from terrafit.core.terrain.parameters import Residuals
from terrafit.core.terrain.settings import KernelChoice, TerrainSettings
from terrafit.core.terrain.validation import CrossValidation, MethodResult, Scheme, Scores
from terrafit.ui.report.findings import Level
from terrafit.ui.report.page import Report
from terrafit.ui.report.terrain.check_points import CheckPoints, add_check_points, check_findings
from terrafit.ui.report.terrain.crossvalidation import crossvalidation_report
from terrafit.ui.report.terrain.dem import dem_report
from terrafit.ui.report.terrain.overview import Overview

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def text_of(report):
    return html.unescape(re.sub(r"(<[^>]*>\s*)+", " | ", report.html().split("<body>")[1]))


def survey(count, seed=0):
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 100, (count, 2))
    return Points(xy, 5 * np.sin(xy[:, 0] / 20) + rng.normal(0, 0.05, count))


def checks_with(errors, points=None):
    errors = np.array(errors, float)
    residuals = Residuals(np.arange(len(errors)), errors, np.full(len(errors), 0.01))
    return CheckPoints(points or survey(len(errors), 1), residuals)


def report_on(points, checks=None):
    model = fit_terrain(points, TerrainSettings(kernel=KernelChoice.MATERN))
    overview = Overview(grid := Grid.covering(0, 0, 100, 100, 5))
    overview.add(grid, model.predict_grid(grid))
    return dem_report(model, overview, "<b>site</b>", "LV95", "m", {"CELL_SIZE": 5}, checks)


def test_an_overview_is_every_nth_cell_whatever_the_blocks():
    grid = Grid(1.0, 7, 3, 2500, 301)
    values = np.random.default_rng(0).random(grid.shape)
    overview = Overview(grid)
    for block in grid.blocks(128):
        part = values[grid.window(block)]
        overview.add(block, Prediction(part, 4 * part**2, part))
    np.testing.assert_array_equal(overview.mean, values[::3, ::3])
    np.testing.assert_allclose(overview.sd, 2 * values[::3, ::3])


def test_the_dem_report_names_a_planted_blunder():
    points = survey(300)
    points.z[17] += 8
    report = report_on(points)
    text = text_of(report)
    assert "<b>site</b>" in text and "--CELL_SIZE=5" in text
    assert "Flagged | 1 |" in text and "No point is contradicted" not in text
    assert f"{points.xy[17, 0]:.3f} | {points.xy[17, 1]:.3f} | {points.z[17]:.3f}" in text
    assert "Signature" not in text


def test_flat_ground_and_few_points_still_get_a_report():
    assert "to 0 m (RMSE)" in text_of(report_on(Points(survey(12).xy, np.full(12, 3.0))))
    text = text_of(report_on(survey(8), checks_with([0.25])))
    assert "meets 1 check point to 0.250 m" in text


def test_the_accuracy_table_holds_the_figures_worked_by_hand():
    report = Report("")
    add_check_points(report, checks_with([0.1, -0.1, 0.3, 0.1]), "m")
    for line in (
        "(bias) | 0.100 m",
        "Standard deviation | 0.163 m",
        "(RMSE) | 0.173 m",
        "× RMSE) | 0.339 m",
        "absolute differences | 0.270 m",
        "(NMAD) | 0.148 m",
        "intervals | 75.0 %",
        "0.300 | 0.196 | outside",
        "Signature",
    ):
        assert line in text_of(report)


def test_an_offset_and_dependent_check_points_are_found():
    points, noise = survey(200), np.random.default_rng(2).normal(0, 0.1, 200)

    def findings(checks):
        return {f.level: f.text for f in check_findings(checks, points, "m")}

    assert list(findings(checks_with(noise))) == [Level.GOOD]
    assert "0.500 m below" in findings(checks_with(noise - noise.mean() - 0.5))[Level.CHECK]
    reused = checks_with(noise[:50], points.take(slice(50)))
    assert "also survey points: 50 of 50" in findings(reused)[Level.BAD]


@pytest.mark.parametrize(
    ("factor", "verdict"), [(2, "50.0 % below"), (0.5, "does better here: TIN"), (1, "level with")]
)
def test_the_comparison_says_who_won(monkeypatch, factor, verdict):
    if factor != 2:
        monkeypatch.setattr("terrafit.ui.report.page.can_draw", lambda: False)
    errors, variance = np.random.default_rng(0).normal(0, 1, 300), np.ones(300)
    methods = (
        MethodResult("kriging", errors, variance, Scores.of(errors, variance), 0.1),
        MethodResult("TIN", factor * errors, None, Scores.of(factor * errors), 0.1),
    )
    validation = CrossValidation(np.arange(300), np.arange(300) % 10, Scheme.PATCHES, 5, methods)
    assert verdict in text_of(crossvalidation_report(survey(300), validation, "site", "m", {}))
