"""The report of warped kriging."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.warping.model import WarpedModel
from ...core.warping.pictures import ellipses, pair_dispersions, warped_grid, warped_places
from ...core.warping.scale import Transform
from ...core.warping.summary import describe_choice, describe_stations, warnings_about
from . import plots
from .drawing import Draw
from .findings import Finding, Level, coverage_finding
from .page import Report
from .wording import number, percent

_BINS = 15

ToMap = Callable[[Floats], Floats]


def warping_report(model: WarpedModel, name: str, unit: str, to_map: ToMap) -> Report:
    """`unit` is that of the model's lengths, and `to_map` takes its places to the user's CRS."""
    validation, accuracy = model.validation, model.validation.accuracy
    report = Report("Warped kriging", name)
    report.verdict(
        f"Where there is no station, the maps are typically off by {number(accuracy.rmse)} (RMSE).",
        [
            coverage_finding(accuracy.coverage, accuracy.count, "held-out values"),
            Finding(Level.NOTE, describe_choice(model)),
            *(Finding(Level.CHECK, text) for text in warnings_about(model)),
        ],
    )
    report.key_figures(
        [
            ("Stations", len(model.stations)),
            ("Periods", len(model.stations.periods)),
            ("Warp", validation.names[validation.chosen]),
            ("RMSE", accuracy.rmse),
            ("Ordinary kriging", validation.scores[0].rmse),
        ]
    )
    _scores(report, model, to_map)
    unit, size = ("km", 1000.0) if unit == "m" and model.normalisation.size > 1e4 else (unit, 1.0)
    _warp(report, model, unit, size)
    _covariance(report, model, unit, size)
    _blunders(report, model, to_map)
    report.signature()
    return report


def _scores(report: Report, model: WarpedModel, to_map: ToMap) -> None:
    validation, transform = model.validation, model.scale.transform
    report.section(
        "Held-out stations",
        "Each warp was fitted without some stations, and these were predicted from the others. "
        "RMSE is the typical error. CRPS also judges the stated uncertainty. Lower is better.",
    )
    rows = [
        [
            name if index else f"{name} (ordinary kriging)",
            scores.rmse,
            f"{100 * validation.change(index)[0]:+.1f} %" if index else None,
            scores.crps,
            f"{100 * validation.change(index)[1]:+.1f} %" if index else None,
            percent(scores.coverage),
        ]
        for index, (name, scores) in enumerate(zip(validation.names, validation.scores))
    ]
    caption = "The marked row is the one in use."
    if transform is not Transform.NONE:
        caption += f" CRPS is that of the {transform.value}."
    header = ["Warp", "RMSE", "Change", "CRPS", "Change", "In 95 % intervals"]
    report.table(header, rows, caption, highlight=validation.chosen)
    report.plot(
        plots.point_map(to_map(model.stations.xy), validation.station_rmse, "RMSE"),
        "The typical error at each station when it is held out.",
    )
    report.plot(
        plots.calibration(validation.standardised),
        "The uncertainty holds where the curve follows the diagonal.",
    )


def _warp(report: Report, model: WarpedModel, unit: str, size: float) -> None:
    report.section(
        "Dispersion against distance",
        "The dispersion of two stations is the mean squared difference between their departures "
        "from their own means. A good warp draws the cloud closer to one rising curve.",
    )
    pairs, warped = pair_dispersions(model), bool(model.validation.chosen)
    report.plot(
        _cloud(pairs.distance / size, pairs.dispersion, f"Distance ({unit})"), "On the map."
    )
    if warped:
        folds = model.field.covariance.warp.smallest_jacobian() <= 0
        label = f"Warped distance ({unit})"
        report.plot(
            _cloud(pairs.warped_distance / size, pairs.dispersion, label), "After the warp."
        )
        report.plot(
            _grid(model),
            "A square grid and the stations, warped. Where cells shrink, stations agree over "
            "longer distances." + " Red lines pass through a fold." * folds,
        )
        report.plot(_ellipses(model), "Rings of equal correlation with their centres.")


def _covariance(report: Report, model: WarpedModel, unit: str, size: float) -> None:
    covariance, baseline, rings = model.field.covariance, model.baseline, ellipses(model)
    spreads = {0.0: "one for all stations", 1.0: "each station's own"}
    report.section("The model", describe_stations(model.stations))
    reach = dict.fromkeys(
        number(length / size) for length in (rings.minor.min(), rings.major.max())
    )
    rows = [
        ("Transform", model.scale.transform.value),
        ("Covariates", ", ".join(model.stations.covariate_names) or "none"),
        ("Mean", "each station's own" if baseline.mean else "one a period; the records are short"),
        ("Spread", spreads.get(baseline.spread_share, "halfway to each station's own")),
        ("Correlation falls to a half in", f"{' to '.join(reach)} {unit}"),
        ("Smoothness (1: exponential, 2: Gaussian)", number(covariance.power, 2)),
        (
            "Noise, as a share of the variance",
            percent(covariance.nugget / (covariance.nugget + covariance.sill)),
        ),
        ("Smallest Jacobian (below 0: folded)", number(covariance.warp.smallest_jacobian())),
    ]
    report.table(["Part", "Fitted"], rows)


def _blunders(report: Report, model: WarpedModel, to_map: ToMap) -> None:
    if not len(model.blunders):
        return
    stations, places = model.stations, to_map(model.stations.xy)
    report.section("Gross errors", "Check these values at their source.")
    rows = (
        [
            stations.periods[period],
            *(f"{x:.9g}" for x in (*places[station], stations.values[period, station])),
        ]
        for period, station in model.blunders
    )
    report.table(["Period", "East", "North", "Value"], rows)


def _cloud(distance: Floats, dispersion: Floats, label: str) -> Draw:
    def draw(axes: Any) -> None:
        few = len(distance) < 500
        axes.plot(
            distance, dispersion, ".", markersize=5 if few else 1.5, alpha=0.8 if few else 0.3
        )
        groups = np.array_split(np.argsort(distance), max(min(_BINS, len(distance) // 10), 1))
        means = np.array([(distance[rows].mean(), dispersion[rows].mean()) for rows in groups])
        axes.plot(*means.T, "k-", label="mean")
        axes.set(xlabel=label, ylabel="Dispersion", xlim=(0, None))
        axes.set_ylim(0, 1.2 * np.quantile(dispersion, 0.995) or None)
        axes.locator_params(axis="x", nbins=5)
        axes.legend(loc="lower right")

    return draw


def _grid(model: WarpedModel) -> Draw:
    def draw(axes: Any) -> None:
        grid = warped_grid(model)
        for line, folds in zip(grid.lines, grid.folds):
            axes.plot(*line.T, color="#c0392b" if folds else "#999999", linewidth=0.6)
        _stations(axes, warped_places(model, model.stations.xy))

    return draw


def _ellipses(model: WarpedModel) -> Draw:
    def draw(axes: Any) -> None:
        axes.plot(*ellipses(model).rings.T, color="#555555", linewidth=0.8)
        _stations(axes, model.stations.xy)

    return draw


def _stations(axes: Any, xy: Floats) -> None:
    axes.plot(*xy.T, ".", color="#1f4e8c", markersize=4)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
