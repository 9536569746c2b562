"""One pass over all points under the global kernel: where it errs, and where the points do."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..work import SERIAL, Work
from .adaptation import Adaptation, local_likelihood, prior_spread
from .blunders import screen
from .likelihood import Covariance
from .neighbours import nearest
from .observations import Observations
from .tiling import Tiling

# The fewest nearest points that cover nearly every tile.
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
    parts = np.array_split(data.xy, len(data) // 50_000 + 1)
    home = np.concatenate(list(work.part(0, 0.05).map(tiling.home, parts)))
    own_count = np.bincount(home)
    tiles = np.flatnonzero(own_count)

    def task(batch: Integers) -> list[tuple[Floats, ...]]:
        centre = tiling.centre[batch]
        members = nearest(tree, centre, min(max(block_size, tiling.capacity), len(data)))[1]
        own = home[members] == batch[:, None]
        # Beside a cluster the block can miss some of a tile's points. Its capacity never does.
        covered = own[:, :block_size].sum(axis=1) == own_count[batch]
        return [
            _inspect_blocks(data, model, centre[rows], members[rows, :size], own[rows, :size])
            for rows, size in ((covered, block_size), (~covered, None))
            if rows.any()
        ]

    count = min(len(tiles) * block_size**2 // _ELEMENTS_PER_TASK + 1, len(tiles))
    results = chain.from_iterable(work.part(0.05, 1).map(task, np.array_split(tiles, count)))
    *found, sites, gradient, information = map(np.concatenate, zip(*results))
    adaptation = Adaptation(sites, gradient, information, prior_spread(gradient, information))
    return Inspection(Blunders(*found), adaptation)


def _inspect_blocks(
    data: Observations, model: Covariance, centres: Floats, members: Integers, own: Flags
) -> tuple[Floats, ...]:
    blocks = data.blocks(members, centres)
    signal, derivatives = model.kernel.with_derivatives(blocks.xy)
    screening = screen(model.factor(blocks, signal), blocks.z)
    local = local_likelihood(model, blocks, screening.factor, derivatives)
    guilty = own & (screening.score != 0)
    found = (v[guilty] for v in (members, screening.residual, screening.score, screening.doubt))
    return *found, centres, local.gradient, local.information
