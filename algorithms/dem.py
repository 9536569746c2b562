"""Survey points to a terrain model with its variance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys, terrain
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Dem(Algorithm):
    NAME = "dem"
    TITLE = "Terrain model (DEM) from points"
    GROUP = Group.TERRAIN
    TAGS = "dem, dtm, kriging, interpolation, gaussian process, lidar, grid, surface"
    HELP = """
        Makes a raster of ground heights from survey points, and a second one that says how sure
        each height is. Choose a layer or files and press Run: all else comes from the data.

        Of LAS and LAZ files the ground points are taken. Of lines and polygons the vertices are
        taken; lines do not act as breaklines.

        The variance is that of the ground itself, without the noise of a measurement. The true
        height lies within twice its square root of the DEM 19 times in 20.

        Flagged points are those that their neighbours contradict: blunders, or real walls and
        ditches. Their field 'residual' is measured minus predicted, and 'w' is that in standard
        deviations.

        The report says how accurate the DEM is and whether its uncertainty can be trusted. Check
        points, measured independently, give it an accuracy table to sign. A saved model file gives
        other cell sizes and extents without fitting again.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *terrain.points_or_model(),
            *surveys.grid(),
            *terrain.fitting(),
            p.layer("CHECK_POINTS", "Independent check points", p.POINT, optional=True),
            p.field(
                "CHECK_Z_FIELD",
                "Check points: height field",
                "CHECK_POINTS",
                optional=True,
                help="By default the field named as the points' height field, or else their Z.",
                advanced=True,
            ),
            p.field(
                "CHECK_SIGMA_FIELD",
                "Check points: standard deviation field",
                "CHECK_POINTS",
                optional=True,
                help="By default they are taken to be as noisy as the survey.",
                advanced=True,
            ),
            p.field(
                "CHECK_ID_FIELD",
                "Check points: name field",
                "CHECK_POINTS",
                optional=True,
                help="Names them in the report. By default they are numbered by row.",
                advanced=True,
            ),
            p.raster_output("OUTPUT", "DEM"),
            p.raster_output("VARIANCE", "Variance", optional=True),
            p.vector_output("FLAGGED", "Flagged points", optional=True, by_default=False),
            p.output_model(),
            p.report(),
            *terrain.accuracy_outputs(),
            p.number_output("FLAGGED_COUNT", "Number of flagged points"),
            p.number_output("CHECK_RMSE", "RMSE at the check points"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.terrain.dem import dem

        run.style("OUTPUT", styles.shaded_relief)
        run.style("VARIANCE", styles.variance)
        run.style("FLAGGED", styles.outline("#d7191c"))
        return dem(run)
