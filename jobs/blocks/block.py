"""One block of a terrain model: read its surroundings, predict its cells, and keep them on disk."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.grid import Grid
from ...core.points import Points
from ...core.surface import Prediction
from ...core.terrain import TerrainModel
from ...core.terrain.fitting import FEWEST_POINTS, terrain_under
from ...core.terrain.parameters import Residuals
from ...core.work import Work
from ...formats.records import to_record
from ...formats.safe_output import safe_output
from ..area import Area
from ..crs import Frame
from ..grid_planning import outline
from ..gridding import Cells
from .margin import Surroundings
from .sorting import check_shared, fingerprint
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

    def model_for(self, around: Surroundings, xy: Floats, work: Work) -> TerrainModel | None:
        """One that holds at these places. None if there are none, or next to no points near."""
        points = around.points_for(xy) if len(xy) else None
        if points is None or len(np.unique(points.xy @ (1, 1j))) < FEWEST_POINTS:
            return None
        return terrain_under(self.model, points, work)

    def fingerprint(self, store: PointStore) -> str:
        edges = vars(self.mask).values() if self.mask else ()
        parts = (self.model.settings, self.model.parameters)
        # As text, NumPy would round the numbers and leave most of them out.
        facts = json.dumps([*map(to_record, parts), *edges], default=np.ndarray.tolist)
        return fingerprint(facts, self.max_distance, store.frame.crs, store.frame.plane)


@dataclass(frozen=True, eq=False)
class Block:
    """The cells of `grid` go to `path`. `wanted` are packed bits, where they are known already."""

    grid: Grid
    store: PointStore
    path: Path
    wanted: Integers | None = None


@dataclass(frozen=True, eq=False)
class BlockResult:
    """`blunders` are those of the `flagged` points, which lie in the block."""

    prediction: Prediction
    flagged: Points
    blunders: Residuals

    @staticmethod
    def load(path: Path) -> BlockResult:
        with np.load(path) as stored:
            mean, variance, table = stored["mean"], stored["variance"], stored["flagged"]
        return BlockResult(
            Prediction(mean, variance, np.broadcast_to(np.nan, mean.shape)),
            Points(table[:, :2], table[:, 2]),
            Residuals(np.arange(len(table)), table[:, 3], table[:, 4]),
        )


def box_in_plane(grid: Grid, frame: Frame) -> Floats:
    box = box_around(frame.to_plane(outline(grid.bounds)))
    return grown(box, float(np.ptp(box.reshape(2, 2), axis=0).max()) / 50 * frame.is_local)


def compute_block(recipe: Recipe, block: Block, work: Work) -> None:
    """The file appears whole or not at all, so doing a block again is always safe."""
    check_shared(block.path.parent)
    grid, frame = block.grid, block.store.frame
    around = recipe.surroundings(block.store, box_in_plane(grid, frame))
    work.advance(0.05)
    cells = Cells(grid, _wanted(recipe, block, around), frame, work.part(0.6, 1))
    mean = variance = np.empty((0, 0))
    flagged = np.empty((0, 5))
    if model := recipe.model_for(around, cells.xy, work.part(0.1, 0.6)):
        prediction = cells.predict(model)
        mean, variance, flagged = prediction.mean, prediction.variance, _flagged(model, cells)
    with safe_output(block.path) as aside:
        np.savez(aside, mean=np.float32(mean), variance=np.float32(variance), flagged=flagged)


def _wanted(recipe: Recipe, block: Block, around: Surroundings) -> Flags:
    grid = block.grid
    if block.wanted is not None:
        return np.unpackbits(block.wanted, count=grid.rows * grid.columns).reshape(grid.shape) > 0
    centres = block.store.frame.to_plane(grid.centres())
    wanted = around.covers(centres)
    if recipe.mask is not None:
        wanted &= recipe.mask.contains(centres)
    return wanted.reshape(grid.shape)


def _flagged(model: TerrainModel, cells: Cells) -> Floats:
    """Those in the block's own cells, so that each is listed once."""
    blunders, grid = model.blunders, cells.grid
    points = model.points.take(blunders.rows)
    column, row = np.floor(cells.frame.from_plane(points.xy) / grid.cell_size).astype(np.int64).T
    column, row = column - grid.west_index, grid.north_index - 1 - row
    own = (column >= 0) & (column < grid.columns) & (row >= 0) & (row < grid.rows)
    return np.column_stack([points.xy, points.z, blunders.residual, blunders.variance])[own]
