"""A fitted terrain."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats
from ..gp.inspection import Inspection
from ..gp.selection import Trial
from ..gp.tiled import TiledKriging
from ..gp.window import krige_in_windows
from ..grid import Grid
from ..points import Points, as_places
from ..surface import Prediction
from ..work import SERIAL, Work
from .assembly import assemble, with_inspection
from .error_field import ErrorField
from .parameters import Accuracy, Residuals, TerrainParameters
from .settings import TerrainSettings

_PLACES_AT_ONCE = 1 << 21


@dataclass(frozen=True, eq=False)
class TerrainModel:
    """A `Surface` of heights. `trials` are the kernels that the chosen one was compared with."""

    points: Points
    settings: TerrainSettings
    parameters: TerrainParameters
    accuracy: Accuracy
    trials: tuple[Trial, ...]
    inspection: Inspection

    @property
    def spacing(self) -> float:
        """The typical distance between points."""
        return self.parameters.spacing

    @cached_property
    def _kriging(self) -> TiledKriging:
        kriging = assemble(self.points, self.parameters)
        return with_inspection(kriging, self.parameters, self.inspection)

    @cached_property
    def blunders(self) -> Residuals:
        """The points that their neighbours contradict, in the order of their rows.

        A place is judged by the mean of its repeats, and each of them gets its own residual.
        """
        found, data = self.inspection.blunders, self._kriging.data
        place_of_row = data.place_of_row
        rows = np.flatnonzero(np.isin(place_of_row, found.places))
        order = np.argsort(found.places)
        at = order[np.searchsorted(found.places[order], place_of_row[rows])]
        places = place_of_row[rows]
        off_mean = self.points.z[rows] - (data.z[places] + data.xy[places] @ self.parameters.tilt)
        return Residuals(
            rows, found.residual[at] + off_mean, (found.residual[at] / found.score[at]) ** 2
        )

    def predict(self, xy: Floats, work: Work = SERIAL) -> Prediction:
        """The heights at places of shape (m, 2)."""
        local = as_places(xy) - self.parameters.origin
        parts = np.array_split(local, len(local) // _PLACES_AT_ONCE + 1)
        found = [
            self._predict_local(part, work.step(done, len(parts)))
            for done, part in enumerate(parts)
        ]
        return Prediction(
            np.concatenate([part.mean for part in found]) + local @ self.parameters.tilt,
            np.concatenate([part.variance for part in found]),
            np.concatenate([part.noise_variance for part in found]),
        )

    def predict_grid(
        self, grid: Grid, wanted: Flags | None = None, work: Work = SERIAL
    ) -> Prediction:
        """As `predict` at the cells' centres, in the grid's shape; NaN where not `wanted`."""
        wanted = np.ones(grid.shape, dtype=bool) if wanted is None else wanted
        (west, south), (tilt_x, tilt_y) = self.parameters.origin, self.parameters.tilt
        x, y = grid.x - west, grid.y - south
        if self.parameters.window is None:
            flat = self._kriging.predict_lattice(x, y, wanted, work)
            layers = [
                v.reshape(grid.shape) for v in (flat.mean, flat.variance, flat.noise_variance)
            ]
            layers[0] += tilt_x * x + tilt_y * y[:, None]
        else:
            some = self.predict(grid.centres()[wanted.ravel()], work)
            layers = [np.full(grid.shape, np.nan) for _ in range(3)]
            for layer, values in zip(layers, (some.mean, some.variance, some.noise_variance)):
                layer[wanted] = values
        return Prediction(*layers)

    def errors(self, count: int, seed: int = 0, work: Work = SERIAL) -> ErrorField:
        """`count` draws of the surface's error, to be read at any places, at once or in blocks."""
        return ErrorField.drawn(self._kriging, self.parameters, count, seed, work)

    def simulate(self, xy: Floats, count: int, seed: int = 0, work: Work = SERIAL) -> Floats:
        """Realisations of shape (count, m), with the mean and variance of `predict`."""
        prediction = self.predict(xy, work.part(0, 0.2))
        errors = self.errors(count, seed, work.part(0.2, 0.3)).standardised(xy, work.part(0.3, 1))
        return prediction.mean + np.sqrt(prediction.variance) * errors

    def _predict_local(self, local: Floats, work: Work) -> Prediction:
        kriging, window, scaling = self._kriging, self.parameters.window, self.parameters.scaling
        if window is None:
            return kriging.predict(local, work)
        mean, variance = krige_in_windows(
            kriging.data, kriging.tree, kriging.model, window, local, work=work
        )
        factor = 1.0 if scaling is None else scaling.overall
        noise = np.full(len(mean), kriging.model.nugget + kriging.typical_noise)
        return Prediction(mean, factor * variance, factor * noise)

    def _keeping(self, kriging: TiledKriging) -> TerrainModel:
        """Spares building again the search trees that fitting has just built."""
        self.__dict__["_kriging"] = replace(kriging, scaling=self.parameters.scaling)
        return self
