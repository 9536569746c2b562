"""The difference of two surfaces, with the variance that each source adds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from ..arrays import Floats
from ..errors import InputError
from ..points import Points
from ..registration.model import Registration, height_variance
from ..terrain.model import TerrainModel
from ..work import SERIAL, Work


class Design:
    """A surface that is exact by definition: flat triangles between its vertices."""

    def __init__(self, vertices: Points) -> None:
        places, first, place = np.unique(
            vertices.xy, axis=0, return_index=True, return_inverse=True
        )
        if (np.abs(vertices.z - vertices.z[first][place.ravel()]) > 1e-6).any():
            raise InputError(
                "The design surface has two heights at one place. Move the top and the foot of "
                "each vertical step slightly apart."
            )
        self._origin = places.min(axis=0)
        try:
            self._heights = LinearNDInterpolator(places - self._origin, vertices.z[first])
        except (RuntimeError, ValueError):  # Qhull's
            raise InputError(
                "A design surface needs at least 3 vertices that are not on one line. Add some, "
                "or give a base level instead."
            ) from None

    def heights(self, xy: Floats) -> Floats:
        """NaN outside the vertices' hull."""
        return self._heights(xy - self._origin)


@dataclass(frozen=True, eq=False)
class Difference:
    """After minus before at `xy`. The `variances` (3, m) are before's, after's, the registration's.

    `places` (m, 3) and `slope` (m, 2) are the later ground's. Only a registration needs the slope.
    """

    places: Floats
    mean: Floats
    variances: Floats
    slope: Floats

    @property
    def variance(self) -> Floats:
        return self.variances.sum(axis=0)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two surfaces in one frame. `registration` is what brought one of them there."""

    before: TerrainModel | Design | float
    after: TerrainModel
    registration: Registration | None = None

    def at(self, xy: Floats, work: Work = SERIAL) -> Difference:
        count, step = len(xy), self.after.spacing / 2
        offsets = step * np.array([(0, 0), (1, 0), (0, 1)][: 3 if self.registration else 1])
        later = self.after.predict((xy + offsets[:, None]).reshape(-1, 2), work.part(0, 0.5))
        heights, variances = later.mean.reshape(-1, count), np.zeros((3, count))
        places, slope = np.column_stack([xy, heights[0]]), np.zeros((count, 2))
        variances[1] = later.variance[:count]
        if isinstance(self.before, TerrainModel):
            earlier = self.before.predict(xy, work.part(0.5, 1))
            base, variances[0] = earlier.mean, earlier.variance
        elif isinstance(self.before, Design):
            base = self.before.heights(xy)
        else:
            base = np.full(count, self.before)
        if self.registration is not None:
            slope = (heights[1:] - heights[0]).T / step
            variances[2] = height_variance(
                self.registration, self.registration.inverse(places), slope
            )
        return Difference(places, heights[0] - base, variances, slope)
