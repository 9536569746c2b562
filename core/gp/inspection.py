"""One pass over all points under the global kernel: where it errs, and where the points do."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..work import SERIAL, Work
from .adaptation import Adaptation, local_likelihood, prior_spread
from .blunders import screen
from .likelihood import Covariance
from .neighbours import nearest
from .observations import Observations
from .tiling import Tiling

# The fewest nearest points that still cover a tile.
BLOCK_SIZE = 56
_ELEMENTS_PER_TASK = 200_000


@dataclass(frozen=True, eq=False)
class Blunders:
    """Some `places` of the observations, with what `Screening` says of each."""

    places: Integers
    residual: Floats
    score: Floats
    doubt: Floats


@dataclass(frozen=True, eq=False)
class Inspection:
    blunders: Blunders
    adaptation: Adaptation | None


def inspect(
    data: Observations,
    tree: cKDTree,
    tiling: Tiling,
    model: Covariance,
    block_size: int,
    work: Work = SERIAL,
) -> Inspection:
    """Each point is judged once, among the `block_size` points nearest to its tile's centre."""
    home = np.concatenate(
        list(work.part(0, 0.05).map(tiling.home, np.array_split(data.xy, len(data) // 50_000 + 1)))
    )
    tiles = np.flatnonzero(np.bincount(home))
    batches = np.array_split(
        tiles, min(len(tiles) * block_size**2 // _ELEMENTS_PER_TASK + 1, len(tiles))
    )
    task = partial(_inspect_tiles, data, tree, tiling, model, min(block_size, len(data)), home)
    *found, gradient, information = map(np.concatenate, zip(*work.part(0.05, 1).map(task, batches)))
    spread = prior_spread(gradient, information)
    adaptation = Adaptation(tiling.centre[tiles], gradient, information, spread)
    return Inspection(Blunders(*found), adaptation)


def _inspect_tiles(
    data: Observations,
    tree: cKDTree,
    tiling: Tiling,
    model: Covariance,
    block_size: int,
    home: Integers,
    tiles: Integers,
) -> tuple[Floats, ...]:
    members = nearest(tree, tiling.centre[tiles], block_size)[1]
    blocks = data.blocks(members, tiling.centre[tiles])
    signal, derivatives = model.kernel.with_derivatives(blocks.xy)
    screening = screen(model.factor(blocks, signal), blocks.z)
    local = local_likelihood(model, blocks, screening.factor, derivatives)
    own = (screening.score != 0) & (home[members] == tiles[:, None])
    found = members[own], screening.residual[own], screening.score[own], screening.doubt[own]
    return *found, local.gradient, local.information
