"""Taking each station's own mean and spread out of its record.

value(station, period) = level(period) + mean(station) + spread(station) * anomaly(station, period)
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Integers
from ..gp.scores import crps
from ..work import Work
from .covariance import Covariance
from .field import Field, StationMap
from .gaps import complete
from .likelihood import Freedom, Sample, fit_covariance, misfit

FEWEST_FOR_MEANS = 3
_FEWEST_FOR_SPREADS = 5
# Real periods are neither independent nor exactly of the model, so more of them count no further.
_MOST_EFFECTIVE_PERIODS = 100
_SPREAD_SHARES = (0.5, 1.0)
_NO_LEVEL = 1e-4
_CLEAR_EVIDENCE = 5.0  # in log likelihood


@dataclass(frozen=True, eq=False)
class Baseline:
    """What is taken out of the values before they are kriged, and put back after.

    The spread is `unit` * exp(`spread_share` * `log_spread`). A map is None where all stations
    share one mean or spread.
    """

    levels: Floats
    unit: float
    mean: StationMap | None = None
    log_spread: StationMap | None = None
    spread_share: float = 0.0

    def spread(self, xy: Floats, terms: Floats) -> Floats:
        if self.log_spread is None:
            return np.full(len(xy), self.unit)
        varying = self.log_spread.unit * self.log_spread.field.mean(xy, terms)[0]
        return self.unit * np.exp(self.spread_share * varying)

    def station_spread(self, held_out: bool = False) -> Floats | float:
        """At each station, or as the other stations alone would have it there."""
        spreads = self.log_spread
        if spreads is None:
            return self.unit
        if held_out:
            varying = spreads.unit * spreads.field.values[0] - spreads.leave_one_out()[0]
        else:
            varying = spreads.at_stations() - spreads.centre
        return self.unit * np.exp(self.spread_share * varying)

    def anomalies(self, values: Floats) -> Floats:
        rest = values - self.levels[:, None]
        if self.mean is not None:
            rest -= self.mean.centre + self.mean.unit * self.mean.field.values
        return rest / self.station_spread()

    def held_out(self, anomalies: Floats, error: Floats, variance: Floats) -> tuple[Floats, Floats]:
        """Held-out errors of anomalies, and their variances, at the scale of the values."""
        guessed = self.station_spread(held_out=True)
        error = anomalies * self.station_spread() - (anomalies - error) * guessed
        return error, variance * guessed**2


def split(
    xy: Floats, terms: Floats, values: Floats, start: Covariance, scored: Integers, work: Work
) -> tuple[Baseline, Field]:
    """The baseline, and the anomalies with their stationary covariance.

    The periods `scored` decide how far the stations' spreads are believed.
    """
    counts = np.isfinite(values).sum(axis=0)
    has_means = np.median(counts) >= FEWEST_FOR_MEANS
    means, levels = _two_way_means(values, rounds=20 if has_means else 0)
    within = float(np.nanstd(values - means - levels[:, None]))
    size = float(np.nanmax(np.abs(values))) or 1.0
    unit = max(within, 1e-2 * float(levels.std()), 1e-9 * size)
    if has_means and fits_trend(values):  # the covariance then carries what all stations share
        means, levels = means + levels.mean(), np.zeros_like(levels)
        start = replace(start, trend=np.r_[1.0, np.full(terms.shape[1] - 1, 0.1)])
    anomalies = (values - means - levels[:, None]) / unit
    field = refitted(Field(xy, terms, anomalies, start, np.zeros(len(xy))), work.part(0, 0.3))
    if not has_means:
        return Baseline(levels, unit), refitted(field, work.part(0.3, 1))
    correction, noise = _means_across_gaps(field, work.part(0.3, 0.4))
    mean = StationMap.fit(
        xy, terms, means + unit * correction, unit**2 * noise, work.part(0.4, 0.5)
    )
    baseline = Baseline(levels, unit, mean)
    field = refitted(replace(field, values=baseline.anomalies(values)), work.part(0.5, 0.6))
    if not fits_trend(values):
        return baseline, field
    return _with_best_spreads(baseline, field, values, scored, work.part(0.6, 1))


def fits_trend(values: Floats) -> bool:
    """Whether the records are long enough to show spreads, and how levels and slopes vary."""
    return bool(np.median(np.isfinite(values).sum(axis=0)) >= _FEWEST_FOR_SPREADS)


def sample_of(field: Field, work: Work) -> Sample:
    """The scatter that the field's covariance expects, given the values: the E step of EM."""
    values = field.values[np.isfinite(field.values).any(axis=1)]
    filled = complete(field.precision, values, work)
    scatter = (filled.values.T @ filled.values + filled.gap_covariance) / len(values)
    periods = min(float(np.isfinite(values).sum(axis=0).mean()), _MOST_EFFECTIVE_PERIODS)
    return Sample(field.xy, field.terms, scatter, periods)


def refitted(field: Field, work: Work) -> Field:
    """With the covariance fitted anew, but for its warp."""
    sample, freedom = sample_of(field, work), Freedom(trend=fits_trend(field.values))
    return replace(field, covariance=fit_covariance(sample, field.covariance, freedom, work))


def with_warped_means(baseline: Baseline, field: Field, work: Work) -> Baseline:
    """Means take the anomalies' warp where they differ little more than chance makes them.

    True differences follow the land instead. The likelihood cannot tell: a warp sets odd stations
    apart, which suits their odd means too, and yet predicts other places worse.
    """
    covariance, periods = field.covariance, np.isfinite(field.values).sum(axis=0).mean()
    chance = baseline.unit**2 * (covariance.sill + covariance.nugget) / periods
    if baseline.mean is None or baseline.mean.unit**2 > 2 * chance:
        return baseline
    return replace(baseline, mean=baseline.mean.warped(covariance.warp, work))


def without_idle_level(field: Field, work: Work) -> Field:
    """Drops the level that all stations share in a period, unless the data clearly have one.

    It is hard to tell from a longer range, and a false one correlates the farthest stations.
    """
    sample, full = sample_of(field, work), field.covariance
    start = replace(full, trend=np.r_[_NO_LEVEL, full.trend[1:]])
    plain = fit_covariance(sample, start, Freedom(), work)
    if misfit(sample, plain) > misfit(sample, full) + _CLEAR_EVIDENCE:
        return field
    return replace(field, covariance=plain)


def _two_way_means(values: Floats, rounds: int) -> tuple[Floats, Floats]:
    """Station and period effects, so that a gap in a wet season does not make a station dry."""
    seen, filled = np.isfinite(values).astype(float), np.nan_to_num(values)
    reports, totals = seen.sum(axis=1), filled.sum(axis=1)
    means = np.zeros(values.shape[1])
    levels = totals / np.maximum(reports, 1)
    for _ in range(rounds):
        means = (filled.sum(axis=0) - levels @ seen) / seen.sum(axis=0)
        levels = (totals - seen @ means) / np.maximum(reports, 1)
    levels[reports == 0] = levels[reports > 0].mean()
    return means, levels


def _means_across_gaps(field: Field, work: Work) -> tuple[Floats, Floats]:
    """The stations' means by generalised least squares, and the variance that gaps add to them."""
    precision, periods = field.precision, len(field.values)
    if np.isfinite(field.values).all():
        return field.values.mean(axis=0), np.zeros(len(precision))
    filled = complete(precision, field.values, work)
    # The normal matrix is (T - Q G) Q, with G the summed covariance of the gaps.
    gain = np.linalg.inv(periods * np.eye(len(precision)) - filled.gap_covariance @ precision)
    noise = np.einsum("ij,ji->i", gain, filled.gap_covariance) / periods
    return gain @ filled.values.sum(axis=0), np.maximum(noise, 0)


def _with_best_spreads(
    baseline: Baseline, field: Field, values: Floats, scored: Integers, work: Work
) -> tuple[Baseline, Field]:
    """One spread for all, each station's own, or halfway: whichever predicts best."""
    filled = complete(field.precision, field.values, work.part(0, 0.1))
    squares = (np.sum(filled.values**2, axis=0) + filled.gap_covariance.diagonal()) / len(values)
    logs = np.log(np.maximum(squares, 0.01 * np.median(squares) + 1e-30)) / 2
    noise = 0.5 / np.maximum(np.isfinite(values).sum(axis=0) - 1, 0.5)
    spreads = StationMap.fit(field.xy, field.terms, logs, noise, work.part(0.1, 0.2))
    options = [(baseline, field)]
    for share in _SPREAD_SHARES:
        option = replace(baseline, log_spread=spreads, spread_share=share)
        scaled = replace(field, values=option.anomalies(values))
        options.append((option, refitted(scaled, work.part(0.2, 0.6))))

    def loss(option: tuple[Baseline, Field]) -> float:
        part = replace(option[1], values=option[1].values[scored])
        error, variance = option[0].held_out(part.values, *part.leave_one_out(work.part(0.6, 1)))
        return float(np.sqrt(np.nanmean(error**2)) * np.nanmean(crps(error, variance)))

    return min(options, key=loss)
