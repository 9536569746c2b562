"""From station records to a warped kriging model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..gp.scores import Scores
from ..work import SERIAL, Work
from .anomalies import (
    Baseline,
    fits_trend,
    refitted,
    sample_of,
    split,
    with_warped_means,
    without_idle_level,
)
from .calibration import Calibration
from .covariance import Covariance
from .field import Field
from .model import Normalisation, Validation, WarpedModel
from .scale import Scale
from .screening import cleaned, gross_errors
from .selection import Candidate, Trial, by_scaling, ever_freer, hold_out, scored_periods, winner
from .settings import WarpingSettings, WarpMethod
from .stations import Stations
from .summary import describe_stations, log_model
from .warps import Lattice

_FEWEST_STATIONS = 5
_PLOTTED_ERRORS = 5000


def fit_warped_kriging(
    stations: Stations, settings: WarpingSettings | None = None, work: Work = SERIAL
) -> WarpedModel:
    """Fits the stations' means and spreads, a warp and a covariance, and tests them."""
    settings = settings or WarpingSettings()
    stations = stations.reporting()
    check_stations(stations)
    work.info(describe_stations(stations))
    normalisation, scale = Normalisation.of(stations), Scale.of(settings.transform, stations.values)
    if scale.offset:
        work.info(
            f"Some values are zero, so the logarithm is that of the value + {scale.offset:.3g}."
        )
    xy, terms = normalisation.inputs(stations.xy, stations.covariates)
    values = scale.forward(stations.values)
    gross = gross_errors(xy, terms, values)
    clean = cleaned(xy, values, gross)
    scored, knots = scored_periods(clean, settings.seed), settings.knots_for(len(xy))
    start = Covariance.first_guess(xy, terms.shape[1], knots)
    baseline, field = split(xy, terms, clean, start, scored, work.part(0, 0.15))

    candidates = _candidates(settings.warp, Lattice.around(xy, knots), fits_trend(clean))
    sample = sample_of(field, work.part(0.15, 0.15))
    judged = replace(field, values=field.values[scored])
    trials = hold_out(candidates, sample, judged, baseline, settings.seed, work.part(0.15, 0.85))
    automatic = settings.warp is WarpMethod.AUTOMATIC
    chosen = winner(trials, sample.periods) if automatic else len(trials) - 1
    validation = _validation(trials, chosen, clean[scored], baseline, scale)

    finish = work.part(0.85, 0.85)
    for candidate in candidates[: chosen + 1]:
        field = replace(field, covariance=candidate.fit(sample, field.covariance, finish))
    field = _with_gaps_refilled(field, candidates[chosen] if automatic else None, finish)
    if fits_trend(clean):
        field = without_idle_level(field, finish)
    if chosen:
        baseline = with_warped_means(baseline, field, finish)
    calibration = Calibration.fit(trials[chosen].error, trials[chosen].variance)[0]
    period_scales = calibration.period_scales(*field.leave_one_out(work.part(0.9, 1)))
    if gross.any():
        mapped = np.where(gross, np.nan, values) if settings.down_weight_blunders else values
        field = replace(field, values=baseline.anomalies(mapped))
    model = WarpedModel(
        stations,
        normalisation,
        scale,
        baseline,
        field,
        period_scales,
        validation,
        np.argwhere(gross),
        settings.down_weight_blunders,
    )
    log_model(model, work)
    return model


def check_stations(stations: Stations) -> None:
    """Raises unless a model can be fitted to them."""
    fewest = _FEWEST_STATIONS + len(stations.covariate_names)
    most_at_once = int(np.isfinite(stations.values).sum(axis=1).max(initial=0))
    if len(stations) < fewest:
        raise InputError(
            f"Warped kriging needs values at {fewest} or more different places, and has "
            f"{len(stations)}. Add stations, or check the fields that were chosen."
        )
    if most_at_once < fewest:
        raise InputError(
            f"No period has values of more than {most_at_once} stations, and {fewest} are needed. "
            "If the stations report at different times, combine the times into longer periods."
        )
    for name, column in zip(stations.covariate_names, stations.covariates.T):
        if np.ptp(column) <= 1e-12 * np.abs(column).max():
            raise InputError(f"The covariate {name} is the same at every station. Leave it out.")


def _candidates(method: WarpMethod, lattice: Lattice, trend: bool) -> list[Candidate]:
    ladder = ever_freer(trend)
    if method is WarpMethod.AUTOMATIC:
        return ladder
    if method is WarpMethod.NONE:
        return ladder[:1]
    return [ladder[0], by_scaling(lattice, method is WarpMethod.THIN_PLATE, trend)]


def _with_gaps_refilled(field: Field, candidate: Candidate | None, work: Work) -> Field:
    """Gaps were filled without a warp, which pulls towards none: more rounds of EM undo that."""
    share = float(np.isnan(field.values).mean())
    for _ in range(min(int(np.ceil(10 * share)), 4)):
        if candidate is None:
            field = refitted(field, work)
        else:
            field = replace(
                field, covariance=candidate.fit(sample_of(field, work), field.covariance, work)
            )
    return field


def _validation(
    trials: Sequence[Trial], chosen: int, values: Floats, baseline: Baseline, scale: Scale
) -> Validation:
    """Scores for a place without a station, where the mean is not known either."""
    seen = np.isfinite(values)
    of_mean = (0.0, 0.0) if baseline.mean is None else baseline.mean.leave_one_out()
    scores = []
    for index, trial in enumerate(trials):
        error = trial.error + of_mean[0]
        variance = Calibration.fit(trial.error, trial.variance)[1] + of_mean[1] + 1e-300
        measured = scale.back(values) - scale.moments(values - error, variance)[0]
        gaussian = Scores.of(error[seen], variance[seen])
        scores.append(
            replace(Scores.of(measured[seen]), crps=gaussian.crps, coverage=gaussian.coverage)
        )
        if index == chosen:
            counts = np.where(seen.any(axis=0), seen.sum(axis=0), np.nan)
            station_rmse = np.sqrt(np.nansum(measured**2, axis=0) / counts)
            standardised = (error / np.sqrt(variance))[seen]
    shown = standardised[:: -(-len(standardised) // _PLOTTED_ERRORS)]
    return Validation(
        tuple(trial.name for trial in trials), tuple(scores), chosen, station_rmse, shown
    )
