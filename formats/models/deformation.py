"""A deformation model in a model file: its points, and all that was fitted to them."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.deformation.clustered.model import ClusteredCorrelograms
from ...core.deformation.collocation import Collocation
from ...core.deformation.covariance import LocalCovariance
from ...core.deformation.model import DeformationModel
from ...core.deformation.preparation import MOST_EPOCHS
from ...core.deformation.splines import SplineSurface
from .checks import checked_array, require
from .records import from_record, to_record

MODEL = DeformationModel
VERSION = 1


def encode(model: DeformationModel) -> dict[str, Any]:
    return to_record(model)


def decode(content: dict[str, Any], version: int) -> DeformationModel:
    model = from_record(DeformationModel, content)
    epochs, size = model.field.epochs, len(model.field.epochs)
    checked_array(model.frame.origin, (3,))
    axes = checked_array(model.frame.axes, (3, 3))
    require(np.allclose(axes @ axes.T, np.eye(3)))
    require(1 < len(checked_array(epochs.times, (None,))) <= MOST_EPOCHS, np.diff(epochs.times) > 0)
    checked_array(epochs.xy, (size, 2))
    checked_array(epochs.z, (size,))
    checked_array(epochs.epoch, (size,), "i", below=epochs.count)
    require(checked_array(epochs.known_variance, (size,)) >= 0)
    require(np.bincount(epochs.epoch, minlength=epochs.count) > 0)
    checked_array(model.field.blunders, (size,), "b")
    if model.shape is not None:
        _check_spline(model.shape)
    if isinstance(model.field, Collocation):
        _check_collocation(model.field)
    else:
        _check_clustered(model.field)
    return model


def _check_spline(spline: SplineSurface) -> None:
    checked_array(spline.corner, (2,))
    require(checked_array(spline.size, (2,)) > 0)
    require(min(checked_array(spline.control, (None, None)).shape) >= 4)


def _check_covariance(covariance: LocalCovariance, count: int) -> None:
    require(checked_array(covariance.noise, (count,)) > 0)
    np.linalg.cholesky(checked_array(covariance.persistence, (count, count)))
    for field in (covariance.relief, covariance.motion):
        require(0 <= field.variance < np.inf, field.length > 0, 0 <= field.smoothness <= 1)


def _check_collocation(field: Collocation) -> None:
    blocks, count = field.blocks, field.epochs.count
    starts = checked_array(blocks.starts, (len(blocks) + 1,), "i")
    require(starts[0] == 0, starts[-1] == len(field.epochs), np.diff(starts) > 0)
    require(blocks.slots <= 1000, 0 < field.walk_share <= 1)
    checked_array(blocks.centres, (len(blocks), 2))
    require(checked_array(blocks.half_sizes, (len(blocks), 2)) > 0)
    checked_array(field.is_rough, (len(blocks),), "b")
    _check_covariance(field.relief, count)
    if field.smooth is None:
        require(field.is_rough)
    else:
        lattice = field.smooth.lattice
        nodes = len(checked_array(lattice.keys, (None,), "i"))
        checked_array(lattice.corner, (2,))
        require(nodes > 0, lattice.spacing > 0)
        checked_array(field.smooth.control, (nodes, count - 1))
        checked_array(field.smooth.covariance, (nodes * (count - 1),) * 2)
    if field.rough is None:
        require(~field.is_rough)
    else:
        _check_covariance(field.rough.covariance, count)
        checked_array(field.rough.scales, (len(blocks), count + 2))


def _check_clustered(field: ClusteredCorrelograms) -> None:
    correlations, count = field.correlations, field.epochs.count
    _check_spline(field.trend)
    require(checked_array(field.noise, (count,)) > 0)
    checked_array(field.distorted, (len(field.epochs),), "b")
    checked_array(correlations.metric, (2, 2))
    require(correlations.axes in ((2,), (0, 2), (1, 2), (0, 1, 2)))
    series = len(field.signals) * len(correlations.axes)
    require(
        len(correlations.functions) == len(correlations.correlograms) == series * (series + 1) / 2
    )
    for function in correlations.functions:
        require(0 <= function.kind <= 2, function.length > 0, abs(function.at_zero) <= 1)
    require(sum(len(signal.xy) for signal in field.signals) <= 5000)
    for signal in field.signals:
        require(0 < signal.epoch < count, signal.clusters.radius > 0)
        checked_array(signal.residuals, (len(checked_array(signal.xy, (None, 2))), 3))
        clusters = len(checked_array(signal.clusters.centres, (None, 2)))
        require(clusters > 0, checked_array(signal.clusters.sd, (clusters, 3)) > 0)
        require(checked_array(signal.size, (3,)) > 0, checked_array(signal.noise, (3,)) > 0)
