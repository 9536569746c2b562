"""What a user may decide about a terrain model. Every default is found from the data."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from ..choices import settle_choices
from ..errors import InputError
from ..gp.fitting import Search
from ..gp.sampling import Sampling
from ..gp.trend import Trend


class KernelChoice(Enum):
    AUTOMATIC = "automatic"
    MATERN = "Matérn"
    NEURAL_NETWORK = "neural network"
    SQUARED_EXPONENTIAL = "squared exponential"


@dataclass(frozen=True)
class TerrainSettings:
    """`smoothness` to `noise` set the kernel by hand; what is left None is still fitted.

    `amplitude` and `noise` are standard deviations. `length` holds along `azimuth` (degrees from
    north) and `length_across` across it. A kernel with any of its sizes set by hand is the same
    everywhere, as is one without `follow_ground`. With a number of `neighbours`, each place is
    predicted from its own, taking every `neighbour_spacing`-th point, instead of in tiles.
    `unit` only words the log.
    """

    kernel: KernelChoice = KernelChoice.AUTOMATIC
    trend: Trend | None = None
    down_weight_blunders: bool = False
    follow_ground: bool = True
    search: Search = Search.NEWTON
    sampling: Sampling = Sampling.UNIFORM
    training_points: int = 4600
    smoothness: float | None = None
    amplitude: float | None = None
    length: float | None = None
    length_across: float | None = None
    azimuth: float = 0.0
    bias: float | None = None
    noise: float | None = None
    neighbours: int | None = None
    neighbour_spacing: int = 1
    seed: int = 0
    unit: str = "m"

    def __post_init__(self) -> None:
        settle_choices(self, trend=Trend)
        for name in ("smoothness", "amplitude", "length", "length_across", "bias"):
            value = getattr(self, name)
            if value is not None and not 1e-12 < value < 1e12:
                raise InputError(
                    f"The kernel's {name.replace('_', ' ')} is {value:g}. Give a number above 0, "
                    "or leave it empty to have it fitted."
                )
        if self.smoothness is not None and not 0.1 <= self.smoothness <= 10:
            raise InputError("The smoothness must be between 0.1 and 10; 0.5 to 2.5 are usual.")
        if self.noise is not None and not 0 <= self.noise < 1e12:
            raise InputError(
                "The noise is a standard deviation. Give 0 or more, or leave it empty."
            )
        if self.length_across is not None and self.length is None:
            raise InputError("A length across needs the kernel's length too. Give both or neither.")
        if not math.isfinite(self.azimuth):
            raise InputError("The azimuth must be a number of degrees from north.")
        if self.azimuth and self.length_across is None:
            raise InputError(
                "An azimuth needs the kernel's lengths along and across it. Give all three, or "
                "leave it empty to have the direction fitted."
            )
        if self.smoothness is not None and self.kernel not in _WITH_SMOOTHNESS:
            raise InputError("Only the Matérn kernel has a smoothness. Choose it, or give none.")
        if self.bias is not None and self.kernel is not KernelChoice.NEURAL_NETWORK:
            raise InputError("Only the neural-network kernel has a bias. Choose it, or give none.")
        if self.trend is Trend.NONE:
            raise InputError("Terrain needs a trend. Choose a constant or a plane.")
        if not 50 <= self.training_points <= 200_000:
            raise InputError("Give between 50 and 200,000 training points; 4,600 are usual.")
        if self.neighbours is not None and not (
            3 <= self.neighbours <= 600 and 1 <= self.neighbour_spacing <= 100
        ):
            raise InputError("A window takes 3 to 600 neighbours, with a spacing of 1 to 100.")

    @property
    def is_by_hand(self) -> bool:
        return any(v is not None for v in (self.amplitude, self.length, self.bias, self.noise))


_WITH_SMOOTHNESS = (KernelChoice.AUTOMATIC, KernelChoice.MATERN)
