"""Connected regions of significant deformation, with their outlines."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..arrays import Flags, Floats, Integers
from ..grid import Grid
from ..work import Work
from .maps import Overview

_LEAST_CELLS = 4
_MOST_REGIONS = 5000
_HEADINGS = np.array([(0, 1), (-1, 0), (0, -1), (1, 0)])  # east, north, west, south: row, column


@dataclass(frozen=True, eq=False)
class Region:
    """`rings` is the outline and then its holes. `series` and `sd` are at the `peak`, a band each.

    `onset` is the first band in which the peak is significant.
    """

    rings: list[Floats]
    peak: Floats
    series: Floats
    sd: Floats
    onset: int

    @property
    def strongest(self) -> int:
        """The band of the largest deformation."""
        return int(np.nanargmax(np.abs(self.series)))


def find_regions(overview: Overview, work: Work) -> list[Region]:
    """Cells that are significant in some band, parted by their sign; the strongest first."""
    grid, mean, variance, signs = overview.grid, overview.mean, overview.variance, overview.signs
    size = np.where(np.abs(signs) == 1, np.abs(mean), 0)
    band = size.argmax(axis=0)[None]
    largest, sign = size.max(axis=0), np.take_along_axis(signs, band, axis=0)[0]
    labels, rising = ndimage.label((largest > 0) & (sign > 0))
    sinking = ndimage.label((largest > 0) & (sign < 0))[0]
    labels += np.where(sinking > 0, sinking + rising, 0)
    strength = np.bincount(labels.ravel(), largest.ravel())
    strength[np.bincount(labels.ravel()) < _LEAST_CELLS] = strength[0] = 0
    boxes, regions = ndimage.find_objects(labels), []
    ranked = np.argsort(-strength, kind="stable")[: np.count_nonzero(strength)]
    if len(ranked) > _MOST_REGIONS:
        work.warn(
            f"Of {len(ranked):,} regions that moved, the {_MOST_REGIONS:,} strongest are kept."
        )
    for label in ranked[:_MOST_REGIONS]:
        work.advance(0)
        box = boxes[label - 1]
        inside, corner = labels[box] == label, np.array([box[0].start, box[1].start])
        row, column = corner + np.unravel_index((largest[box] * inside).argmax(), inside.shape)
        rings = [_on_map(grid, ring + corner) for ring in trace_rings(inside)]
        onset = int((np.abs(signs[:, row, column]) == 1).argmax())
        series, sd = mean[:, row, column], np.sqrt(variance[:, row, column])
        regions.append(Region(rings, np.array([grid.x[column], grid.y[row]]), series, sd, onset))
    return regions


def trace_rings(inside: Flags) -> list[Integers]:
    """The corners (row, column) around cells that are joined by their sides, the outline first."""
    padded, width = np.pad(inside, 1), inside.shape[1] + 1
    south_east, north_east = padded[1:, 1:], padded[:-1, 1:]
    north_west, south_west = padded[:-1, :-1], padded[1:, :-1]
    around = np.stack([north_east, north_west, south_west, south_east], axis=-1)
    leaves = (around & ~np.roll(around, 1, axis=-1)).reshape(-1, 4)  # with the inside on its left
    corner, heading = np.nonzero(leaves)
    end = corner + _HEADINGS[heading] @ [width, 1]
    # Where cells meet only at a corner, turning right keeps each ring from touching itself.
    turns = (heading[:, None] + [3, 0, 1]) % 4
    onward = turns[np.arange(len(end)), leaves[end[:, None], turns].argmax(axis=1)]
    following = np.searchsorted(4 * corner + heading, 4 * end + onward).tolist()
    rings, seen = [], [False] * len(following)
    for edge in range(len(following)):
        ring = []
        while not seen[edge]:
            seen[edge] = True
            ring.append(edge)
            edge = following[edge]
        if ring:
            bends = np.array(ring)[heading[ring] != onward[ring]]
            rings.append(np.column_stack(np.divmod(end[bends], width)))
    return rings


def _on_map(grid: Grid, corners: Integers) -> Floats:
    return grid.cell_size * np.column_stack(
        [grid.west_index + corners[:, 1], grid.north_index - corners[:, 0]]
    )
