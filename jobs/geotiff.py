"""How rasters are stored, whichever library writes them."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Floats
from ..core.grid import Grid
from .gridding import BLOCK_SIZE


def nodata_of(dtype: np.dtype) -> float:
    """No height, variance or difference in any unit reaches -3.4e38."""
    return float(np.finfo(np.float32).min) if dtype.kind == "f" else int(np.iinfo(dtype).min)


def creation_options(grid: Grid, dtype: np.dtype) -> dict[str, str | int]:
    """GDAL's. Tiles that are never written take no time and no space."""
    return {
        "TILED": "YES",
        "BLOCKXSIZE": _tile_side(grid.columns),
        "BLOCKYSIZE": _tile_side(grid.rows),
        "INTERLEAVE": "BAND",
        "SPARSE_OK": "TRUE",
        "BIGTIFF": "IF_SAFER",
        # Twice as fast as the default level, 4 % larger, and every GIS reads it.
        "COMPRESS": "DEFLATE",
        "ZLEVEL": 1,
        "PREDICTOR": 3 if dtype.kind == "f" else 2,
    }


def _tile_side(cells: int) -> int:
    """Small maps in thousands of bands would be mostly padding. TIFF wants multiples of 16."""
    return min(BLOCK_SIZE, -(-cells // 16) * 16)


class Statistics:
    """Kept in the file, since the sample that a GIS takes can miss a corridor or an island."""

    def __init__(self) -> None:
        self._parts: list[tuple[float, ...]] = []

    @property
    def count(self) -> int:
        return int(sum(part[0] for part in self._parts))

    def add(self, values: Floats) -> None:
        if values.size:
            moments = values.mean(dtype=np.float64), values.var(dtype=np.float64)
            self._parts.append((values.size, values.min(), values.max(), *moments))

    def metadata(self, grid: Grid) -> dict[str, str]:
        """A band's, as GDAL names them."""
        if not self._parts:
            return {}
        count, low, high, means, variances = np.array(self._parts, dtype=np.float64).T
        mean = np.average(means, weights=count)
        variance = np.average(variances + (means - mean) ** 2, weights=count)
        values = {
            "MINIMUM": low.min(),
            "MAXIMUM": high.max(),
            "MEAN": mean,
            "STDDEV": np.sqrt(variance),
            "VALID_PERCENT": 100 * count.sum() / (grid.rows * grid.columns),
        }
        return {f"STATISTICS_{name}": f"{value:.14g}" for name, value in values.items()}
