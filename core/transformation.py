"""What every transformation between two frames can do."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from .arrays import Flags, Floats
from .errors import InputError
from .work import SERIAL, Work


class Transformation(Protocol):
    """Moves coordinates of shape (n, 2) or (n, 3). A planar one passes heights through.

    `forward` and `inverse` give finite numbers everywhere, but only those inside the valid area
    are backed by data: callers ask `covers` first.
    """

    @property
    def moves_heights(self) -> bool:
        """Whether the third coordinate changes too."""

    def forward(self, source: Floats, work: Work = SERIAL) -> Floats:
        """From the source frame to the target frame."""

    def inverse(self, target: Floats, work: Work = SERIAL) -> Floats:
        """From the target frame back to the source frame."""

    def covers(self, coordinates: Floats, inverse: bool = False) -> Flags:
        """Which source coordinates (with `inverse`, target coordinates) are in the valid area."""

    def trend_only(self, coordinates: Floats, inverse: bool = False) -> Floats:
        """The global part alone, which is all that is known outside the valid area."""

    def covariance(self, source: Floats, work: Work = SERIAL) -> Floats | None:
        """Of each transformed place, (n, 2, 2) or with heights (n, 3, 3). None if not known."""


def as_coordinates(given: Floats) -> Floats:
    """Of shape (n, 2) or (n, 3), from an array or nested lists."""
    coordinates = np.asarray(given, dtype=np.float64)
    if coordinates.ndim != 2 or coordinates.shape[1] not in (2, 3):
        raise InputError(
            f"The coordinates have the shape {coordinates.shape}. Give them as (n, 2) or (n, 3)."
        )
    return coordinates
