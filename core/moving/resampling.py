"""Reading a raster between its cells, and finding where each new cell comes from."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum

import numpy as np

from ..arrays import Flags, Floats

_RIM = 3
_COARSEST_STEP = 32
_CELL_FRACTION = 0.005


class Resampling(Enum):
    """In the order of the algorithm's choices."""

    NEAREST = 0
    BILINEAR = 1
    CUBIC = 2
    AUTOMATIC = 3


def resample(
    values: Floats, valid: Flags, columns: Floats, rows: Floats, method: Resampling
) -> tuple[Floats, Flags]:
    """Bands (b, rows, columns) at places counted in cells from the first centre, and which of
    these have a value.

    A place has one if its nearest cell has, so voids neither grow nor leak into their edges. There
    bilinear weights are shared among the valid cells, and cubic (Keys's) falls back to bilinear.
    """
    _, height, width = values.shape
    stride, padding = width + 2 * _RIM, ((0, 0), (_RIM, _RIM), (_RIM, _RIM))
    filled = np.pad(np.where(valid, values, 0).astype(values.dtype), padding).reshape(
        len(values), -1
    )
    shared = (valid == valid[0]).all()  # as is usual, and then the weights are shared too
    known = np.pad(valid[:1] if shared else valid, padding).reshape(-1, filled.shape[1])
    columns, rows = np.clip(columns, -1, width) + _RIM, np.clip(rows, -1, height) + _RIM
    nearest = (rows + 0.5).astype(np.intp) * stride + (columns + 0.5).astype(np.intp)
    found = known.take(nearest, axis=1)
    every_band = np.broadcast_to(found, (len(values), *rows.shape)).copy()
    if method is Resampling.NEAREST:
        return filled.take(nearest, axis=1), every_band
    top, left = rows.astype(np.intp), columns.astype(np.intp)
    first = top * stride + left

    def weighted(kernel: Callable[[Floats], dict[int, Floats]]) -> tuple[Floats, Floats, Flags]:
        total, weights, complete = np.zeros(every_band.shape), np.zeros(found.shape), found.copy()
        across = kernel(columns - left)
        for down, row_weight in kernel(rows - top).items():
            for right, column_weight in across.items():
                cells, weight = first + (down * stride + right), row_weight * column_weight
                present = known.take(cells, axis=1)
                total += weight * filled.take(cells, axis=1)
                weights += weight * present
                complete &= present
        return total, weights, complete

    total, weights, _ = weighted(_linear)
    result = total / np.where(found, weights, 1)
    if method is Resampling.CUBIC:
        total, _, complete = weighted(_cubic)
        result = np.where(complete, total, result)
    return result, every_band


def _linear(t: Floats) -> dict[int, Floats]:
    return {0: 1 - t, 1: t}


def _cubic(t: Floats) -> dict[int, Floats]:
    return {
        -1: -t * (1 - t) ** 2 / 2,
        0: 1 + t * t * (1.5 * t - 2.5),
        1: t * (0.5 + t * (2 - 1.5 * t)),
        2: t * t * (t - 1) / 2,
    }


def on_cells(function: Callable[[Floats, Floats], Floats], shape: tuple[int, int]) -> Floats:
    """`function(columns, rows)`, of shape (n, k), at every cell of a block: (rows, columns, k).

    It is interpolated from a lattice, which is refined until one twice as coarse already errs by
    less than 0.005. So results should be in cells.
    """
    step = _COARSEST_STEP
    while True:
        rows, columns = (step * np.arange(2 * -(-size // (2 * step)) + 1.0) for size in shape)
        grid_columns, grid_rows = np.meshgrid(columns, rows)
        lattice = function(grid_columns.ravel(), grid_rows.ravel())
        lattice = lattice.reshape(len(rows), len(columns), -1)
        if step == 1:
            return lattice[: shape[0], : shape[1]]
        error = np.abs(_refined(lattice[::2, ::2], 2, lattice.shape[:2]) - lattice).max()
        if error <= _CELL_FRACTION:
            return _refined(lattice, step, shape)
        step = max(1, step // (4 if not error < 4 * _CELL_FRACTION else 2))


def _refined(lattice: Floats, factor: int, shape: tuple[int, ...]) -> Floats:
    for axis, size in enumerate(shape):
        at = np.arange(size) / factor
        before = np.minimum(at.astype(np.intp), lattice.shape[axis] - 2)
        fraction = np.expand_dims(at - before, [other for other in range(3) if other != axis])
        start = lattice.take(before, axis)
        lattice = start + fraction * (lattice.take(before + 1, axis) - start)
    return lattice
