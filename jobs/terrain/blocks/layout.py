"""Cutting a grid into blocks that each hold a bounded number of points and cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ....core.grid import Grid
from .block import Recipe, box_in_plane
from .margin import farthest_seen
from .store import PointStore, grown

_MOST_CELLS = 2**21
_WIDEST_IN_SPACINGS = 4096


def lay_out(
    grid: Grid, store: PointStore, recipe: Recipe, most_points: int
) -> Iterator[tuple[Grid, PointStore]]:
    """Each block near data, with the part of the store that it may read."""
    spacing, box = recipe.model.spacing, box_in_plane(grid, store.frame)
    store = store.near(grown(box, farthest_seen(spacing, recipe.max_distance)))
    if not len(store) or not (recipe.mask is None or recipe.mask.touches(tuple(box))):
        return
    cells = grid.rows * grid.columns
    is_small = (
        cells <= _MOST_CELLS
        and store.count_in(box) <= most_points
        and (box[2:] - box[:2]).max() <= _WIDEST_IN_SPACINGS * spacing
    )
    if is_small or cells == 1:
        yield grid, store
        return
    for half in _halves(grid):
        yield from lay_out(half, store, recipe, most_points)


def _halves(grid: Grid) -> tuple[Grid, Grid]:
    """Cut at a power of two, so that blocks fill a GeoTIFF's tiles."""
    first = 1 << (max(grid.shape) - 1).bit_length() - 1
    if grid.columns >= grid.rows:
        east = replace(grid, west_index=grid.west_index + first, columns=grid.columns - first)
        return replace(grid, columns=first), east
    south = replace(grid, north_index=grid.north_index - first, rows=grid.rows - first)
    return replace(grid, rows=first), south
