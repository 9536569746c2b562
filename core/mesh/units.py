"""Lengths on the ground for meshes whose coordinates may be degrees."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..ellipsoid import metres_per_degree


@dataclass(frozen=True)
class Units:
    """Metres per unit of each frame; None for degrees.

    Lengths are in the target frame's unit, or in metres if that is degrees.
    """

    source: float | None = 1.0
    target: float | None = 1.0

    def source_scales(self, xy: Floats) -> Floats:
        """The length of a unit step along each axis at these source places."""
        return self._scales(self.source, xy)

    def target_scales(self, xy: Floats) -> Floats:
        return self._scales(self.target, xy)

    def _scales(self, unit: float | None, xy: Floats) -> Floats:
        metres = metres_per_degree(xy[..., 1]) if unit is None else np.full(xy.shape, unit)
        return metres / (self.target or 1.0)
