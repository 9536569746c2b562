"""The six checks of the noise, each as a plot and a verdict."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtri

from ....core.frames.calibration import OUTLIER_LIMIT
from ....core.frames.checks import FEWEST_TO_TEST, NoiseChecks, Test, check_noise
from ....core.frames.model import DistortionModel
from ....core.frames.settings import AlphaMethod
from .. import plots
from ..drawing import Draw
from ..findings import Finding, Level
from ..page import Report
from ..theme import COLOURS, MUTED
from ..wording import percent


@dataclass(frozen=True)
class Check:
    finding: Finding
    draw: Draw
    caption: str


def noise_checks(model: DistortionModel) -> list[Check]:
    """All six, or the first and the last where the noise cannot be tested."""
    tests = check_noise(model)
    middle = [] if tests is None else [_normal(tests), _azimuths(tests), _lengths(tests)]
    middle += [] if tests is None else [_signs(tests)]
    return [_alpha(model), *middle, _normalised(model)]


def summary(checks: list[Check]) -> Finding:
    doubts = sum(check.finding.level is Level.CHECK for check in checks)
    if len(checks) < 6:
        return Finding(
            Level.NOTE,
            f"Four of the six checks of the noise are left out: they need {FEWEST_TO_TEST} points, "
            "and noise above the rounding of the coordinates.",
        )
    if doubts:
        return Finding(
            Level.CHECK, f"Look at the checks of the noise: doubts remain in {doubts} of six."
        )
    return Finding(Level.GOOD, "None of the six checks of the noise speaks against the model.")


def add_checks(report: Report, checks: list[Check]) -> None:
    report.section(
        "Checks of the noise",
        "If the signal has taken up all that is systematic, the noise is random. Each point's "
        "noise is divided by its own standard deviation. Outliers count only in the last check.",
    )
    for pair in zip(checks[::2], checks[1::2]):
        for check in pair:
            report.finding(check.finding)
        for check in pair:
            report.plot(check.draw, check.caption)


def _verdict(test: Test, name: str, good: str, bad: str) -> Finding:
    chance = "p < 0.001" if test.chance < 0.001 else f"p = {test.chance:.2g}"
    slight = ", but the departure is slight" if test.passed and test.chance < 0.01 else ""
    text = f"{good if test.passed else bad} ({name}: {chance}{slight})."
    return Finding(Level.GOOD if test.passed else Level.CHECK, text)


def _alpha(model: DistortionModel) -> Check:
    curves, alpha, method = model.alpha_curves, model.alpha, model.settings.alpha_method
    judge = AlphaMethod.GCV if method in (AlphaMethod.MANUAL, AlphaMethod.MOROZOV) else method
    low, high = curves.plateau(judge)
    name = "the restricted likelihood" if judge is AlphaMethod.AUTOMATIC else judge.value
    start, span = f"1. Alpha is {alpha:.2g}", f"from {low:.2g} to {high:.2g}"
    if not low / 1.5 <= alpha <= high * 1.5 and judge is not method:
        finding = Finding(Level.CHECK, f"{start}, but {name} is best {span}.")
    elif not curves.is_flat(judge):
        finding = Finding(Level.GOOD, f"{start}, and {name} has a well defined optimum, {span}.")
    elif method is AlphaMethod.AUTOMATIC:
        finding = Finding(
            Level.NOTE,
            f"{start}, but the optimum of {name} is flat, {span}. The points hardly tell noise "
            "from short waves of the signal: the size of the noise is uncertain, the accuracy "
            "stated is not.",
        )
    else:
        finding = Finding(Level.CHECK, f"{start}, but the minimum of {name} is flat, {span}.")

    def draw(axes: Any) -> None:
        if method in (AlphaMethod.L_CURVE_CURVATURE, AlphaMethod.L_CURVE_DISTANCE):
            here = [np.sqrt([curves.at(c, alpha)]) for c in (curves.noise, curves.roughness)]
            line, dots = {"L-curve": np.sqrt(curves.roughness)}, {"chosen": (here[0], here[1])}
            plots.curves(np.sqrt(curves.noise), line, "Noise", "Roughness", dots=dots)(axes)
            axes.set(xscale="log", yscale="log")
            return
        lines = {"GCV": curves.gcv, "cross-validation": curves.cross_validation}
        lines = {key: np.sqrt(curve / curve.min()) for key, curve in lines.items()}
        if method is AlphaMethod.AUTOMATIC:
            per_coordinate = curves.likelihood / (curves.freedom)
            lines["likelihood"] = np.exp(np.minimum(per_coordinate, 5))
        plots.curves(curves.alphas, lines, "Alpha", "Criterion, over its minimum")(axes)
        axes.axvline(alpha, color=MUTED, linestyle="--")
        axes.set(xscale="log", ylim=(0.98, 1.6))

    return Check(finding, draw, "1. The criterion for alpha, with the value used.")


def _against_theory(expected: Any, found: dict[str, Any], x_label: str, y_label: str) -> Draw:
    dots = {name: (expected, np.sort(values)) for name, values in found.items()}
    return plots.curves(expected, {"expected": expected}, x_label, y_label, dots=dots)


def _shares(tests: NoiseChecks) -> Any:
    return (np.arange(len(tests.places)) + 0.5) / len(tests.places)


def _normal(tests: NoiseChecks) -> Check:
    finding = _verdict(
        tests.normality,
        "Shapiro–Wilk",
        "2. Both components are normally distributed",
        "2. The noise is not normally distributed: points of unlike quality may be mixed",
    )
    found = dict(zip(("east", "north"), tests.standardised.T))
    draw = _against_theory(ndtri(_shares(tests)), found, "Normal quantile", "Standardised noise")
    return Check(finding, draw, "2. Each component against the normal distribution.")


def _azimuths(tests: NoiseChecks) -> Check:
    finding = _verdict(
        tests.azimuths,
        "Rayleigh",
        "3. The azimuths are evenly distributed",
        "3. The noise prefers some directions, so errors are ellipses rather than circles",
    )

    def draw(axes: Any) -> None:
        azimuth = np.degrees(np.arctan2(*tests.standardised.T)) % 360
        axes.hist(azimuth, np.arange(0, 361, 30), color=COLOURS[0], alpha=0.75, rwidth=0.95)
        axes.axhline(len(azimuth) / 12, color=COLOURS[1])
        axes.set(xlabel="Azimuth (degrees)", ylabel="Count", xticks=range(0, 361, 90))

    return Check(finding, draw, "3. The azimuths of the noise, and the count expected.")


def _lengths(tests: NoiseChecks) -> Check:
    finding = _verdict(
        tests.chi_squared,
        "Kolmogorov–Smirnov",
        "4. The squared lengths follow χ² with two degrees of freedom",
        "4. The squared lengths do not follow χ²: there are too many small and large ones",
    )
    found = {"found": (tests.standardised**2).sum(axis=1)}
    draw = _against_theory(-2 * np.log1p(-_shares(tests)), found, "χ² quantile", "Squared length")
    return Check(finding, draw, "4. The squared lengths against χ².")


def _signs(tests: NoiseChecks) -> Check:
    finding = _verdict(
        tests.signs,
        "join count",
        "5. Like signs do not cluster",
        "5. Neighbours share their signs: signal is left in the noise. Lower alpha or the width",
    )

    def draw(axes: Any) -> None:
        east, north = (tests.standardised > 0).T
        size = float(np.clip(6000 / len(east), 2, 25))
        for index, name in enumerate(("− −", "− +", "+ −", "+ +")):
            places = tests.places[2 * east + north == index]
            axes.scatter(
                *places.T, size, COLOURS[index], marker="ov^s"[index], linewidths=0, label=name
            )
        axes.legend(loc="upper center", ncol=4, bbox_to_anchor=(0.5, 1.12), frameon=False)
        plots.as_map(axes)

    return Check(finding, draw, "5. The signs of the noise, east and north.")


def _normalised(model: DistortionModel) -> Check:
    count, total = int(model.outliers.sum()), len(model.w)
    largest = f"the largest is {model.w.max():.1f}"
    if count:
        share = f"{count:,} of {total:,} points ({percent(count / total)}; chance explains 0.1 %)"
        text = f"6. The normalised noise w exceeds {OUTLIER_LIMIT:g} at {share}; {largest}."
    elif model.w.max() > OUTLIER_LIMIT:
        text = f"6. Where w is large, other measurements confirm the point; {largest}."
    else:
        text = f"6. The normalised noise w points to no blunder; {largest}."

    def draw(axes: Any) -> None:
        rows, shown = np.arange(1, total + 1), np.minimum(model.w, 10)
        dots = {"w": (rows, shown), "outlier": (rows[model.outliers], shown[model.outliers])}
        plots.curves(rows, {}, "Point, in the output's order", "w (cut at 10)", dots=dots)(axes)
        axes.axhline(OUTLIER_LIMIT, color=MUTED, linestyle="--")

    finding = Finding(Level.CHECK if count else Level.GOOD, text)
    return Check(finding, draw, "6. Each point's normalised noise, and the limit.")
