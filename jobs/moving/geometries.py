"""Moving whole layers of geometries, so that neighbours stay neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.moving.boundaries import as_complex, find_junctions
from ...core.moving.mover import Moved, Mover, Outside
from ...core.wording import counted
from ...core.work import Work
from ...formats.vectors.wkb import Geometries
from .frame_change import Passage


@dataclass(frozen=True, eq=False)
class MovedLayer:
    """New well-known binary for each feature, to be used where `kept`.

    `bounds` are west, east, south and north. `sigmas` has a row a feature, the largest of its
    vertices. `area_change` is the largest of any polygon, in squared units of length.
    """

    blobs: list[bytes]
    kept: Flags
    outside: Flags
    bounds: Floats
    sigmas: Floats | None
    area_change: float


class LayerMover:
    """Moves each distinct place once, so that it gets the very same digits in every layer."""

    def __init__(self, passage: Passage, join_neighbours: bool = True) -> None:
        self._mover, self._units, self._unit = passage.mover, passage.units, passage.unit
        self._join_neighbours = join_neighbours
        self._known = np.zeros(0, dtype=complex)
        self._results = Moved(np.zeros((0, 2)), np.zeros(0, dtype=bool))

    def move(
        self,
        name: str,
        ids: Sequence[int],
        blobs: Sequence[bytes],
        work: Work,
        sigmas: bool = False,
    ) -> MovedLayer:
        geometries = Geometries(blobs, work.part(0, 0.1))
        if self._join_neighbours and len(geometries.rings.edges):
            geometries = _joined(name, geometries, work.part(0.1, 0.3))
        start, owners = geometries.coordinates, geometries.owners
        placed = np.isfinite(start[:, :2]).all(axis=1)  # an empty point has NaN for coordinates
        moved = self._moved(start[placed], work.part(0.3, 0.6 if sigmas else 1))
        end = start.copy()
        end[placed] = moved.coordinates
        outside = np.bincount(owners[placed], moved.outside, len(blobs)) > 0
        kept = ~outside if self._mover.outside is Outside.LEAVE_OUT else np.ones_like(outside)

        spread = self._mover.sigmas(start[placed], moved, work.part(0.6, 1)) if sigmas else None
        if spread is not None:
            per_vertex, spread = spread, np.full((len(blobs), spread.shape[1]), np.nan)
            np.fmax.at(spread, owners[placed], per_vertex)
            spread[outside] = np.nan
        empty = len(blobs) - len(np.unique(owners[placed]))
        work.info(f"{name}: transformed {int(kept.sum()) - empty:,} of {len(blobs):,} features.")
        if empty:
            work.info(f"{name}: copied {counted(empty, 'feature')} without geometry.")
        warn_of_outside(name, int(outside.sum()), "feature", self._mover, work)
        change = self._area_change(name, ids, geometries, end, kept, work)
        bounds = geometries.bounds(end)
        return MovedLayer(geometries.moved_to(end), kept, outside, bounds, spread, change)

    def _moved(self, start: Floats, work: Work) -> Moved:
        if self._mover.transformation.moves_heights:
            filled = np.where(np.isnan(start), np.inf, start)  # NaN would equal nothing
            _, first, rows = np.unique(filled, axis=0, return_index=True, return_inverse=True)
            moved = self._mover.move(start[first], work)
            return Moved(moved.coordinates[rows.ravel()], moved.outside[rows.ravel()])
        places = as_complex(start)
        new = np.setdiff1d(places, self._known)
        moved = self._mover.move(np.column_stack([new.real, new.imag]), work)
        at = np.searchsorted(self._known, new)
        self._known = np.insert(self._known, at, new)
        self._results = Moved(
            np.insert(self._results.coordinates, at, moved.coordinates, axis=0),
            np.insert(self._results.outside, at, moved.outside),
        )
        rows = np.searchsorted(self._known, places)
        return Moved(
            np.column_stack([self._results.coordinates[rows], start[:, 2]]),
            self._results.outside[rows],
        )

    def _area_change(
        self,
        name: str,
        ids: Sequence[int],
        geometries: Geometries,
        end: Floats,
        kept: Flags,
        work: Work,
    ) -> float:
        rings, count = geometries.rings, geometries.count
        sides = [self._units.source_scales, self._units.target_scales]
        areas = []
        for xy, scales in zip(
            (geometries.coordinates, end), sides[:: -1 if self._mover.inverse else 1]
        ):
            middles = geometries.bounds(xy).reshape(-1, 2, 2).mean(axis=2)
            areas.append(rings.areas(xy, count) * scales(middles).prod(axis=1))
        before, after = areas
        changes = np.where(kept & (before > 0), after - before, np.nan)
        if not np.isfinite(changes).any():
            return 0.0
        ratios = changes / np.where(before > 0, before, 1)
        largest, steepest = (int(np.nanargmax(np.abs(values))) for values in (changes, ratios))
        work.info(
            f"{name}: the largest change of a polygon's area is {changes[largest]:+.4f} "
            f"{self._unit}², of {before[largest]:.1f} {self._unit}², in feature {ids[largest]}. "
            f"The largest in proportion is {1e6 * ratios[steepest]:+.1f} ppm, in feature "
            f"{ids[steepest]}."
        )
        return float(abs(changes[largest]))


def warn_of_outside(name: str, count: int, noun: str, mover: Mover, work: Work) -> None:
    """Say what became of `count` things that were not inside the valid area."""
    if count:
        fate = "left out"
        if mover.outside is Outside.TREND_ONLY:
            fate = "moved there by the trend only, which is less accurate"
        work.warn(
            f"{name}: {counted(count, noun)} outside the transformation's valid area, {fate}."
        )


def _joined(name: str, geometries: Geometries, work: Work) -> Geometries:
    xy = geometries.coordinates[:, :2]
    bounding = np.flatnonzero((geometries.rings.ring_of >= 0) & np.isfinite(xy).all(axis=1))
    edges = geometries.rings.edges
    edges = edges[np.isfinite(xy[edges] + xy[edges + 1]).all(axis=1)]
    if not len(edges):
        return geometries
    junctions = find_junctions(xy[bounding], np.searchsorted(bounding, edges), work)
    if not len(junctions.edges):
        return geometries
    work.info(
        f"{name}: added {len(junctions.edges):,} vertices where a polygon's corner lies on a "
        "straight edge, so that no gap opens there."
    )
    junctions = replace(junctions, edges=bounding[junctions.edges])
    return Geometries(geometries.with_vertices(junctions))
