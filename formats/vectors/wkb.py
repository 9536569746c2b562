"""The vertices of many geometries in well-known binary, read and replaced where they stand.

Nothing else is touched, so types, parts, arcs and measures come out as they went in.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import InputError
from ...core.moving.boundaries import Junctions, Rings, arc_extremes
from ...core.work import SERIAL, Work

_POINT, _LINE, _ARCS, _COMPOUND, _CURVE_POLYGON = 1, 2, 8, 9, 10
_POLYGONS = (3, 17)
_COLLECTIONS = (4, 5, 6, 7, _COMPOUND, 11, 12, 15, 16)
_DEEPEST = 32
_NO_RING = -1


class Geometries:
    """A geometry a blob; an empty blob stands for none.

    `coordinates` is (n, 3), with NaN for a missing Z, and `owners` holds each vertex's blob.
    """

    def __init__(self, blobs: Sequence[bytes], work: Work = SERIAL) -> None:
        self.count = len(blobs)
        self._data = b"".join(blobs)
        self._ends = np.cumsum([len(blob) for blob in blobs], dtype=np.int64).tolist()
        self._runs: list[tuple[int, ...]] = []
        self._rings: list[tuple[int, int]] = []
        for owner, (start, end) in enumerate(zip([0, *self._ends], self._ends)):
            if owner % 10_000 == 0:
                work.advance(owner / self.count)
            try:
                if start < end and self._walk(start, owner, _NO_RING, 0) > end:
                    raise ValueError("it is cut off")
            except (ValueError, IndexError, struct.error) as error:
                raise InputError(
                    f"The geometry of feature {owner + 1} cannot be read ({error}). Repair it."
                ) from None
        runs = np.array(self._runs, dtype=np.int64).reshape(-1, 8)
        first, counts, widths, has_z, swapped, owners, rings, arcs = runs.T
        self._run_of = run = np.repeat(np.arange(len(runs)), counts)
        index = np.arange(len(run)) - (np.cumsum(counts) - counts)[run]
        self._offsets = first[run] + 8 * widths[run] * index
        self._has_z, self._swapped = has_z.astype(bool)[run], swapped.astype(bool)[run]
        self.owners: Integers = owners[run]

        bounding = (rings != _NO_RING)[run]
        left, curved = counts[run] - 1 - index, arcs.astype(bool)[run]
        self._arcs = np.flatnonzero(curved & (left >= 2) & (index % 2 == 0))
        ring_owners, signs = np.array(self._rings, dtype=np.int64).reshape(-1, 2).T
        self.rings = Rings(
            edges=np.flatnonzero(bounding & ~curved & (left >= 1)),
            arcs=self._arcs[bounding[self._arcs]],
            ring_of=rings[run],
            signs=signs,
            owners=ring_owners,
        )
        self.coordinates: Floats = np.full((len(run), 3), np.nan)
        for numbers, axis, rows in self._slots(self._data):
            self.coordinates[rows, axis] = numbers[self._offsets[rows] + 8 * axis]

    def moved_to(self, coordinates: Floats) -> list[bytes]:
        """The blobs with these coordinates."""
        data = bytearray(self._data)
        for numbers, axis, rows in self._slots(data):
            numbers[self._offsets[rows] + 8 * axis] = coordinates[rows, axis]
        return [bytes(data[start:end]) for start, end in zip([0, *self._ends], self._ends)]

    def bounds(self, coordinates: Floats) -> Floats:
        """West, east, south and north of each geometry at these coordinates; NaN if empty."""
        places = np.concatenate(
            [coordinates[:, :2], *arc_extremes(coordinates, self._arcs).swapaxes(0, 1)]
        )
        owners = np.concatenate([self.owners, np.tile(self.owners[self._arcs], 4)])
        order = np.argsort(owners, kind="stable")
        present, starts = np.unique(owners[order], return_index=True)
        bounds = np.full((self.count, 4), np.nan)
        if len(present):
            bounds[present, ::2] = np.fmin.reduceat(places[order], starts)
            bounds[present, 1::2] = np.fmax.reduceat(places[order], starts)
        return bounds

    def with_vertices(self, junctions: Junctions) -> list[bytes]:
        """The blobs with a vertex added at each junction, its Z and M interpolated."""
        starts = [0, *self._ends]
        blobs = [bytearray(self._data[start:end]) for start, end in zip(starts, self._ends)]
        added = zip(junctions.edges.tolist(), junctions.fractions.tolist(), junctions.places)
        for edge, fraction, place in reversed(list(added)):  # so that earlier offsets stay true
            first, _, width, _, swapped, owner, _, _ = self._runs[self._run_of[edge]]
            order, offset = ">" if swapped else "<", int(self._offsets[edge])
            ends = struct.unpack_from(f"{order}{2 * width}d", self._data, offset)
            others = [a + fraction * (b - a) for a, b in zip(ends[2:width], ends[width + 2 :])]
            blob, at = blobs[owner], offset + 8 * width - starts[owner]
            blob[at:at] = struct.pack(f"{order}{width}d", *place, *others)
            at = first - 4 - starts[owner]
            struct.pack_into(
                f"{order}I", blob, at, struct.unpack_from(f"{order}I", blob, at)[0] + 1
            )
        return [bytes(blob) for blob in blobs]

    def _slots(self, data: bytes | bytearray) -> list[tuple[Floats, int, Flags]]:
        """For each axis and byte order: the number at every byte, and the vertices concerned."""
        slots = []
        for order, rows in (("<", ~self._swapped), (">", self._swapped)):
            if rows.any():
                numbers: Floats = np.ndarray(len(data) - 7, f"{order}f8", data, strides=(1,))
                slots += [(numbers, 0, rows), (numbers, 1, rows), (numbers, 2, rows & self._has_z)]
        return slots

    def _walk(self, at: int, owner: int, ring: int, depth: int) -> int:
        """Note the runs of vertices in the geometry at this byte, and return where it ends."""
        swapped = self._data[at] == 0
        integer = ">I" if swapped else "<I"
        code, count = (struct.unpack_from(integer, self._data, at + skip)[0] for skip in (1, 5))
        flavour, kind = divmod(code & 0x0FFFFFFF, 1000)
        has_z = flavour in (1, 3) or bool(code & 0x80000000)
        width = 2 + has_z + (flavour in (2, 3) or bool(code & 0x40000000))
        if depth > _DEEPEST or flavour > 3 or code & 0x20000000:
            raise ValueError("it is not well-known binary")

        def run(first: int, length: int, ring: int) -> int:
            self._runs.append((first, length, width, has_z, swapped, owner, ring, kind == _ARCS))
            return first + 8 * width * length

        if kind == _POINT:
            return run(at + 5, 1, _NO_RING)
        at += 9
        if kind in (_LINE, _ARCS):
            return run(at, count, ring)
        if kind not in (*_POLYGONS, _CURVE_POLYGON, *_COLLECTIONS):
            raise ValueError(f"its type {code} is unknown")
        for part in range(count):
            if kind not in _COLLECTIONS:
                ring = len(self._rings)
                self._rings.append((owner, -1 if part else 1))
            if kind in _POLYGONS:
                at = run(at + 4, struct.unpack_from(integer, self._data, at)[0], ring)
            else:
                at = self._walk(at, owner, ring, depth + 1)
        return at
