"""Compact blocks with equally many points, of all epochs together."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks
from ..gp.grouping import compact_order
from ..work import SERIAL, Work
from .epochs import Epochs

_BLENDED = 3
_BATCH_ENTRIES = 250_000  # of a batch's matrices: they stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Batch:
    """Blocks as arrays (blocks, slots). `xy` is from the block's centre, `unit_xy` within ±1.

    Slots that are not `valid` pad a block or hold a point that is left out.
    """

    rows: Integers
    xy: Floats
    unit_xy: Floats
    z: Floats
    epoch: Integers
    known_variance: Floats
    valid: Flags

    def without(self, left_out: Flags) -> Batch:
        return replace(self, valid=self.valid & ~left_out)


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block i holds the rows from `starts[i]` to `starts[i + 1]`, in a box around `centres[i]`."""

    starts: Integers
    centres: Floats
    half_sizes: Floats

    def __len__(self) -> int:
        return len(self.centres)

    @property
    def slots(self) -> int:
        return int(np.diff(self.starts).max())

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.centres)

    def batch(self, epochs: Epochs, which: Integers) -> Batch:
        rows = self.starts[which, None] + np.arange(self.slots)
        valid = rows < self.starts[which + 1, None]
        rows = np.where(valid, rows, rows[:, :1])
        xy = epochs.xy[rows] - self.centres[which, None]
        return Batch(
            rows,
            xy,
            xy / self.half_sizes[which, None],
            epochs.z[rows],
            epochs.epoch[rows],
            epochs.known_variance[rows],
            valid,
        )

    def groups(self, which: Integers) -> list[Integers]:
        """These blocks, cut into as many as make one batch."""
        size = max(_BATCH_ENTRIES // self.slots**2, 1)
        return [which[rows] for rows in chunks(len(which), size)]

    def neighbours(self, count: int) -> Integers:
        """For each block, the `count` nearest, itself among them."""
        return self._tree.query(self.centres, np.arange(min(count, len(self))) + 1)[1]

    def blend(self, xy: Floats) -> tuple[Integers, Floats]:
        """The blocks nearest to each place, with weights that sum to 1 and never jump."""
        distance, nearest = self._tree.query(xy, np.arange(min(_BLENDED + 1, len(self))) + 1)
        if len(self) <= _BLENDED:
            return nearest, np.full(nearest.shape, 1 / len(self))
        weights = (1 - distance[:, :-1] / np.maximum(distance[:, -1:], 1e-300)) ** 2 + 1e-12
        return nearest[:, :-1], weights / weights.sum(axis=1, keepdims=True)


def cut_into_blocks(xy: Floats, size: int, work: Work = SERIAL) -> tuple[Blocks, Integers]:
    """Blocks of at most `size` points, and the order of the rows that they refer to."""
    order, starts = compact_order(xy, -(-len(xy) // size), work)
    low, high = (extreme.reduceat(xy[order], starts) for extreme in (np.minimum, np.maximum))
    half_sizes = np.maximum((high - low) / 2, 1e-9 * np.ptp(xy, axis=0).max())
    return Blocks(np.array([*starts, len(xy)]), (low + high) / 2, half_sizes), order
