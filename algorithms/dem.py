"""Survey points to a terrain model with its variance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _terrain

if TYPE_CHECKING:
    from ..jobs.gridding import GridPlan
    from ..jobs.terrain import Checks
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
            *_terrain.accuracy_outputs(),
            p.number_output("FLAGGED_COUNT", "Number of flagged points"),
            p.number_output("CHECK_RMSE", "RMSE at the check points"),
        ]

    def compute(self, run: Run) -> dict[str, float | None]:
        from ..jobs import terrain
        from ..ui.report.terrain import dem_report

        ground = _terrain.read_ground(run)
        survey, frame = ground.survey, ground.survey.frame
        settings = _terrain.settings(run, frame)
        plan = run.grid(frame, survey.points.xy)
        checks = _check_points(run, plan)

        model = ground.fitted(settings, run.work.part(0.05, 0.4))
        at_checks = terrain.checked(model, checks, run.work.part(0.4, 0.4)) if checks else None

        heights = run.raster("OUTPUT", plan, ["height"], styles.shaded_relief)
        variance = run.raster("VARIANCE", plan, ["variance"], styles.variance)
        overview = terrain.write_dem(model, plan, heights, variance, run.work.part(0.4, 0.95))
        flagged = terrain.residual_columns(model.points, model.blunders)
        run.write_points("FLAGGED", survey, model.blunders.rows, flagged, styles.outline("#d7191c"))
        if path := run.output_path("OUTPUT_MODEL"):
            terrain.save_terrain(path, model, frame, run.arguments())
        if path := run.output_path("REPORT"):
            about = survey.name, frame.crs.name, run.arguments()
            dem_report(model, overview, *about, at_checks).write(path)
        return {
            **terrain.accuracy_numbers(model),
            "FLAGGED_COUNT": len(model.blunders.rows),
            "CHECK_RMSE": at_checks.residuals.scores.rmse if at_checks else None,
        }


def _check_points(run: Run, plan: GridPlan) -> Checks | None:
    from ..jobs.terrain import Checks

    if not run.given("CHECK_POINTS"):
        return None
    table, shared = run.required_table("CHECK_POINTS"), run.text("Z_FIELD")
    z_field = run.text("CHECK_Z_FIELD") or (shared if shared in table.fields.names() else "")
    survey, rows = run.table_points(table, z_field, run.text("CHECK_SIGMA_FIELD"), plan.frame)
    id_field = run.text("CHECK_ID_FIELD")
    names = table.texts(id_field) if id_field else [str(row + 1) for row in range(len(table))]
    return Checks.within(plan.footprint, survey, [names[row] for row in rows], run.work)
