"""A warped kriging model's maps and predictions, in pieces that fit in memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.footprint import point_spacing
from ...core.warping.model import WarpedModel
from ...core.warping.realisations import Simulator
from ...core.work import Work
from ..gridding import GridPlan, RasterWriter, no_cell_near_data
from .tables import Covariate

MOST_BANDS = 65_535  # that a GeoTIFF can hold
MOST_PREDICTIONS = 5_000_000
_BANDS_AT_ONCE = 64
_DEFAULT_VALUES = 1e7

# For a run of periods: places and their covariates -> an array (bands, places) for each raster.
_Bands = Callable[[Floats, Floats, Work], Sequence[Floats]]


def map_spacing(xy: Floats, bands: int) -> float:
    """What the default cell size follows. A cell to a station would hide the warp."""
    across = np.clip(np.sqrt(_DEFAULT_VALUES / bands), 30, 150)
    return min(point_spacing(xy), 1.5 * float(np.ptp(xy, axis=0).max() / across))


def check_sizes(periods: int, simulations: int, points: int) -> None:
    if periods * max(simulations, 1) > MOST_BANDS:
        raise InputError(
            f"A raster of {periods * max(simulations, 1):,} bands is needed, and the limit is "
            f"{MOST_BANDS:,}. Select fewer periods, combine them, or ask for fewer simulations."
        )
    if periods * points > MOST_PREDICTIONS:
        raise InputError(
            f"{points:,} points in {periods:,} periods make more than {MOST_PREDICTIONS:,} rows. "
            f"Select at most {MOST_PREDICTIONS // periods:,} points."
        )


def write_maps(
    model: WarpedModel,
    plan: GridPlan,
    covariates: Sequence[Covariate],
    writers: Sequence[RasterWriter | None],
    work: Work,
) -> None:
    """The mean and the variance, a band a period."""

    def maps(first: int) -> _Bands:
        def bands(xy: Floats, known: Floats, step: Work) -> Sequence[Floats]:
            prediction = model.predict(xy, known, slice(first, first + _BANDS_AT_ONCE), step)
            return prediction.mean, prediction.variance

        return bands

    runs = {first: maps(first) for first in range(0, len(model.stations.periods), _BANDS_AT_ONCE)}
    empty = _write(plan, covariates, runs, writers, work)
    if empty:
        sources = " or ".join(covariate.source for covariate in covariates)
        work.warn(f"{empty:,} cells near the stations have no value in {sources}, and are nodata.")


def write_simulations(
    model: WarpedModel,
    plan: GridPlan,
    covariates: Sequence[Covariate],
    writer: RasterWriter,
    count: int,
    seed: int,
    work: Work,
) -> None:
    """`count` bands for the first period, then as many for the next."""
    periods = max(_BANDS_AT_ONCE // count, 1)

    def realisations(first: int) -> _Bands:
        work.advance(0)
        simulate = Simulator(model, count, seed, slice(first, first + periods))
        return lambda xy, known, step: [simulate(xy, known, step).reshape(-1, len(xy))]

    firsts = range(0, len(model.stations.periods), periods)
    _write(
        plan, covariates, {first * count: realisations(first) for first in firsts}, [writer], work
    )


def covariates_at(
    xy: Floats, covariates: Sequence[Covariate], given: Sequence[Floats | None] = ()
) -> Floats:
    """Of shape (places, covariates): what is `given`, and else the rasters' values."""
    known = np.reshape([item.sample(xy) for item in covariates], (len(covariates), len(xy)))
    for row, values in zip(known, given):
        if values is not None:
            np.copyto(row, values, where=np.isfinite(values))
    return known.T


def prediction_columns(
    model: WarpedModel, xy: Floats, known: Floats, work: Work
) -> dict[str, Floats]:
    """A row a point and period, point by point. NaN for a point without place or covariate."""
    usable = np.isfinite(xy).all(axis=1) & np.isfinite(known).all(axis=1)
    if not usable.all():
        work.warn(
            f"{int((~usable).sum()):,} of {len(xy):,} points have no geometry"
            f"{' or no covariate' if known.size else ''}, so their predictions are NULL."
        )
    at = model.predict(xy[usable], known[usable], work=work)
    results = {
        "z_pred": at.mean,
        "z_var": at.variance,
        "z_var_obs": at.observation_variance,
        "z_low": at.low,
        "z_high": at.high,
    }
    columns = {"period": np.tile(model.stations.periods, len(xy))}
    for name, values in results.items():
        column = np.full((len(xy), len(values)), np.nan)
        column[usable] = values.T
        columns[name] = column.ravel()
    return columns


def _write(
    plan: GridPlan,
    covariates: Sequence[Covariate],
    runs: dict[int, _Bands],
    writers: Sequence[RasterWriter | None],
    work: Work,
) -> int:
    """Writes each run of bands from its first band on. Returns the cells without a covariate."""
    written = empty = 0
    share = 1 / (len(plan.blocks) * len(runs))
    for index, block in enumerate(plan.blocks):
        cells = plan.cells(block)
        known = covariates_at(cells.xy, covariates)
        usable = np.isfinite(known).all(axis=1)
        written, empty = written + int(usable.sum()), empty + int((~usable).sum())
        if not usable.any():
            continue
        for done, (first, bands) in enumerate(runs.items(), start=index * len(runs)):
            step = work.part(done * share, (done + 1) * share)
            for writer, values in zip(writers, bands(cells.xy[usable], known[usable], step)):
                if writer is not None:
                    padded = np.full((len(values), len(usable)), np.nan)
                    padded[:, usable] = values
                    writer.write(block, cells.spread(padded), first)
    if not written and empty:
        raise InputError("A covariate's raster has no value in any cell. Check its extent and CRS.")
    if not written:
        raise no_cell_near_data()
    return empty
