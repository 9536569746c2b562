"""A file's points sorted into small compact pieces on disk, so a block reads only what is near."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ....core.arrays import Floats, Integers
from ....core.points import Points
from ....core.work import Work
from ....formats.points.reading import PointFile, ReadOptions, file_kind, iter_point_file
from ....formats.safe_output import safe_output
from .keeping import check_shared, fingerprint, kept_arrays

_LOTS = 24
# `box` is west, south, east and north; `start` counts bytes; a row has 3 numbers, or 4 with sigma.
PIECE = np.dtype(
    [("box", "f8", 4), ("start", "i8"), ("count", "i8"), ("width", "i8"), ("file", "i8")]
)
_POINTS_IN_PIECE = 8192
_POINTS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class SortedFile:
    """The usable points of `source` lie in `data`, in the CRS that the source names.

    `drawn` are a few places picked by lot, and `log` is what reading had to say, each line with
    whether it is a warning.
    """

    source: Path
    data: Path
    pieces: np.ndarray
    drawn: Floats
    crs: str
    in_degrees: bool
    is_ground: bool
    log: list[tuple[bool, str]]

    @property
    def count(self) -> int:
        return int(self.pieces["count"].sum())

    @property
    def is_unclassified(self) -> bool:
        return not self.is_ground and file_kind(self.source) == "las"


def file_fingerprint(path: Path, options: ReadOptions) -> str:
    status, reading = path.stat(), (options.classes, options.columns)
    return fingerprint(str(path.resolve()), status.st_size, status.st_mtime_ns, reading)


def sort_file(folder: Path, options: ReadOptions, path: Path, work: Work) -> SortedFile:
    """A file that an earlier run has sorted into `folder` is not read again."""
    check_shared(folder)
    data = folder / f"{file_fingerprint(path, options)}.points"
    index = data.with_suffix(".npz")
    if not (index.exists() and data.exists()):
        _sort(path, options, data, index, work)
    pieces, drawn, about = kept_arrays(index, "pieces", "drawn", "about")
    return SortedFile(path, data, pieces, drawn, **json.loads(str(about)))


def by_lot(xy: Floats) -> Floats:
    """A few places, as if drawn at random, but the same for any order and any split of the rows."""
    x, y = np.ascontiguousarray(xy.T).view(np.uint64)
    lot = x
    for term in (y, x):
        lot = (lot ^ (lot >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + term
    lot = (lot ^ (lot >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    rows = np.argpartition(lot, _LOTS)[:_LOTS] if len(lot) > _LOTS else np.arange(len(lot))
    return xy[rows[np.argsort(lot[rows])]]


@dataclass(frozen=True)
class _Notebook:
    """Passes progress on, and keeps the words for whoever uses the file."""

    work: Work
    lines: list[tuple[bool, str]] = field(default_factory=list)

    def advance(self, fraction: float) -> None:
        self.work.advance(fraction)

    def info(self, message: str) -> None:
        self.lines.append((False, message))

    def warn(self, message: str) -> None:
        self.lines.append((True, message))


def _sort(path: Path, options: ReadOptions, data: Path, index: Path, work: Work) -> None:
    notebook, drawn = _Notebook(work), np.empty((0, 2))
    pieces: list[tuple[object, ...]] = []
    crs, in_degrees, is_ground = "", False, False
    with safe_output(data) as aside, open(aside, "wb") as file:
        for read, ground_only in _batches(iter_point_file(path, options, Work(notebook))):
            if ground_only != is_ground:
                pieces, drawn = [], drawn[:0]
                file.seek(0)
                file.truncate()
            crs, in_degrees, is_ground = read.crs, read.in_degrees, ground_only
            points = read.points
            drawn = by_lot(np.vstack([drawn, by_lot(points.xy)]))
            sigma = [] if points.sigma is None else [points.sigma]
            table = np.column_stack([points.xy, points.z, *sigma])
            for rows in _compact_groups(points.xy):
                piece = table[rows]
                box = *piece[:, :2].min(axis=0), *piece[:, :2].max(axis=0)
                pieces.append((box, file.tell(), *piece.shape, 0))
                file.write(piece.astype("<f8").tobytes())
    about = {"crs": crs, "in_degrees": in_degrees, "is_ground": is_ground, "log": notebook.lines}
    with safe_output(index) as aside:
        np.savez(aside, pieces=np.array(pieces, PIECE), drawn=drawn, about=json.dumps(about))


def _batches(parts: Iterable[tuple[PointFile, bool]]) -> Iterator[tuple[PointFile, bool]]:
    """The parts joined, since more points at once give more compact pieces."""
    waiting: list[Points] = []
    last = None
    for part in parts:
        if last and (part[1] != last[1] or sum(map(len, waiting)) >= _POINTS_AT_ONCE):
            yield replace(last[0], points=Points.joined(waiting)), last[1]
            waiting = []
        waiting.append(part[0].points)
        last = part
    if last:
        yield replace(last[0], points=Points.joined(waiting)), last[1]


def _compact_groups(xy: Floats) -> Iterator[Integers]:
    """Rows in strips, and those cut across. Each is shuffled, so its start is a fair sample."""
    across = math.ceil(math.sqrt(len(xy) / _POINTS_IN_PIECE))
    shuffler = np.random.default_rng(0)
    for strip in np.array_split(np.argsort(xy[:, 0]), across) if across else ():
        for rows in np.array_split(strip[np.argsort(xy[strip, 1])], across):
            yield shuffler.permutation(rows)
