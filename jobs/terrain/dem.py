"""Survey points to a terrain model with its variance."""

from __future__ import annotations

from collections.abc import Callable

from ...core.arrays import Floats
from ...core.terrain.model import TerrainModel
from ...core.work import Work
from ...ui.report.terrain.check_points import CheckPoints
from ...ui.report.terrain.dem import dem_report
from ...ui.report.terrain.overview import Overview
from ..gridding import Cells, GridPlan, RasterWriter
from ..run import Numbers, Run
from .check_points import Checks, checked, read_checks
from .ground import accuracy_numbers, read_ground, residual_columns, terrain_settings


def _fill_rasters(run: Run, model: TerrainModel, plan: GridPlan, work: Work) -> Overview:
    overview = Overview(plan.grid)

    def task(cells: Cells) -> tuple[Floats, Floats]:
        prediction = cells.predict(model)
        overview.add(cells.grid, prediction)
        return prediction.mean, prediction.variance

    plan.write(task, dem_rasters(run, plan), work, in_turn=True)
    return overview


def dem(
    run: Run, fill: Callable[[Run, TerrainModel, GridPlan, Work], Overview] = _fill_rasters
) -> Numbers:
    """`fill` writes the rasters, and returns a small copy of them for the report."""
    ground = read_ground(run)
    survey, frame = ground.survey, ground.survey.frame
    settings = terrain_settings(run, frame)
    plan = run.grid(frame, survey.points.xy)
    given = read_checks(run, frame)
    checks = Checks.within(plan.footprint, *given, run.work) if given else None

    model = ground.fitted(settings, run.work.part(0.05, 0.4))
    at_checks = checked(model, checks, run.work.part(0.4, 0.4)) if checks else None

    overview = fill(run, model, plan, run.work.part(0.4, 0.95))
    flagged = residual_columns(model.points, model.blunders)
    run.write_points("FLAGGED", survey, model.blunders.rows, flagged)
    run.write_model(model, crs=frame.crs.wkt, projection=frame.projection)
    if run.wants("REPORT"):
        about = survey.name, frame.crs.name, frame.crs.unit, run.arguments()
        run.write_report(dem_report(model, overview, *about, at_checks, frame.shown))
    return dem_numbers(model, len(model.blunders.rows), at_checks)


def dem_rasters(run: Run, plan: GridPlan) -> tuple[RasterWriter | None, RasterWriter | None]:
    return run.raster("OUTPUT", plan, ["height"]), run.raster("VARIANCE", plan, ["variance"])


def dem_numbers(model: TerrainModel, flagged: int, at_checks: CheckPoints | None) -> Numbers:
    return {
        **accuracy_numbers(model),
        "FLAGGED_COUNT": flagged,
        "CHECK_RMSE": at_checks.residuals.scores.rmse if at_checks else None,
    }
