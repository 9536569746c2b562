"""Control points made ready for fitting: distinct, in a canonical order, and less a first trend."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..wording import listed
from ..work import Work
from .control import ControlPoints
from .outline import network_spacing
from .settings import DistortionSettings, TrendKind
from .trend import Trend

FEWEST_POINTS = 5
MOST_POINTS = 200_000
RESOLUTION = 1e-6  # of the unit of length: differences below this are rounding


@dataclass(frozen=True, eq=False)
class Trust:
    """What is known of the control points from other evidence, such as repeated measurements.

    Those that are `confirmed` are never taken for blunders. With `groups`, neither are neighbours
    that depart from the rest alike, and only gross errors lose weight. With `sigma`, the stated
    standard deviations are all the noise there is.
    """

    confirmed: Flags | None = None
    groups: bool = False
    sigma: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """Distinct `source` places in the plane, with their mean `target` and its `stated` variance.

    `place_of` gives each control point's row here. `gross` marks the points that disagree with
    their neighbours so plainly that no estimate of the signal is needed to tell. The `trusted`
    ones are never called outliers, and the `spared` ones keep their weight.
    """

    source: Floats
    target: Floats
    stated: Floats
    place_of: Integers
    trend: Trend
    gross: Flags
    trusted: Flags
    spared: Flags
    spacing: float
    only_stated_noise: bool

    @property
    def places(self) -> Floats:
        return self.source - self.trend.centre

    @property
    def residual(self) -> Floats:
        return self.target - self.trend.forward(self.source)


def network_of(
    points: ControlPoints, settings: DistortionSettings, trust: Trust, work: Work
) -> Network:
    """From control points in the plane. Says what is odd about them, or why they will not do."""
    kind = settings.trend
    source, target, stated, place_of = _merged(points, work)
    if len(source) < FEWEST_POINTS:
        raise InputError(
            f"Telling signal from noise needs at least {FEWEST_POINTS} control points at "
            f"different places, but there are {len(source)}. Add points, or widen the area."
        )
    if len(np.unique(target, axis=0)) <= len(target) // 2:
        raise InputError(
            "Most control points have the same target as another. Check the target coordinates, "
            "and that missing ones are empty rather than 0."
        )
    residual = _robust_residual(source, target)
    _check_handedness(source, target, residual, kind, work)
    gross, seconded = _gross_errors(source, residual)
    trusted = seconded & trust.groups
    if trust.confirmed is not None:
        trusted[place_of[trust.confirmed]] = True
    gross &= ~trusted
    spared = ~gross if trust.groups else trusted
    good_source, good_target = source[~gross], target[~gross]
    centre = good_source.mean(axis=0)
    if kind is TrendKind.AFFINE and min(_breadth(good_source), _breadth(good_target)) < 1e-4:
        raise InputError(
            "The control points lie on one line, which does not fix an affine trend. Choose the "
            "similarity trend, or add points beside the line."
        )
    shifts = good_target - good_source
    offset = float(np.hypot(*shifts.mean(axis=0)))
    if kind is TrendKind.NONE and offset > 100 * max(shifts.std(axis=0).max(), RESOLUTION):
        work.warn(
            f"The frames are {offset:,.3f} apart, far more than a signal can carry. "
            "A translation is used as the trend."
        )
        kind = TrendKind.TRANSLATION
    trend = Trend.through(kind, centre, good_source, good_target)
    spacing = network_spacing(good_source)
    return Network(
        source, target, stated, place_of, trend, gross, trusted, spared, spacing, trust.sigma
    )


def _merged(points: ControlPoints, work: Work) -> tuple[Floats, Floats, Floats, Integers]:
    """Repeats become one mean, since copies of a row would pass for a signal without noise."""
    if len(points) > MOST_POINTS:
        raise InputError(
            f"There are {len(points):,} control points, and the limit is {MOST_POINTS:,}. "
            "Fit one area at a time."
        )
    twice = [name for name, count in Counter(points.ids).items() if count > 1]
    if twice:
        work.warn(f"These ids stand more than once, and all their rows are used: {listed(twice)}.")
    source, first, place_of = np.unique(
        points.source, axis=0, return_index=True, return_inverse=True
    )
    place_of = place_of.reshape(-1)
    variance = _stated_variance(points, work)
    weight = 1 / np.maximum(variance, RESOLUTION**2)
    weight /= np.bincount(place_of, weight)[place_of]
    apart = points.target - points.target[first][place_of]
    target = points.target[first] + np.column_stack(
        [np.bincount(place_of, weight * component) for component in apart.T]
    )
    if len(source) < len(points):
        work.info(
            f"{len(points) - len(source):,} control points repeat the place of another, and are "
            "averaged with it as repeated measurements."
        )
        torn = np.isin(place_of, place_of[np.hypot(*apart.T) > RESOLUTION])
        if torn.any():
            work.warn(f"One source has different targets in these points: {points.named(torn)}.")
    return source, target, np.bincount(place_of, weight * weight * variance), place_of


def _stated_variance(points: ControlPoints, work: Work) -> Floats:
    if points.sigma is None or np.isnan(points.sigma).all():
        return np.zeros(len(points))
    missing = np.isnan(points.sigma)
    if missing.any():
        work.info(f"{missing.sum():,} points have no standard deviation, and get the median one.")
    return np.where(missing, np.nanmedian(points.sigma), points.sigma) ** 2


def _breadth(xy: Floats) -> float:
    long, short = np.linalg.svd(xy - xy.mean(axis=0), compute_uv=False)
    return float(short / max(long, RESOLUTION))


def _robust_residual(source: Floats, target: Floats) -> Floats:
    """From a similarity of medians, which a mistyped coordinate in either frame cannot turn."""
    old, new = source @ (1, 1j), target @ (1, 1j)
    steps = {max(len(old) * k // 7, 1) for k in (1, 2, 3)}
    ratios = np.concatenate([(new - np.roll(new, k)) / (old - np.roll(old, k)) for k in steps])
    rest = new - complex(np.median(ratios.real), np.median(ratios.imag)) * (old - old[0])
    residual = np.column_stack([rest.real, rest.imag])
    return residual - np.median(residual, axis=0)


def _check_handedness(
    source: Floats, target: Floats, residual: Floats, kind: TrendKind, work: Work
) -> None:
    mirrored = _robust_residual(source, target[:, ::-1])
    straight_misfit, mirrored_misfit = (np.median(np.hypot(*r.T)) for r in (residual, mirrored))
    size = np.median(np.hypot(*(target - np.median(target, axis=0)).T))
    if straight_misfit <= max(5 * mirrored_misfit, 0.02 * size):
        return
    problem = "The target frame is a mirror image of the source: east and north seem swapped."
    if kind is not TrendKind.AFFINE:
        raise InputError(
            f"{problem} Exchange the two target fields (Swiss surveyors call east Y and north X), "
            "or choose the affine trend if the mirroring is meant."
        )
    work.warn(f"{problem} The affine trend takes that up.")
    residual[...] = mirrored


def _gross_errors(source: Floats, residual: Floats) -> tuple[Flags, Flags]:
    """The points far from their neighbours' median, and those that a neighbour seconds."""
    count = len(source)
    distance, neighbours = cKDTree(source).query(source, k=min(8, count))
    around = residual[neighbours[:, 1:]]
    middle = np.median(around, axis=1)
    misfit = np.hypot(*(residual - middle).T)
    spread = np.median(np.linalg.norm(around - middle[:, None], axis=2), axis=1)
    seconded = np.linalg.norm(around - residual[:, None], axis=2).min(axis=1) < 0.7 * misfit
    # A lone point may well differ more from its neighbours, and so may one where they differ.
    reach = distance[:, 1:].mean(axis=1)
    usual = max(float(np.median(misfit)), RESOLUTION) * np.clip(reach / np.median(reach), 1, 5)
    excess = misfit / np.maximum(usual, spread)
    ceiling = np.sort(excess)[-1 - math.ceil(count / 8)]
    return excess > max(10, ceiling), seconded & (misfit > 3 * usual)
