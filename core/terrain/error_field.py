"""Draws of a terrain model's error, correlated from place to place as its real error is."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..gp.kernels import Matern, NeuralNetwork
from ..gp.random_fields import RandomFields
from ..gp.tiled import TiledKriging
from ..points import as_places
from ..work import SERIAL, Work
from .parameters import TerrainParameters

_MOST_VALUES = 200_000_000


@dataclass(frozen=True, eq=False)
class ErrorField:
    """A random terrain is surveyed at the same points and kriged: the miss is a draw of the error.

    Draws come from the global kernel, and are divided by their standard deviation under it. Times
    the model's own standard deviation they have its variance, local roughness included.
    """

    _kriging: TiledKriging
    _fields: RandomFields
    _surveyed: Floats
    _origin: tuple[float, float]

    @staticmethod
    def drawn(
        kriging: TiledKriging, parameters: TerrainParameters, count: int, seed: int, work: Work
    ) -> ErrorField:
        data, model = kriging.data, kriging.model
        if not 1 <= count <= _MOST_VALUES // len(data):
            raise InputError(
                f"{count:,} realisations cannot be drawn for {len(data):,} points. Ask for 1 to "
                f"{_MOST_VALUES // len(data):,} in a run, and change the seed for more."
            )
        kernel = model.kernel
        kernel = kernel if isinstance(kernel, Matern) else _stationary_stand_in(kernel)
        rng = np.random.default_rng(seed)
        width = math.hypot(*(kriging.tree.maxes - kriging.tree.mins))
        fields = RandomFields.drawn(kernel, parameters.spacing, 3 * width, count, rng)
        noise = np.sqrt(data.known_noise + model.nugget * data.nugget_share)
        surveyed = fields.at(data.xy, work)
        for draw in surveyed.T:
            draw += noise * rng.standard_normal(len(data))
        plain = replace(kriging, model=replace(model, kernel=kernel), adaptation=None, scaling=None)
        return ErrorField(plain, fields, surveyed, parameters.origin)

    def standardised(self, xy: Floats, work: Work = SERIAL) -> Floats:
        """Of shape (count, m), with mean 0 and variance 1 at each place."""
        local = as_places(xy) - self._origin
        kriged = self._kriging.predict(local, work.part(0, 0.5), self._surveyed)
        error = self._fields.at(local, work.part(0.5, 1)) - kriged.mean
        least = 1e-11 * self._kriging.model.kernel.diagonal(local[:1])
        return error.T / np.sqrt(np.maximum(kriged.variance, least))


def _stationary_stand_in(kernel: NeuralNetwork) -> Matern:
    """Near its origin the network's variogram is c (√(a² + d²) − a): smooth, then straight.

    Three Matérn scales are fitted to it, to give the errors their correlation.
    """
    bend = kernel.length * math.sqrt(1 / 2 + 1 / (4 * kernel.bias + 4) / 2)
    distance = bend * np.geomspace(0.3, 30, 12)
    ends = np.column_stack([distance / 2, np.zeros_like(distance)])[:, None]
    isotropic = kernel.with_anisotropy((0.0, 0.0))
    variogram = isotropic.diagonal(ends)[:, 0] - isotropic(ends, -ends)[:, 0, 0]
    unit = [Matern.single(1.0, bend * factor, 1.5) for factor in (2.0, 10.0, 50.0)]
    shapes = np.column_stack([1 - part.at_distance(distance) for part in unit])
    variances = np.linalg.lstsq(shapes / variogram[:, None], np.ones(len(distance)), rcond=None)[0]
    scales = [replace(u.scales[0], variance=float(v)) for u, v in zip(unit, variances) if v > 0]
    return Matern(tuple(scales), kernel.anisotropy)
