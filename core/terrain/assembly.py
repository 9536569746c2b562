"""From points and parameters to the solver that predicts with them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..errors import InputError
from ..gp.inspection import Blunders, Inspection
from ..gp.neighbours import search_tree
from ..gp.observations import Observations
from ..gp.tiled import TiledKriging, tiling_for
from ..gp.trend import Trend
from ..points import Points
from ..work import SERIAL, Work
from .parameters import TerrainParameters

# Up to here every tile sees all points, which is the exact dense solution.
DENSE_UP_TO = 200


def assemble(points: Points, parameters: TerrainParameters, work: Work = SERIAL) -> TiledKriging:
    data = Observations.of(points, np.array(parameters.origin), parameters.covariance.nugget)
    data = replace(data, z=data.z - data.xy @ parameters.tilt)
    return solver(data, search_tree(data.xy), parameters, work)


def solver(
    data: Observations, tree: cKDTree, parameters: TerrainParameters, work: Work
) -> TiledKriging:
    """For observations whose tilt is already taken off."""
    model, size = parameters.covariance, parameters.neighbourhood
    if len(data) <= max(DENSE_UP_TO, size):
        size = len(data)
    if size < len(data) or parameters.window is not None:
        # A tile's points may lie on one scan line, which fixes no plane. The tilt stands in.
        model = replace(model, trend=Trend.CONSTANT)
    tiling = tiling_for(tree, parameters.spacing, size, work)
    return TiledKriging(data, tree, tiling, model, size, parameters.typical_noise)


def with_inspection(
    kriging: TiledKriging, parameters: TerrainParameters, inspection: Inspection
) -> TiledKriging:
    if (inspection.blunders.places >= len(kriging.data)).any():
        raise InputError(
            "The model is damaged: it flags points that it does not hold. Fit it again."
        )
    if parameters.down_weight_blunders:
        kriging = down_weighted(kriging, inspection.blunders)
    return replace(kriging, adaptation=inspection.adaptation, scaling=parameters.scaling)


def down_weighted(kriging: TiledKriging, blunders: Blunders) -> TiledKriging:
    known_noise = kriging.data.known_noise.copy()
    known_noise[blunders.places] += blunders.doubt
    return replace(kriging, data=replace(kriging.data, known_noise=known_noise))
