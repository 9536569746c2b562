"""A warped kriging model: its stations, their baseline, the warp and the held-out scores."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.warping.field import Field
from ...core.warping.model import WarpedModel
from ...core.warping.settings import MOST_KNOTS
from ...core.warping.stations import MOST_STATIONS
from ...core.warping.warps import SplineWarp, Warp
from .checks import checked_array, require, require_positive
from .records import from_record, to_record

MODEL = WarpedModel
VERSION = 1


def encode(model: WarpedModel) -> dict[str, Any]:
    return to_record(model)


def decode(content: dict[str, Any], version: int) -> WarpedModel:
    model = from_record(WarpedModel, content)
    stations, scaling, baseline = model.stations, model.normalisation, model.baseline
    count, periods, covariates = len(stations), len(stations.periods), len(stations.covariate_names)
    require(periods > 0 and 1 < count <= MOST_STATIONS)
    checked_array(stations.xy, (count, 2))
    checked_array(stations.values, (periods, count), finite=False)
    checked_array(stations.covariates, (count, covariates))
    checked_array(scaling.origin, (2,))
    checked_array(scaling.covariate_centres, (covariates,))
    require_positive(
        scaling.size, baseline.unit, *checked_array(scaling.covariate_spreads, (covariates,))
    )
    checked_array(baseline.levels, (periods,))
    require(checked_array(model.period_scales, (periods,)).min() >= 0)
    require(0 <= baseline.spread_share <= 1 and 0 <= model.scale.offset < np.inf)
    _check_field(model.field, periods, count, covariates + 1)
    for station_map in (baseline.mean, baseline.log_spread):
        if station_map is not None:
            require_positive(station_map.unit, abs(station_map.centre) + 1)
            _check_field(station_map.field, 1, count, covariates + 1)
            checked_array(station_map.field.values, (1, count))
    checked_array(model.blunders, (None, 2), "i")
    require(((model.blunders >= 0) & (model.blunders < (periods, count))).all())
    validation = model.validation
    require(0 <= validation.chosen < len(validation.names) == len(validation.scores))
    checked_array(validation.station_rmse, (count,), finite=False)
    checked_array(validation.standardised, (None,))
    return model


def _check_field(field: Field, rows: int, stations: int, terms: int) -> None:
    checked_array(field.xy, (stations, 2))
    checked_array(field.terms, (stations, terms))
    require(not np.isinf(checked_array(field.values, (rows, stations), finite=False)).any())
    require(checked_array(field.extra_noise, (stations,)).min() >= 0)
    covariance = field.covariance
    require_positive(covariance.sill, covariance.range, covariance.nugget)
    require_positive(
        covariance.power, 2 - covariance.power, *checked_array(covariance.trend, (terms,))
    )
    _check_warp(covariance.warp)


def _check_warp(warp: Warp) -> None:
    if isinstance(warp, SplineWarp):
        lattice = warp.lattice
        require(2 <= lattice.count <= MOST_KNOTS)
        require_positive(*(checked_array(lattice.high, (2,)) - checked_array(lattice.low, (2,))))
        checked_array(warp.shifts, (lattice.count**2, 2))
        checked_array(warp.stretch, (2, 2))
    else:
        checked_array(warp.weights, checked_array(warp.centres, (None, 2)).shape)
        checked_array(warp.affine, (3, 2))
