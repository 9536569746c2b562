"""A raster's cells as survey points."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.points import Points
from ..core.work import Work
from ..formats.nodata import untagged_nodata
from ..formats.points.reading import PointFile

MOST_CELLS = 400_000_000
_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class RasterBand:
    """The first band of an open raster, from whichever library the front end has.

    `read(first_row, rows)` gives stored values, with NaN for tagged nodata. `geotransform` is in
    GDAL's order.
    """

    path: Path
    shape: tuple[int, int]
    band_count: int
    geotransform: Sequence[float] | None
    crs: str
    scale: float
    offset: float
    read: Callable[[int, int], Floats]


def raster_points(band: RasterBand, work: Work) -> PointFile:
    name, (height, width) = band.path.name, band.shape
    if band.geotransform is None:
        raise InputError(f"{name} does not say where it lies. Georeference it first.")
    if height * width > MOST_CELLS:
        factor = math.ceil(math.sqrt(height * width / MOST_CELLS))
        raise InputError(
            f"{name} has {height * width:,} cells, and the limit is {MOST_CELLS:,}. Clip it, or "
            f"resample it to cells {factor} times as wide."
        )
    if band.band_count > 1:
        work.warn(f"{name} has {band.band_count} bands. The first is taken as the heights.")
    step = max(_CELLS_AT_ONCE // width, 1)
    cell_parts, value_parts = [], []
    for first in range(0, height, step):
        work.advance(first / height)
        strip = band.read(first, min(step, height - first)).ravel()
        filled = np.flatnonzero(np.isfinite(strip))
        cell_parts.append(filled + first * width)
        value_parts.append(strip[filled])
    cells, values = np.concatenate(cell_parts), np.concatenate(value_parts)
    for sentinel in untagged_nodata(values):
        keep = values != sentinel
        work.warn(
            f"{name}: {int((~keep).sum()):,} cells hold {sentinel:g}, which is taken as nodata "
            "although the file does not say so."
        )
        cells, values = cells[keep], values[keep]
    if not len(values):
        raise InputError(f"Every cell of {name} is nodata. Choose a raster that holds heights.")
    row, column = (index + 0.5 for index in np.divmod(cells, width))
    x, x_by_column, x_by_row, y, y_by_column, y_by_row = band.geotransform
    xy = np.column_stack(
        [x + column * x_by_column + row * x_by_row, y + column * y_by_column + row * y_by_row]
    )
    work.info(f"{name}: {len(values):,} cells with a value, taken as points at their centres.")
    return PointFile(band.path, Points(xy, values * band.scale + band.offset), band.crs, {}, False)
