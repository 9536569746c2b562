"""Warning of control points that a fitted model contradicts, misses or folds over at."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..work import Work
from .control import ControlPoints
from .model import DistortionModel
from .network import RESOLUTION, Trust


def warn_of_faults(model: DistortionModel, trust: Trust, work: Work) -> None:
    points, outliers = model.control_points, model.outliers
    if outliers.any():
        worst_first = np.argsort(-model.w, kind="stable")[: outliers.sum()]
        settings = model.settings
        treated = "They keep their full weight: exclude those that are wrong."
        if settings.down_weight_blunders and not settings.exact:
            which = "Only gross errors among them" if trust.groups else "They"
            treated = f"{which} have less weight in the model."
        work.warn(
            f"{outliers.sum():,} of {len(points):,} control points disagree with their "
            f"neighbours: {points.named(worst_first)}. {treated}"
        )
        suspects = points.take(outliers)
        source, target, lengths = suspects.source, suspects.target, model.left_out.lengths[outliers]
        swapped = np.zeros(len(suspects), dtype=bool)
        for old, new in ((source[:, ::-1], target), (source, target[:, ::-1])):
            swapped |= model.errors_at(ControlPoints(old, new)).lengths < lengths / 1000
        if swapped.any():
            work.warn(f"East and north seem swapped in these points: {suspects.named(swapped)}.")
    if model.settings.exact:
        missed = np.hypot(*model.decomposition.noise.T)
        if missed.max() > 10 * RESOLUTION:
            work.warn(
                f"The model misses these points by up to {missed.max():.2g} {model.settings.unit}, "
                f"as others lie too close: {points.named(missed > 10 * RESOLUTION)}."
            )
    plane = model.source_chart.to_plane(points.source)
    distance, nearest = (column[:, 1] for column in cKDTree(plane).query(plane, k=2))
    signal = model.decomposition.signal
    step = np.hypot(*(signal - signal[nearest]).T)
    folded = step > 0.05 * distance * math.sqrt(abs(np.linalg.det(model.trend.matrix)))
    steep, towards = points.source[folded], (points.source[nearest] - points.source)[folded]
    folded[folded] = model.folds(steep + 0.5 * towards) | model.folds(steep + 0.1 * towards)
    if folded.any():
        work.warn(
            f"The model folds over near these points, and has no inverse there: "
            f"{points.named(folded)}. Check their coordinates."
        )
