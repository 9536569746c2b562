"""A small copy of a raster for a report's map, gathered while its blocks are written."""

from __future__ import annotations

import numpy as np

from ....core.grid import Grid
from ....core.surface import Prediction

_MAX_SIDE = 1000


class Overview:
    """The `mean` and standard deviation `sd` of every n-th cell of `grid`; NaN where unknown."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._step = -(-max(grid.shape) // _MAX_SIDE)
        shape = tuple(-(-side // self._step) for side in grid.shape)
        self.mean, self.sd = np.full(shape, np.nan), np.full(shape, np.nan)

    def add(self, block: Grid, prediction: Prediction) -> None:
        """Take in a block's 2-D arrays. Threads may add different blocks at once."""
        step, window = self._step, self.grid.window(block)
        taken = tuple(slice(-side.start % step, None, step) for side in window)
        place = tuple(slice(-(-side.start // step), -(-side.stop // step)) for side in window)
        self.mean[place] = prediction.mean[taken]
        self.sd[place] = np.sqrt(prediction.variance[taken])
