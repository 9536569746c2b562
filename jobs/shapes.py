"""Geometries as well-known binary (WKB), which every GIS library reads and writes."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Integers

POINT, LINE, POLYGON, MULTIPOLYGON = 1, 2, 3, 6
_WITH_Z = 1000
_STRINGS, _RINGS = (LINE, 8), (POLYGON, 17)  # with circular strings and triangles


@dataclass(frozen=True)
class Shapes:
    """A geometry a feature, all of one ISO WKB type. Empty bytes stand for no geometry."""

    wkb_type: int
    wkb: Sequence[bytes]


def points(coordinates: Floats) -> Shapes:
    """From (n, 2) or (n, 3). A row whose position is not finite gets no geometry."""
    count, dimensions = coordinates.shape
    wkb_type = POINT + _WITH_Z * (dimensions == 3)
    records = np.empty(count, [("order", "u1"), ("type", "<u4"), ("at", "<f8", (dimensions,))])
    records["order"], records["type"], records["at"] = 1, wkb_type, coordinates
    wkb = records.view(f"V{records.itemsize}").tolist()
    for row in np.flatnonzero(~np.isfinite(coordinates[:, :2]).all(axis=1)):
        wkb[row] = b""
    return Shapes(wkb_type, wkb)


def lines(paths: Iterable[Floats] | Floats) -> Shapes:
    """From a (k, 2) array a line."""
    return Shapes(LINE, [struct.pack("<BI", 1, LINE) + _string(path) for path in paths])


def polygons(rings: Iterable[Floats] | Floats) -> Shapes:
    """From a (k, 2) array a polygon, closed or not."""
    return Shapes(POLYGON, [_polygon([ring]) for ring in rings])


def multipolygons(features: Iterable[Sequence[Sequence[Floats]]]) -> Shapes:
    """From a list of polygons a feature, each an outer ring and then its holes."""
    return Shapes(
        MULTIPOLYGON,
        [
            struct.pack("<BII", 1, MULTIPOLYGON, len(parts)) + b"".join(map(_polygon, parts))
            for parts in features
        ],
    )


def vertices(geometries: Sequence[bytes]) -> tuple[Floats, Integers]:
    """All vertices (n, 3), with NaN for no Z, and the geometry that each belongs to.

    The vertex that closes a ring is not repeated.
    """
    lengths = np.fromiter(map(len, geometries), np.int64, len(geometries))
    rows = np.flatnonzero(lengths)
    if not len(rows):
        return np.empty((0, 3)), rows
    first = geometries[rows[0]]
    order, kind, has_z, width = _header(first, 0)
    if kind == POINT and (lengths[rows] == len(first)).all():
        records = np.frombuffer(b"".join(geometries), [("head", "S5"), ("at", f"{order}f8", width)])
        if (records["head"] == records["head"][0]).all():
            return _xyz(records["at"], has_z), rows
    strings = [(row, part) for row in rows for shape in parts(geometries[row]) for part in shape]
    xyz = np.concatenate([np.empty((0, 3)), *(part for _, part in strings)])
    owners = np.array([row for row, _ in strings], dtype=np.int64)
    return xyz, np.repeat(owners, [len(part) for _, part in strings])


def parts(wkb: bytes) -> Iterator[list[Floats]]:
    """Each point or line as one (k, 3) array, and each polygon as its open rings."""
    offset = 0
    while offset < len(wkb):
        order, kind, has_z, width = _header(wkb, offset)
        offset += 5
        if kind not in (POINT, *_STRINGS, *_RINGS):
            offset += 4  # a collection: its members follow, each with a header of its own
            continue
        count = 1
        if kind in _RINGS:
            (count,), offset = struct.unpack_from(f"{order}I", wkb, offset), offset + 4
        strings = []
        for _ in range(count):
            size = 1
            if kind != POINT:
                (size,), offset = struct.unpack_from(f"{order}I", wkb, offset), offset + 4
            values = np.frombuffer(wkb, f"{order}f8", size * width, offset).reshape(size, width)
            offset += values.nbytes
            closed = size > 1 and (values[0, :2] == values[-1, :2]).all()
            strings.append(_xyz(values[:-1] if closed else values, has_z))
        yield strings


def _header(wkb: bytes, offset: int) -> tuple[str, int, bool, int]:
    """Byte order, flat type, whether there is a Z, and the numbers in a vertex."""
    order = "<" if wkb[offset] else ">"
    (code,) = struct.unpack_from(f"{order}I", wkb, offset + 1)
    extras, kind = divmod(code & 0xFFFF, 1000)
    has_z = extras in (1, 3) or bool(code & 0x80000000)
    return order, kind, has_z, 2 + has_z + (extras in (2, 3))


def _xyz(values: Floats, has_z: bool) -> Floats:
    return np.column_stack([values[:, :2], values[:, 2] if has_z else np.full(len(values), np.nan)])


def _string(path: Floats) -> bytes:
    return struct.pack("<I", len(path)) + np.asarray(path, "<f8")[:, :2].tobytes()


def _polygon(rings: Sequence[Floats]) -> bytes:
    closed = [
        ring if np.array_equal(ring[0], ring[-1]) else np.vstack([ring, ring[:1]]) for ring in rings
    ]
    return struct.pack("<BII", 1, POLYGON, len(rings)) + b"".join(map(_string, closed))
