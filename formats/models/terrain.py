"""A terrain model: its points, its parameters, and what the pass over the points found."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.gp.kernels import Matern
from ...core.terrain.model import TerrainModel
from ...core.terrain.parameters import TerrainParameters
from .checks import checked_array
from .records import from_record, to_record

MODEL = TerrainModel
VERSION = 1


def encode(model: TerrainModel) -> dict[str, Any]:
    return to_record(model)


def decode(content: dict[str, Any], version: int) -> TerrainModel:
    model = from_record(TerrainModel, content)
    _check_parameters(model.parameters)
    offsets = model.points.xy - model.parameters.origin
    if len(offsets) < 4 or not np.ptp(offsets, axis=0).any() or np.abs(offsets).max() > 1e15:
        raise ValueError("the points are missing or out of range")
    residuals, found = model.accuracy.residuals, model.inspection
    rows = checked_array(residuals.rows, (None,), "i", below=len(model.points))
    for values in (residuals.residual, residuals.variance):
        checked_array(values, rows.shape)
    places = checked_array(found.blunders.places, (None,), "i", below=len(model.points))
    for values in (found.blunders.residual, found.blunders.score, found.blunders.doubt):
        checked_array(values, places.shape)
    if found.adaptation is not None:
        count = max(len(checked_array(found.adaptation.sites, (None, 2))), 1)
        checked_array(found.adaptation.gradient, (count, 4))
        checked_array(found.adaptation.information, (count, 4, 4))
        checked_array(found.adaptation.spread, (4,))
    return model


def _check_parameters(parameters: TerrainParameters) -> None:
    covariance, scaling = parameters.covariance, parameters.scaling
    with np.errstate(all="ignore"):
        logarithms = [*covariance.parameters, np.log(parameters.spacing)]
        if scaling is not None:
            logarithms += [np.log(scaling.overall), np.log1p(scaling.prior_weight)]
    others = [*parameters.origin, *parameters.tilt, parameters.typical_noise]
    scales = covariance.kernel.scales if isinstance(covariance.kernel, Matern) else None
    if not (
        np.all(np.abs(logarithms) < 100)
        and np.abs(others).max() < 1e15
        and parameters.typical_noise >= 0
        and 96 <= parameters.neighbourhood <= 1024
        and (parameters.spread is None or len(parameters.spread) == 4)
        and (scales is None or (1 <= len(scales) <= 4 and all(s.smoothness > 0 for s in scales)))
    ):
        raise ValueError("a parameter is out of range")
