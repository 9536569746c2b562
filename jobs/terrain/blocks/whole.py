"""Blocks of a model that fits in memory. Each sees all points, and gives the very same values."""

from __future__ import annotations

import hashlib
import math
import threading
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

import numpy as np

from ....core.arrays import Integers
from ....core.grid import Grid
from ....core.terrain.model import TerrainModel
from ....core.work import SERIAL, Work
from ....formats.model_file import save_model
from ...crs import Frame
from ...gridding import Cells, GridPlan
from ..ground import open_terrain
from .block import Recipe
from .keeping import Block, check_shared, compute_missing, fingerprint, keep
from .team import Team

_SIDES = 16, 512  # in cells
_opening = threading.Lock()


@dataclass(frozen=True, eq=False)
class _Block(Block):
    """`wanted` are packed bits."""

    wanted: Integers


def blocks_of_model(
    model: TerrainModel, plan: GridPlan, folder: Path, block_points: int, team: Team, work: Work
) -> list[Block]:
    """The blocks that have cells, computed."""
    points, frame = model.points, plan.frame
    contents = [_digest(part) for part in (points.xy, points.z, points.sigma) if part is not None]
    shared = fingerprint(Recipe.of(model, None, None).fingerprint(frame), contents)
    side = math.sqrt(block_points) * model.spacing / frame.length(plan.grid.cell_size)
    side = 2 ** int(math.log2(np.clip(side, *_SIDES)))
    squares = {
        (row // side, column // side)
        for rows, columns in map(plan.grid.window, plan.blocks)
        for row in range(rows.start, rows.stop, side)
        for column in range(columns.start, columns.stop, side)
    }
    blocks = []
    for row, column in sorted(squares):
        work.advance(0)
        grid = _square(plan.grid, row * side, column * side, side)
        wanted = np.packbits(plan.cells(grid).wanted)
        if wanted.any():
            path = folder / f"{fingerprint(shared, grid, _digest(wanted))}.block.npz"
            blocks.append(_Block(grid, path, wanted))
    if team.cluster is None:
        compute_missing(partial(_predict, model, frame), blocks, team, work)
    else:
        path = folder / f"{shared}.terrafit"
        save_model(path, model, crs=frame.crs.wkt, projection=frame.projection)
        compute_missing(partial(_predict_from_file, path, frame), blocks, team, work)
    return list(blocks)


def _square(grid: Grid, row: int, column: int, side: int) -> Grid:
    columns, rows = min(side, grid.columns - column), min(side, grid.rows - row)
    return Grid(grid.cell_size, grid.west_index + column, grid.north_index - row, columns, rows)


def _digest(array: np.ndarray) -> str:
    return hashlib.sha256(array.tobytes()).hexdigest()


def _predict(model: TerrainModel, frame: Frame, block: _Block, work: Work) -> None:
    rows, columns = block.grid.shape
    wanted = np.unpackbits(block.wanted, count=rows * columns).reshape(rows, columns) > 0
    keep(block, Cells(block.grid, wanted, frame, work).predict(model))


def _predict_from_file(path: Path, frame: Frame, block: _Block, work: Work) -> None:
    check_shared(path.parent)
    with _opening:  # a worker's threads share one copy
        model = _opened(path, frame)
    _predict(model, frame, block, work)


@lru_cache(maxsize=1)
def _opened(path: Path, frame: Frame) -> TerrainModel:
    return open_terrain(path, frame.geodesy, SERIAL)[0]
