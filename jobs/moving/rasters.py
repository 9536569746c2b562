"""Transforming a raster, block by block, onto a north-up grid with cells of its own size."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import InputError
from ...core.moving.mover import Mover, Outside
from ...core.moving.resampling import Resampling, on_cells, resample
from ...core.work import Work
from .geometries import warn_of_outside

BLOCK_SIZE = 512
_MOST_GROWTH = 50
_HEIGHT_WEIGHT = 10.0  # heights are interpolated ten times finer than positions in cells
_HEIGHT_STEPS = 4
Window = tuple[int, int, int, int]  # first column, first row, columns, rows


@dataclass(frozen=True, eq=False)
class Layout:
    """A cell's centre is `corner + (column + 0.5, row + 0.5) @ steps`."""

    corner: Floats
    steps: Floats
    columns: int
    rows: int

    def places(self, columns: Floats, rows: Floats) -> Floats:
        return self.corner + (np.stack([columns, rows], axis=-1) + 0.5) @ self.steps

    def cells(self, xy: Floats) -> Floats:
        return (xy - self.corner) @ np.linalg.inv(self.steps) - 0.5


@dataclass(frozen=True, eq=False)
class Raster:
    """`read` gives a window's bands and which cells have a value, and must be thread-safe.

    `height_range` is given if the one band holds heights that are to move too.
    """

    name: str
    layout: Layout
    read: Callable[[Window], tuple[Floats, Flags]]
    height_range: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Block:
    """`values` and `valid` are (bands, rows, columns)."""

    window: Window
    values: Floats
    valid: Flags
    outside: int


def output_layout(raster: Raster, mover: Mover) -> Layout:
    """It holds the whole raster. Where the cell size stays, so does the lattice's offset."""
    old = raster.layout
    shares = np.linspace(0, 1, 33)
    columns, rows = np.meshgrid(shares * old.columns - 0.5, shares * old.rows - 0.5)
    places = old.places(columns.ravel(), rows.ravel())
    moved = replace(mover, outside=Outside.TREND_ONLY).move(places).coordinates
    jacobian = np.linalg.lstsq(places - places.mean(0), moved - moved.mean(0), rcond=None)[0]
    old_sizes, sizes = (
        np.linalg.norm(steps, axis=1) for steps in (old.steps, old.steps @ jacobian)
    )
    offset = np.zeros(2)
    if np.allclose(sizes, old_sizes, rtol=5e-3, atol=0):
        sizes, offset = old_sizes, old.corner % old_sizes
    low = np.floor((moved.min(axis=0) - offset) / sizes + 1e-3)
    high = np.ceil((moved.max(axis=0) - offset) / sizes - 1e-3)
    if not (high - low).prod() <= _MOST_GROWTH * max(old.columns * old.rows, 10**6):
        raise InputError(
            f"{raster.name} would grow to {high[0] - low[0]:,.0f} by {high[1] - low[1]:,.0f} "
            "cells. Check its CRS, or cut it into pieces."
        )
    corner = offset + sizes * [low[0], high[1]]
    width, height = np.maximum(high - low, 1).astype(int).tolist()
    return Layout(corner, np.diag(sizes * [1, -1]), width, height)


def moved_blocks(
    raster: Raster, layout: Layout, mover: Mover, method: Resampling, work: Work
) -> Iterator[Block]:
    """The blocks of the output that hold something."""
    windows = [
        (column, row, min(BLOCK_SIZE, layout.columns - column), min(BLOCK_SIZE, layout.rows - row))
        for row in range(0, layout.rows, BLOCK_SIZE)
        for column in range(0, layout.columns, BLOCK_SIZE)
    ]
    written = outside = 0
    for block in work.map(_Warp(raster, layout, mover, method).block, windows):
        if block is not None:
            written += int(block.valid.any(axis=0).sum())
            outside += block.outside
            yield block
    if not written:
        raise InputError(
            f"No cell of {raster.name} has a value inside the area where the transformation is "
            "valid. Check INVERSE and the raster's CRS."
        )
    work.info(f"{raster.name}: wrote {written:,} cells, by {method.name.lower()} resampling.")
    warn_of_outside(raster.name, outside, "cell", mover, work)


@dataclass(frozen=True, eq=False)
class _Warp:
    raster: Raster
    layout: Layout
    mover: Mover
    method: Resampling

    def block(self, window: Window) -> Block | None:
        model, inverse = self.mover.transformation, self.mover.inverse
        inside = self._inside(window)
        origins = None
        if not inside.all():
            origins = self._origins(window, lambda at: model.trend_only(at, not inverse))
        if inside.any():
            proper = self._origins(window, model.forward if inverse else model.inverse)
            origins = proper if origins is None else np.where(inside[..., None], proper, origins)
        found = None if origins is None else self._sampled(origins)
        if found is None:
            return None
        values, valid = found
        beyond = valid.any(axis=0) & ~inside
        if beyond.any() and self.mover.outside is Outside.STOP:
            raise InputError(
                f"{self.raster.name} reaches outside the area where the transformation is valid. "
                "Check INVERSE and its CRS, or set OUTSIDE to 'trend only' or 'leave out'."
            )
        if self.mover.outside is Outside.LEAVE_OUT:
            valid &= inside
        return Block(window, values, valid, int(beyond.sum()))

    def _inside(self, window: Window) -> Flags:
        """Every cell is asked only in blocks that the valid area's outline crosses."""
        left, top, width, height = window
        for counts in ((min(width, 65), min(height, 65)), (width, height)):
            columns = np.linspace(left, left + width - 1, counts[0])
            rows = np.linspace(top, top + height - 1, counts[1])
            places = self.layout.places(*np.meshgrid(columns, rows)).reshape(-1, 2)
            inside = self.mover.transformation.covers(places, not self.mover.inverse)
            if inside.all():
                return np.ones((height, width), dtype=bool)
        return inside.reshape(height, width)

    def _origins(self, window: Window, back: Callable[[Floats], Floats]) -> Floats:
        """Each new cell's old column and row. With heights: those and the old height, for a new
        height at the bottom and again at the top of the range."""

        def at(columns: Floats, rows: Floats) -> Floats:
            xy = self.layout.places(columns + window[0], rows + window[1])
            if self.raster.height_range is None:
                return self.raster.layout.cells(back(xy))
            parts = []
            for level in self._levels:
                old = back(np.column_stack([xy, np.full(len(xy), level)]))
                parts += [self.raster.layout.cells(old[:, :2]), _HEIGHT_WEIGHT * old[:, 2:]]
            return np.hstack(parts)

        return on_cells(at, (window[3], window[2]))

    @property
    def _levels(self) -> tuple[float, float]:
        low, high = self.raster.height_range or (0.0, 0.0)
        return low - 1, high + 1

    def _sampled(self, origins: Floats) -> tuple[Floats, Flags] | None:
        old = self.raster.layout
        columns, rows = origins[..., 0::3], origins[..., 1::3]
        margin = 3 + math.ceil(max(np.ptp(at, axis=2).max() for at in (columns, rows)))
        left, top = (max(0, math.floor(at.min()) - margin) for at in (columns, rows))
        right = min(old.columns, math.ceil(columns.max()) + margin)
        bottom = min(old.rows, math.ceil(rows.max()) + margin)
        if right <= left or bottom <= top:
            return None
        values, valid = self.raster.read((left, top, right - left, bottom - top))
        if not valid.any():
            return None
        if self.raster.height_range is None:
            at = columns[..., 0] - left, rows[..., 0] - top
            return resample(values, valid, *at, self.method)
        return self._heights(values, valid, origins - [left, top, 0, left, top, 0])

    def _heights(self, values: Floats, valid: Flags, origins: Floats) -> tuple[Floats, Flags]:
        """A tilt makes a cell's origin depend on its height. So follow the vertical of each new
        cell back into the old frame, where it is a slanted line, until it meets the old surface."""
        low, high = self._levels
        bottom, rise = origins[..., :3], (origins[..., 3:] - origins[..., :3]) / (high - low)
        heights = np.full(origins.shape[:2], (low + high) / 2)
        for _ in range(_HEIGHT_STEPS):
            at = bottom + (heights - low)[..., None] * rise
            surface, found = resample(values, valid, at[..., 0], at[..., 1], self.method)
            gaps = (_HEIGHT_WEIGHT * surface[0] - at[..., 2]) / rise[..., 2]
            heights += np.where(found[0], gaps, 0)
        return heights[None], found
