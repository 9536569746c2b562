"""A fit in plain words, for the log and the report."""

from __future__ import annotations

import numpy as np

from ..wording import listed
from ..work import Work
from .model import WarpedModel
from .scale import Transform
from .stations import Stations

_NAMED = 5


def log_model(model: WarpedModel, work: Work) -> None:
    accuracy = model.validation.accuracy
    work.info(describe_choice(model))
    work.info(
        f"At held-out stations the RMSE is {accuracy.rmse:.4g}, and the 95 % intervals hold "
        f"{100 * accuracy.coverage:.1f} %."
    )
    for warning in warnings_about(model):
        work.warn(warning)


def describe_stations(stations: Stations) -> str:
    periods, gaps = len(stations.periods), np.isnan(stations.values)
    text = f"{len(stations):,} stations and {periods:,} period{'s' if periods > 1 else ''}"
    if gaps.any():
        text += f"; {gaps.sum():,} values ({100 * gaps.mean():.1f} %) are missing and left out"
    return text + "."


def describe_choice(model: WarpedModel) -> str:
    """Which warp was used, and by how much it won or lost."""
    validation = model.validation
    names, chosen = validation.names, validation.chosen
    if len(names) == 1:
        return "Warp: none, as asked."
    rival = chosen or min(range(1, len(names)), key=lambda index: validation.scores[index].rmse)
    rmse, crps = validation.change(rival)
    change = f"changes the held-out RMSE by {100 * rmse:+.1f} % and the CRPS by {100 * crps:+.1f} %"
    if chosen:
        return f"Warp: {names[chosen]}. Against ordinary kriging it {change}."
    return (
        "Warp: none, since no warp beat ordinary kriging by more than chance. "
        f"The best of them ({names[rival]}) {change}."
    )


def warnings_about(model: WarpedModel) -> list[str]:
    found = [_folds(model), _loses(model), _blunders(model), _empty_periods(model), _skewed(model)]
    return [text for text in found if text]


def _folds(model: WarpedModel) -> str:
    if model.field.covariance.warp.smallest_jacobian() > 0:
        return ""
    return (
        "The thin-plate map folds over itself, so that places far apart are treated as one. "
        "The warped grid shows where. Choose fewer knots, or the automatic warp, which cannot fold."
    )


def _loses(model: WarpedModel) -> str:
    loss = model.validation.change(model.validation.chosen)[0]
    if loss <= 0.01:
        return ""
    return (
        f"This warp predicts held-out stations {100 * loss:.1f} % worse than ordinary kriging. "
        "Choose the automatic warp."
    )


def _blunders(model: WarpedModel) -> str:
    if not len(model.blunders):
        return ""
    stations = model.stations
    named = [
        f"{stations.values[period, station]:g} in period {stations.periods[period]}"
        for period, station in model.blunders
    ]
    effect = (
        "They are left out of the fit and the maps."
        if model.down_weight_blunders
        else "They are left out of the fit and its scores, but shape the maps: correct them, or "
        "choose to down-weight blunders."
    )
    return (
        f"Values far from their neighbours' may be gross errors: {listed(named, _NAMED)}. {effect}"
    )


def _empty_periods(model: WarpedModel) -> str:
    stations = model.stations
    empty = [stations.periods[row] for row in np.flatnonzero(np.isnan(stations.values).all(axis=1))]
    if not empty:
        return ""
    return (
        f"No station has a value in these periods: {listed(empty, _NAMED)}. "
        "Their maps show only the usual value, with a large variance."
    )


def _skewed(model: WarpedModel) -> str:
    values = model.stations.values[np.isfinite(model.stations.values)]
    if model.scale.transform is not Transform.NONE or values.min() != 0:
        return ""
    if values.mean() <= 1.2 * np.median(values):
        return ""
    return (
        "The values are skewed and stop at zero, as rain does, so the maps may dip below zero. "
        "The square-root transform prevents that."
    )
