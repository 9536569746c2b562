"""Cutting points into compact groups of equally many, whose likelihoods are taken one by one."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Integers
from ..work import SERIAL, Work


def compact_groups(xy: Floats, count: int) -> list[Integers]:
    """The rows of each of `count` groups."""
    order, starts = compact_order(xy, count)
    return np.split(order, starts[1:])


def compact_order(xy: Floats, count: int, work: Work = SERIAL) -> tuple[Integers, list[int]]:
    """The rows group by group, and where each group starts. Each cut halves the longer side."""
    order = np.arange(len(xy))
    x, y = np.array(xy[:, 0]), np.array(xy[:, 1])
    starts = []
    pending = [(0, len(xy), count)]
    while pending:
        start, end, parts = pending.pop()
        if parts == 1:
            starts.append(start)
            continue
        if parts > 500:
            work.advance(start / len(xy))
        rows = order[start:end]
        east, north = x[rows], y[rows]
        wide = east.max() - east.min() > 1.001 * (north.max() - north.min())
        cut = (end - start) * (parts // 2) // parts
        order[start:end] = rows[_smallest_first(east if wide else north, cut)]
        pending += [(start + cut, end, parts - parts // 2), (start, start + cut, parts // 2)]
    return order, starts


def _smallest_first(values: Floats, count: int) -> Integers:
    # Ties, as in a raster's rows, are cut in the order of the rows, which keeps both sides compact.
    pivot = np.partition(values, count)[count]
    return np.concatenate(
        [np.flatnonzero(f) for f in (values < pivot, values == pivot, values > pivot)]
    )
