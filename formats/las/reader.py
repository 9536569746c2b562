"""The point records of a LAS or LAZ file, a few megabytes at a time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ...core.work import Work
from ..opening import PathLike
from .header import LasHeader, damaged
from .laz import Decompressor

_CHUNK_POINTS = 250_000
_CHUNK_BYTES = 2**25


def read_records(
    file: BinaryIO, header: LasHeader, path: PathLike, work: Work
) -> Iterator[np.ndarray]:
    """Bytes of shape (n, size of a point), in the file's order."""
    if not header.count:
        return
    file.seek(int(header.fields["points_start"]))
    decompressor = Decompressor(file, header, path) if header.compressed else None
    step = min(_CHUNK_POINTS, _CHUNK_BYTES // header.point_size)
    for start in range(0, header.count, step):
        work.advance(start / header.count)
        records = np.empty((min(step, header.count - start), header.point_size), np.uint8)
        if decompressor:
            decompressor.read_into(records)
        elif file.readinto(records.reshape(-1)) != records.size:  # type: ignore[attr-defined]
            raise damaged(path, "it became shorter while it was read")
        yield records
