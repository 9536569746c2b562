"""Shifts of longitude and latitude: as a field, and as the nested grids of NTv2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..arrays import Flags, Floats


@dataclass(frozen=True, eq=False)
class ShiftGrid:
    """`shifts` (rows, columns, 2) east and north, from the south-west node. All in arc seconds."""

    corner: Floats
    step: float
    shifts: Floats
    children: tuple[ShiftGrid, ...] = ()

    @property
    def cells(self) -> tuple[int, int]:
        return self.shifts.shape[0] - 1, self.shifts.shape[1] - 1

    def family(self) -> list[ShiftGrid]:
        """This grid and all within it, each after its parent."""
        return [self, *(grid for child in self.children for grid in child.family())]

    def interpolate(self, places: Floats) -> Floats:
        at = ((places - self.corner) / self.step).T[::-1]
        bands = (self.shifts[..., axis] for axis in (0, 1))
        return np.column_stack(
            [ndimage.map_coordinates(band, at, np.float64, 1, mode="nearest") for band in bands]
        )


@dataclass(frozen=True, eq=False)
class ShiftField:
    """What the grids are to follow, in arc seconds: `at` gives shifts, and which are valid.

    `outline` spans the valid area, and `landmarks` are where the field may peak.
    """

    at: Callable[[Floats], tuple[Floats, Flags]]
    outline: Floats
    landmarks: Floats
