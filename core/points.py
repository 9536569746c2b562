"""Survey points, as every reader gives them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Flags, Floats, Integers
from .errors import InputError


@dataclass(frozen=True, eq=False)
class Points:
    """Planar coordinates `xy` (n, 2), values `z` (n,) and their standard deviations `sigma`.

    `sigma` is None where no point has one, and NaN for a single point without one.
    """

    xy: Floats
    z: Floats
    sigma: Floats | None = None

    def __post_init__(self) -> None:
        for name in ("xy", "z", "sigma"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.float64))
        if self.z.ndim != 1 or self.xy.shape != (len(self.z), 2):
            raise InputError("Points need coordinates of shape (n, 2) and values of shape (n,).")
        if not (np.isfinite(self.xy).all() and np.isfinite(self.z).all()):
            raise InputError("Some coordinates or values are not finite. Leave those points out.")
        if self.sigma is not None:
            if self.sigma.shape != self.z.shape:
                raise InputError("Give one standard deviation for each point, or none at all.")
            if (self.sigma < 0).any() or np.isinf(self.sigma).any():
                raise InputError(
                    "Some standard deviations are negative or infinite. Correct or empty them."
                )

    def __len__(self) -> int:
        return len(self.z)

    def take(self, rows: Integers | Flags | slice) -> Points:
        """The points at these indices, or where this mask is true."""
        return Points(self.xy[rows], self.z[rows], None if self.sigma is None else self.sigma[rows])

    @staticmethod
    def joined(parts: Sequence[Points]) -> Points:
        """All the points of several sets, in order."""
        if len(parts) == 1:
            return parts[0]
        sigma = None
        if any(part.sigma is not None for part in parts):
            sigma = np.concatenate(
                [np.full(len(part), np.nan) if part.sigma is None else part.sigma for part in parts]
            )
        xy = np.concatenate([part.xy for part in parts])
        return Points(xy, np.concatenate([part.z for part in parts]), sigma)


def as_places(xy: Floats) -> Floats:
    """Of shape (m, 2). A single place may be a plain pair."""
    places = np.asarray(xy, dtype=np.float64)
    if places.size and (places.ndim not in (1, 2) or places.shape[-1] != 2):
        raise InputError(f"The places have the shape {places.shape}. Give x and y only, as (m, 2).")
    return places.reshape(-1, 2)
