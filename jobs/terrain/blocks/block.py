"""One block of a terrain model: read its surroundings, predict its cells, and keep them on disk."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace

import numpy as np

from ....core.arrays import Floats
from ....core.grid import Grid
from ....core.terrain.fitting import FEWEST_POINTS, terrain_under
from ....core.terrain.model import TerrainModel
from ....core.work import Work
from ....formats.models.records import to_record
from ...area import Area
from ...crs import Frame
from ...grid_planning import outline
from ...gridding import Cells
from .keeping import Block, check_shared, fingerprint, keep
from .margin import Surroundings
from .store import PointStore, box_around, grown


@dataclass(frozen=True, eq=False)
class Recipe:
    """What all blocks share. Of `model` only the parameters count. Lengths are in the plane."""

    model: TerrainModel
    mask: Area | None
    max_distance: float | None

    @staticmethod
    def of(model: TerrainModel, mask: Area | None, max_distance: float | None) -> Recipe:
        """Without the bulk of the model, which would be sent to a worker with every block."""
        inspection = replace(model.inspection, adaptation=None)
        light = replace(model, points=model.points.take(np.arange(0)), inspection=inspection)
        return Recipe(light, mask, max_distance)

    def surroundings(self, store: PointStore, box: Floats) -> Surroundings:
        return Surroundings(store, box, self.model.spacing, self.max_distance)

    def fingerprint(self, frame: Frame) -> str:
        edges = vars(self.mask).values() if self.mask else ()
        parts = map(to_record, (self.model.settings, self.model.parameters))
        # As text, NumPy would round the numbers and leave most of them out.
        facts = json.dumps([*parts, *edges], default=np.ndarray.tolist)
        return fingerprint(facts, self.max_distance, frame.crs, frame.plane)

    def model_for(self, around: Surroundings, xy: Floats, work: Work) -> TerrainModel | None:
        """One that holds at these places. None if there are none, or next to no points near."""
        points = around.points_for(xy) if len(xy) else None
        if points is None or len(np.unique(points.xy[:10_000], axis=0)) < FEWEST_POINTS:
            return None
        return terrain_under(self.model, points, work)


def box_in_plane(grid: Grid, frame: Frame) -> Floats:
    box = box_around(frame.to_plane(outline(grid.bounds)))
    return grown(box, float(np.ptp(box.reshape(2, 2), axis=0).max()) / 50 * frame.is_local)


@dataclass(frozen=True, eq=False)
class StoreBlock(Block):
    """`store` is the part of the survey that the block may read."""

    store: PointStore


def compute_block(recipe: Recipe, block: StoreBlock, work: Work) -> None:
    check_shared(block.path.parent)
    grid, frame = block.grid, block.store.frame
    around = recipe.surroundings(block.store, box_in_plane(grid, frame))
    work.advance(0.05)
    centres = frame.to_plane(grid.centres())
    wanted = around.covers(centres)
    if recipe.mask is not None:
        wanted &= recipe.mask.contains(centres)
    cells = Cells(grid, wanted.reshape(grid.shape), frame, work.part(0.6, 1))
    if model := recipe.model_for(around, centres[wanted], work.part(0.1, 0.6)):
        keep(block, cells.predict(model), _flagged(model, cells))
    else:
        keep(block, None)


def _flagged(model: TerrainModel, cells: Cells) -> Floats:
    """Those in the block's own cells, so that each is listed once."""
    blunders, grid = model.blunders, cells.grid
    points = model.points.take(blunders.rows)
    column, row = np.floor(cells.frame.from_plane(points.xy) / grid.cell_size).astype(np.int64).T
    column, row = column - grid.west_index, grid.north_index - 1 - row
    own = (column >= 0) & (column < grid.columns) & (row >= 0) & (row < grid.rows)
    return np.column_stack([points.xy, points.z, blunders.residual, blunders.variance])[own]
