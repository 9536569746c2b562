"""Warps from dispersions and multidimensional scaling.

The loop is that of Dias, Ludwig and Sampson (2022), sections 3.1 and 3.4: place the stations so
that their distances match their dispersions, smooth that into a map, fit the covariance through
the map, and turn the dispersions into distances anew.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq
from scipy.spatial.distance import pdist, squareform

from ..arrays import Floats
from ..errors import InputError
from ..gp.kernels import squared_distances, thin_plate
from ..gp.linalg import inverse_cholesky
from ..work import Work
from .covariance import Covariance
from .folding import barrier, minimise_unfolded
from .likelihood import Freedom, Sample, fit_covariance, misfit
from .warps import Lattice, SplineWarp, ThinPlateWarp, Warp, aligned

Smoother = Callable[[Floats], Warp]

_ROUNDS = 15
_SCALING_STEPS = 30
_RANK_GROUPS = 200
_BARRIERS = (3e-4, 3e-5, 3e-6)  # lowered in turn, so that the search stays among unfolded maps
_WALL = 0.03
_SETTLED = 1e-3  # of the network's size
_WEAKEST_CORRELATION = 0.2


def dispersions(scatter: Floats) -> Floats:
    """d² = s_ii + s_jj - 2 s_ij of each pair, in the order of `pdist`."""
    own = scatter.diagonal()
    return np.maximum(squareform(own[:, None] + own - 2 * scatter, checks=False), 0)


def fit_by_scaling(
    sample: Sample, start: Covariance, smoother: Smoother, trend: bool, work: Work
) -> Covariance:
    """The likeliest covariance that the loop meets before its map settles."""
    squared = dispersions(sample.scatter)
    places = nonmetric_scaling(squared, sample.xy, work)
    exponential = Freedom(trend=trend, power=False)
    covariance, smoothed, met = replace(start, power=1.0), sample.xy, []
    for done in range(_ROUNDS):
        warp = smoother(aligned(places, sample.xy)(places))
        step = work.step(done, _ROUNDS)
        covariance = fit_covariance(sample, replace(covariance, warp=warp), exponential, step)
        met.append(covariance)
        previous, smoothed = smoothed, warp(sample.xy)
        if np.sqrt(np.mean((smoothed - previous) ** 2)) < _SETTLED:
            break
        places = _metric_scaling(squared, sample.terms, covariance, smoothed, step)
    return min(met, key=lambda covariance: misfit(sample, covariance))


def nonmetric_scaling(dissimilarity: Floats, start: Floats, work: Work) -> Floats:
    """Kruskal's (1964) configuration, whose distances best follow the dissimilarities' order."""
    ranks = np.argsort(np.argsort(dissimilarity, kind="stable"))
    group = ranks * min(_RANK_GROUPS, len(ranks)) // len(ranks)
    counts, places, size = np.bincount(group), start, np.linalg.norm(pdist(start))
    for _ in range(_SCALING_STEPS):
        work.advance(0)
        distance = pdist(places)
        target = isotonic(np.bincount(group, distance) / counts, counts)[group]
        places = _pull(places, target * size / np.linalg.norm(target), distance) / len(places)
    return places


def isotonic(values: Floats, weights: Floats) -> Floats:
    """The rising sequence nearest to `values`: max over j ≤ i of min over k ≥ i of mean(j … k)."""
    sums, totals = np.r_[0, np.cumsum(values * weights)], np.r_[0, np.cumsum(weights)]
    spans = totals[1:] - totals[:-1, None]
    means = (sums[1:] - sums[:-1, None]) / np.where(spans > 0, spans, 1)
    least = np.minimum.accumulate(means[:, ::-1], axis=1)[:, ::-1]
    return np.where(spans > 0, least, -np.inf).max(axis=0)


def _pull(places: Floats, weighted_target: Floats, distance: Floats) -> Floats:
    """B(Y) Y of the Guttman transform, each of whose steps lowers the stress."""
    ratio = squareform(weighted_target / np.maximum(distance, 1e-12))
    return ratio.sum(axis=1)[:, None] * places - ratio @ places


def _metric_scaling(
    squared: Floats, terms: Floats, covariance: Covariance, places: Floats, work: Work
) -> Floats:
    """Places whose distances are the variogram's inverse of the dispersions.

    Near the sill a dispersion says little about distance, so distances are capped and pairs are
    weighted by the fourth power of their correlation.
    """
    of_signal = squared - pdist(terms * np.sqrt(covariance.trend), "sqeuclidean")
    correlation = 1 - (of_signal / 2 - covariance.nugget) / covariance.sill
    target = covariance.distance_at(np.clip(correlation, _WEAKEST_CORRELATION, 1 - 1e-9))
    weight = (covariance.at_distance(pdist(places)) / covariance.sill) ** 4 + 1e-6
    matrix = -squareform(weight)
    inverse = np.linalg.inv(matrix - np.diag(matrix.sum(axis=1)) + 1 / len(places))
    for _ in range(_SCALING_STEPS):
        work.advance(0)
        places = inverse @ _pull(places, weight * target, pdist(places))
    return places


def spline_smoother(xy: Floats, lattice: Lattice) -> Smoother:
    """Least squares over the B-spline maps that do not fold (section 4)."""
    basis, knots = lattice.basis(xy).toarray(), lattice.count**2
    design = np.column_stack([np.ones(len(xy)), xy])
    # Knots with no station near them follow their neighbours.
    along = np.diff(np.eye(lattice.count), axis=0)
    edges = np.vstack(
        [np.kron(along, np.eye(lattice.count)), np.kron(np.eye(lattice.count), along)]
    )
    stiffness = 0.01 * edges.T @ edges
    normal = basis.T @ basis + stiffness
    scale = inverse_cholesky(normal).T

    def smooth(places: Floats) -> Warp:
        affine = np.linalg.lstsq(design, places, rcond=None)[0]
        stretch = affine[1:]
        if np.linalg.det(stretch) < 0.01:
            stretch = np.eye(2)
        pull = basis.T @ ((places - affine[0]) @ np.linalg.inv(stretch) - xy)
        metric = stretch @ stretch.T

        def objective(weight: float, step: Floats) -> tuple[float, Floats, bool]:
            shifts = scale @ step.reshape(-1, 2)
            wall, by_wall, unfolded = barrier(lattice, shifts, _WALL)
            value = np.vdot(shifts @ metric, normal @ shifts / 2 - pull) + weight * wall
            gradient = (normal @ shifts - pull) @ metric + weight * by_wall
            return float(value), (scale.T @ gradient).ravel(), unfolded

        step = np.zeros(2 * knots)
        for weight in _BARRIERS:
            step = minimise_unfolded(partial(objective, weight * len(xy) / knots), step, 25, 1e-3)
        return SplineWarp(lattice, scale @ step.reshape(-1, 2), stretch)

    return smooth


def thin_plate_smoother(xy: Floats, degrees_of_freedom: float) -> Smoother:
    """The smoothing spline (section 3.2) whose hat matrix has this trace, or as near as can be."""
    design = np.column_stack([np.ones(len(xy)), xy])
    spans, sizes, _ = np.linalg.svd(design)
    if sizes[-1] < 1e-6 * sizes[0]:
        raise InputError(
            "The stations lie on one line, where a thin-plate spline is not defined. "
            "Choose the automatic warp."
        )
    kernel, bends = thin_plate(squared_distances(xy, xy)), spans[:, 3:]
    energies, modes = np.linalg.eigh(bends.T @ kernel @ bends)
    energies, modes = np.maximum(energies, 1e-12), bends @ modes
    wanted = float(np.clip(degrees_of_freedom - 3, 0.01, 0.9 * len(energies)))
    smoothing = np.exp(
        brentq(lambda x: np.sum(energies / (energies + np.exp(x))) - wanted, -40, 40)
    )

    def smooth(places: Floats) -> Warp:
        weights = modes @ (modes.T @ places / (energies + smoothing)[:, None])
        return ThinPlateWarp(
            xy, weights, np.linalg.lstsq(design, places - kernel @ weights, rcond=None)[0]
        )

    return smooth
