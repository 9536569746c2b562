"""New files of bare coordinates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ..core.arrays import Floats
from .las.crs import with_crs
from .las.writer import new_header, new_records, write_las
from .reading import PathLike
from .safe_output import safe_output

LAS_SUFFIXES = (".las", ".laz")


def write_points(path: PathLike, chunks: Iterable[Floats], crs: str = "") -> int:
    """Write chunks of shape (n, 3) as LAS, LAZ or else CSV, and return the number of points."""
    if Path(path).suffix.lower() in LAS_SUFFIXES:
        records = ((new_records(len(xyz)), xyz) for xyz in chunks)
        return write_las(path, with_crs(new_header(), crs), records)
    count = 0
    with safe_output(path) as aside, open(aside, "w", encoding="ascii", newline="") as file:
        file.write("x,y,z\n")
        for xyz in _pieces(chunks):
            across, up = decimals_for(xyz[:, :2]), decimals_for(xyz[:, :2], heights=True)
            line = f"%.{across}f,%.{across}f,%.{up}f\n"
            file.write(line * len(xyz) % tuple(xyz.ravel().tolist()))
            count += len(xyz)
    return count


def decimals_for(xy: Floats, heights: bool = False) -> int:
    """Enough for a tenth of a millimetre, and more where these may be degrees or a small object."""
    if (np.abs(xy) <= 360).all():
        return 6 if heights else 9
    return 4


def _pieces(chunks: Iterable[Floats], size: int = 100_000) -> Iterator[Floats]:
    for chunk in chunks:
        yield from (chunk[start : start + size] for start in range(0, len(chunk), size))
