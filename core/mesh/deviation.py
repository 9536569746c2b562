"""How far a mesh strays from the model that it stands for, triangle by triangle."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, chunks
from ..work import Work
from .locator import corner_weights, weight_gradients

_ORDER = 8
_LATTICE = np.array(
    [(i, j, _ORDER - i - j) for i in range(_ORDER + 1) for j in range(_ORDER + 1 - i)]
) / float(_ORDER)
_MOVES = np.array([[1, -1, 0], [-1, 1, 0], [1, 0, -1], [-1, 0, 1], [0, 1, -1], [0, -1, 1]])
_CLIMBS = 5
_TRIANGLES_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class WorstPlaces:
    """Each triangle's largest error, and where it is."""

    errors: Floats
    places: Floats


def largest_in_groups(values: Floats, groups: Integers, count: int) -> tuple[Floats, Integers]:
    """The largest of each group's non-negative values, and its row; 0 and -1 for an empty group."""
    order = np.argsort(values)
    rows = np.full(count, -1)
    rows[groups[order]] = order  # of repeated indices, the last assignment stays
    return np.append(values, 0.0)[rows], rows


def worst_places(
    exact: Callable[[Floats], Floats],
    corners: Floats,
    values: Floats,
    scales: Floats,
    hints: Floats,
    work: Work,
) -> WorstPlaces:
    """Where `exact` is farthest from the linear interpolation of `values` at the `corners`.

    A lattice is laid over each triangle. Then a pattern search climbs from the worst place inside,
    from the worst on each side, and from the triangle's row of `hints`: a rough model peaks at its
    control points, which a lattice would step over. `scales` turn each triangle's misfits into
    lengths.
    """

    def search(rows: slice) -> tuple[Floats, Floats]:
        return _search(exact, corners[rows], values[rows], scales[rows], hints[rows])

    parts = list(work.map(search, chunks(len(corners), _TRIANGLES_AT_ONCE)))
    return WorstPlaces(*(np.concatenate(part) for part in zip(*parts)))


def _search(
    exact: Callable[[Floats], Floats],
    corners: Floats,
    values: Floats,
    scales: Floats,
    hints: Floats,
) -> tuple[Floats, Floats]:
    def errors_at(weights: Floats, rows: Integers) -> Floats:
        truth = exact((weights @ corners[rows]).reshape(-1, 2))
        misfits = weights @ values[rows] - truth.reshape(len(rows), -1, 2)
        return np.linalg.norm(misfits * scales[rows, None], axis=2)

    everyone = np.arange(len(corners))
    on_lattice = errors_at(_LATTICE, everyone)
    regions = [*(_LATTICE.T == 0), (_LATTICE > 0).all(axis=1)]
    chosen = np.column_stack([np.where(part, on_lattice, -1).argmax(axis=1) for part in regions])
    hinted = _inside(corner_weights(hints - corners[:, 0], weight_gradients(corners)))[:, None]
    starts = np.concatenate([_LATTICE[chosen], hinted], axis=1)
    errors = np.column_stack([on_lattice[everyone[:, None], chosen], errors_at(hinted, everyone)])

    rows, columns = np.nonzero(errors >= 0.8 * errors.max(axis=1, keepdims=True))
    for climb in range(1, _CLIMBS + 1):
        trials = _inside(starts[rows, columns][:, None] + _MOVES / (_ORDER * 2**climb))
        tried = errors_at(trials, rows)
        best = tried.argmax(axis=1)
        better = np.flatnonzero(tried.max(axis=1) > errors[rows, columns])
        starts[rows[better], columns[better]] = trials[better, best[better]]
        errors[rows[better], columns[better]] = tried[better, best[better]]
    worst = starts[everyone, errors.argmax(axis=1)]
    return errors.max(axis=1), np.einsum("tc,tcd->td", worst, corners)


def _inside(weights: Floats) -> Floats:
    weights = np.maximum(weights, 0)
    return weights / weights.sum(axis=-1, keepdims=True)
