"""`dem` for a survey of any size: in memory if it fits, and else block by block."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ...core.footprint import point_spacing
from ...core.points import Points
from ...core.terrain import TerrainModel, fit_terrain
from ...core.terrain.parameters import Residuals
from ...core.work import Work
from ...formats.safe_output import explaining_write_errors
from ...ui.report.overview import Overview
from ...ui.report.terrain import dem_report
from .. import terrain
from ..grid_planning import GridSettings, outline, plan_grid
from ..gridding import GridPlan, no_cell_near_data
from ..runs.dem import dem, dem_numbers, dem_rasters, read_checks, terrain_settings
from ..runs.run import Run
from ..survey import Survey
from .block import Block, BlockResult, Recipe, compute_block
from .checks import checked_in_store
from .layout import lay_out
from .margin import farthest_seen
from .sorting import fingerprint
from .store import PointStore, box_around, corners, grown
from .survey import Sorter, most_points
from .team import Team


@dataclass(frozen=True)
class BlockSettings:
    """`folder` keeps what a stopped run has done. With `always`, a small survey is cut up too."""

    folder: Path
    team: Team
    memory_points: int
    block_points: int
    always: bool


def dem_of_any_size(run: Run, settings: BlockSettings) -> dict[str, float | None]:
    paths = [] if run.given("MODEL") else run.point_files()
    if settings.always and not paths:
        raise InputError("Blocks are made from files of points, not from a layer or a model file.")
    if not settings.always and most_points(paths) <= settings.memory_points:
        return dem(run)
    with explaining_write_errors(settings.folder):
        settings.folder.mkdir(exist_ok=True)
    run.work.info(f"Sorting the points into {settings.folder}. A stopped run resumes from there.")
    options, team = run.read_options("INPUT", paths), settings.team
    sorter = Sorter(paths, options, run.crs("CRS"), run.geodesy, settings.folder, team)
    sorter.sort_enough(settings.memory_points, run.work.part(0, 0.1))
    if sorter.count > settings.memory_points:
        return _beyond_memory(run, sorter, settings)
    return dem(run, partial(_fill_in_blocks, run, sorter, settings) if settings.always else None)


def _fill_in_blocks(
    run: Run,
    sorter: Sorter,
    settings: BlockSettings,
    model: TerrainModel,
    plan: GridPlan,
    work: Work,
) -> Overview:
    """For a survey that fits in memory: its kernel and outline are those of any other run."""
    recipe = Recipe.of(model, plan.mask, run.length("MAX_DISTANCE", plan.frame))
    store = sorter.store(plan.frame, work.quiet())
    blocks = _blocks(plan, store, recipe, settings, with_cells=True)
    _compute(blocks, recipe, settings.team, work.part(0, 0.95))
    return _assemble(run, plan, blocks, work.part(0.95, 1))[0]


def _beyond_memory(run: Run, sorter: Sorter, settings: BlockSettings) -> dict[str, float | None]:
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
    blocks = _blocks(plan, store, recipe, settings, with_cells=False)
    _compute(blocks, recipe, settings.team, work.part(0.25, 0.95))
    overview, flagged, blunders = _assemble(run, plan, blocks, work.part(0.95, 0.99))

    in_all = f"In the whole grid, {len(flagged):,} points are flagged."
    work.info(in_all)
    columns = terrain.residual_columns(flagged, blunders)
    run.write_points("FLAGGED", replace(sample, points=flagged), blunders.rows, columns)
    if path := run.output_path("REPORT"):
        name = f"{sample.name}: figures from a sample of the {len(store):,} points"
        report = dem_report(model, overview, name, frame.crs.name, run.arguments(), at_checks)
        report.section("Made in blocks", f"{about_sample} {in_all}")
        report.write(path)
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
    plan: GridPlan, store: PointStore, recipe: Recipe, settings: BlockSettings, with_cells: bool
) -> list[Block]:
    """A block's file is named by all that decides it, so no other run's file can pass for it."""
    shared, blocks = recipe.fingerprint(store), []
    for grid, near in lay_out(plan.grid, store, recipe, settings.block_points):
        wanted = np.packbits(plan.cells(grid).wanted) if with_cells else None
        if wanted is None or wanted.any():
            name = fingerprint(shared, grid, with_cells, near.files)
            blocks.append(Block(grid, near, settings.folder / f"{name}.block.npz", wanted))
    return blocks


def _compute(blocks: Sequence[Block], recipe: Recipe, team: Team, work: Work) -> None:
    waiting = [block for block in blocks if not block.path.exists()]
    done = len(blocks) - len(waiting)
    work.info(f"Blocks: {len(blocks):,}, of which an earlier run has done {done:,}.")
    list(
        team.map(partial(compute_block, recipe), waiting, work.part(done / max(len(blocks), 1), 1))
    )


def _assemble(
    run: Run, plan: GridPlan, blocks: Sequence[Block], work: Work
) -> tuple[Overview, Points, Residuals]:
    """Write the rasters. Returns their small copy, and the flagged points with their residuals."""
    writers = dem_rasters(run, plan)
    overview, points, blunders = Overview(plan.grid), [], []
    for done, block in enumerate(blocks):
        work.advance(done / len(blocks))
        result = BlockResult.load(block.path)
        if result.prediction.mean.size:
            overview.add(block.grid, result.prediction)
            points.append(result.flagged)
            blunders.append([result.blunders.residual, result.blunders.variance])
            for writer, values in zip(
                writers, (result.prediction.mean, result.prediction.variance)
            ):
                if writer is not None:
                    writer.write(block.grid, values)
    if not points:
        raise no_cell_near_data()
    flagged = Points.joined(points)
    return overview, flagged, Residuals(np.arange(len(flagged)), *np.hstack(blunders))
