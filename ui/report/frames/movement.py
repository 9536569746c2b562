"""The report on the movement of marked points."""

from __future__ import annotations

import numpy as np

from ....core.frames.movement import Movement
from ....core.work import SERIAL, Work
from ..findings import Finding, Level, coverage_finding
from ..page import Report
from .distortion import add_outliers, add_signal
from .maps import Lengths, Maps
from .noise_checks import add_checks, noise_checks, summary


def movement_report(
    movement: Movement,
    subtitle: str,
    time_unit: str,
    work: Work = SERIAL,
) -> Report:
    report = Report("Movement of marked points", subtitle)
    model, tracks, period = movement.model, movement.tracks, movement.period
    moved, count = tracks.velocity * period, len(tracks.count)
    distances, ids = np.hypot(*moved.T), model.control_points.ids
    rate = Lengths.suiting(distances.max(), model.settings.unit, f" per {time_unit}", period)
    shift, shift_sd = float(np.hypot(*movement.shift)) * period, model.noise / count**0.5
    azimuth = np.degrees(np.arctan2(*movement.shift)) % 360
    checks = noise_checks(model)

    findings = [coverage_finding(model.left_out.coverage, count, "markers"), summary(checks)]
    if (short := int((tracks.last - tracks.first < period / 2).sum())) > 0:
        text = (
            f"{short:,} of {count:,} markers were followed for less than half the period. If the "
            "speed changed with time, they show that as a change with place."
        )
        findings.append(Finding(Level.NOTE, text))
    report.verdict(
        f"The markers move by {rate(distances.min())} to {rate(distances.max())}; the fastest is "
        f"{ids[int(distances.argmax())]}. Between them the velocity is known to "
        f"{rate(model.rmse)} (2D RMS).",
        findings,
    )
    report.key_figures(
        [
            ("Markers", count),
            ("Positions", int(tracks.count.sum())),
            ("Mean shift", rate(shift)),
            ("Its standard deviation", rate(shift_sd)),
            ("Its azimuth", f"{azimuth:.0f}°"),
        ]
    )
    maps, parts = Maps(model), model.decomposition
    report.section("Velocity", "Measured = mean shift + signal + noise. Outliers are ringed.")
    speed = maps.values(lambda xy: np.hypot(*movement.velocity(xy).T), work.part(0, 0.3))
    report.plot(maps.arrows(moved, rate), "Each marker's velocity.")
    report.plot(maps.raster(speed * period * rate.factor, f"Speed ({rate.unit})"), "The speed.")
    signal = movement.signal * period
    report.plot(maps.arrows(signal, rate), "Signal: the local variation of the motion.")
    report.plot(maps.arrows(parts.noise, rate), "Noise: each marker's own part. Note the key.")
    report.section("Shear and stretching", "From the smooth part of the signal.")
    derivative = maps.values(model.derivative, work.part(0.3, 0.6)) / period
    maps.add_derivative(report, derivative, f"mm/km per {time_unit}")
    report.section(
        "Markers",
        f"Velocities are in {rate.unit}. The scatter is that of the positions about a steady "
        "track: more than the survey's own error means that the speed changed.",
    )
    rates = np.column_stack([moved, distances, tracks.sd * period]) * rate.factor
    header = ["Marker", "Positions", f"Span ({time_unit})", "East", "North", "Speed", "±"]
    report.table(
        [*header, f"Scatter ({model.settings.unit})"],
        zip(ids, tracks.count, tracks.last - tracks.first, *rates.T, tracks.scatter),
    )
    add_outliers(report, model, rate)
    add_signal(report, model, rate)
    add_checks(report, checks)
    report.signature()
    return report
