"""A fitted deformation model in a surveyor's words."""

from __future__ import annotations

import numpy as np

from ..wording import length
from .clustered.model import ClusteredCorrelograms
from .collocation import Collocation
from .model import DeformationModel


def direction_name(model: DeformationModel) -> str:
    if model.shape is not None:
        return "along the surface normal"
    return "along the normal of the wall's plane" if model.frame.is_wall else "vertically"


def describe(model: DeformationModel, unit: str) -> list[str]:
    low, high = (length(float(end), unit) for end in (model.noise.min(), model.noise.max()))
    sentences = [
        f"{len(model.field.epochs):,} points in {len(model.times)} epochs. Deformation is measured "
        f"{direction_name(model)}.",
        f"A point's noise is {low if low == high else f'{low} to {high}'} (standard deviation).",
    ]
    field = model.field
    sentences += _collocation(field, unit) if isinstance(field, Collocation) else _clustered(field)
    if count := np.count_nonzero(field.blunders):
        kept = isinstance(field, Collocation) and field.rough and not field.down_weight_blunders
        fate = "count only where the change is rough" if kept else "are left out"
        sentences.append(f"{count:,} single points contradict their neighbours, and {fate}.")
    return sentences


def _collocation(field: Collocation, unit: str) -> list[str]:
    if field.smooth is None:
        return ["The change is rough, so it is collocated from the nearest points everywhere."]
    spacing = length(field.smooth.lattice.spacing, unit)
    sentences = [f"The motion is smooth, and is pooled on knots {spacing} apart."]
    if field.rough is not None:
        sentences.append(
            f"Around {100 * field.is_rough.mean():.2g} % of the points the change is rougher than "
            "that, and is collocated from the nearest points."
        )
    return sentences


def _clustered(field: ClusteredCorrelograms) -> list[str]:
    across, along = field.trend.control.shape
    sentences = [f"The trend is a cubic B-spline surface of {across} by {along} control points."]
    if not field.signals:
        return [*sentences, "No epoch has a distorted region."]
    counts = ", ".join(str(len(signal.clusters.sd)) for signal in field.signals)
    sentences.append(f"{len(field.signals)} epochs have distorted regions, of {counts} clusters.")
    if not all(signal.homogeneous for signal in field.signals):
        sentences.append("In some epochs no number of clusters made the residuals homogeneous.")
    if not field.correlations.positive_definite:
        sentences.append(
            "The correlograms' own functions failed the test of positive definiteness, so one "
            "shape was fitted to them all."
        )
    return sentences
