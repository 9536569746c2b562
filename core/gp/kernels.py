"""Covariance functions, with their derivatives for fitting.

Coordinates have the shape (..., n, 2), so one call serves a whole batch of blocks. Each kernel has

- `kernel(a, b)`, the covariance (..., n, m), and `diagonal(a)`, the variance at each place;
- `parameters`, which fitting may change: logarithms of sizes, every second one a length, and then
  the anisotropy; `with_derivatives(a)` gives the covariance among `a` and its derivative by each;
- a fast path: the covariance is a function of `lift_rows(a) @ lift_columns(b)`, and
  `from_products` applies it to the first of four `scratch` buffers, which it overwrites.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Union

import numpy as np
from scipy import special

from ..arrays import Floats
from .anisotropy import ISOTROPIC, Anisotropy, metric_derivatives, stretch

_COLUMNS_TO_ROWS = np.array([[-2, 0, 0, 0], [0, -2, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]])


def squared_distances(a: Floats, b: Floats) -> Floats:
    """Between each place of `a` and each of `b`, from differences and so without cancellation."""
    total = a[..., :, None, 0] - b[..., None, :, 0]
    total *= total
    for axis in range(1, a.shape[-1]):
        step = a[..., :, None, axis] - b[..., None, :, axis]
        step *= step
        total += step
    return total


def distances(a: Floats, b: Floats) -> Floats:
    squares = squared_distances(a, b)
    return np.sqrt(squares, out=squares)


def thin_plate(squared: Floats) -> Floats:
    """The thin-plate spline's r² log r, from squared distances."""
    return special.xlogy(squared, squared) / 2


def scratch(shape: tuple[int, ...]) -> list[Floats]:
    """Buffers for `from_products`. Not slices of one array: NumPy's `exp` shuns SIMD for those."""
    return [np.empty(shape) for _ in range(4)]


def matern(distance: Floats, smoothness: float) -> Floats:
    """The Matérn correlation at distances given in lengths; Rasmussen and Williams (4.14).

    An infinite smoothness is the squared exponential. 0.5, 1.5, 2.5 and infinity are fast.
    """
    if math.isinf(smoothness):
        return np.exp(-0.5 * distance * distance)
    r = math.sqrt(2 * smoothness) * distance
    if smoothness == 0.5:
        return np.exp(-r)
    if smoothness == 1.5:
        return (1 + r) * np.exp(-r)
    if smoothness == 2.5:
        return (1 + r * (1 + r / 3)) * np.exp(-r)
    return np.where(r > 0, _bessel_term(r, smoothness, smoothness), 1.0)


def matern_decay(distance: Floats, smoothness: float) -> Floats:
    """−(1/d) dρ/dd of `matern`. Times a coordinate difference it is minus the gradient.

    Where a rough kernel has no slope, at distance 0, it is 0.
    """
    if math.isinf(smoothness):
        return matern(distance, smoothness)
    r = math.sqrt(2 * smoothness) * distance
    if smoothness == 0.5:
        return np.divide(np.exp(-r), r, out=np.zeros_like(r), where=r > 0)
    if smoothness == 1.5:
        return 3 * np.exp(-r)
    if smoothness == 2.5:
        return 5 / 3 * (1 + r) * np.exp(-r)
    at_zero = smoothness / (smoothness - 1) if smoothness > 1 else 0.0
    return np.where(r > 0, 2 * smoothness * _bessel_term(r, smoothness - 1, smoothness), at_zero)


def _bessel_term(r: Floats, order: float, smoothness: float) -> Floats:
    r = np.maximum(r, 1e-20)
    return 2 ** (1 - smoothness) / special.gamma(smoothness) * r**order * special.kv(order, r)


@dataclass(frozen=True)
class Scale:
    """One Matérn term. With anisotropy, `length` is the geometric mean of the two lengths."""

    variance: float
    length: float
    smoothness: float

    def at(self, distance: Floats) -> Floats:
        covariance = np.empty_like(distance)
        self.fill(distance, covariance, np.empty_like(distance))
        return covariance

    def with_decay(self, distance: Floats) -> tuple[Floats, Floats]:
        """The covariance k, and −(1/d) dk/dd."""
        if self.smoothness == 1.5:  # the usual case, with one `exp` for both
            term = distance * (-math.sqrt(3) / self.length)
            decay = np.exp(term)
            decay *= self.variance
            np.subtract(1, term, out=term)
            term *= decay
            decay *= 3 / self.length**2
            return term, decay
        in_lengths = distance / self.length
        decay = self.variance / self.length**2 * matern_decay(in_lengths, self.smoothness)
        return self.variance * matern(in_lengths, self.smoothness), decay

    def fill(self, distance: Floats, out: Floats, spare: Floats) -> None:
        """The covariance into `out`, without temporaries for the usual smoothnesses."""
        if self.smoothness in (0.5, 1.5, 2.5):
            minus_r = np.multiply(
                distance, -math.sqrt(2 * self.smoothness) / self.length, out=spare
            )
            np.exp(minus_r, out=out)
            if self.smoothness == 1.5:
                out *= np.subtract(1, minus_r, out=spare)
            elif self.smoothness == 2.5:  # 1 + r + r²/3 = ((r + 3/2)² + 3/4) / 3
                spare -= 1.5
                spare *= spare
                spare += 0.75
                out *= spare
            out *= self.variance / 3 if self.smoothness == 2.5 else self.variance
        elif math.isinf(self.smoothness):
            np.multiply(distance, distance, out=spare)
            spare *= -0.5 / self.length**2
            np.exp(spare, out=out)
            out *= self.variance
        else:
            out[...] = self.variance * matern(distance / self.length, self.smoothness)


@dataclass(frozen=True)
class Matern:
    """A sum of Matérn terms that share one anisotropy: k = Σ variance · ρ(d / length)."""

    scales: tuple[Scale, ...]
    anisotropy: Anisotropy = ISOTROPIC

    @staticmethod
    def single(
        variance: float, length: float, smoothness: float, anisotropy: Anisotropy = ISOTROPIC
    ) -> Matern:
        return Matern((Scale(variance, length, smoothness),), anisotropy)

    @property
    def variance(self) -> float:
        return sum(scale.variance for scale in self.scales)

    def at_distance(self, distance: Floats) -> Floats:
        """The covariance at distances in which the anisotropy is already counted."""
        terms = (s.variance * matern(distance / s.length, s.smoothness) for s in self.scales)
        return sum(terms, next(terms))

    def __call__(self, a: Floats, b: Floats) -> Floats:
        root = stretch(self.anisotropy)
        return self.at_distance(distances(a @ root, b @ root))

    def diagonal(self, a: Floats) -> Floats:
        return np.full(a.shape[:-1], self.variance)

    @property
    def parameters(self) -> Floats:
        """Each scale's log variance and log length, then the anisotropy."""
        sizes = [size for scale in self.scales for size in (scale.variance, scale.length)]
        return np.concatenate([np.log(sizes), self.anisotropy])

    def with_parameters(self, parameters: Floats) -> Matern:
        sizes = np.exp(parameters[:-2]).reshape(-1, 2).tolist()
        scales = (Scale(v, length, s.smoothness) for (v, length), s in zip(sizes, self.scales))
        return Matern(tuple(scales), (float(parameters[-2]), float(parameters[-1])))

    def with_derivatives(self, a: Floats) -> tuple[Floats, list[Floats]]:
        centred = a - a[..., :1, :]
        squared = self.lift_rows(centred) @ self.lift_columns(centred)
        np.einsum("...ii->...i", np.abs(squared, out=squared))[...] = 0
        distance = np.sqrt(squared)
        terms, decays = zip(*(scale.with_decay(distance) for scale in self.scales))
        derivatives = [d for term, own in zip(terms, decays) for d in (term, own * squared)]
        covariance = sum(terms[1:], terms[0]) if len(terms) > 1 else terms[0].copy()
        decay = sum(decays[1:], decays[0])
        for change in metric_derivatives(self.anisotropy):
            derivative = _quadratic_differences(a, -0.5 * change)
            derivative *= decay
            derivatives.append(derivative)
        return covariance, derivatives

    def with_anisotropy(self, anisotropy: Anisotropy) -> Matern:
        return replace(self, anisotropy=anisotropy)

    def lift_rows(self, a: Floats) -> Floats:
        """Times `lift_columns` this is the squared distance, |a|² − 2 a·b + |b|²."""
        return self.lift_columns(a).swapaxes(-1, -2) @ _COLUMNS_TO_ROWS

    def lift_columns(self, b: Floats) -> Floats:
        b = (b if self.anisotropy == ISOTROPIC else b @ stretch(self.anisotropy)).swapaxes(-1, -2)
        lifted = np.ones((*b.shape[:-2], 4, b.shape[-1]))
        lifted[..., :2, :], lifted[..., 3, :] = b, b[..., 0, :] ** 2 + b[..., 1, :] ** 2
        return lifted

    def from_products(self, buffers: list[Floats]) -> Floats:
        distance, total, term, spare = buffers
        np.sqrt(np.abs(distance, out=distance), out=distance)
        self.scales[0].fill(distance, total, spare)
        for scale in self.scales[1:]:
            scale.fill(distance, term, spare)
            total += term
        return total


def _quadratic_differences(a: Floats, form: Floats) -> Floats:
    """(aᵢ − aⱼ)ᵀ form (aᵢ − aⱼ) for all pairs, as one matrix product."""
    a = a - a[..., :1, :]
    mapped = a @ form
    own = (mapped * a).sum(axis=-1, keepdims=True)
    one = np.ones_like(own)
    left = np.concatenate([-2 * mapped, own, one], axis=-1)
    return left @ np.concatenate([a, one, own], axis=-1).swapaxes(-1, -2)


@dataclass(frozen=True)
class NeuralNetwork:
    """The arcsine kernel of an infinitely wide layer of sigmoids; US 8,768,659, equation 5.

        k = variance · arcsin( s(a, b) / √((1 + s(a, a)) (1 + s(b, b))) )
        s(a, b) = bias + 2 aᵀ M b / length²

    It is not stationary: steps are likeliest near the origin, so callers centre their points.
    """

    variance: float
    length: float
    bias: float
    anisotropy: Anisotropy = ISOTROPIC

    def features(self, a: Floats) -> Floats:
        """Three numbers a place, whose dot products are the argument of the arcsine."""
        scaled = a @ (stretch(self.anisotropy) * (math.sqrt(2) / self.length))
        lifted = np.concatenate([scaled, np.full_like(scaled[..., :1], math.sqrt(self.bias))], -1)
        return lifted / np.sqrt(1 + (lifted * lifted).sum(axis=-1, keepdims=True))

    def __call__(self, a: Floats, b: Floats) -> Floats:
        return self.variance * np.arcsin(self.features(a) @ self.features(b).swapaxes(-1, -2))

    def diagonal(self, a: Floats) -> Floats:
        return self.variance * np.arcsin((self.features(a) ** 2).sum(axis=-1))

    @property
    def parameters(self) -> Floats:
        """Log variance, log length and log bias, then the anisotropy."""
        return np.concatenate([np.log([self.variance, self.length, self.bias]), self.anisotropy])

    def with_parameters(self, parameters: Floats) -> NeuralNetwork:
        variance, length, bias = np.exp(parameters[:3]).tolist()
        return NeuralNetwork(variance, length, bias, (float(parameters[3]), float(parameters[4])))

    def with_derivatives(self, a: Floats) -> tuple[Floats, list[Floats]]:
        features = self.features(a)
        sine = features @ features.swapaxes(-1, -2)
        covariance = self.variance * np.arcsin(sine)
        slope = self.variance / np.sqrt(1 - sine * sine)
        # A change E of the form behind s changes the sine by fᵢᵀEfⱼ − sine (fᵢᵀEfᵢ + fⱼᵀEfⱼ) / 2.
        shrink = np.linalg.inv(stretch(self.anisotropy))
        changes = [np.diag([-2.0, -2.0, 0.0]), np.diag([0.0, 0.0, 1.0])]
        changes += [
            np.pad(shrink @ m @ shrink, (0, 1)) for m in metric_derivatives(self.anisotropy)
        ]
        derivatives = [covariance.copy()]
        for change in changes:
            mapped = features @ change
            own = 0.5 * (mapped * features).sum(axis=-1)
            derivative = mapped @ features.swapaxes(-1, -2)
            derivative -= sine * (own[..., :, None] + own[..., None, :])
            derivative *= slope
            derivatives.append(derivative)
        return covariance, derivatives

    def with_anisotropy(self, anisotropy: Anisotropy) -> NeuralNetwork:
        return replace(self, anisotropy=anisotropy)

    def lift_rows(self, a: Floats) -> Floats:
        return self.features(a)

    def lift_columns(self, b: Floats) -> Floats:
        return self.features(b).swapaxes(-1, -2).copy()

    def from_products(self, buffers: list[Floats]) -> Floats:
        covariance = np.arcsin(buffers[0], out=buffers[0])
        covariance *= self.variance
        return covariance


Kernel = Union[Matern, NeuralNetwork]
