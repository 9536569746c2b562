"""Kriging rows of station values that share one covariance."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..gp.linalg import inverse_and_log_determinant
from ..work import SERIAL, Work
from .covariance import Covariance
from .gaps import complete, leave_one_out, patterns
from .likelihood import Freedom, Sample, fit_covariance
from .warps import Warp

_ODD = 2.5  # standard deviations


@dataclass(frozen=True, eq=False)
class Field:
    """`values` (rows, stations) of mean zero, NaN in the gaps, at `xy` with the trend's `terms`.

    `extra_noise` is each station's noise variance on top of the nugget.
    """

    xy: Floats
    terms: Floats
    values: Floats
    covariance: Covariance
    extra_noise: Floats

    @cached_property
    def precision(self) -> Floats:
        matrix = self.covariance.of_stations(self.xy, self.terms) + np.diag(self.extra_noise)
        return inverse_and_log_determinant(matrix)[0]

    @cached_property
    def weights(self) -> Floats:
        return self.weights_of(self.values)

    def weights_of(self, values: Floats) -> Floats:
        """A row's prediction is its weights times the covariances with the stations."""
        return complete(self.precision, values).values @ self.precision

    def towards(self, xy: Floats, terms: Floats) -> Floats:
        """The covariance of each station with each place."""
        return self.covariance.between(self.xy, self.terms, xy, terms)

    def mean(self, xy: Floats, terms: Floats) -> Floats:
        return self.weights @ self.towards(xy, terms)

    def predict(self, xy: Floats, terms: Floats, rows: slice = np.s_[:]) -> tuple[Floats, Floats]:
        """The mean, and the variance without noise, each of shape (rows, places)."""
        cross, values = self.towards(xy, terms), self.values[rows]
        solved = self.precision @ cross
        with_all = self.covariance.variance(terms) - np.einsum("ij,ij->j", cross, solved)
        variance = np.tile(np.maximum(with_all, 0), (len(values), 1))
        for periods, missing, root in patterns(self.precision, values):
            lost = root @ solved[missing]
            variance[periods] += np.einsum("ij,ij->j", lost, lost)
        return self.weights[rows] @ cross, variance

    def leave_one_out(self, work: Work = SERIAL) -> tuple[Floats, Floats]:
        return leave_one_out(self.precision, self.values, np.arange(len(self.xy)), work)


@dataclass(frozen=True, eq=False)
class StationMap:
    """One number a station, such as its mean, kriged as `centre` + `unit` * field."""

    centre: float
    unit: float
    field: Field

    @staticmethod
    def fit(xy: Floats, terms: Floats, values: Floats, noise: Floats, work: Work) -> StationMap:
        """`noise` is the known variance of each value's own error."""
        centre = float(values.mean())
        unit = max(float(np.sqrt(values.var() + noise.mean())), 1e-30)
        start = Covariance.first_guess(xy, terms.shape[1])
        guess = Field(xy, terms, (values[None] - centre) / unit, start, noise / unit**2)
        return StationMap(centre, unit, guess)._fitted(start, work)

    def warped(self, warp: Warp, work: Work) -> StationMap:
        return self._fitted(replace(self.field.covariance, warp=warp), work)

    def predict(self, xy: Floats, terms: Floats) -> tuple[Floats, Floats]:
        mean, variance = self.field.predict(xy, terms)
        return self.centre + self.unit * mean[0], self.unit**2 * variance[0]

    def leave_one_out(self) -> tuple[Floats, Floats]:
        error, variance = self.field.leave_one_out()
        return self.unit * error[0], self.unit**2 * variance[0]

    def at_stations(self) -> Floats:
        """The values without their known errors."""
        field = self.field
        smoothed: Floats = field.values[0] - field.extra_noise * field.weights[0]
        return self.centre + self.unit * smoothed

    @property
    def nugget(self) -> float:
        return self.unit**2 * self.field.covariance.nugget

    def _fitted(self, start: Covariance, work: Work) -> StationMap:
        """Exponential, since one number a station says little about smoothness.

        An odd station is pulled in while the shape is fitted, but counts in full for the size.
        """
        field, freedom = self.field, Freedom(power=False)
        field = replace(field, covariance=fit_covariance(_sample(field), start, freedom, work))
        error, variance = field.leave_one_out()
        limit = _ODD * np.sqrt(variance)
        if (np.abs(error) > limit).any():
            calm = replace(field, values=field.values - error + np.clip(error, -limit, limit))
            shape = fit_covariance(_sample(calm), field.covariance, freedom, work)
            error, variance = replace(field, covariance=shape).leave_one_out()
            size = max(float(np.mean(error**2 / variance)), 1.0)
            sized = replace(shape, sill=size * shape.sill, nugget=size * shape.nugget)
            field = replace(field, covariance=sized)
        return replace(self, field=field)


def _sample(field: Field) -> Sample:
    return Sample(field.xy, field.terms, field.values.T @ field.values, 1, field.extra_noise)
