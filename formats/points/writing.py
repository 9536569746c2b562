"""New files of points."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ..las.crs import with_crs
from ..las.writer import new_header, new_records, write_las
from ..opening import PathLike
from ..safe_output import safe_output
from .chunks import Chunk

LAS_SUFFIXES = (".las", ".laz")


def write_points(path: PathLike, chunks: Iterable[Floats], crs: str = "") -> int:
    """Write chunks of shape (n, 3) as LAS, LAZ or else CSV, and return the number of points."""
    if Path(path).suffix.lower() in LAS_SUFFIXES:
        records = ((new_records(len(xyz)), xyz) for xyz in chunks)
        return write_las(path, with_crs(new_header(), crs), records)
    return write_table(path, [], (piece for xyz in chunks for piece in Chunk(xyz, {}).pieces()))


def write_table(path: PathLike, names: Sequence[str], chunks: Iterable[Chunk]) -> int:
    """CSV under the header x,y,z and then `names`. An attribute that a chunk lacks stays empty."""
    count = 0
    with safe_output(path) as aside, open(aside, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["x", "y", "z", *names])
        for chunk in chunks:
            across, up = (decimals_for(chunk.xyz[:, :2], heights) for heights in (False, True))
            cells = [
                list(map(f"%.{decimals}f".__mod__, axis))
                for axis, decimals in zip(chunk.xyz.T.tolist(), (across, across, up))
            ]
            empty = np.full(len(chunk.xyz), "")
            cells += [chunk.attributes.get(name, empty).tolist() for name in names]
            writer.writerows(zip(*cells))
            count += len(chunk.xyz)
    return count


def decimals_for(xy: Floats, heights: bool = False) -> int:
    """Enough for a tenth of a millimetre, and more where these may be degrees or a small object."""
    if (np.abs(xy) <= 360).all():
        return 6 if heights else 9
    return 4
