"""Conditional simulation: maps that honour the stations and are as rough as the real thing."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..gp.random_fields import RandomFields, wave_directions
from ..surface import Prediction
from ..work import SERIAL, Work
from .field import Field
from .model import WarpedModel

_WAVES = 1000


def waves(power: float, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Wave vectors w and shares a, for which sum a cos(w · h) is close to exp(-|h|^power).

    That spectrum is a Gaussian one scaled by a positive stable number (Kanter 1975). Kriging's
    errors lie in its thin tail, so the waves are spread over its quantiles to favour the tail.
    """
    draws, half = 200 * _WAVES, power / 2
    angle = random.uniform(1e-9, np.pi - 1e-9, draws)
    stable = np.sin(half * angle) / np.sin(angle) ** (1 / half)
    stable *= (np.sin((1 - half) * angle) / random.exponential(size=draws)) ** (1 / half - 1)
    lengths = np.sort(2 * np.sqrt(stable * random.exponential(size=draws)))
    edges = 1 - np.linspace(1, 0, _WAVES + 1) ** 3
    picked = lengths[((edges[1:] + edges[:-1]) / 2 * (draws - 1)).astype(int)]
    return (wave_directions(_WAVES, random) * picked).T, np.diff(edges)


class _KrigingErrors:
    """Draws of a field's kriging error: a free draw, less its own kriging from the stations."""

    def __init__(self, field: Field, rows: Integers, random: np.random.Generator) -> None:
        covariance, self._field = field.covariance, field
        vectors, shares = waves(covariance.power, random)
        sizes = np.tile(np.sqrt(covariance.sill * shares), 2).astype(np.float32)
        amplitudes = sizes * random.standard_normal((len(rows), 2 * _WAVES), np.float32)
        self._waves = RandomFields(vectors.T / (2 * np.pi * covariance.range), amplitudes.T)
        self._trend = random.normal(
            0, np.sqrt(covariance.trend), (len(rows), len(covariance.trend))
        )
        measured = self._free(field.xy, field.terms)
        measured += random.normal(0, np.sqrt(covariance.nugget + field.extra_noise), measured.shape)
        self._weights = field.weights_of(np.where(np.isnan(field.values[rows]), np.nan, measured))

    def __call__(self, xy: Floats, terms: Floats) -> Floats:
        return self._free(xy, terms) - self._weights @ self._field.towards(xy, terms)

    def _free(self, xy: Floats, terms: Floats) -> Floats:
        return self._waves.at(self._field.covariance.warp(xy)).T + self._trend @ terms.T


class Simulator:
    """`count` realisations of each period, which can be evaluated anywhere, piece by piece."""

    def __init__(
        self, model: WarpedModel, count: int, seed: int = 0, periods: slice = np.s_[:]
    ) -> None:
        self._model, self._count, self._periods = model, count, periods
        self._rows = np.arange(len(model.period_scales))[periods]
        random = np.random.default_rng([seed, 1 + self._rows[0]])
        self._of_anomaly = _KrigingErrors(model.field, np.repeat(self._rows, count), random)
        # The error of the stations' means is the same in all periods, however they are cut up.
        mean, random = model.baseline.mean, np.random.default_rng([seed, 0])
        self._of_mean = mean and _KrigingErrors(mean.field, np.zeros(count, dtype=int), random)

    def __call__(self, xy: Floats, covariates: Floats | None = None, work: Work = SERIAL) -> Floats:
        """Of shape (periods, count, places), with the mean and variance of `predict`."""
        places, terms = self._model.normalisation.inputs(xy, covariates)
        result = np.empty((len(self._rows), self._count, len(places)))
        parts = self._model.parts(len(places), max(len(self._rows) * self._count, _WAVES))
        draws = work.map(lambda part: self._draw(places[part], terms[part]), parts)
        for part, values in zip(parts, draws):
            result[..., part] = values
        return result

    def _draw(self, places: Floats, terms: Floats) -> Floats:
        model, baseline, scale = self._model, self._model.baseline, self._model.scale
        mean, variance, noise = model.gaussian(places, terms, self._periods)
        errors = self._of_anomaly(places, terms).reshape(len(self._rows), self._count, -1)
        errors *= np.sqrt(model.period_scales[self._rows, None, None])
        errors *= baseline.spread(places, terms)
        if self._of_mean and baseline.mean:
            errors += baseline.mean.unit * self._of_mean(places, terms)
        # Under a transform, the noise that a surface lacks still raises its expected value.
        raised = scale.moments(mean, variance + noise)[0] - scale.moments(mean, variance)[0]
        return scale.back(mean[:, None] + errors) + raised[:, None]


@dataclass(frozen=True)
class PeriodSurface:
    """One period as a `Surface`. `covariates` gives a model's covariates at any places."""

    model: WarpedModel
    period: int
    covariates: Callable[[Floats], Floats | None] = lambda xy: None

    def predict(self, xy: Floats, work: Work = SERIAL) -> Prediction:
        result = self.model.predict(xy, self.covariates(xy), self._rows, work)
        return Prediction(result.mean[0], result.variance[0], result.noise_variance[0])

    def simulate(self, xy: Floats, count: int, seed: int = 0, work: Work = SERIAL) -> Floats:
        return Simulator(self.model, count, seed, self._rows)(xy, self.covariates(xy), work)[0]

    @property
    def _rows(self) -> slice:
        return slice(self.period, self.period + 1 or None)
