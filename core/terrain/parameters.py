"""What fitting a terrain finds."""

from __future__ import annotations

from dataclasses import dataclass

from ..arrays import Floats, Integers
from ..gp.likelihood import Covariance
from ..gp.roughness import Scaling
from ..gp.scores import Scores
from ..gp.window import Window


@dataclass(frozen=True, eq=False)
class TerrainParameters:
    """With the points, these decide every prediction.

    The tiles' lattice runs through `origin`, and is sized by `spacing` for `neighbourhood` points
    a tile. A plane of gradient `tilt` is taken off before kriging. `spread` is the prior of
    `Adaptation`, and `typical_noise` the stated part of a new measurement's noise variance.
    """

    covariance: Covariance
    origin: tuple[float, float]
    spacing: float
    neighbourhood: int
    tilt: tuple[float, float] = (0.0, 0.0)
    typical_noise: float = 0.0
    spread: tuple[float, ...] | None = None
    scaling: Scaling | None = None
    down_weight_blunders: bool = False
    window: Window | None = None


@dataclass(frozen=True, eq=False)
class Residuals:
    """Of the points at `rows`: measured minus predicted without them, and its variance."""

    rows: Integers
    residual: Floats
    variance: Floats

    @property
    def scores(self) -> Scores:
        return Scores.of(self.residual, self.variance)


@dataclass(frozen=True, eq=False)
class Accuracy:
    """Leave-one-out `residuals`, of a sample in a large survey, and the typical `noise` deviation.

    Blunders count in it unless they are down-weighted.
    """

    residuals: Residuals
    noise: float

    @property
    def rmse(self) -> float:
        return self.residuals.scores.rmse

    @property
    def coverage(self) -> float:
        return self.residuals.scores.coverage
