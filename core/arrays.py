"""Names for the array types in signatures, and ways to pick and group rows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Floats = NDArray[Any]
    Integers = NDArray[Any]
    Flags = NDArray[Any]
else:  # NumPy 1.20, on older macOS builds of QGIS, has no NDArray
    Floats = Integers = Flags = np.ndarray


def chunks(count: int, size: int) -> list[slice]:
    """`count` rows in runs of at most `size`."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def evenly(which: Integers, most: int) -> Integers:
    """At most `most` of these, evenly spread."""
    return which[np.linspace(0, len(which) - 1, min(most, len(which))).astype(int)]


def runs(starts: Integers, counts: Integers) -> Integers:
    """`counts[i]` numbers upwards from each of the `starts`, one run after the other."""
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def group_means(labels: Integers, values: Floats, weights: Floats | None = None) -> Floats:
    """The mean of the rows of `values` (n, k) for each label from 0 up; 0 where there are none."""
    columns = values.T if weights is None else values.T * weights
    sums = np.column_stack([np.bincount(labels, column) for column in columns])
    return sums / np.maximum(np.bincount(labels, weights), 1e-300)[:, None]


def square_numbers(xy: Floats, side: float) -> Integers:
    """The square that each place lies in. The occupied ones are numbered from 0."""
    column, row = (np.floor(xy[:, axis] / side).astype(np.int64) for axis in (0, 1))
    key = column * (np.ptp(row) + 1) + row
    return np.searchsorted(np.unique(key), key)
