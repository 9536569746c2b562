"""The points of a LAS file that are fit for use: the wanted classes, less withheld and noise."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ...core.arrays import Integers
from ...core.errors import InputError
from ...core.points import Points
from ...core.wording import counted, quoted, quoted_list
from ...core.work import Work
from ..opening import PathLike
from .dimensions import coordinates, dimensions_of
from .header import LasHeader
from .reader import read_records

GROUND = 2
_NOISE = (7, 18)


@dataclass(frozen=True, eq=False)
class Selection:
    points: Points
    attributes: dict[str, np.ndarray]
    ground_only: bool


def selected_parts(
    file: BinaryIO,
    header: LasHeader,
    path: PathLike,
    classes: Sequence[int] | None,
    attributes: Sequence[str],
    work: Work,
) -> Iterator[Selection]:
    """At least one part. Without `classes`, the ground if the file has any, else all but noise.

    So the first part that is `ground_only` voids those before it.
    """
    dimensions = dimensions_of(header)
    for name in attributes:
        if name not in dimensions:
            raise InputError(
                f"{path} has no attribute {quoted(name)}. "
                f"Choose from {quoted_list(list(dimensions))}."
            )
    every = np.arange(256)
    wanted = ~np.isin(every, _NOISE) if classes is None else np.isin(every, classes)
    counts = np.zeros(256, np.int64)

    def part(records: np.ndarray) -> Selection:
        xyz = coordinates(records, header)
        values = {name: dimensions[name].read(records).copy() for name in attributes}
        return Selection(Points(xyz[:, :2].copy(), xyz[:, 2].copy()), values, classes == (GROUND,))

    yield part(np.empty((0, header.point_size), np.uint8))
    for records in read_records(file, header, path, work):
        usable = dimensions["withheld"].read(records) == 0
        found = dimensions["classification"].read(records)
        counts += np.bincount(found[usable], minlength=256)
        if classes is None and counts[GROUND]:
            classes, wanted = (GROUND,), every == GROUND
        keep = usable & wanted[found]
        yield part(records if keep.all() else records[keep])
    _log(path, header.count, counts, wanted, work)


def _log(path: PathLike, total: int, counts: Integers, wanted: np.ndarray, work: Work) -> None:
    def named(flags: np.ndarray) -> str:
        found = np.flatnonzero(flags & (counts > 0))
        names = ", ".join("2 (ground)" if c == GROUND else str(c) for c in found)
        return f"class {names}" if len(found) == 1 else f"classes {names}"

    taken = int(counts[wanted].sum())
    noise = ~wanted & np.isin(np.arange(256), _NOISE)
    others = ~wanted & ~noise
    left_out = {
        "withheld": total - int(counts.sum()),
        "noise": int(counts[noise].sum()),
        f"of {named(others)}": int(counts[others].sum()),
    }
    details = "; ".join(f"{count:,} {cause}" for cause, count in left_out.items() if count)
    message = f"{path}: read {taken:,} of {counted(total, 'point')}"
    message += f", {named(wanted)}." if taken else "."
    (work.info if taken else work.warn)(message + (f" Left out: {details}." if details else ""))
