"""Adding a later survey to a terrain model."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..footprint import Footprint
from ..gp.fitting import Candidate
from ..gp.neighbours import search_tree
from ..gp.observations import Observations, all_state_their_noise
from ..gp.sampling import Sampling, training_blocks
from ..gp.selection import select
from ..gp.trend import Trend
from ..points import Points
from ..wording import length
from ..work import SERIAL, Work
from . import summary
from .fitting import fit_terrain, terrain_under
from .model import TerrainModel

_FEWEST_FOR_NOISE = 20
_MOST_COMPARED = 2_000


def update_terrain(
    model: TerrainModel, later: Points, refit: bool = False, work: Work = SERIAL
) -> TerrainModel:
    """The model of both surveys' points. Without `refit` its parameters stay as they are.

    Later points without a standard deviation get the one that their survey shows.
    """
    if len(later) == 0:
        raise InputError("The later survey has no points. Check the selection and the filters.")
    later = _without_copies(model.points, later, work)
    if len(later) == 0:
        return fit_terrain(model.points, model.settings, work) if refit else model
    _warn_of_offset(model, later, work.part(0, 0.1))
    sigma = np.full(len(later), np.nan) if later.sigma is None else later.sigma
    if np.isnan(sigma).any():
        noise = _own_noise(model, later, work.part(0.1, 0.2))
        if all_state_their_noise(model.points):
            # The nugget is then added to every stated deviation, and must not count twice.
            noise = math.sqrt(max(noise**2 - model.parameters.covariance.nugget, 0))
        later = replace(later, sigma=np.where(np.isnan(sigma), noise, sigma))
    points = Points.joined([model.points, later])
    work.info(f"Adding {len(later):,} points to the model's {len(model.points):,}.")
    if refit:
        return fit_terrain(points, model.settings, work.part(0.2, 1))
    updated = terrain_under(model, points, work.part(0.2, 1))
    summary.log_accuracy(updated, work)
    return updated


def _without_copies(held: Points, later: Points, work: Work) -> Points:
    """A point that is given again, with another noise, would pass for a second measurement."""
    place = Observations.of(Points.joined([held, later])).place_of_row
    earlier = place[: len(held)] + 1j * held.z
    is_copy = np.isin(place[len(held) :] + 1j * later.z, earlier)
    if is_copy.any():
        work.warn(f"{is_copy.sum():,} of {len(later):,} left out: the model already holds them.")
    later = later.take(~is_copy)
    if repeats := len(later) - len(np.setdiff1d(place[len(held) :][~is_copy], place[: len(held)])):
        work.info(f"{repeats:,} later points duplicate a place, as repeated measurements.")
    return later


def _own_noise(model: TerrainModel, later: Points, work: Work) -> float:
    """The nugget of the later points under the model's kernel."""
    parameters, unit = model.parameters, model.settings.unit
    data = Observations.of(Points(later.xy, later.z), np.array(parameters.origin))
    if len(data) < _FEWEST_FOR_NOISE:
        work.warn(
            f"The later survey is too small to show its noise, so it is taken to be the model's, "
            f"{length(model.accuracy.noise, unit)}. If it differs, state it."
        )
        return math.sqrt(parameters.covariance.nugget + parameters.typical_noise)
    data = replace(data, z=data.z - data.xy @ parameters.tilt)
    blocks = data.blocks(training_blocks(data, search_tree(data.xy), 3000, Sampling.UNIFORM, 0))
    nugget = parameters.covariance.nugget + parameters.typical_noise
    start = replace(parameters.covariance, nugget=nugget, trend=Trend.CONSTANT)
    lower, upper = start.parameters, start.parameters
    lower[-1], upper[-1] = lower[-1] - 6, upper[-1] + 20
    candidate = Candidate(start, np.full(len(lower), 3.0), lower, upper)
    noise = math.sqrt(select([candidate], blocks, start, work=work).best.model.nugget)
    work.info(f"The later survey's noise is {length(noise, unit)}, judging by its points.")
    return noise


def _warn_of_offset(model: TerrainModel, later: Points, work: Work) -> None:
    some = later.take(np.lexsort(later.xy.T)[:: len(later) // _MOST_COMPARED + 1])
    expected = model.predict(some.xy, work)
    difference, sd = some.z - expected.mean, np.sqrt(expected.observation_variance)
    shared = sd < 3 * max(model.accuracy.rmse, model.accuracy.noise)
    if not Footprint(model.points.xy).contains(some.xy).any():
        work.warn(
            "The later survey does not overlap the model, so an offset between them cannot be "
            "seen. If it should overlap, check its CRS."
        )
    if shared.sum() < 5:
        return
    offset = float(np.median(difference[shared]))
    scatter = 1.5 * float(np.median(np.abs(difference[shared] - offset)))
    if abs(offset) > max(4 * scatter / math.sqrt(shared.sum()), float(np.median(sd[shared])) / 2):
        size = length(abs(offset), model.settings.unit)
        side = "above" if offset > 0 else "below"
        work.warn(
            f"Where they overlap, the later survey lies {size} {side} "
            "the model, and the two are now mixed. If the ground has not changed, register the "
            "survey first; if it has, compute the change instead."
        )
