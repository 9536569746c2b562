"""The header of a LAS or LAZ file, and its variable-length records."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ...core.errors import InputError
from ..opening import PathLike, size_of

SIGNATURE = b"LASF"
WKT_FLAG = 16
LASZIP = (b"laszip encoded", 22204)

# LAS 1.3 ends after `waveform_start`, and earlier versions before it.
LAYOUT = np.dtype(
    [
        ("signature", "S4"),
        ("source_id", "<u2"),
        ("global_encoding", "<u2"),
        ("guid", "V16"),
        ("version", "u1", 2),
        ("system", "S32"),
        ("software", "S32"),
        ("day_and_year", "<u2", 2),
        ("header_size", "<u2"),
        ("points_start", "<u4"),
        ("record_count", "<u4"),
        ("point_format", "u1"),
        ("point_size", "<u2"),
        ("legacy_count", "<u4"),
        ("legacy_by_return", "<u4", 5),
        ("scale", "<f8", 3),
        ("offset", "<f8", 3),
        ("max_and_min", "<f8", (3, 2)),
        ("waveform_start", "<u8"),
        ("extended_start", "<u8"),
        ("extended_count", "<u4"),
        ("count", "<u8"),
        ("by_return", "<u8", 15),
    ]
)
POINT_SIZES = (20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67)
RECORD = struct.Struct("<H16sHH32s")
EXTENDED_RECORD = struct.Struct("<H16sHQ32s")

_MAX_RECORDS = 10_000
_MAX_PREAMBLE = 2**27


@dataclass(frozen=True)
class Record:
    """A variable-length record. A long extended one stays in its file, from `start` on."""

    user: bytes
    number: int
    data: bytes
    description: bytes = b""
    reserved: int = 0
    start: int = 0
    length: int = 0

    @property
    def key(self) -> tuple[bytes, int]:
        return self.user, self.number


@dataclass(frozen=True, eq=False)
class LasHeader:
    """`fields` follows `LAYOUT`. `user_data` and `padding` surround the `records` in the file."""

    fields: np.ndarray
    records: tuple[Record, ...] = ()
    extended_records: tuple[Record, ...] = ()
    user_data: bytes = b""
    padding: bytes = b""

    @property
    def point_format(self) -> int:
        return int(self.fields["point_format"]) & 0x3F

    @property
    def point_size(self) -> int:
        return int(self.fields["point_size"])

    @property
    def compressed(self) -> bool:
        return bool(self.fields["point_format"] & 0xC0)

    @property
    def minor_version(self) -> int:
        return int(self.fields["version"][1])

    @property
    def count(self) -> int:
        return int(self.fields["count"]) or int(self.fields["legacy_count"])

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        (east, west), (north, south), _ = self.fields["max_and_min"].tolist()
        return west, south, east, north

    def find(self, key: tuple[bytes, int]) -> bytes:
        """The data of a record, empty if there is none."""
        every = self.records + self.extended_records
        return next((record.data for record in every if record.key == key), b"")


def standard_size(minor_version: int) -> int:
    return {3: 235, 4: LAYOUT.itemsize}.get(minor_version, 227)


def damaged(path: PathLike, cause: str) -> InputError:
    return InputError(
        f"The point cloud {path} is damaged: {cause}. Copy it again from its source, "
        "or export it anew."
    )


def read_las_header(file: BinaryIO, path: PathLike) -> LasHeader:
    """The header, checked against the size of the file."""
    size = size_of(file)
    fields = _read_fields(file, path)
    standard = standard_size(int(fields["version"][1]))
    header_size, points_start = int(fields["header_size"]), int(fields["points_start"])
    if points_start > size:
        raise damaged(path, "it is cut off before its first point")
    if not standard <= header_size <= points_start <= _MAX_PREAMBLE:
        raise damaged(path, "its header gives impossible sizes")
    file.seek(standard)
    user_data = file.read(header_size - standard)
    records = _read_records(file, path, RECORD, int(fields["record_count"]), points_start)
    padding = file.read(points_start - file.tell())

    start, count = int(fields["extended_start"]), int(fields["extended_count"])
    if not count and fields["global_encoding"] & 2 and fields["waveform_start"]:
        start, count = int(fields["waveform_start"]), 1
    if count and not points_start <= start <= size:
        raise damaged(path, "it is cut off before its last records")
    end_of_points = start if count else size
    file.seek(end_of_points)
    extended = _read_records(file, path, EXTENDED_RECORD, count, size)

    header = LasHeader(fields, records, extended, user_data, padding)
    _check_points(header, path, end_of_points - points_start)
    return header


def _read_fields(file: BinaryIO, path: PathLike) -> np.ndarray:
    file.seek(0)
    data = file.read(LAYOUT.itemsize)
    if not data.startswith(SIGNATURE):
        raise InputError(f"{path} is not a LAS or LAZ file. Check its format and its extension.")
    if len(data) < standard_size(0):
        raise damaged(path, "it is cut off within its header")
    major, minor = data[24:26]
    if major != 1 or minor > 4:
        raise InputError(f"{path} is LAS {major}.{minor}. Export it as LAS 1.0 to 1.4.")
    data = data[: standard_size(minor)].ljust(LAYOUT.itemsize, b"\0")
    return np.frombuffer(data, LAYOUT).reshape(())


def _read_records(
    file: BinaryIO, path: PathLike, layout: struct.Struct, count: int, end: int
) -> tuple[Record, ...]:
    if count > _MAX_RECORDS:
        raise damaged(path, f"its header announces {count:,} records")
    records = []
    for _ in range(count):
        start = file.tell() + layout.size
        if start > end:
            raise damaged(path, "its records are cut off")
        reserved, user, number, length, description = layout.unpack(file.read(layout.size))
        if start + length > end:
            raise damaged(path, "its records are cut off")
        data = file.read(length) if length < 2**16 else b""
        file.seek(start + length)
        user = user.split(b"\0")[0]
        records.append(Record(user, number, data, description, reserved, start, length))
    return tuple(records)


def _check_points(header: LasHeader, path: PathLike, room: int) -> None:
    if header.point_format >= len(POINT_SIZES):
        raise damaged(path, f"there is no point format {header.point_format}")
    if header.point_size < POINT_SIZES[header.point_format]:
        raise damaged(path, "its points are shorter than their format demands")
    scales, offsets = header.fields["scale"].tolist(), header.fields["offset"].tolist()
    if not all(1e-20 < abs(s) < 1e20 and math.fabs(o) < 1e20 for s, o in zip(scales, offsets)):
        raise damaged(path, "its scale or offset is not a usable number")
    if header.compressed:
        return
    present = room // header.point_size
    if present < header.count:
        raise damaged(path, f"it is cut off after {present:,} of {header.count:,} points")
    if present and not header.count:
        raise damaged(path, "its header counts no points, as if writing it had been interrupted")
