"""Survey points to a terrain model with its variance."""

from __future__ import annotations

from collections.abc import Callable

from ...core.errors import InputError
from ...core.gp.fitting import Search
from ...core.gp.sampling import Sampling
from ...core.gp.trend import Trend
from ...core.terrain.model import TerrainModel
from ...core.terrain.settings import KernelChoice, TerrainSettings
from ...core.work import Work
from ...ui.report.terrain.check_points import CheckPoints
from ...ui.report.terrain.dem import dem_report
from ...ui.report.terrain.overview import Overview
from ..crs import Frame
from ..gridding import GridPlan, RasterWriter
from ..run import Run
from ..survey import Survey
from . import ground as terrain
from .ground import Checks, Ground


def dem(
    run: Run,
    fill: Callable[[TerrainModel, GridPlan, Work], Overview] | None = None,
) -> dict[str, float | None]:
    """`fill` is another way to write the rasters."""
    ground = read_ground(run)
    survey, frame = ground.survey, ground.survey.frame
    settings = terrain_settings(run, frame)
    plan = run.grid(frame, survey.points.xy)
    given = read_checks(run, frame)
    checks = Checks.within(plan.footprint, *given, run.work) if given else None

    model = ground.fitted(settings, run.work.part(0.05, 0.4))
    at_checks = terrain.checked(model, checks, run.work.part(0.4, 0.4)) if checks else None

    if fill is None:
        overview = terrain.write_dem(model, plan, *dem_rasters(run, plan), run.work.part(0.4, 0.95))
    else:
        overview = fill(model, plan, run.work.part(0.4, 0.95))
    flagged = terrain.residual_columns(model.points, model.blunders)
    run.write_points("FLAGGED", survey, model.blunders.rows, flagged)
    if path := run.output_path("OUTPUT_MODEL"):
        terrain.save_terrain(path, model, frame, run.arguments())
    if path := run.output_path("REPORT"):
        about = survey.name, frame.crs.name, run.arguments()
        to_degrees = frame.from_plane if frame.is_local else None
        dem_report(model, overview, *about, at_checks, to_degrees).write(path)
    return dem_numbers(model, len(model.blunders.rows), at_checks)


def dem_rasters(run: Run, plan: GridPlan) -> tuple[RasterWriter | None, RasterWriter | None]:
    return run.raster("OUTPUT", plan, ["height"]), run.raster("VARIANCE", plan, ["variance"])


def dem_numbers(
    model: TerrainModel, flagged: int, at_checks: CheckPoints | None
) -> dict[str, float | None]:
    return {
        **terrain.accuracy_numbers(model),
        "FLAGGED_COUNT": flagged,
        "CHECK_RMSE": at_checks.residuals.scores.rmse if at_checks else None,
    }


def read_checks(run: Run, frame: Frame) -> tuple[Survey, list[str]] | None:
    """The check points, and what the report calls each."""
    if not run.given("CHECK_POINTS"):
        return None
    table, shared = run.required_table("CHECK_POINTS"), run.text("Z_FIELD")
    z_field = run.text("CHECK_Z_FIELD") or (shared if shared in table.field_names else "")
    survey, rows = run.table_points(table, z_field, run.text("CHECK_SIGMA_FIELD"), frame)
    id_field = run.text("CHECK_ID_FIELD")
    names = table.texts(id_field) if id_field else [str(row + 1) for row in range(len(table))]
    return survey, [names[row] for row in rows]


def read_ground(run: Run) -> Ground:
    path = run.file("MODEL")
    if path is not None and run.has_points():
        raise InputError(
            "Both points and a model file are chosen. Choose one of them, or add the points to "
            "the model with 'Add a survey to a terrain model'."
        )
    return Ground(run.points()) if path is None else Ground.opened(path, run.geodesy, run.work)


def terrain_settings(run: Run, frame: Frame) -> TerrainSettings:
    kernels = ("AUTOMATIC", "MATERN", "NEURAL_NETWORK", "SQUARED_EXPONENTIAL")
    searches = ("NEWTON", "ANNEALING_THEN_BFGS", "ANNEALING", "BFGS")
    return TerrainSettings(
        kernel=KernelChoice[kernels[run.choice("KERNEL")]],
        trend=(None, Trend.CONSTANT, Trend.PLANE)[run.choice("TREND")],
        down_weight_blunders=run.choice("BLUNDERS") == 1,
        follow_ground=run.flag("FOLLOW_GROUND"),
        search=Search[searches[run.choice("SEARCH")]],
        sampling=(Sampling.UNIFORM, Sampling.RANDOM, Sampling.ROUGH)[run.choice("SAMPLING")],
        training_points=run.integer("TRAINING_POINTS") or TerrainSettings.training_points,
        smoothness=run.number("SMOOTHNESS"),
        amplitude=run.number("AMPLITUDE"),
        length=run.length("LENGTH", frame),
        length_across=run.length("LENGTH_ACROSS", frame),
        azimuth=run.number("AZIMUTH") or 0.0,
        bias=run.number("BIAS"),
        noise=run.number("NOISE_SD"),
        neighbours=run.integer("NEIGHBOURS") or None,
        neighbour_spacing=run.integer("NEIGHBOUR_SPACING") or 1,
        seed=run.seed,
        unit=frame.unit,
    )
