"""Basis functions b, which are the signal's covariance; Fischer and Brühlmann, section 2.2."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Union

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Floats
from ..gp.kernels import Scale, matern_decay


class Offsets:
    """From each of the `centres` (n, 2) to each of the `places` (m, 2), as (m, n) arrays."""

    def __init__(self, places: Floats, centres: Floats) -> None:
        self._places, self._centres = places, centres
        self.distance: Floats = cdist(places, centres)

    @cached_property
    def axes(self) -> Floats:
        """East and north, of shape (2, m, n)."""
        return self._places.T[:, :, None] - self._centres.T[:, None, :]


@dataclass(frozen=True)
class MaternTerm:
    """A Matérn function of length `width`; with infinite smoothness, the Gaussian curve.

    `softening` c puts √(r² + c²) for r. That rounds the cusp of smoothness ½, and is a low-pass
    filter with the gain (1 + cq) exp(−cq) at wave number k, where q² = k² + 1 / width².
    """

    variance: float
    width: float
    smoothness: float
    softening: float = 0.0

    def value(self, offsets: Offsets) -> Floats:
        return Scale(self.variance, self.width, self.smoothness).at(self._distance(offsets))

    def gradient(self, offsets: Offsets) -> Floats:
        decay = matern_decay(self._distance(offsets) / self.width, self.smoothness)
        return offsets.axes * (decay * (-self.variance / self.width**2))

    def by_log_width(self, offsets: Offsets) -> Floats:
        r = self._distance(offsets) / self.width
        return self.variance * r * r * matern_decay(r, self.smoothness)

    def _distance(self, offsets: Offsets) -> Floats:
        r = offsets.distance
        return np.sqrt(r * r + self.softening**2) if self.softening else r

    @property
    def name(self) -> str:
        return "Gaussian" if math.isinf(self.smoothness) else f"Matérn {2 * self.smoothness:g}/2"


@dataclass(frozen=True)
class SplineTerm:
    """b(|dx|) · b(|dy|), equation 8, with a B-spline that falls from 1 to 0 over `width`."""

    variance: float
    width: float
    degree: int

    def value(self, offsets: Offsets) -> Floats:
        east, north = self._spline(offsets.axes, derivative=0)
        return self.variance * east * north

    def gradient(self, offsets: Offsets) -> Floats:
        axes = offsets.axes
        slopes = self._spline(axes, derivative=1) * np.sign(axes)
        return self.variance * slopes * self._spline(axes, derivative=0)[::-1]

    def by_log_width(self, offsets: Offsets) -> Floats:
        return -(self.gradient(offsets) * offsets.axes).sum(axis=0)

    def _spline(self, offset: Floats, derivative: int) -> Floats:
        """Truncated powers, counted inwards from the end of the support."""
        half = (self.degree + 1) / 2
        inward = half - np.abs(offset) * (half / self.width)
        total, peak = np.zeros_like(offset), 0.0
        for knot in range(math.ceil(half)):
            weight = (-1) ** knot * math.comb(self.degree + 1, knot)
            power = np.where(inward > knot, weight, 0.0)
            for _ in range(self.degree - derivative):
                power *= inward - knot
            total += power
            peak += weight * (half - knot) ** self.degree
        return total * ((-self.degree * half / self.width) ** derivative / peak)

    @property
    def name(self) -> str:
        return ("linear", "quadratic", "cubic")[self.degree - 1] + " B-spline"


@dataclass(frozen=True)
class MultiquadricTerm:
    """Hardy's √(r² + width²), written as 1 − (√(r² + width²) − width) / reach.

    The trend's shift absorbs the constant, which makes the function positive definite among
    points that lie well within `reach` of each other.
    """

    variance: float
    width: float
    reach: float

    def value(self, offsets: Offsets) -> Floats:
        return self.variance * (1 - (self._root(offsets) - self.width) / self.reach)

    def gradient(self, offsets: Offsets) -> Floats:
        return offsets.axes * (-self.variance / self.reach / self._root(offsets))

    def by_log_width(self, offsets: Offsets) -> Floats:
        return self.variance * self.width / self.reach * (1 - self.width / self._root(offsets))

    def _root(self, offsets: Offsets) -> Floats:
        return np.sqrt(offsets.distance**2 + self.width**2)

    @property
    def name(self) -> str:
        return "multiquadric"


Term = Union[MaternTerm, SplineTerm, MultiquadricTerm]


@dataclass(frozen=True)
class Basis:
    """A sum of terms: the covariance of each component of the signal."""

    terms: tuple[Term, ...]

    @property
    def variance(self) -> float:
        return sum(term.variance for term in self.terms)

    def __call__(self, places: Floats, centres: Floats) -> Floats:
        offsets = Offsets(places, centres)
        total = self.terms[0].value(offsets)
        for term in self.terms[1:]:
            total += term.value(offsets)
        return total

    def gradient(self, places: Floats, centres: Floats) -> Floats:
        """By the places' east and north, of shape (2, m, n)."""
        offsets = Offsets(places, centres)
        gradients = (term.gradient(offsets) for term in self.terms)
        return sum(gradients, next(gradients))

    def scaled(self, factor: float) -> Basis:
        return Basis(tuple(replace(term, variance=term.variance * factor) for term in self.terms))

    def softened(self, length: float) -> Basis:
        """With every cusp rounded over this length."""
        return Basis(
            tuple(
                replace(term, softening=length)
                if isinstance(term, MaternTerm) and term.smoothness < 1
                else term
                for term in self.terms
            )
        )
