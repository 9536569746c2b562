"""A warp made visible: its grid, its ellipses of correlation, and dispersion against distance."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import pdist, squareform

from ..arrays import Floats
from .model import WarpedModel
from .warps import Lattice, aligned, jacobians

_LINES = 21
_ELLIPSES = 12  # along the longer side
_MOST_PLOTTED_STATIONS = 300


@dataclass(frozen=True, eq=False)
class WarpedGrid:
    """A square grid over the stations, warped: `lines` of vertices, and whether each `folds`."""

    lines: list[Floats]
    folds: list[bool]


@dataclass(frozen=True, eq=False)
class Ellipses:
    """About each of `centres`, the ring at which the local correlation is `correlation`.

    `major` and `minor` are the distances at which it would fall to a half along the axes, and
    `azimuth` is the major axis in degrees clockwise from north.
    """

    centres: Floats
    rings: Floats
    correlation: float
    major: Floats
    minor: Floats
    azimuth: Floats


@dataclass(frozen=True, eq=False)
class Dispersions:
    """For pairs of stations, the mean squared difference of their anomalies, and their distance."""

    dispersion: Floats
    distance: Floats
    warped_distance: Floats


def warped_places(model: WarpedModel, xy: Floats) -> Floats:
    """Where the warp takes places, laid back on the map, since its own position means nothing."""
    warp = model.field.covariance.warp
    lay = aligned(warp(model.field.xy), model.stations.xy)
    return lay(warp(model.normalisation.places(xy)))


def warped_grid(model: WarpedModel) -> WarpedGrid:
    box = Lattice.around(model.stations.xy, 2)
    counts = np.rint((_LINES - 1) * box.step / box.step.max()).astype(int) + 1
    lines = []
    for axis in (0, 1):
        for position in np.linspace(box.low[axis], box.high[axis], counts[axis]):
            line = np.linspace(box.low, box.high, 5 * _LINES)
            line[:, axis] = position
            lines.append(line)
    warp, places = model.field.covariance.warp, model.normalisation.places
    folds = warp.smallest_jacobian() <= 0
    return WarpedGrid(
        [warped_places(model, line) for line in lines],
        [bool(folds and np.linalg.det(jacobians(warp, places(line))).min() <= 0) for line in lines],
    )


def ellipses(model: WarpedModel) -> Ellipses:
    """On a lattice near the stations, at a correlation that keeps most from overlapping."""
    xy, covariance, size = model.stations.xy, model.field.covariance, model.normalisation.size
    step, tree = size / _ELLIPSES, cKDTree(xy)
    counts = np.maximum(np.rint(np.ptp(xy, axis=0) / step), 1).astype(int)
    cells = np.indices(counts).reshape(2, -1).T - (counts - 1) / 2
    centres = model.normalisation.origin + step * cells
    centres = centres[tree.query(centres)[0] <= max(step, np.median(tree.query(xy, [2])[0]))]
    local = jacobians(covariance.warp, model.normalisation.places(centres), 0.5 / _ELLIPSES)
    _, stretches, directions = np.linalg.svd(local)
    reach = size / np.maximum(stretches, 1e-6)  # map distance for each warped one; minor, major
    radius = 0.47 * step / np.quantile(reach[:, 1], 0.85)
    angle = np.linspace(0, 2 * np.pi, 49)
    circle = np.column_stack([np.cos(angle), np.sin(angle)])
    circle[-1] = circle[0]
    half = covariance.distance_at(0.5) * reach
    return Ellipses(
        centres,
        centres[:, None] + radius * (circle * reach[:, None]) @ directions,
        float(covariance.at_distance(radius) / covariance.sill),
        half[:, 1],
        half[:, 0],
        np.degrees(np.arctan2(*directions[:, 1].T)) % 180,
    )


def pair_dispersions(model: WarpedModel) -> Dispersions:
    """Of the pairs that share at least half as many periods as is usual; gross errors left out."""
    values = model.field.values.copy()
    values[tuple(model.blunders.T)] = np.nan
    keep = np.s_[:: -(-len(model.stations) // _MOST_PLOTTED_STATIONS)]
    xy, values = model.stations.xy[keep], values[:, keep]
    seen, filled = np.isfinite(values).astype(float), np.nan_to_num(values)
    own = (filled**2).T @ seen
    shared = squareform(seen.T @ seen, checks=False)
    sums = squareform(own + own.T - 2 * filled.T @ filled, checks=False)
    usable = shared >= max(np.median(shared) / 2, 1)
    return Dispersions(
        model.baseline.unit**2 * sums[usable] / shared[usable],
        pdist(xy)[usable],
        pdist(warped_places(model, xy))[usable],
    )
