"""Fitting the method of Harmening and Neuner (2020): sections 4.4 to 4.7."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from ...arrays import Flags, Floats
from ...gp.linalg import is_positive_definite
from ...gp.scores import MEDIAN_ABSOLUTE_NORMAL
from ...work import Work
from ..blocks import cut_into_blocks
from ..correlogram import CorrelationFunction, Correlogram, Pairs, fit_function
from ..epochs import Epochs
from ..splines import SplineSurface, fit_trend
from .distorted import fewest_clusters, find_distorted, residual_vectors
from .model import ClusteredCorrelograms, Correlations, Signal

_MOST_SIGNAL_POINTS = 900  # the collocation is dense, in three coordinates
_LEAST_DISTORTED = 20
_ANGLES = np.radians([0, 45, 90, 135])
_CROSS_SHRINKAGE = 0.97


def fit_clustered_correlograms(epochs: Epochs, seed: int, work: Work) -> ClusteredCorrelograms:
    first = np.flatnonzero(epochs.epoch == 0)
    blunders, distorted = np.zeros((2, len(epochs)), dtype=bool)
    trend, blunders[first] = _robust_trend(epochs.xy[first], epochs.z[first])
    residuals = residual_vectors(trend, epochs.xy, epochs.z, work.part(0.1, 0.3))
    first = first[~blunders[first]]
    spare = max(len(first) - trend.control.size, len(first) / 4)
    least = 1e-9 * trend.size.max()
    sd = np.maximum(np.sqrt((residuals[first] ** 2).sum(axis=0) / spare), least)  # (48)
    # On a nearly level trend, x and y have no residuals to speak of.
    axes = tuple(
        axis for axis in range(3) if sd[axis] > 0.05 * sd[2] and sd[axis] > least or axis == 2
    )

    regions = {}
    for epoch in range(1, epochs.count):
        part = work.part(0.3, 0.6).step(epoch - 1, epochs.count)
        rows = np.flatnonzero(epochs.epoch == epoch)
        marked, blunders[rows] = find_distorted(epochs.xy[rows], residuals[rows], sd, part)
        if np.count_nonzero(marked & ~blunders[rows]) >= _LEAST_DISTORTED:
            distorted[rows], regions[epoch] = marked, rows[marked & ~blunders[rows]]

    random, signals = np.random.default_rng(seed), []
    merged = -(-sum(map(len, regions.values())) // _MOST_SIGNAL_POINTS)
    for epoch, rows in regions.items():
        work.advance(0.6 + 0.2 * epoch / epochs.count)
        each = min(merged, max(len(rows) // _LEAST_DISTORTED, 1))
        signals.append(_signal(epoch, epochs.xy[rows], residuals[rows], each, sd, random))
    correlations = _correlations(tuple(signals), axes, work.part(0.8, 1))
    signals = [_with_noise(signal, a, correlations) for a, signal in enumerate(signals)]

    squares, stable = (epochs.z - trend.heights(epochs.xy)) ** 2, ~distorted & ~blunders
    own = max(squares[first].sum() / spare, least**2)
    total, count = (np.bincount(epochs.epoch, w, epochs.count) for w in (squares * stable, stable))
    noise = np.r_[own, ((total + own) / (count + 1))[1:]]
    return ClusteredCorrelograms(
        epochs, trend, noise, distorted, blunders, tuple(signals), correlations
    )


def _robust_trend(xy: Floats, z: Floats) -> tuple[SplineSurface, Flags]:
    blunders = np.zeros(len(z), dtype=bool)
    for _ in range(3):
        trend = fit_trend(xy[~blunders], z[~blunders])
        off = np.abs(z - trend.heights(xy))
        found = off > max(8 * np.median(off) / MEDIAN_ABSOLUTE_NORMAL, 1e-6 * trend.size.max())
        if np.array_equal(found, blunders):
            break
        blunders = found
    return trend, blunders


def _reach(xy: Floats) -> float:
    return max(float(np.hypot(*np.ptp(xy, axis=0))) / 4, 1e-9)


def _signal(
    epoch: int, xy: Floats, residuals: Floats, each: int, sd: Floats, random: np.random.Generator
) -> Signal:
    """Of the means of `each` neighbouring points. Its noise is for now the first epoch's."""
    blocks, order = cut_into_blocks(xy, each)
    starts, counts = blocks.starts[:-1], np.diff(blocks.starts)[:, None]
    xy, residuals = (np.add.reduceat(part[order], starts) / counts for part in (xy, residuals))
    clusters, homogeneous = fewest_clusters(xy, residuals, _reach(xy), random)
    size = np.maximum(np.sqrt(np.mean((residuals / clusters.sd_at(xy)) ** 2, axis=0)), 1e-3)
    return Signal(epoch, xy, residuals, clusters, homogeneous, size, sd**2 / counts.mean())


def _with_noise(signal: Signal, number: int, correlations: Correlations) -> Signal:
    """Section 4.7: the noise is the autocorrelogram's jump at zero, times the local variance."""
    noise = signal.noise.copy()
    typical = 1 / np.mean(signal.sd_at(signal.xy) ** -2.0, axis=0)
    for series, axis in enumerate(correlations.axes, start=number * len(correlations.axes)):
        jump = 1 - correlations.functions[correlations.index(series, series)].at_zero
        noise[axis] = np.clip(jump * typical[axis], noise[axis] / 2, noise[axis] * 4)
    return replace(signal, noise=noise)


def _correlations(signals: tuple[Signal, ...], axes: tuple[int, ...], work: Work) -> Correlations:
    if not signals:
        return Correlations(axes, np.eye(2), (), (), True, ())
    standardised = [signal.residuals / signal.sd_at(signal.xy) for signal in signals]
    last, z = signals[-1].xy, standardised[-1][:, 2]
    reach = float(np.median([_reach(signal.xy) for signal in signals]))
    pairs = Pairs.between(last, last, reach)
    directional = [pairs.towards(last, angle).correlogram(z, z) for angle in _ANGLES]
    kind = fit_function(pairs.correlogram(z, z), reach).kind
    along = [fit_function(correlogram, reach, [kind]) for correlogram in directional]
    metric = _metric(np.array([function.length for function in along]))

    places = [signal.xy @ metric for signal in signals]
    series = [(a, axis) for a in range(len(signals)) for axis in axes]
    correlograms = []
    for (a, i), (b, j) in combinations_with_replacement(series, 2):
        work.advance(0)
        pairs = Pairs.between(places[a], places[b], reach)
        correlograms.append(pairs.correlogram(standardised[a][:, i], standardised[b][:, j]))
    functions = tuple(fit_function(correlogram, reach) for correlogram in correlograms)
    fitted = Correlations(
        axes, metric, tuple(correlograms), functions, True, tuple(zip(directional, along))
    )
    # The slack is for rounding, which a slowly falling function alone would fail by.
    if is_positive_definite(fitted.matrix(signals), 1e-7):
        return fitted
    return _repaired(fitted, len(series), reach)


def _metric(lengths: Floats) -> Floats:
    """The stretch that makes the lengths in four directions alike, if they clearly differ."""
    inverse = lengths**-2.0
    mean, skew = inverse.mean(), (inverse[1] - inverse[3]) / 2
    plus = (inverse[0] - inverse[2]) / 2
    sizes, directions = np.linalg.eigh([[mean + plus, skew], [skew, mean - plus]])
    ratio = np.sqrt(sizes[1] / max(sizes[0], sizes[1] / 4))
    return np.eye(2) if ratio < 1.3 else directions * ratio ** np.array([-0.5, 0.5])


def _repaired(fitted: Correlations, count: int, reach: float) -> Correlations:
    """One shape for all pairs, with a positive definite matrix of their values at zero."""
    heights = range(len(fitted.axes) - 1, count, len(fitted.axes))
    own = [fitted.correlograms[fitted.index(series, series)] for series in heights]
    pooled = Correlogram(
        np.concatenate([part.distance for part in own]),
        np.concatenate([part.correlation for part in own]),
        np.concatenate([part.pairs for part in own]),
    )
    shape = fit_function(pooled, reach)
    upper, at_zero = np.triu_indices(count), np.zeros((count, count))
    at_zero[upper] = [
        fit_function(part, reach, [shape.kind], shape.length).at_zero
        for part in fitted.correlograms
    ]
    diagonal = np.maximum(np.diag(at_zero), 0.01)
    at_zero = np.triu(at_zero, 1) + np.triu(at_zero, 1).T + np.diag(diagonal)
    sizes, directions = np.linalg.eigh(at_zero)
    valid = (directions * np.maximum(sizes, 1e-6)) @ directions.T
    scale = np.sqrt(diagonal / np.diag(valid))
    valid = _CROSS_SHRINKAGE * valid * scale * scale[:, None]
    np.fill_diagonal(valid, diagonal)
    functions = tuple(CorrelationFunction(shape.kind, shape.length, float(v)) for v in valid[upper])
    return replace(fitted, functions=functions, positive_definite=False)
