"""What a user can choose about warped kriging."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from ..choices import settle_choices
from ..errors import InputError
from .scale import Transform

MOST_KNOTS = 30


class WarpMethod(Enum):
    AUTOMATIC = "automatic"
    NONE = "none"
    B_SPLINE = "B-spline"
    THIN_PLATE = "thin-plate spline"


@dataclass(frozen=True)
class WarpingSettings:
    """`knots` along each side come from the number of stations if None. `seed` draws the folds."""

    warp: WarpMethod = WarpMethod.AUTOMATIC
    knots: int | None = None
    transform: Transform = Transform.NONE
    down_weight_blunders: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        settle_choices(self)
        if self.knots is not None and not 2 <= self.knots <= MOST_KNOTS:
            raise InputError(
                f"A warp takes 2 to {MOST_KNOTS} knots along each side, not {self.knots}. "
                "Leave the number empty to have it chosen."
            )

    def knots_for(self, stations: int) -> int:
        if self.knots is not None:
            return self.knots
        if self.warp is WarpMethod.AUTOMATIC:  # the prior, not the lattice, holds this warp back
            return min(max(round(1.3 * stations**0.5), 5), 18)
        return min(max(round(stations**0.5 / 2), 2), 12)
