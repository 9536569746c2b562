"""`dem` for a survey of any size: in memory if it fits, and else block by block."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ....core.errors import InputError
from ....core.footprint import point_spacing
from ....core.points import Points
from ....core.terrain.fitting import fit_terrain
from ....core.terrain.model import TerrainModel
from ....core.terrain.parameters import Residuals
from ....core.work import Work
from ....formats.safe_output import explaining_write_errors
from ....ui.report.terrain.dem import dem_report
from ....ui.report.terrain.overview import Overview
from ...grid_planning import GridSettings, outline, plan_grid
from ...gridding import GridPlan
from ...run import Numbers, Run
from ...survey import Survey
from ..check_points import read_checks
from ..dem import dem, dem_numbers, dem_rasters
from ..ground import residual_columns, terrain_settings
from .block import Recipe, StoreBlock, compute_block
from .checks import checked_in_store
from .keeping import assemble, compute_missing, fingerprint
from .layout import lay_out
from .margin import farthest_seen
from .sorter import Sorter, most_points
from .store import PointStore, box_around, corners, grown
from .team import Team
from .whole import blocks_of_model


@dataclass(frozen=True)
class BlockSettings:
    """`folder` keeps what a stopped run has done. With `always`, a small survey is cut up too."""

    folder: Path
    team: Team
    memory_points: int
    block_points: int
    always: bool


def dem_of_any_size(run: Run, settings: BlockSettings) -> Numbers:
    paths = [] if run.given("MODEL") else run.point_files()
    if most_points(paths) > settings.memory_points:
        _open_folder(settings.folder, run.work)
        options, team = run.read_options("INPUT", paths), settings.team
        sorter = Sorter(paths, options, run.crs("CRS"), run.geodesy, settings.folder, team)
        sorter.sort_enough(settings.memory_points, run.work.part(0, 0.1))
        if sorter.count > settings.memory_points:
            return _beyond_memory(run, sorter, settings)
    return dem(run, partial(_fill_in_blocks, settings)) if settings.always else dem(run)


def _open_folder(folder: Path, work: Work) -> None:
    with explaining_write_errors(folder):
        folder.mkdir(exist_ok=True)
    work.info(f"Working in {folder}. If the run is stopped, the same command resumes it.")


def _fill_in_blocks(
    settings: BlockSettings, run: Run, model: TerrainModel, plan: GridPlan, work: Work
) -> Overview:
    _open_folder(settings.folder, work)
    how = settings.folder, settings.block_points, settings.team
    blocks = blocks_of_model(model, plan, *how, work.part(0, 0.95))
    return assemble(plan.grid, blocks, dem_rasters(run, plan), work.part(0.95, 1))[0]


def _beyond_memory(run: Run, sorter: Sorter, settings: BlockSettings) -> Numbers:
    if run.wants("OUTPUT_MODEL"):
        raise InputError(
            f"A model file holds its points, and there are more than {settings.memory_points:,}. "
            "Ask for no model file, or allow more points in memory."
        )
    work, frame = run.work, sorter.frame(run.work)
    fitting, wishes = terrain_settings(run, frame), run.grid_settings(frame)
    given, reach = read_checks(run, frame), run.length("MAX_DISTANCE", frame)
    sample = sorter.sample(sorter.store(frame, work))
    spacing = point_spacing(sample.points.xy)
    box = _asked_box(wishes, sample, given[0] if given else None)
    box = None if box is None else grown(box, farthest_seen(spacing, reach))
    sorter.sort_near(box, frame, work.part(0.1, 0.2))
    store = sorter.store(frame, work)
    # The pieces' corners stand in for the points: each block finds its own outline.
    places, wishes = corners(store.pieces["box"]).reshape(-1, 2), replace(wishes, max_distance=None)
    plan = plan_grid(places, frame, wishes, work.part(0.2, 0.2), spacing)

    about_sample = (
        f"The kernel, the accuracy and the flagged points come from a sample of "
        f"{len(sample.points):,} points, in patches over the survey. The rasters use all "
        f"{len(store):,} points that were read."
    )
    work.info(about_sample.replace(", the accuracy and the flagged points", " and the accuracy"))
    model = fit_terrain(sample.points, fitting, work.part(0.2, 0.25))
    recipe = Recipe.of(model, plan.mask, reach)
    at_checks = checked_in_store(recipe, store, *given, work.part(0.25, 0.25)) if given else None
    blocks = _blocks(plan, store, recipe, settings)
    compute_missing(partial(compute_block, recipe), blocks, settings.team, work.part(0.25, 0.95))
    overview, rows = assemble(plan.grid, blocks, dem_rasters(run, plan), work.part(0.95, 0.99))

    flagged = Points(rows[:, :2], rows[:, 2])
    blunders = Residuals(np.arange(len(rows)), rows[:, 3], rows[:, 4])
    in_all = f"In the whole grid, {len(flagged):,} points are flagged."
    work.info(in_all)
    columns = residual_columns(flagged, blunders)
    run.write_points("FLAGGED", replace(sample, points=flagged), blunders.rows, columns)
    if run.wants("REPORT"):
        name = f"{sample.name}: figures from a sample of the {len(store):,} points"
        about = name, frame.crs.name, frame.crs.unit, run.arguments(), at_checks
        report = dem_report(model, overview, *about, frame.shown)
        report.section("Made in blocks", f"{about_sample} {in_all}")
        run.write_report(report)
    return dem_numbers(model, len(flagged), at_checks)


def _asked_box(wishes: GridSettings, sample: Survey, checks: Survey | None) -> np.ndarray | None:
    """In the plane, about all places that get a value. None if that is the whole survey."""
    if wishes.extent is not None:
        places = sample.frame.to_plane(outline(wishes.extent))
    elif wishes.mask is not None:
        places = outline(wishes.mask.bounds)
    else:
        return None
    return box_around(places if checks is None else np.vstack([places, checks.points.xy]))


def _blocks(
    plan: GridPlan, store: PointStore, recipe: Recipe, settings: BlockSettings
) -> list[StoreBlock]:
    shared, blocks = recipe.fingerprint(plan.frame), []
    for grid, near in lay_out(plan.grid, store, recipe, settings.block_points):
        sources = sorted((path.name, crs.wkt) for path, crs in near.files.values())
        path = settings.folder / f"{fingerprint(shared, grid, sources)}.block.npz"
        blocks.append(StoreBlock(grid, path, near))
    return blocks
