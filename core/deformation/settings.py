"""What a user can choose about a deformation analysis."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from ..choices import settle_choices


class Direction(Enum):
    AUTOMATIC = "automatic"
    VERTICAL = "vertical"
    NORMAL = "along the surface normal"


class Method(Enum):
    AUTOMATIC = "automatic"
    CLUSTERED = "clustered correlograms"


@dataclass(frozen=True)
class DeformationSettings:
    """`reverse` takes a wall's other side as outward. `dated` times are days since 1970."""

    direction: Direction = Direction.AUTOMATIC
    method: Method = Method.AUTOMATIC
    down_weight_blunders: bool = False
    reverse: bool = False
    dated: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        settle_choices(self)
