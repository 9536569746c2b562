"""Choosing the output grid, and refusing one that is beyond the limits before memory is taken."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.footprint import Footprint, default_cell_size
from ..core.grid import Grid
from ..core.work import Work
from .area import Area
from .crs import Frame
from .gridding import BLOCK_SIZE, Bounds, GridPlan, no_cell_near_data

MOST_VALUES = 4e9  # cells near data, times bands
MOST_BOX_VALUES = 5e11  # in the bounding box, whose empty tiles still need an index entry each
# A large grid of cells this much finer than the point spacing is a slip of the decimal point.
FINEST_SHARE_OF_SPACING, LARGE_GRID = 1 / 300, 5e7
_MOST_ACROSS = 1e8
_BLOCKS_FOR_ESTIMATE = 500


@dataclass(frozen=True)
class GridSettings:
    """Lengths and the extent are in the user's CRS, the mask in the plane. None is the default."""

    cell_size: float | None = None
    extent: Bounds | None = None
    mask: Area | None = None
    max_distance: float | None = None


def plan_grid(
    xy: Floats,
    frame: Frame,
    settings: GridSettings,
    work: Work,
    spacing: float | None = None,
    bands: int = 1,
) -> GridPlan:
    """The grid for data at `xy`, in the plane. Call it before fitting, to refuse early."""
    reach = frame.length(settings.max_distance) if settings.max_distance else None
    if not all(0 < length < 1e12 for length in (settings.cell_size or 1, reach or 1)):
        raise InputError("The cell size and the greatest distance must be positive lengths.")
    footprint = Footprint(xy, reach)
    spacing = spacing or footprint.spacing
    suited = default_cell_size(spacing / frame.length(1.0))
    size = settings.cell_size or suited
    bounds = settings.extent or _default_extent(xy, frame, settings.mask, reach)
    width, height = bounds[2] - bounds[0], bounds[3] - bounds[1]
    if frame.crs.is_geographic and size > max(width, height, suited):
        raise InputError(
            f"A cell size of {size:g} is larger than the whole extent, since {frame.crs.name} is "
            f"in degrees. Give it in degrees: {suited:g} suits these points."
        )

    # The least cell size at which the bounding box fits; below it, no grid is even laid out.
    least = math.sqrt(width * height * bands / MOST_BOX_VALUES)
    least = max(least, max(width, height) / _MOST_ACROSS)
    grid = Grid.covering(*bounds, max(size, least))
    levels = _blocks_near(grid, frame, footprint, settings.mask, work)
    for blocks in levels:
        if len(blocks) >= _BLOCKS_FOR_ESTIMATE:
            break
    area = sum(block.rows * block.columns for block in blocks) * grid.cell_size**2
    finest = min(spacing / frame.length(1.0) * FINEST_SHARE_OF_SPACING, (area / LARGE_GRID) ** 0.5)
    least = max(least, finest, math.sqrt(area * bands / MOST_VALUES))
    if size < least:
        raise _too_fine(size, least, suited, bands)
    *_, blocks = blocks, *levels
    if not blocks:
        raise no_cell_near_data()
    chosen = "" if settings.cell_size else ", chosen from the point spacing"
    work.info(
        f"Grid: {grid.columns:,} by {grid.rows:,} cells of {size:g} {frame.crs.unit}{chosen}."
    )
    return GridPlan(grid, frame, blocks, footprint, settings.mask, bands)


def outline(bounds: Bounds) -> Floats:
    """Places along a rectangle's edges, enough to follow them into another CRS."""
    x, y = np.meshgrid(np.linspace(*bounds[::2], 9), np.linspace(*bounds[1::2], 9))
    return np.column_stack([x.ravel(), y.ravel()])


def bounds_of(xy: Floats) -> Bounds:
    x, y = xy[:, 0], xy[:, 1]
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def _default_extent(xy: Floats, frame: Frame, mask: Area | None, reach: float | None) -> Bounds:
    if mask is None:
        return bounds_of(frame.from_plane(xy))
    data = np.array(bounds_of(xy)) + np.array([-1, -1, 1, 1]) * (reach or 0)
    low, high = np.maximum(data[:2], mask.bounds[:2]), np.minimum(data[2:], mask.bounds[2:])
    if (low > high).any():
        raise no_cell_near_data()
    return bounds_of(frame.from_plane(outline((low[0], low[1], high[0], high[1]))))


def _blocks_near(
    grid: Grid, frame: Frame, footprint: Footprint, mask: Area | None, work: Work
) -> Iterator[list[Grid]]:
    """The squares near data, halved again and again down to blocks."""
    squares = [grid]
    for level in range(max(math.ceil(math.log2(max(grid.shape) / BLOCK_SIZE)), 0), -1, -1):
        work.advance(0)
        parts = (part for square in squares for part in square.blocks(BLOCK_SIZE << level))
        squares = [part for part in parts if _near(part, frame, footprint, mask)]
        yield squares


def _near(block: Grid, frame: Frame, footprint: Footprint, mask: Area | None) -> bool:
    if frame.is_local:
        edge = frame.geodesy.transform(outline(block.bounds), frame.crs, frame.plane)
        if not np.isfinite(edge).all():
            return True
        west, south, east, north = bounds_of(edge)
        margin = max(east - west, north - south) / 50  # edges bulge between the places
        block = Grid.covering(west - margin, south - margin, east + margin, north + margin, margin)
    return (mask is None or mask.touches(block.bounds)) and bool(footprint.touches(block))


def _too_fine(size: float, least: float, suited: float, bands: int) -> InputError:
    step = 10 ** math.floor(math.log10(1.5 * least))  # with room, as the area is an estimate
    fits = math.ceil(1.5 * least / step) * step
    suits = f" ({suited:g} suits these points)" if suited > fits else ""
    in_bands, fewer = (f" in {bands:,} bands", " or fewer bands") if bands > 1 else ("", "")
    return InputError(
        f"A cell size of {size:g} gives too many cells{in_bands}. Choose a cell size of at least "
        f"{fits:g}{suits}, or a smaller extent{fewer}."
    )
