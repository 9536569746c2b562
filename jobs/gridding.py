"""From the user's grid settings to blocks of cells, computed side by side and written in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol, TypeVar

import numpy as np

from ..core.arrays import Flags, Floats
from ..core.errors import InputError
from ..core.footprint import Footprint
from ..core.grid import Grid
from ..core.surface import Prediction, Surface
from ..core.work import Work
from .area import Area
from .crs import Frame

BLOCK_SIZE = 256  # cells a side; also that of a GeoTIFF's tiles, so each is compressed once

Bounds = tuple[float, float, float, float]
_Result = TypeVar("_Result")


class RasterWriter(Protocol):
    def write(self, block: Grid, values: Floats) -> None:
        """Store (rows, columns) or (bands, rows, columns) values. NaN becomes nodata."""


@dataclass(frozen=True, eq=False)
class Cells:
    """A block of the output `grid`, in the user's CRS, and which of its cells are `wanted`."""

    grid: Grid
    wanted: Flags
    frame: Frame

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
            return surface.predict_grid(self.grid, self.wanted)
        at = surface.predict(self.xy)
        return Prediction(*map(self.spread, (at.mean, at.variance, at.noise_variance)))


@dataclass(frozen=True, eq=False)
class GridPlan:
    """The output `grid`, in the user's CRS, and those of its `blocks` that lie near data."""

    grid: Grid
    frame: Frame
    blocks: Sequence[Grid]
    footprint: Footprint
    mask: Area | None = None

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

    def map(self, task: Callable[[Cells], _Result], work: Work) -> Iterator[tuple[Cells, _Result]]:
        """Each block that has wanted cells, with what `task` makes of it on the executor."""

        def unless_empty(block: Grid) -> tuple[Cells, _Result] | None:
            cells = self.cells(block)
            return (cells, task(cells)) if cells.wanted.any() else None

        found = False
        for result in work.map(unless_empty, self.blocks):
            if result is not None:
                found = True
                yield result
        if not found:
            raise no_cell_near_data()

    def write(
        self,
        task: Callable[[Cells], Sequence[Floats | None]],
        writers: Sequence[RasterWriter | None],
        work: Work,
    ) -> None:
        """Fill rasters: `task` gives an array for each writer. None stands for a skipped one."""
        failed = 0
        for cells, layers in self.map(task, work):
            missing = np.zeros(cells.grid.shape, dtype=bool)
            for writer, values in zip(writers, layers):
                if writer is not None and values is not None:
                    writer.write(cells.grid, values)
                    missing |= ~np.isfinite(values).reshape(-1, *missing.shape).any(axis=0)
            failed += int((missing & cells.wanted).sum())
        if failed:
            work.warn(f"{failed:,} cells near the data got no value and are nodata.")


def no_cell_near_data() -> InputError:
    return InputError(
        "No cell of the grid lies near the data. Check the extent and the mask and their CRSs, "
        "or choose a smaller cell size or a larger greatest distance from a point."
    )
