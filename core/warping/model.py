"""A fitted warped kriging model, and its predictions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, chunks
from ..errors import InputError
from ..gp.scores import Z_95, Scores
from ..points import as_places
from ..surface import Prediction
from ..work import SERIAL, Work
from .anomalies import Baseline
from .field import Field
from .scale import Scale
from .stations import Stations

_NUMBERS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Normalisation:
    """Brings the network to a size of 1 about the origin, and covariates to a spread of 1."""

    origin: Floats
    size: float
    covariate_centres: Floats
    covariate_spreads: Floats

    @staticmethod
    def of(stations: Stations) -> Normalisation:
        low, high = stations.xy.min(axis=0), stations.xy.max(axis=0)
        known = stations.covariates
        return Normalisation((low + high) / 2, float(max(high - low)), known.mean(0), known.std(0))

    def places(self, xy: Floats) -> Floats:
        return (as_places(xy) - self.origin) / self.size

    def inputs(self, xy: Floats, covariates: Floats | None) -> tuple[Floats, Floats]:
        """The places and the trend's terms."""
        places = self.places(xy)
        known = places[:, :0] if covariates is None else np.asarray(covariates, dtype=float)
        if known.shape != (len(places), len(self.covariate_centres)):
            raise InputError(
                f"The model was fitted with {len(self.covariate_centres)} covariates. "
                "Give each of them at every place."
            )
        scaled = (known - self.covariate_centres) / self.covariate_spreads
        return places, np.column_stack([np.ones(len(places)), scaled])


@dataclass(frozen=True, eq=False)
class Validation:
    """How each candidate predicted held-out stations. The first is ordinary kriging.

    Errors are in the values' units; CRPS and coverage are those of the transformed values. The
    chosen candidate's `station_rmse` and a sample of its `standardised` errors are for plots.
    """

    names: tuple[str, ...]
    scores: tuple[Scores, ...]
    chosen: int
    station_rmse: Floats
    standardised: Floats

    @property
    def accuracy(self) -> Scores:
        return self.scores[self.chosen]

    def change(self, index: int) -> tuple[float, float]:
        """A candidate's relative change of RMSE and of CRPS against ordinary kriging."""
        plain, other = self.scores[0], self.scores[index]
        if not (plain.rmse and plain.crps):
            return 0.0, 0.0
        return other.rmse / plain.rmse - 1, other.crps / plain.crps - 1


@dataclass(frozen=True, eq=False)
class PeriodPrediction(Prediction):
    """Arrays of shape (periods, places), with the 95 % interval of a new measurement."""

    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class WarpedModel:
    """Kriges every period of `stations`. `blunders` lists gross errors as (period, station)."""

    stations: Stations
    normalisation: Normalisation
    scale: Scale
    baseline: Baseline
    field: Field
    period_scales: Floats
    validation: Validation
    blunders: Integers
    down_weight_blunders: bool

    def predict(
        self,
        xy: Floats,
        covariates: Floats | None = None,
        periods: slice = np.s_[:],
        work: Work = SERIAL,
    ) -> PeriodPrediction:
        """At places (m, 2) with their covariates (m, k), in the values' own units."""
        places, terms = self.normalisation.inputs(xy, covariates)
        result = np.empty((5, len(self.period_scales[periods]), len(places)))
        parts = self.parts(len(places), result.shape[1])

        def predicted(part: slice) -> Floats:
            mean, variance, noise = self.gaussian(places[part], terms[part], periods)
            expected, of_observation = self.scale.moments(mean, variance + noise)
            of_surface = np.minimum(self.scale.moments(mean, variance)[1], of_observation)
            margin = Z_95 * np.sqrt(variance + noise)
            low, high = self.scale.back(mean - margin), self.scale.back(mean + margin)
            return np.array([expected, of_surface, of_observation - of_surface, low, high])

        for part, values in zip(parts, work.map(predicted, parts)):
            result[..., part] = values
        return PeriodPrediction(*result)

    def gaussian(
        self, places: Floats, terms: Floats, periods: slice
    ) -> tuple[Floats, Floats, Floats]:
        """Mean, variance and noise variance of the transformed values, at normalised places."""
        baseline, spread = self.baseline, self.baseline.spread(places, terms)
        mean, variance = self.field.predict(places, terms, periods)
        mean = mean * spread + baseline.levels[periods, None]
        factor = self.period_scales[periods, None] * spread**2
        variance, noise = factor * variance, factor * self.field.covariance.nugget
        if baseline.mean is None:
            return mean, variance, noise
        usual, of_usual = baseline.mean.predict(places, terms)
        return mean + usual, variance + of_usual, noise + baseline.mean.nugget

    def covariance(self, xy: Floats, covariates: Floats | None = None) -> Floats:
        """Over the periods, of the transformed values that stations at these places would give."""
        places, terms = self.normalisation.inputs(xy, covariates)
        spread = self.baseline.spread(places, terms)
        return self.field.covariance.of_stations(places, terms) * np.outer(spread, spread)

    def parts(self, places: int, rows: int) -> list[slice]:
        """Runs of places that keep the arrays of one step small."""
        return chunks(places, max(_NUMBERS_AT_ONCE // max(len(self.stations), rows), 256))
