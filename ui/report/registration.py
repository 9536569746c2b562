"""The report of a registration."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from ...core.arrays import Floats
from ...core.registration.field import DECISIVE_EVIDENCE
from ...core.registration.result import RegistrationResult, Windowed
from ...core.registration.settings import Mode, RegistrationSettings
from . import plots
from .drawing import Draw
from .findings import Finding, Level
from .page import Report
from .theme import COLOURS
from .wording import decimals_of, number, percent


def registration_report(
    result: RegistrationResult,
    settings: RegistrationSettings,
    fixed_name: str,
    moving_name: str,
    crs_name: str,
    arguments: Mapping[str, Any],
) -> Report:
    report = Report("Registration", f"{moving_name} on {fixed_name}, {crs_name}")
    _verdict(report, result, settings.unit)
    _misfit(report, result, settings.unit)
    _shifts(report, result, settings.unit)
    _changed_ground(report, result, settings.unit)
    _rigid_or_not(report, result, settings)
    if result.details.windowed is not None:
        _windows(report, result.details.windowed, result.transformation.origin, settings.unit)
    report.signature()
    report.settings(arguments, "terrafit:register")
    return report


def _deviations(result: RegistrationResult) -> Floats:
    """The horizontal (both axes together) and the vertical one at each arrow, (n, 2)."""
    variances = np.einsum("nii->ni", result.transformation.covariance(result.details.arrows))
    return np.sqrt(np.column_stack([variances[:, :2].sum(axis=1), variances[:, 2]]))


def _verdict(report: Report, result: RegistrationResult, unit: str) -> None:
    before, after = (number(rmse, unit=unit) for rmse in (result.rmse_before, result.rmse_after))
    across, up = (
        number(sd, decimals_of(sd, 2), unit) for sd in np.median(_deviations(result), axis=0)
    )
    findings = [Finding(Level.CHECK, doubt) for doubt in result.warnings]
    if result.rmse_after > 1.1 * result.rmse_before:
        findings.append(Finding(Level.BAD, "The surveys fit worse than before. See the maps."))
    elif not findings:
        findings.append(Finding(Level.GOOD, "The fit settled, and the relief fixes the shift."))
    if result.changed_share:
        share = percent(result.changed_share)
        findings.append(
            Finding(Level.NOTE, f"{share} of the common ground has changed and was left out.")
        )
    findings.append(
        Finding(
            Level.NOTE,
            "The deviations are relative to the fixed survey, and leave out its own errors.",
        )
    )
    report.verdict(
        f"The shift is known to about {across} horizontally and {up} in height "
        "(one standard deviation).",
        findings,
    )
    motion = "rigid" if result.transformation.is_rigid else "rigid and bend"
    report.key_figures(
        [
            ("Misfit before", before),
            ("Misfit after", after),
            ("Motion", motion),
            (
                "Points fitted on",
                number(result.details.fixed_count + result.details.moving_count, 0),
            ),
        ]
    )


def _misfit(report: Report, result: RegistrationResult, unit: str) -> None:
    held = result.details.held_out
    report.section(
        "Misfit before and after",
        f"The heights of {number(len(held.xy), 0)} moving points above the fixed ground. They were "
        "held out of the fit. What is left afterwards is mostly the noise of both surveys and the "
        "roughness of the ground between their points.",
    )
    rows = []
    for name, misfits in (("Before", held.before), ("After", held.after)):
        known = np.isfinite(misfits)
        stable = misfits[known & held.stable]
        middle = [np.median(stable), np.median(np.abs(stable))] if len(stable) else [None, None]
        rows.append([name, len(stable), held.rmse(misfits), *middle, held.rmse(misfits, True)])
        label = f"Misfit ({unit})"
        report.plot(
            plots.point_map(held.xy[known], misfits[known], label, diverging=True),
            f"{name}. Each map has its own colour scale.",
        )
    header = ["RMSE", "Median", "Median size", "RMSE on all ground"]
    report.table(
        ["", "Points", *(f"{title} ({unit})" for title in header)],
        rows,
        "On stable ground, but for the last column. Points off the fixed survey are not counted.",
    )


def _shifts(report: Report, result: RegistrationResult, unit: str) -> None:
    model, places = result.transformation, result.details.arrows
    moved, covariance = model.forward(places), model.covariance(places)
    report.section("Shifts", "What was added to the coordinates of the moving survey.")
    report.plot(
        plots.arrows(places[::3], (moved - places)[::3], unit, covariance[::3]),
        "Horizontal shifts with their 95 % ellipses.",
    )
    report.plot(
        plots.point_map(places[:, :2], (moved - places)[:, 2], f"Shift ({unit})"),
        "Shifts in height.",
    )
    if not model.is_rigid:
        bend = moved - model.trend_only(places)
        report.plot(
            plots.arrows(places, bend, unit),
            "The bend alone, without the rigid motion.",
        )
        report.plot(
            plots.point_map(places[:, :2], bend[:, 2], f"Bend ({unit})", diverging=True),
            "The bend in height.",
        )
    deviations = np.sqrt(np.einsum("nii->ni", covariance))
    report.table(
        ["", *(f"{t} ({unit})" for t in ("Mean", "Least", "Greatest", "Median σ", "Greatest σ"))],
        [
            [axis, shift.mean(), shift.min(), shift.max(), np.median(sd), sd.max()]
            for axis, shift, sd in zip(("East", "North", "Up"), (moved - places).T, deviations.T)
        ],
    )


def _changed_ground(report: Report, result: RegistrationResult, unit: str) -> None:
    changed, held = result.details.changed, result.details.held_out
    report.section("Ground left out")
    if len(changed.squares):
        low, high = (number(h, unit=unit) for h in np.percentile(changed.height_change, [5, 95]))
        report.paragraph(
            f"On {percent(changed.share)} of the common ground the heights differ by more than a "
            f"smooth bend explains, mostly by {low} to {high}. This ground and a rim around it "
            "were left out of the fit and moved like their surroundings, so the change stays."
        )
        report.plot(_changed_map(result, unit), "Moving minus fixed ground, where it has changed.")
    elif held.stable.all():
        report.paragraph("No ground was left out.")
    else:
        report.paragraph("The fit took only the ground that was marked as stable.")
        report.plot(
            plots.point_map(held.xy, held.after, f"Misfit ({unit})", True, marked=held.stable),
            "Held-out points after registration. Those on stable ground are ringed.",
        )


def _changed_map(result: RegistrationResult, unit: str) -> Draw:
    def draw(axes: Any) -> None:
        from matplotlib.collections import PolyCollection

        changed = result.details.changed
        reach = float(np.percentile(np.abs(changed.height_change), 95))
        axes.scatter(*result.details.held_out.xy.T, 3, color="#c5ccd3", linewidths=0)
        squares = PolyCollection(list(changed.squares), cmap="RdBu", linewidths=0.2)
        squares.set(array=changed.height_change, clim=(-reach, reach), edgecolor=COLOURS[0])
        axes.add_collection(squares)
        axes.figure.colorbar(squares, ax=axes, label=f"Change ({unit})", aspect=28, pad=0.02)
        plots.as_map(axes)

    return draw


def _rigid_or_not(
    report: Report, result: RegistrationResult, settings: RegistrationSettings
) -> None:
    model, held, unit = result.transformation, result.details.held_out, settings.unit
    evidence = result.details.evidence
    report.section(
        "Rigid against nonrigid",
        f"The data {'call' if evidence > DECISIVE_EVIDENCE else 'do not call'} for a bend: its "
        f"log evidence is {number(evidence, 1)}, and {DECISIVE_EVIDENCE:g} is decisive."
        + (
            ""
            if settings.mode is Mode.AUTOMATIC
            else f" The {settings.mode.value} mode was chosen."
        ),
    )
    report.table(
        ["Motion", f"Held-out RMSE ({unit})"],
        [["Rigid", held.rmse(held.rigid)], ["Rigid and bend", held.rmse(held.nonrigid)]],
        "The marked row was applied.",
        highlight=0 if model.is_rigid else 1,
    )
    angles = np.degrees(Rotation.from_matrix(model.trend_rotation).as_rotvec())
    centre = ", ".join(number(value, 2) for value in model.origin)
    report.table(
        ["", "East", "North", "Up"],
        [[f"Shift ({unit})", *model.trend_shift], ["Turn about this axis (degrees)", *angles]],
        f"The rigid motion that comes closest, about the point {centre}.",
    )


def _windows(report: Report, windowed: Windowed, origin: Floats, unit: str) -> None:
    fit, restraint = windowed.fit, windowed.fit.restraint
    report.section(
        "Windowed likelihood",
        f"Penalties: λ = {number(restraint.shift_penalty)}, κ = {number(restraint.turn_penalty)}. "
        f"Bounds: {number(restraint.shift_bound, unit=unit)} and "
        f"{number(math.degrees(restraint.turn_bound))} degrees.",
    )
    trials = [("One rigid window", windowed.rigid_scores)]
    trials += [("Windows", windowed.scores)] if fit.smooths else []
    report.table(
        ["Registration", f"RMSE ({unit})", f"CRPS ({unit})", "Inside 95 %"],
        [[name, s.rmse, s.crps, percent(s.coverage)] for name, s in trials],
        f"{windowed.scores.count} fixed points, held out of the windows and kriged from both "
        "surveys, with 30 conditional simulations of the registration.",
    )
    to_degrees = [1, 1, 1, math.degrees(1)]
    rows = [
        [
            *(number(value, 1) for value in centre + origin[:2]),
            *(
                f"{number(v)} ± {number(e)}"
                for v, e in zip(own[:4] * to_degrees, errors[:4] * to_degrees)
            ),
            *np.exp(own[4:] * [0.5, 1, 0.5]),
        ]
        for centre, own, errors in zip(fit.centres, fit.estimates, fit.standard_errors)
    ]
    report.table(
        ["East", "North", "dx", "dy", "dz", "Turn (degrees)", "Signal σ", "Range", "Noise σ"],
        rows,
        f"Each window beyond the rigid start, with standard errors. Lengths are in {unit}.",
    )
