"""A registration with the evidence of how well it went."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..gp.scores import Scores
from .model import Registration
from .windows import WindowedFit


@dataclass(frozen=True, eq=False)
class HeldOut:
    """Moving points that no fit has seen, at their registered places `xy`.

    The misfits are their heights above the fixed ground: as they came (NaN where they then lay
    off it), under the best rigid motion, with the bend, and under the one of these that was
    chosen. `stable` is false on ground that was left out of the fit.
    """

    xy: Floats
    before: Floats
    rigid: Floats
    nonrigid: Floats
    after: Floats
    stable: Flags

    def rmse(self, misfits: Floats, everywhere: bool = False) -> float:
        """Of one of the misfits, on stable ground unless asked otherwise. NaN if there is none."""
        counted = misfits[np.isfinite(misfits) & (self.stable | everywhere)]
        return float(np.sqrt(np.mean(counted**2))) if len(counted) else math.nan


@dataclass(frozen=True, eq=False)
class ChangedGround:
    """Squares (n, 4, 2) in the fixed frame, and how far the moving ground lies above the fixed.

    `share` is their part of the ground that both surveys cover.
    """

    squares: Floats
    height_change: Floats
    share: float


@dataclass(frozen=True, eq=False)
class Windowed:
    """The windowed likelihood's own results; its `fit` has coordinates from the model's origin."""

    fit: WindowedFit
    rigid_scores: Scores
    scores: Scores


@dataclass(frozen=True, eq=False)
class Details:
    """What the report and the layers show.

    `arrows` (n, 3) are places of the moving survey, evenly spread, to show the shift at.
    `evidence` is the bend's, whether or not a bend was kept.
    """

    held_out: HeldOut
    changed: ChangedGround
    arrows: Floats
    evidence: float
    spacing: float
    fixed_count: int
    moving_count: int
    windowed: Windowed | None


@dataclass(frozen=True, eq=False)
class RegistrationResult:
    """`warnings` are those that the fit logged. `details` may change with any version."""

    transformation: Registration
    warnings: tuple[str, ...]
    details: Details

    @property
    def rmse_before(self) -> float:
        """Of the heights of held-out moving points above the fixed ground, where it is stable."""
        return self.details.held_out.rmse(self.details.held_out.before)

    @property
    def rmse_after(self) -> float:
        """The same, once they are registered."""
        return self.details.held_out.rmse(self.details.held_out.after)

    @property
    def changed_share(self) -> float:
        """The part of the common ground that has changed and was left out, from 0 to 1."""
        return self.details.changed.share
