"""A transformation in one direction, with a rule for places outside its valid area."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Flags, Floats, chunks
from ..errors import InputError
from ..transformation import Transformation
from ..work import SERIAL, Work

_CHUNK = 200_000


class Outside(Enum):
    """In the order of the algorithms' choices."""

    STOP = 0
    TREND_ONLY = 1
    LEAVE_OUT = 2


@dataclass(frozen=True, eq=False)
class Moved:
    """New `coordinates`, NaN where left out, and which were `outside` the valid area."""

    coordinates: Floats
    outside: Flags


@dataclass(frozen=True, eq=False)
class Mover:
    transformation: Transformation
    inverse: bool = False
    outside: Outside = Outside.STOP

    def move(self, coordinates: Floats, work: Work = SERIAL) -> Moved:
        """Of finite places, (n, 2) or (n, 3). A height may be NaN, and then stays so."""
        moved = np.array(coordinates, dtype=np.float64)
        outside = np.zeros(len(moved), dtype=bool)
        for chunk in chunks(len(moved), _CHUNK):
            rows = np.arange(chunk.start, chunk.stop)
            part = work.part(chunk.start / len(moved), chunk.stop / len(moved))
            solid = self._has_height(moved[rows])
            for chosen, width in ((rows[solid], 3), (rows[~solid], 2)):
                if len(chosen):
                    moved[chosen, :width], outside[chosen] = self._move(moved[chosen, :width], part)
        if self.outside is Outside.LEAVE_OUT:
            moved[outside] = np.nan
        return Moved(moved, outside)

    def sigmas(self, start: Floats, moved: Moved, work: Work = SERIAL) -> Floats | None:
        """Standard deviations of the moved places; NaN outside, None if the model has none.

        In both directions they are along the target frame's axes, and in its unit of length.
        """
        inside = ~moved.outside
        source = (moved.coordinates if self.inverse else start)[inside]
        if not self._has_height(source).all():
            source = source[:, :2]
        covariance = self.transformation.covariance(source, work)
        if covariance is None:
            return None
        sigmas = np.full((len(start), covariance.shape[1]), np.nan)
        sigmas[inside] = np.sqrt(np.maximum(np.diagonal(covariance, axis1=1, axis2=2), 0))
        return sigmas

    def _has_height(self, coordinates: Floats) -> Flags:
        if self.transformation.moves_heights and coordinates.shape[1] > 2:
            return np.isfinite(coordinates[:, 2])
        return np.zeros(len(coordinates), dtype=bool)

    def _move(self, start: Floats, work: Work) -> tuple[Floats, Flags]:
        model = self.transformation
        inside = model.covers(start, self.inverse)
        moved = np.empty_like(start)
        if not inside.all():
            if self.outside is Outside.STOP:
                raise InputError(self._refusal(start[~inside]))
            moved[~inside] = model.trend_only(start[~inside], self.inverse)
        if inside.any():
            moved[inside] = (model.inverse if self.inverse else model.forward)(start[inside], work)
        return moved, ~inside

    def _refusal(self, places: Floats) -> str:
        first, model = places[:1], self.transformation
        if model.covers(first, not self.inverse)[0]:
            advice = f"It would be inside with INVERSE {'off' if self.inverse else 'on'}. Else set"
        elif model.covers(first[:, [1, 0]], self.inverse)[0]:
            advice = "It would be inside with east and north swapped. Else set"
        else:
            advice = "Check the data's CRS, or set"
        return (
            f"The place {first[0, 0]:.10g}, {first[0, 1]:.10g} is outside the area where the "
            f"transformation is valid. {advice} OUTSIDE to 'trend only' or 'leave out'."
        )
