"""Kriging against simpler methods, on points that none of them has seen."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _terrain

if TYPE_CHECKING:
    from ..processing_provider.run import Run


class CrossValidate(Algorithm):
    NAME = "crossvalidate"
    TITLE = "Compare interpolation methods (cross-validation)"
    GROUP = Group.TERRAIN
    TAGS = "cross-validation, accuracy, compare, tin, idw, spline, rmse"
    HELP = """
        Shows how well each method does on your own points. A part of them is left out and predicted
        from the rest, until each has had its turn. Every kernel is scored beside a TIN, inverse
        distance, a spline and other simple methods.

        Leaving out evenly spread points measures the accuracy between points. Leaving out patches
        measures how well voids are filled, such as those under buildings.

        The scores have a row a method: 'rmse' with its spread over the folds ('rmse_sd'), the mean
        absolute error ('mae'), 'crps', which also rewards a true uncertainty, and the 'coverage' of
        the 95 % intervals, which should be near 0.95. For the others, lower is better.

        The points get the 'residual' (measured minus predicted) of the chosen kernel, and 'w',
        which is that in standard deviations. A large survey is judged on evenly spread parts. Of
        lines and polygons the vertices are taken; lines do not act as breaklines.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *p.points(),
            p.choice("SCHEME", "Leave out", ["Evenly spread points", "Patches"]),
            p.integer("FOLDS", "Number of folds", 10, minimum=2, maximum=100),
            p.number(
                "PATCH_SIZE",
                "Side of a patch, in CRS units (not set: from the point spacing)",
                minimum=0.0,
            ),
            *_terrain.fitting(),
            p.vector_output("OUTPUT", "Residuals"),
            p.vector_output("SCORES", "Scores", p.TABLE, optional=True),
            p.report(),
            p.number_output("RMSE", "RMSE of the chosen kernel"),
            p.number_output("COVERAGE", "Share within its 95 % intervals"),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        from ..core.terrain.validation import Scheme, cross_validate
        from ..jobs.terrain import crossvalidate as terrain_validation
        from ..jobs.terrain.dem import terrain_settings
        from ..ui.report.terrain.crossvalidation import crossvalidation_report

        survey = run.points()
        frame = survey.frame

        validation = cross_validate(
            survey.points,
            (Scheme.UNIFORM, Scheme.PATCHES)[run.choice("SCHEME")],
            run.integer("FOLDS") or 10,
            run.length("PATCH_SIZE", frame),
            terrain_settings(run, frame),
            run.work.part(0.05, 0.95),
        )

        terrain_validation.log_scores(validation, frame.unit, run.work)
        columns = terrain_validation.point_columns(survey.points, validation)
        style = styles.graduated("residual", diverging=True)
        run.style("OUTPUT", style)
        run.write_points("OUTPUT", survey, validation.rows, columns)
        run.write_features("SCORES", None, terrain_validation.score_columns(validation), frame.crs)
        if path := run.output_path("REPORT"):
            about = survey.name, frame.unit, run.arguments()
            crossvalidation_report(survey.points, validation, *about).write(path)
        scores = validation.methods[0].scores
        return {"RMSE": scores.rmse, "COVERAGE": scores.coverage}
