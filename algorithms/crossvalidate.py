"""Kriging against simpler methods, on points that none of them has seen."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys, terrain
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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
            *surveys.points(),
            p.choice("SCHEME", "Leave out", ["Evenly spread points", "Patches"]),
            p.integer("FOLDS", "Number of folds", 10, minimum=2, maximum=100),
            p.number(
                "PATCH_SIZE",
                "Side of a patch, in CRS units (not set: from the point spacing)",
                minimum=0.0,
            ),
            *terrain.fitting(),
            p.vector_output("OUTPUT", "Residuals"),
            p.vector_output("SCORES", "Scores", p.TABLE, optional=True),
            p.report(),
            p.number_output("RMSE", "RMSE of the chosen kernel"),
            p.number_output("COVERAGE", "Share within its 95 % intervals"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.terrain.crossvalidate import crossvalidate

        run.style("OUTPUT", styles.graduated("residual", diverging=True))
        return crossvalidate(run)
