"""The report on a distortion model."""

from __future__ import annotations

import numpy as np

from ....core.frames.calibration import CIRCLE_95
from ....core.frames.control import ControlPoints
from ....core.frames.model import DistortionModel, Errors
from ....core.work import SERIAL, Work
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from ..wording import number, percent
from .maps import Lengths, Maps
from .noise_checks import add_checks, noise_checks, summary


def distortion_report(
    model: DistortionModel,
    subtitle: str,
    check_points: tuple[ControlPoints, Errors] | None = None,
    work: Work = SERIAL,
) -> Report:
    report = Report("Distortion between two frames", subtitle)
    errors, parts, count = model.left_out, model.decomposition, len(model.control_points)
    sound = ~model.outliers
    typical = float(np.sqrt(np.mean(errors.lengths[sound] ** 2)))
    by_trend = float(np.sqrt(np.mean(parts.residual[sound] ** 2) * 2))
    lengths, checks = Lengths.suiting(typical, model.settings.unit), noise_checks(model)

    findings = [coverage_finding(errors.coverage, count), summary(checks)]
    if check_points:
        at_checks = check_points[1]
        findings.append(coverage_finding(at_checks.coverage, len(at_checks.sd), "check points"))
    if model.settings.exact:
        findings.append(Finding(Level.NOTE, "The model passes exactly through the control points."))
    aside = "" if sound.all() else f" With the outliers, the first figure is {lengths(model.rmse)}."
    report.verdict(
        f"Between the control points, places are transformed to {lengths(typical)} (2D RMS). The "
        f"trend alone leaves {lengths(by_trend)}.{aside}",
        findings,
    )
    figures = [
        ("Control points", count),
        ("Leave-one-out RMSE", lengths(model.rmse)),
        ("Noise, one coordinate", lengths(model.noise)),
        ("In 95 % circles", percent(errors.coverage)),
        ("Outliers", int(model.outliers.sum())),
    ]
    if check_points:
        figures.append(("RMSE at check points", lengths(check_points[1].rmse)))
    report.key_figures(figures)

    maps = Maps(model)
    report.section("Where the old frame is distorted", "Outliers are ringed.")
    report.plot(maps.arrows(parts.residual, lengths), "Residuals: what the trend leaves.")
    report.plot(maps.arrows(parts.signal, lengths), "Signal: the part that neighbours share.")
    report.plot(maps.arrows(parts.noise, lengths), "Noise: each point's own part. Note the key.")
    accuracy = maps.values(model.sd, work.part(0, 0.3)) * lengths.factor
    report.plot(
        maps.raster(accuracy, f"Standard deviation ({lengths.unit})"),
        f"Accuracy of one coordinate. A 95 % circle has {CIRCLE_95:.2f} times that radius.",
    )
    part = "the smooth part of the signal" if model.has_rough_part else "the whole signal"
    report.section("Tension", f"How fast the distortion changes, from {part}.")
    maps.add_derivative(report, maps.values(model.derivative, work.part(0.3, 0.6)), "mm/km")
    work.advance(0.7)
    add_outliers(report, model, lengths)
    _add_trend(report, model)
    add_signal(report, model, lengths)
    add_checks(report, checks)
    if check_points:
        report.section("Check points", "Measured minus transformed, the largest errors first.")
        _error_table(report, *check_points, np.argsort(-check_points[1].lengths), lengths)
    report.signature()
    return report


def add_outliers(report: Report, model: DistortionModel, lengths: Lengths) -> None:
    if model.outliers.any():
        report.section(
            "Outliers",
            "Measured minus predicted from the other points. Each is a blunder, a mark that has "
            "moved, or a distortion too local for its neighbours to confirm.",
        )
        rows = np.flatnonzero(model.outliers)
        rows = rows[np.argsort(-model.w[rows])]
        _error_table(report, model.control_points, model.left_out, rows, lengths)


def add_signal(report: Report, model: DistortionModel, lengths: Lengths) -> None:
    settings = model.settings
    report.section(
        "Signal",
        f"Basis: {settings.basis.value}. Alpha: {model.alpha:.3g} ({settings.alpha_method.value}). "
        f"The points are about {number(model.spacing, unit=settings.unit)} apart, and the model is "
        "valid in their hull and that far beyond it.",
    )
    report.table(
        ["Basis function", f"Width ({settings.unit})", f"Standard deviation ({lengths.unit})"],
        [(t.name, t.width, t.variance**0.5 * lengths.factor) for t in model.signal.basis.terms],
    )


def _add_trend(report: Report, model: DistortionModel) -> None:
    trend, unit = model.trend, model.settings.unit
    east, north = (number(value, 4) for value in trend.centre)
    plane = ""
    if centre := model.source_chart.centre:
        plane = f" Degrees are projected stereographically about {centre[0]:g}, {centre[1]:g}."
    report.section(
        f"Trend: {trend.kind.value}",
        f"Shifts are those of the centre at east {east}, north {north} {unit}.{plane} The standard "
        "deviations allow for the signal, so they are larger than those of a plain adjustment.",
    )
    if parameters := trend.parameters():
        report.table(
            ["Parameter", "Value", "Standard deviation", "Unit"],
            [(p.name, number(p.value, 4), number(p.sd, 4), p.unit or unit) for p in parameters],
        )


def _error_table(
    report: Report, points: ControlPoints, errors: Errors, rows: np.ndarray, lengths: Lengths
) -> None:
    names = ("East", "North", "Length", "95 % radius")
    values = np.column_stack([errors.vectors, errors.lengths, CIRCLE_95 * errors.sd])
    decimals = 1 if lengths.factor >= 1000 else 4
    report.table(
        ["Point", *(f"{name} ({lengths.unit})" for name in names)],
        (
            (points.ids[row], *(number(v, decimals) for v in values[row] * lengths.factor))
            for row in rows
        ),
    )
