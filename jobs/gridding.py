"""From the user's grid settings to blocks of cells, computed side by side and written in turn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, TypeVar

import numpy as np

from ..core.arrays import Flags, Floats
from ..core.errors import InputError
from ..core.footprint import Footprint
from ..core.grid import Grid
from ..core.surface import Prediction, Surface
from ..core.work import SERIAL, Work
from .area import Area
from .crs import Frame

BLOCK_SIZE = 256  # cells a side; also that of a GeoTIFF's tiles, so each is compressed once
_BLOCKS_ACROSS_PIECE = 6
_VALUES_IN_PIECE = 10_000_000

Bounds = tuple[float, float, float, float]
_Result = TypeVar("_Result")


class RasterWriter(Protocol):
    def write(self, block: Grid, values: Floats, first_band: int = 0) -> None:
        """Store (rows, columns) or (bands, rows, columns) values. NaN becomes nodata."""


@dataclass(frozen=True, eq=False)
class Cells:
    """A block of the output `grid`, in the user's CRS, and which of its cells are `wanted`.

    A task may spread its own computing over `work`.
    """

    grid: Grid
    wanted: Flags
    frame: Frame
    work: Work = SERIAL

    @property
    def is_planar(self) -> bool:
        """Whether `grid` lies in the plane that the core works in."""
        return not self.frame.is_local

    @cached_property
    def xy(self) -> Floats:
        """The wanted cells' centres in the plane, row by row."""
        rows, columns = np.nonzero(self.wanted)
        return self.frame.to_plane(np.column_stack([self.grid.x[columns], self.grid.y[rows]]))

    @property
    def areas(self) -> Floats:
        """Of each wanted cell, in the plane."""
        size = self.grid.cell_size
        rows = np.nonzero(self.wanted)[0]
        if self.is_planar:
            return np.full(len(rows), size**2)
        centres = np.column_stack([np.full(self.grid.rows, self.grid.x.mean()), self.grid.y])
        east, north = (
            self.frame.to_plane(centres + step) - self.frame.to_plane(centres - step)
            for step in np.eye(2) * size / 2
        )
        return np.abs(east[:, 0] * north[:, 1] - east[:, 1] * north[:, 0])[rows]

    @property
    def area(self) -> float:
        """The mean of `areas`."""
        return self.grid.cell_size**2 if self.is_planar else float(self.areas.mean())

    def spread(self, values: Floats) -> Floats:
        """Values at `xy`, (m,) or (bands, m), laid out on the block with NaN between."""
        laid_out = np.full((*values.shape[:-1], *self.grid.shape), np.nan)
        laid_out[..., self.wanted] = values
        return laid_out

    def predict(self, surface: Surface) -> Prediction:
        """A surface on the block, by its faster way for grids where it has one."""
        if self.is_planar and hasattr(surface, "predict_grid"):
            return surface.predict_grid(self.grid, self.wanted, self.work)
        at = surface.predict(self.xy, self.work)
        return Prediction(*map(self.spread, (at.mean, at.variance, at.noise_variance)))


@dataclass(frozen=True, eq=False)
class GridPlan:
    """The output `grid`, in the user's CRS, and those of its `blocks` that lie near data."""

    grid: Grid
    frame: Frame
    blocks: Sequence[Grid]
    footprint: Footprint
    mask: Area | None = None
    bands: int = 1

    def cells(self, block: Grid) -> Cells:
        if self.frame.is_local:
            centres = self.frame.geodesy.transform(
                block.centres(), self.frame.crs, self.frame.plane
            )
            wanted = np.isfinite(centres).all(axis=1)
            wanted[wanted] = self.footprint.contains(centres[wanted])
            if self.mask is not None:
                wanted &= self.mask.contains(centres)
            return Cells(block, wanted.reshape(block.shape), self.frame)
        wanted = self.footprint.cells(block)
        if self.mask is not None:
            wanted = wanted & self.mask.cells(block)
        return Cells(block, wanted, self.frame)

    def map(
        self, task: Callable[[Cells], _Result], work: Work, in_turn: bool = False
    ) -> Iterator[tuple[Cells, _Result]]:
        """Each block that has wanted cells, with what `task` makes of it on the executor.

        A task that spreads its own computing, as a terrain's predictions do, goes `in_turn`: on the
        calling thread, over several blocks at once, with the executor as `cells.work`.
        """

        def unless_empty(block: Grid) -> tuple[Cells, _Result] | None:
            cells = self.cells(block)
            return (cells, task(cells)) if cells.wanted.any() else None

        results: Iterator[tuple[Cells, _Result] | None]
        if in_turn:
            results = ((cells, task(cells)) for cells in self._pieces(work))
        else:
            results = work.map(unless_empty, self.blocks)
        found = False
        for result in filter(None, results):
            found = True
            yield result
        if not found:
            raise no_cell_near_data()

    def write(
        self,
        task: Callable[[Cells], Sequence[Floats | None]],
        writers: Sequence[RasterWriter | None],
        work: Work,
        in_turn: bool = False,
    ) -> None:
        """Fill rasters: `task` gives an array for each writer. None stands for a skipped one."""
        failed = [0] * len(writers)

        def store(index: int, writer: RasterWriter, cells: Cells, values: Floats) -> None:
            for block in cells.grid.blocks(BLOCK_SIZE):
                rows, columns = cells.grid.window(block)
                wanted, part = cells.wanted[rows, columns], values[..., rows, columns]
                if wanted.any():
                    writer.write(block, part)
                    filled = np.isfinite(part).reshape(-1, *block.shape).any(axis=0)
                    failed[index] += int((wanted & ~filled).sum())

        # A thread for each raster compresses one piece while the next is computed.
        with ThreadPoolExecutor(len(writers) if work.workers > 1 else 1) as scribes:
            pending: list[Future[None]] = []
            for cells, layers in self.map(task, work, in_turn):
                for future in pending:
                    future.result()
                pending = [
                    scribes.submit(store, index, writer, cells, values)
                    for index, (writer, values) in enumerate(zip(writers, layers))
                    if writer is not None and values is not None
                ]
            for future in pending:
                future.result()
        if any(failed):
            work.warn(f"{max(failed):,} cells near the data got no value and are nodata.")

    def _pieces(self, work: Work) -> Iterator[Cells]:
        """Neighbouring blocks joined, each piece with its share of `work`."""
        most_cells = _VALUES_IN_PIECE / self.bands
        side = BLOCK_SIZE * min(max(int(most_cells**0.5 / BLOCK_SIZE), 1), _BLOCKS_ACROSS_PIECE)
        groups = defaultdict(list)
        for block in self.blocks:
            rows, columns = self.grid.window(block)
            groups[rows.start // side, columns.start // side].append(block)
        done, total = 0, sum(block.rows * block.columns for block in self.blocks)
        for blocks in groups.values():
            start, done = done, done + sum(block.rows * block.columns for block in blocks)
            share, piece = work.part(start / total, done / total), _around(blocks)
            wanted = np.zeros(piece.shape, dtype=bool)
            for cells in share.part(0, 0).map(self.cells, blocks):
                wanted[piece.window(cells.grid)] = cells.wanted
            if wanted.any():
                yield Cells(piece, wanted, self.frame, share)


def _around(blocks: Sequence[Grid]) -> Grid:
    west = min(block.west_index for block in blocks)
    north = max(block.north_index for block in blocks)
    columns = max(block.west_index + block.columns for block in blocks) - west
    rows = north - min(block.north_index - block.rows for block in blocks)
    return Grid(blocks[0].cell_size, west, north, columns, rows)


def no_cell_near_data() -> InputError:
    return InputError(
        "No cell of the grid lies near the data. Check the extent and the mask and their CRSs, "
        "or choose a smaller cell size or a larger greatest distance from a point."
    )
