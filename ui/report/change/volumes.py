"""The report on the change between two surveys."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ....core.change.significance import SignificanceTest
from ....core.change.volumes import Change, Volume
from ....core.terrain.model import TerrainModel
from .. import plots
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from ..wording import decimals_of, number, percent
from .maps import chance_finding, change_map, level_text, significance_map


def volume_text(volume: Volume, test: SignificanceTest, unit: str) -> str:
    margin = test.critical * volume.net_sd
    places = _places(volume)
    interval = f"{number(volume.net, places)} ± {number(margin, places)} {unit}³"
    return f"{interval} ({100 * test.confidence:g} % interval)"


def change_report(
    change: Change, title: str, zone_names: Sequence[str], unit: str, settings: Mapping[str, Any]
) -> Report:
    overview, total = change.overview, change.total
    report = Report("Change between two surveys", title)
    report.verdict(
        f"The net volume is {volume_text(total, overview.test, unit)}.", _findings(change, unit)
    )
    sd, places = np.sqrt(overview.variance[0]), _places(total)
    limit = (
        float(overview.limit[0] * np.median(sd[np.isfinite(sd)])) if np.isfinite(sd).any() else None
    )
    report.key_figures(
        [
            ("Cut", number(total.cut, places, f"{unit}³")),
            ("Fill", number(total.fill, places, f"{unit}³")),
            ("Area compared", number(total.area, unit=f"{unit}²")),
            ("Significantly lower", percent(overview.shares[0, 0])),
            ("Significantly higher", percent(overview.shares[0, 1])),
            ("Typical detection limit", number(limit, unit=unit)),
        ]
    )
    report.section("Maps", "The later surface minus the earlier: red is loss, and blue is gain.")
    report.plot(
        change_map(overview, 0, f"Change ({unit})"),
        "The change. Lines enclose what is significant.",
    )
    report.plot(significance_map(overview, 0), f"Significant change, at {level_text(overview)}.")
    report.plot(
        plots.raster_map(sd, overview.grid.bounds, f"Standard deviation ({unit})"),
        "How sure the change is.",
    )
    report.plot(
        plots.histogram(overview.mean[0].ravel(), f"Change ({unit})"), "The change in all cells."
    )
    _volumes(report, change, zone_names, unit)
    _surfaces(report, change, unit)
    report.signature()
    report.settings(settings, algorithm="terrafit:change")
    return report


def _places(volume: Volume) -> int:
    return min(decimals_of(volume.net_sd or volume.cut + volume.fill, 2), 9)


def _models(change: Change) -> list[tuple[str, TerrainModel]]:
    both = ("earlier", change.comparison.before), ("later", change.comparison.after)
    return [(name, model) for name, model in both if isinstance(model, TerrainModel)]


def _findings(change: Change, unit: str) -> list[Finding]:
    total, models = change.total, _models(change)
    real = abs(total.net) > change.overview.test.critical * total.net_sd
    verdict = f"The net {'gain' if total.net > 0 else 'loss'} is significant."
    findings = [
        Finding(Level.NOTE, verdict if real else "The net volume cannot be told from zero.")
    ]
    for name, model in models:
        count = len(model.accuracy.residuals.rows)
        what = f"left-out points of the {name} survey"
        findings.append(coverage_finding(model.accuracy.coverage, count, what))
    if change.comparison.registration is None:
        findings.append(
            Finding(
                Level.CHECK,
                "An error common to a whole survey, as of its control points, is not in the "
                f"interval: each 0.01 {unit} of height would add {number(0.01 * total.area)} "
                f"{unit}³. Check that stable ground shows no change, or give a registration.",
            )
        )
    return [*findings, chance_finding(change.overview)]


def _volumes(report: Report, change: Change, zone_names: Sequence[str], unit: str) -> None:
    critical = change.overview.test.critical

    def row(name: str, volume: Volume, covered: float | None) -> list[Any]:
        values = volume.cut, volume.fill, volume.net, volume.net_sd, critical * volume.net_sd
        figures = [number(value if volume.area else None, _places(volume)) for value in values]
        return [name, volume.area, None if covered is None else percent(covered, 0), *figures]

    report.section(
        "Volumes",
        f"In {unit}³. A volume's standard deviation allows for the way that errors in neighbouring "
        "cells go together. Cut and fill each include some noise, which cancels in the net volume.",
    )
    header = ["Zone", f"Area ({unit}²)", "Covered", "Cut", "Fill", "Net", "Standard deviation"]
    rows = [row("All zones" if change.zones else "All", change.total, None)]
    rows += [row(*zone) for zone in zip(zone_names, change.zones, change.covered)]
    report.table([*header, f"± at {level_text(change.overview)}"], rows, highlight=0)
    sources = zip(("Earlier surface", "Later surface", "Registration"), change.total.net_sd_parts)
    report.table(
        ["Source", f"Standard deviation ({unit}³)"],
        [(name, part) for name, part in sources if part],
        "Where the net volume's uncertainty comes from. The parts add in squares.",
    )


def _surfaces(report: Report, change: Change, unit: str) -> None:
    report.section("The surfaces", "Each is tested by predicting its points from their neighbours.")
    report.table(
        ["Survey", "Points", f"Spacing ({unit})", f"RMSE ({unit})", f"Noise ({unit})", "Flagged"],
        [
            (
                name.capitalize(),
                len(model.points),
                model.spacing,
                model.accuracy.rmse,
                model.accuracy.noise,
                len(model.blunders.rows),
            )
            for name, model in _models(change)
        ],
    )
