"""What a user may decide about a registration."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from ..choices import settle_choices
from ..errors import InputError

MOST_WINDOWS_ACROSS = 30
FEWEST_SUBSAMPLES, MOST_SUBSAMPLES = 10, 1000


class Mode(Enum):
    AUTOMATIC = "automatic"
    RIGID = "rigid"
    NONRIGID = "nonrigid"


class Method(Enum):
    AUTOMATIC = "automatic"
    WINDOWED = "windowed likelihood"


class Smoother(Enum):
    THIN_PLATE = "thin-plate spline"
    GAUSSIAN_PROCESS = "Gaussian process"


@dataclass(frozen=True)
class RegistrationSettings:
    """`windows` to `turn_bound` are for the windowed likelihood; None takes a value from the data.

    So many `windows` lie along the longer side and share `overlap` of their width. Each takes
    `subsample` points of each survey. The penalties are λ and κ of Wiens et al. (2021), equation 4,
    and the bounds limit a window's shift and its turn (in degrees). `unit` only words the log.
    """

    mode: Mode = Mode.AUTOMATIC
    method: Method = Method.AUTOMATIC
    windows: int | None = None
    overlap: float = 0.5
    subsample: int = 100
    smoother: Smoother = Smoother.THIN_PLATE
    shift_penalty: float | None = None
    turn_penalty: float | None = None
    shift_bound: float | None = None
    turn_bound: float = 45.0
    seed: int = 0
    unit: str = "m"

    def __post_init__(self) -> None:
        settle_choices(self)
        limits = [
            ("The number of windows", self.windows, 2, MOST_WINDOWS_ACROSS),
            ("The windows' overlap", self.overlap, 0, 0.9),
            ("The subsample", self.subsample, FEWEST_SUBSAMPLES, MOST_SUBSAMPLES),
            ("The penalty on shifts", self.shift_penalty, 0, math.inf),
            ("The penalty on turns", self.turn_penalty, 0, math.inf),
            ("The bound on shifts", self.shift_bound, 1e-9, math.inf),
            ("The bound on turns", self.turn_bound, 0, 180),
            ("The seed", self.seed, 0, math.inf),
        ]
        for name, value, low, high in limits:
            if value is not None and not (math.isfinite(value) and low <= value <= high):
                span = f"at least {low:g}" if math.isinf(high) else f"from {low:g} to {high:g}"
                raise InputError(f"{name} is {value:g}. Choose a value {span}.")
