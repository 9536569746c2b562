"""A rough rigid start, found by correlating the two surveys' slopes at every shift and turn."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.spatial.transform import Rotation

from ..arrays import Floats
from ..work import Work
from .ground import Ground

_MOST_ACROSS = 200
_WIDEST_TURN = math.radians(20)
_MOST_TURNS = 20  # to each side
_LEAST_OVERLAP = 0.2
_CHANCE = 8.0  # unrelated noise stays below this correlation × √cells
_CLEARLY_BETTER = 1.15


@dataclass(frozen=True, eq=False)
class _Slopes:
    """Places and slopes as complex numbers, so that turning is a product."""

    places: Floats
    slopes: Floats

    @staticmethod
    def of(ground: Ground, cell: float) -> _Slopes:
        held = np.unique(np.round(ground.xyz[:, :2] / cell), axis=0)
        around = (held[:, None] + np.argwhere(np.ones((3, 3))) - 1).reshape(-1, 2)
        places = np.unique(around @ [1, 1j]) * cell
        heights = ground.at(np.column_stack([places.real, places.imag]))
        slopes = heights.slope[heights.inside] @ [1, 1j]
        if len(slopes):
            slopes -= np.median(slopes.real) + 1j * np.median(slopes.imag)
            slopes /= np.abs(slopes) + 2 * np.median(np.abs(slopes)) + 1e-6  # tames walls
        return _Slopes(places[heights.inside], slopes)

    def spectra(self, turn: float, cell: float, shape: tuple[int, int]) -> Floats:
        """Of the mask, the slopes and their squares, laid around a torus."""
        spin = np.exp(1j * turn)
        at = self.places * spin / cell
        i, j = (np.round(part).astype(int) % n for part, n in zip((at.real, at.imag), shape))
        images = np.zeros((3, *shape), np.complex64)
        images[:, i, j] = np.ones(len(at)), self.slopes * spin, np.abs(self.slopes) ** 2
        return fft.fft2(images)


def rough_start(fixed: Ground, moving: Ground, work: Work) -> tuple[Floats, Floats]:
    """A rotation and a horizontal shift (3,). None at all, unless another is clearly better."""
    extents = np.ptp(fixed.xyz[:, :2], axis=0) + np.ptp(moving.xyz[:, :2], axis=0)
    cell = max(fixed.spacing(), moving.spacing(), float(extents.max()) / (2 * _MOST_ACROSS))
    target, source = _Slopes.of(fixed, cell), _Slopes.of(moving, cell)
    fewest = _LEAST_OVERLAP * min(len(target.places), len(source.places))
    if fewest < 10:
        return np.eye(3), np.zeros(3)
    rows, columns = (fft.next_fast_len(int(extent / cell) + 8) for extent in extents)
    shifts = np.add.outer(fft.fftfreq(rows) * rows, 1j * fft.fftfreq(columns) * columns) * cell
    radius = math.sqrt(np.mean(np.abs(source.places) ** 2))
    steps = min(math.ceil(_WIDEST_TURN * radius / (1.5 * cell)), _MOST_TURNS)
    # Of equally good places along a dune or a dyke, the nearest wins.
    preference = 1 / (1 + 0.1 * np.abs(shifts) / radius)
    reference = target.spectra(0, cell, (rows, columns))

    def best_at(turn: float) -> tuple[float, float, complex, float]:
        spectra = source.spectra(turn, cell, (rows, columns))
        score = _scores(reference, spectra, fewest) * preference / (1 + 0.3 * abs(turn))
        staying = score[np.abs(shifts) < 1.5 * cell].max() if turn == 0 else 0
        return score.max(), turn, shifts.flat[score.argmax()], staying

    peaks = list(work.map(best_at, [_WIDEST_TURN * k / steps for k in range(-steps, steps + 1)]))
    score, turn, shift, _ = max(peaks, key=lambda peak: peak[0])
    if score < max(_CHANCE, _CLEARLY_BETTER * peaks[steps][3]):
        return np.eye(3), np.zeros(3)
    return Rotation.from_rotvec([0, 0, turn]).as_matrix(), np.array([shift.real, shift.imag, 0])


def _scores(target: Floats, source: Floats, fewest: float) -> Floats:
    """At each shift, Fisher's z of the correlation over the cells that both surveys have."""

    def summed(i: int, j: int) -> Floats:
        return fft.ifft2(target[i] * source[j].conj())

    count = np.maximum(summed(0, 0).real, 1)
    first, second = summed(1, 0), summed(0, 1)
    shared = (summed(1, 1) - first * second / count).real
    spreads = [
        np.maximum(squares.real - np.abs(total) ** 2 / count, 1e-3 * count)
        for squares, total in ((summed(2, 0), first), (summed(0, 2), second))
    ]
    correlation = np.clip(shared / np.sqrt(spreads[0] * spreads[1]), 0, 0.99)
    return np.where(count >= fewest, np.arctanh(correlation) * np.sqrt(count), 0)
