"""A distortion model in a model file. It is stored solved, so its coordinates never change."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.frames.bases import Basis
from ...core.frames.model import DistortionModel
from ...core.frames.signal import Signal
from .checks import checked_array, require_positive
from .records import from_record, to_record

MODEL = DistortionModel
VERSION = 1


def encode(model: DistortionModel) -> dict[str, Any]:
    record = to_record(model)
    record["control_points"]["ids"] = np.array(model.control_points.ids)
    return record


def decode(content: dict[str, Any], version: int) -> DistortionModel:
    ids = checked_array(content["control_points"]["ids"], (None,), kind="U").tolist()
    points = {**content["control_points"], "ids": ids}
    model = from_record(DistortionModel, {**content, "control_points": points})
    count, free = len(model.control_points), len(model.trend.generators)
    calibration, trend = model.calibration, model.trend
    shapes: list[tuple[Any, tuple[int | None, ...]]] = [
        (trend.centre, (2,)),
        (trend.shift, (2,)),
        (trend.matrix, (2, 2)),
        (trend.covariance, (free, free)),
        (model.signal.generators, (free, 2, 3)),
        (model.left_out.vectors, (count, 2)),
        (model.left_out.sd, (count,)),
        (model.w, (count,)),
        (model.outline, (None, 2)),
        (calibration.places, (None, 2)),
        (calibration.ratio, (len(calibration.places),)),
        (calibration.regional, (len(calibration.places),)),
    ]
    for array, shape in shapes:
        checked_array(array, shape)
    checked_array(model.outliers, (count,), kind="b")
    _check_signal(model.signal)
    if not np.allclose(model.signal.generators, trend.generators):
        raise ValueError("the signal belongs to another trend")
    _check_basis(model.smooth_basis)
    factors = model.source_chart.factor, model.target_chart.factor, calibration.factor
    require_positive(model.spacing, model.noise, abs(np.linalg.det(trend.matrix)), *factors)
    require_positive(len(model.outline) - 2, len(calibration.places) - 1)
    corner = model.outline[:1]
    with np.errstate(all="ignore"):  # a trial finds what no check of one number does
        for part in (model, model.smooth()):
            checked_array(part.forward(corner), (1, 2))
            checked_array(part.covariance(corner), (1, 2, 2))
            checked_array(part.derivative(corner), (1,))
    return model


def _check_signal(signal: Signal) -> None:
    count = len(checked_array(signal.places, (None, 2)))
    if checked_array(signal.noise_variance, (count,)).min() < 0:
        raise ValueError("a variance is negative")
    _check_basis(signal.basis)
    for patch in signal.patches:
        size = len(checked_array(patch.rows, (None,), kind="i", below=count))
        checked_array(patch.weights, (size, 2))
        checked_array(patch.correction, (2, 3))
        require_positive(size)
    cuts = checked_array(signal.partition.cuts, (len(signal.patches) - 1, 3))
    children = checked_array(signal.partition.children, (len(cuts), 2), kind="i")
    every_node = [*range(-len(signal.patches), 0), *range(1, len(cuts))] if len(cuts) else []
    if sorted(children.ravel().tolist()) != every_node or not np.isin(cuts[:, 0], (0, 1)).all():
        raise ValueError("the patches do not form a tree")
    require_positive(*cuts[:, 2])


def _check_basis(basis: Basis) -> None:
    require_positive(len(basis.terms))
    for term in basis.terms:
        require_positive(term.variance, term.width)
        if getattr(term, "degree", 1) not in (1, 2, 3) or not getattr(term, "smoothness", 1) > 0:
            raise ValueError("a basis function is unknown")
