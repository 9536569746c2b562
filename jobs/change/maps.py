"""Rasters of a change, its variance and its significance."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.change.maps import MapKeeper, Overview
from ...core.change.significance import SignificanceTest
from ...core.errors import InputError
from ...core.work import Work
from ..gridding import BLOCK_SIZE, Cells, GridPlan, RasterWriter
from ..run import Run


@dataclass(frozen=True)
class ChangeRasters:
    """None stands for one that is skipped."""

    mean: RasterWriter | None = None
    variance: RasterWriter | None = None
    significant: RasterWriter | None = None


def significance_test(run: Run) -> SignificanceTest:
    return SignificanceTest.typed(run.number("CONFIDENCE") or 0.95, run.flag("FALSE_DISCOVERY"))


def change_rasters(run: Run, plan: GridPlan, bands: Sequence[str] | None = None) -> ChangeRasters:
    return ChangeRasters(
        run.raster("OUTPUT", plan, bands or ["change"]),
        run.raster("VARIANCE", plan, bands or ["variance"]),
        run.raster("SIGNIFICANT", plan, bands or ["significant"], dtype="int16"),
    )


def write_change(
    plan: GridPlan,
    task: Callable[[Cells], tuple[Floats, Floats]],
    test: SignificanceTest,
    rasters: ChangeRasters,
    work: Work,
) -> Overview:
    """`task` gives mean and variance (bands, wanted cells), with NaN where a survey is missing."""
    keeper, found = MapKeeper(plan.grid, plan.bands, test), False
    for cells, results in plan.map(task, work.part(0, 0.97), in_turn=True):
        mean, variance = map(cells.spread, results)
        for block in cells.grid.blocks(BLOCK_SIZE):
            window = (slice(None), *cells.grid.window(block))
            if np.isfinite(mean[window]).any():
                found = True
                keeper.add(block, mean[window], variance[window])
                for writer, values in ((rasters.mean, mean), (rasters.variance, variance)):
                    if writer is not None:
                        writer.write(block, values[window])
    if not found:
        raise InputError(
            "The surveys do not overlap in any cell of the grid, so nothing can be compared. "
            "Check that they are of the same place, and their CRSs, the extent and the mask."
        )
    if rasters.significant is not None:
        for block, signs in keeper.signs():
            work.advance(0.97)
            rasters.significant.write(block, signs)
    return keeper.overview()
