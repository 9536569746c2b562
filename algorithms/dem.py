"""Survey points to a terrain model with its variance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _terrain

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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
            *_terrain.points_or_model(),
            *p.grid(),
            *_terrain.fitting(),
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
            p.raster_output("OUTPUT", "DEM"),
            p.raster_output("VARIANCE", "Variance", optional=True),
            p.vector_output("FLAGGED", "Flagged points", optional=True, by_default=False),
            p.output_model(),
            p.report(),
            *_terrain.accuracy_outputs(),
            p.number_output("FLAGGED_COUNT", "Number of flagged points"),
            p.number_output("CHECK_RMSE", "RMSE at the check points"),
        ]

    def compute(self, run: Run) -> dict[str, float | None]:
        from ..jobs import terrain

        ground = _terrain.read_ground(run)
        survey, frame = ground.survey, ground.survey.frame
        settings = _terrain.settings(run, frame)
        plan = run.grid(frame, survey.points.xy)
        checks = None
        if run.given("CHECK_POINTS"):
            table, shared = run.required_table("CHECK_POINTS"), run.text("Z_FIELD")
            z_field = run.text("CHECK_Z_FIELD") or (
                shared if shared in table.fields.names() else ""
            )
            read, _ = run.table_points(table, z_field, run.text("CHECK_SIGMA_FIELD"), frame)
            checks = terrain.on_surveyed_ground(read, plan.footprint, run.work)

        model = ground.fitted(settings, run.work.part(0.05, 0.4))
        at_checks = checks and terrain.checked(model, checks, run.work.part(0.4, 0.4))

        heights = run.raster("OUTPUT", plan, ["height"], styles.relief)
        variance = run.raster("VARIANCE", plan, ["variance"], styles.variance)
        terrain.write_dem(model, plan, heights, variance, run.work.part(0.4, 0.95))
        flagged = terrain.residual_columns(model.points, model.blunders)
        run.write_points("FLAGGED", survey, model.blunders.rows, flagged, styles.outline("#d7191c"))
        if path := run.output_path("OUTPUT_MODEL"):
            terrain.save_terrain(path, model, frame, run.arguments())
        return {
            **terrain.accuracy_numbers(model),
            "FLAGGED_COUNT": len(model.blunders.rows),
            "CHECK_RMSE": at_checks.scores.rmse if at_checks else None,
        }
