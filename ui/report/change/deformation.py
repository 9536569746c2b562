"""The report on deformation over several epochs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....core.arrays import evenly
from ....core.change.maps import Overview
from ....core.change.regions import Region
from ....core.deformation.clustered.model import ClusteredCorrelograms
from ....core.deformation.correlogram import FUNCTION_NAMES, CorrelationFunction, Correlogram
from ....core.deformation.diagnostics import StableResiduals, motion_correlograms, stable_residuals
from ....core.deformation.model import DeformationModel, FilteredPoints
from ....core.deformation.summary import describe, direction_name
from ....core.work import Work
from ....formats.text.times import Times
from .. import plots
from ..drawing import Draw
from ..findings import Finding, Level
from ..page import Report
from ..theme import COLOURS
from ..wording import decimals_of, number, percent
from .maps import chance_finding, change_map, level_text

_SAMPLE = 20_000
_MOST_MAPS, _MOST_SERIES, _MOST_CURVES, _MOST_REGIONS = 60, 4, 5, 20

_Curves = Mapping[str, tuple[Correlogram, "CorrelationFunction | None"]]


def deformation_report(
    model: DeformationModel,
    overview: Overview,
    regions: Sequence[Region],
    times: Times,
    title: str,
    unit: str,
    settings: Mapping[str, Any],
    work: Work,
) -> Report:
    points = model.filtered(work.part(0, 0.5), _SAMPLE)
    residuals = stable_residuals(points)
    report = Report("Deformation", title)
    headline = _headline(model, overview, regions, times, unit)
    report.verdict(headline, [*_findings(model, times, residuals), chance_finding(overview)])
    sd = np.sqrt(overview.variance[np.isfinite(overview.variance)])
    report.key_figures(
        [
            ("Epochs", len(model.times)),
            ("Points", len(model.field.epochs)),
            ("Noise of a point", number(float(np.median(model.noise)), unit=unit)),
            ("Typical standard deviation", number(np.median(sd) if len(sd) else None, unit=unit)),
        ]
    )
    _maps(report, model, overview, times, unit, work.part(0.5, 0.9))
    if regions:
        _regions(report, model, overview, regions, times, unit)
    _correlograms(report, model, points, times, unit)
    _residuals(report, model, residuals, times, unit)
    report.section("Method", " ".join(describe(model, unit)))
    report.table(
        ["Epoch", "Time", "Points", f"Noise ({unit})"],
        zip(range(1, 99), map(times.label, model.times), model.counts, model.noise),
    )
    report.signature()
    report.settings(settings, algorithm="terrafit:deformation")
    return report


def _measured(model: DeformationModel, times: Times) -> Any:
    return np.isin(times.values, model.times)


def _headline(
    model: DeformationModel, overview: Overview, regions: Sequence[Region], times: Times, unit: str
) -> str:
    since, measured = times.label(model.times[0]), _measured(model, times)
    share = overview.shares[measured].sum(axis=1).max()
    sizes = np.nan_to_num([np.abs(region.series) * measured for region in regions])
    if not sizes.any():
        return f"No significant deformation was found since {since}."
    number_of, band = divmod(int(sizes.argmax()), sizes.shape[1])
    peak, margin = (
        regions[number_of].series[band],
        overview.test.critical * regions[number_of].sd[band],
    )
    places = min(decimals_of(margin, 2), 9)
    if abs(peak) < 2.5 * margin and share < 1 - overview.test.confidence:
        return f"No deformation since {since} stands out from what chance alone would mark."
    return (
        f"Up to {percent(share, 0 if share > 0.1 else 1)} of the surface has moved significantly "
        f"since {since}, at most by {number(peak, places)} ± {number(margin, places, unit)} "
        f"({level_text(overview)} interval, at {times.label(times.values[band])})."
    )


def _findings(
    model: DeformationModel, times: Times, residuals: Sequence[StableResiduals]
) -> list[Finding]:
    findings = [
        Finding(
            Level.NOTE,
            f"Deformation is measured {direction_name(model)}. The epochs are taken to share one "
            "datum: an offset between them would pass for deformation.",
        )
    ]
    patterned = [
        times.label(model.times[part.epoch])
        for part in residuals
        if part.neighbour_correlation > 0.1 + 3 / np.sqrt(len(part.values))
    ]
    if patterned:
        text = (
            f"The residuals on stable ground are not white at {', '.join(patterned)}: the model "
            "misses something there, and its uncertainty is too small."
        )
        findings.append(Finding(Level.CHECK, text))
    elif residuals:
        findings.append(Finding(Level.GOOD, "The residuals on stable ground show no pattern."))
    return findings


def _maps(
    report: Report, model: DeformationModel, overview: Overview, times: Times, unit: str, work: Work
) -> None:
    report.section(
        "Maps",
        f"Deformation since {times.label(model.times[0])}. Lines enclose what is significant at "
        f"{level_text(overview)}.",
    )
    measured = _measured(model, times)
    predicted = evenly(np.flatnonzero(~measured), max(min(_MOST_MAPS - measured.sum(), 12), 0))
    for band in np.union1d(np.flatnonzero(measured), predicted):
        work.advance(band / len(measured))
        lower, higher = map(percent, overview.shares[band])
        kind = "" if measured[band] else " (predicted)"
        caption = f"{times.label(times.values[band])}{kind}: {lower} negative, {higher} positive."
        report.plot(change_map(overview, band, f"Deformation ({unit})"), caption)


def _regions(
    report: Report,
    model: DeformationModel,
    overview: Overview,
    regions: Sequence[Region],
    times: Times,
    unit: str,
) -> None:
    report.section("The strongest regions", "Each is followed at the cell where it moved most.")
    x, measured = np.r_[model.times[0], times.values], np.r_[True, _measured(model, times)]
    x = x - x[0] if times.dated else x
    lines, bands, dots = {}, {}, {}
    for rank, region in enumerate(regions[:_MOST_SERIES], start=1):
        series, margin = np.r_[0, region.series], overview.test.critical * np.r_[0, region.sd]
        name = f"Region {rank}"
        lines[name], bands[name] = series, (series - margin, series + margin)
        dots[name] = x[measured], series[measured]
    axis = f"Days since {times.label(model.times[0])}" if times.dated else "Time"
    caption = f"Time series with their {level_text(overview)} bands. Dots are measured epochs."
    report.plot(plots.curves(x, lines, axis, f"Deformation ({unit})", bands, dots), caption, True)
    places = decimals_of(overview.grid.cell_size, 2)
    report.table(
        ["Region", "x", "y", f"Peak ({unit})", "Standard deviation", "At", "Significant from"],
        [
            (
                rank,
                *(number(axis, places) for axis in region.peak),
                region.series[region.strongest],
                region.sd[region.strongest],
                times.label(times.values[region.strongest]),
                times.label(times.values[region.onset]),
            )
            for rank, region in enumerate(regions[:_MOST_REGIONS], start=1)
        ],
        f"The first {_MOST_REGIONS} of {len(regions)}." if len(regions) > _MOST_REGIONS else "",
    )


def _correlogram_plot(curves: _Curves, unit: str) -> Draw:
    names = [
        list(curves)[i] for i in evenly(np.arange(len(curves)), min(_MOST_CURVES, len(COLOURS)))
    ]
    dots = {name: (curves[name][0].distance, curves[name][0].correlation) for name in names}
    x = np.linspace(0, max(distance.max(initial=1e-9) for distance, _ in dots.values()), 100)
    lines = {name: function(x) for name in names if (function := curves[name][1]) is not None}
    return plots.curves(x, lines, f"Distance ({unit})", "Correlation", dots=dots)


def _correlograms(
    report: Report, model: DeformationModel, points: FilteredPoints, times: Times, unit: str
) -> None:
    labels = [times.label(time) for time in model.times]
    groups: dict[str, _Curves]
    if isinstance(model.field, ClusteredCorrelograms):
        groups = _fitted_groups(model.field, labels)
        lead = "Of the standardised residuals in the distorted regions, with their functions."
    else:
        found = motion_correlograms(points)
        groups = {
            "Within each epoch.": {labels[a]: (c, None) for (a, b), c in found.items() if a == b},
            "Each epoch with the last.": {
                labels[a]: (c, None) for (a, b), c in found.items() if a != b
            },
        }
        lead = "How alike the measured deformation is at two places, by their distance."
    if any(groups.values()):
        report.section("Correlograms", f"{lead} What they lack of 1 at zero distance is noise.")
    for caption, curves in groups.items():
        if curves:
            report.plot(_correlogram_plot(curves, unit), caption)


def _fitted_groups(field: ClusteredCorrelograms, labels: Sequence[str]) -> dict[str, _Curves]:
    if not field.signals:
        return {}
    fitted, last = field.correlations, len(field.signals) - 1
    count = len(fitted.axes)

    def pair(a: int, i: int, b: int, j: int) -> tuple[Correlogram, CorrelationFunction]:
        index = fitted.index(a * count + i, b * count + j)
        return fitted.correlograms[index], fitted.functions[index]

    z, names = count - 1, ["xyz"[axis] for axis in fitted.axes]
    epochs = [labels[signal.epoch] for signal in field.signals]
    function = FUNCTION_NAMES[pair(last, z, last, z)[1].kind]
    return {
        f"Autocorrelograms of z. The last one's function is {function}.": {
            epoch: pair(a, z, a, z) for a, epoch in enumerate(epochs)
        },
        f"Crosscorrelograms between the coordinates, at {epochs[-1]}.": {
            f"{names[i]} with {names[j]}": pair(last, i, last, j)
            for j in range(count)
            for i in range(j)
        },
        f"Temporal crosscorrelograms of z, each with {epochs[-1]}.": {
            epoch: pair(a, z, last, z) for a, epoch in enumerate(epochs[:-1])
        },
        f"Directional correlograms of z at {epochs[-1]}, by the angle from the x axis.": {
            f"{45 * step}°": curve for step, curve in enumerate(fitted.directional)
        },
    }


def _residuals(
    report: Report,
    model: DeformationModel,
    residuals: Sequence[StableResiduals],
    times: Times,
    unit: str,
) -> None:
    report.section(
        "Residuals on stable ground",
        "What the filter takes off the points that have not moved significantly. White, normal "
        "noise has a skewness of 0, a kurtosis of 3 and no correlation between neighbours; "
        "filtering makes that correlation somewhat negative."
        if residuals
        else "Too few points are stable to judge their residuals.",
    )
    if not residuals:
        return
    labels = [times.label(model.times[part.epoch]) for part in residuals]
    values = np.concatenate([part.values for part in residuals])
    histogram = plots.histogram(values, f"Residual ({unit})", float(values.std()))
    report.plot(histogram, "The residuals of all epochs.")
    curves = {label: (part.correlogram, None) for label, part in zip(labels, residuals)}
    report.plot(_correlogram_plot(curves, unit), "Whiteness: their correlation, by distance.")
    header = ["Time", "Points", f"Mean ({unit})", f"Standard deviation ({unit})", "Skewness"]
    report.table(
        [*header, "Kurtosis", "Correlation with the nearest"],
        [
            (
                label,
                len(part.values),
                number(part.values.mean(), min(decimals_of(part.values.std()), 12)),
                part.values.std(),
                *(number(v, 2) for v in (part.skewness, part.kurtosis, part.neighbour_correlation)),
            )
            for label, part in zip(labels, residuals)
        ],
    )
