"""What was chosen and how well it fits, in a surveyor's words."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..gp import anisotropy
from ..gp.kernels import Kernel, Matern
from ..gp.observations import Observations
from ..gp.trend import Trend
from ..points import Points
from ..wording import counted, length
from ..work import Work

if TYPE_CHECKING:
    from .model import TerrainModel

FEW_POINTS = 30


def kernel_name(kernel: Kernel) -> str:
    if not isinstance(kernel, Matern):
        return "neural network"
    if math.isinf(kernel.scales[0].smoothness):
        return "squared exponential"
    smoothness = " + ".join(f"{scale.smoothness:g}" for scale in kernel.scales)
    return f"Matérn {smoothness}"


def _character(smoothness: float) -> str:
    return "broken" if smoothness < 1 else "rolling" if smoothness < 2 else "smooth"


def describe(model: TerrainModel) -> list[str]:
    """The kernel, the trend and what follows the ground, a sentence each."""
    parameters, unit = model.parameters, model.settings.unit
    kernel = parameters.covariance.kernel
    if isinstance(kernel, Matern):
        relief = " and ".join(
            f"{_character(s.smoothness)} relief "
            f"of about {length(math.sqrt(s.variance), unit)} over {length(s.length, unit)}"
            for s in kernel.scales
        )
    else:
        relief = (
            f"relief with steps and bends about {length(math.exp(kernel.parameters[1]), unit)} wide"
        )
    chosen = (
        f", the best of {len(model.trials)} at predicting left-out points" if model.trials else ""
    )
    lines = [f"The ground is modelled as {relief} (kernel: {kernel_name(kernel)}{chosen})."]
    ratio, azimuth = anisotropy.to_axes(kernel.anisotropy)
    if ratio > 1.15:
        lines.append(
            f"Its forms are {ratio:.1f} times longer along azimuth {azimuth:.0f}° than across."
        )
    if parameters.covariance.trend is Trend.PLANE:
        lines.append(
            f"It lies on a plane that slopes by {length(100 * math.hypot(*parameters.tilt), '%')}."
        )
    if parameters.spread is not None:
        lines.append("The ground differs from place to place, so the kernel follows it.")
    if parameters.window is not None:
        lines.append(f"Each place is predicted from {parameters.window.count} of its neighbours.")
    return lines


def log_points(points: Points, data: Observations, spacing: float, unit: str, work: Work) -> None:
    work.info(f"Fitting {len(points):,} points, about {length(spacing, unit)} apart.")
    if len(data) < len(points):
        extra = len(points) - len(data)
        work.info(
            f"Found {extra:,} duplicate point{'s' * (extra > 1)}. Points at one place are averaged "
            "as repeated measurements; exact copies count once."
        )
    warn_of_points(data, work)


def warn_of_points(data: Observations, work: Work) -> None:
    if len(data) < FEW_POINTS:
        work.warn(
            f"{len(data)} points say little about how rough the ground is. The stated uncertainty "
            f"is widened for that, but remains a rough guide below {FEW_POINTS} points."
        )
    some = data.xy[:: len(data) // 50_000 + 1]
    across, along = np.linalg.eigvalsh(np.cov(some.T))
    if across < 1e-10 * along:
        work.warn(
            "All points lie on one line, so they say nothing of the slope across it. Use the "
            "surface only on that line, or add points beside it."
        )
    if np.ptp(data.z) == 0:
        work.warn(f"All points have the same value, {data.z[0]:g}. Check the height field.")


def warn_of_noise(model: TerrainModel, data: Observations, work: Work) -> None:
    """A left-out point cannot be predicted better than it was measured."""
    stated, unit = math.sqrt(model.parameters.typical_noise), model.settings.unit
    of_means = np.sqrt(data.repeat_scatter * len(data) / len(model.points))
    # Noise of that size would show in the means too. Many repeats tell it sooner than one.
    most_differ = np.count_nonzero(of_means > 1.5 * model.accuracy.rmse) > 5 + len(of_means) / 2
    limit = 1.5 if most_differ else 5
    if len(contrary := data.repeat_scatter[of_means > limit * model.accuracy.rmse]):
        apart = length(math.sqrt(2 * np.median(contrary)), unit)
        work.warn(
            f"At {counted(len(contrary), 'place')}, repeated measurements disagree far more than "
            f"the ground explains, typically by {apart}. "
            "The surface follows their mean, and its stated uncertainty leaves that out. Check "
            "whether two surveys, dates or height systems are mixed."
        )
    if stated > 3 * model.accuracy.rmse and len(model.points) >= FEW_POINTS:
        work.warn(
            f"The stated standard deviations, typically {length(stated, unit)}, are far more than "
            "the points scatter, so the surface is smoothed too much. Check that they are in the "
            "unit of the heights, or run without them."
        )


def log_model(model: TerrainModel, work: Work) -> None:
    for line in describe(model):
        work.info(line)
    log_accuracy(model, work)


def log_accuracy(model: TerrainModel, work: Work) -> None:
    unit, scores = model.settings.unit, model.accuracy.residuals.scores
    work.info(f"The noise of a single measurement is about {length(model.accuracy.noise, unit)}.")
    work.info(
        f"Leaving out each of {scores.count:,} points in turn, the others predict its height to "
        f"{length(scores.rmse, unit)} (RMSE), and {100 * scores.coverage:.1f} % lie within their "
        "95 % intervals."
    )
    if scores.coverage < 0.92 - 2 * math.sqrt(0.05 * 0.95 / scores.count):
        work.warn(
            "The stated uncertainty is too small in places. Allow for larger errors, "
            "or fit again with the kernel's parameters unset and following the ground."
        )
    blunders = model.blunders
    if len(blunders.rows):
        fate = (
            "They are down-weighted in the surface, and left out of the figures above."
            if model.parameters.down_weight_blunders
            else "They may be blunders, or real walls and ditches, and keep their full weight. "
            "Look at the flagged points, and down-weight them if they are wrong."
        )
        work.warn(
            f"Flagged {len(blunders.rows):,} of {len(model.points):,} points: their neighbours "
            f"contradict them by up to {length(np.abs(blunders.residual).max(), unit)}. {fate}"
        )
