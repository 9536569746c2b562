"""Points known in two frames."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..wording import listed


@dataclass(frozen=True, eq=False)
class ControlPoints:
    """Coordinates (n, 2), east first, in the `source` and the `target` frame.

    `ids` default to the row numbers from 1. `sigma` is the standard deviation of one coordinate
    difference: None where no point has one, and NaN for a single point without one.
    """

    source: Floats
    target: Floats
    ids: tuple[str, ...] = ()
    sigma: Floats | None = None

    def __post_init__(self) -> None:
        for name in ("source", "target", "sigma"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, np.asarray(getattr(self, name), dtype=np.float64))
        if self.source.shape[1:] != (2,) or self.target.shape != self.source.shape:
            raise InputError("Control points need source and target coordinates of shape (n, 2).")
        ids = self.ids if len(self.ids) else range(1, len(self) + 1)
        object.__setattr__(self, "ids", tuple(map(str, ids)))
        if len(self.ids) != len(self):
            raise InputError("Give one id for each control point, or none at all.")
        if not (np.isfinite(self.source).all() and np.isfinite(self.target).all()):
            raise InputError("Some coordinates are not finite. Leave those control points out.")
        if self.sigma is not None:
            if self.sigma.shape != (len(self),):
                raise InputError("Give one standard deviation for each point, or none at all.")
            wrong = (self.sigma < 0) | np.isinf(self.sigma)
            if wrong.any():
                raise InputError(
                    f"The standard deviation of {self.named(wrong)} is negative or infinite. "
                    "Correct or empty it."
                )

    def __len__(self) -> int:
        return len(self.source)

    def take(self, rows: Integers | Flags) -> ControlPoints:
        """The points at these indices, or where this mask is true."""
        ids = tuple(self.ids[row] for row in np.arange(len(self))[rows])
        sigma = None if self.sigma is None else self.sigma[rows]
        return ControlPoints(self.source[rows], self.target[rows], ids, sigma)

    def named(self, rows: Integers | Flags) -> str:
        """The ids of these points, for a message."""
        return listed([self.ids[row] for row in np.arange(len(self))[rows]])
