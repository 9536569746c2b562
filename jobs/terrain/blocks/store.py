"""A survey on disk, from which the points of any rectangle can be read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ....core.arrays import Flags, Floats
from ....core.errors import InputError
from ....core.points import Points
from ....core.work import SERIAL
from ...crs import Crs, Frame
from ...survey import Source, into_frame
from .sorting import SortedFile

_CORNERS = np.array([[0, 1], [2, 1], [2, 3], [0, 3]])
_OUTWARD = np.array([-1.0, -1.0, 1.0, 1.0])


def grown(box: Floats, margin: float) -> Floats:
    """A box is west, south, east and north."""
    return box + margin * _OUTWARD


def box_around(xy: Floats) -> Floats:
    """Of places (..., n, 2)."""
    return np.concatenate([xy.min(axis=-2), xy.max(axis=-2)], axis=-1)


def corners(boxes: Floats) -> Floats:
    return boxes[..., _CORNERS]


def inside(xy: Floats, box: Floats) -> Flags:
    x, y = xy[:, 0], xy[:, 1]
    return (x >= box[0]) & (y >= box[1]) & (x <= box[2]) & (y <= box[3])


def overlap(boxes: Floats, box: Floats) -> Flags:
    return ((boxes[..., :2] <= box[2:]) & (boxes[..., 2:] >= box[:2])).all(axis=-1)


@dataclass(frozen=True, eq=False)
class PointStore:
    """`pieces` lie in `files`, each with its CRS. Boxes and points are in the plane of `frame`."""

    pieces: np.ndarray
    files: dict[int, tuple[Path, Crs]]
    frame: Frame

    @staticmethod
    def of(files: Sequence[SortedFile], systems: Sequence[Crs], frame: Frame) -> PointStore:
        parts = []
        for number, (file, crs) in enumerate(zip(files, systems)):
            pieces = file.pieces.copy()
            own = corners(pieces["box"])
            moved = frame.to_plane(own, crs)
            if moved is not own and len(pieces):  # edges bulge between the corners
                boxes = box_around(moved)
                pieces["box"] = boxes + np.ptp(moved, axis=1).max(axis=1)[:, None] / 100 * _OUTWARD
            pieces["file"] = number
            parts.append(pieces)
        places = {k: (file.data, crs) for k, (file, crs) in enumerate(zip(files, systems))}
        return PointStore(np.concatenate(parts), places, frame)

    def __len__(self) -> int:
        return int(self.pieces["count"].sum())

    def near(self, box: Floats) -> PointStore:
        """The pieces that reach into a box."""
        pieces = self.pieces[overlap(self.pieces["box"], box)]
        files = {number: self.files[number] for number in np.unique(pieces["file"]).tolist()}
        return replace(self, pieces=pieces, files=files)

    def count_in(self, box: Floats) -> float:
        """As if each piece's points were evenly spread."""
        pieces = self.pieces[overlap(self.pieces["box"], box)]
        low, high = pieces["box"][:, :2], pieces["box"][:, 2:]
        common = np.minimum(high, box[2:]) - np.maximum(low, box[:2])
        shares = np.divide(common, high - low, out=np.ones_like(common), where=high > low)
        return float(shares.prod(axis=1) @ pieces["count"])

    def read(self, box: Floats, share: float = 1.0) -> Points:
        """The points in a box, or an evenly thinned share of them."""
        near, parts = self.near(box), [Points(np.empty((0, 2)), np.empty(0))]
        for number, (path, crs) in near.files.items():
            points = self._in_plane(
                _rows(path, near.pieces[near.pieces["file"] == number], share), crs
            )
            parts.append(points.take(inside(points.xy, box)))
        return Points.joined(parts[1:] or parts)

    def _in_plane(self, table: Floats, crs: Crs) -> Points:
        points = Points(table[:, :2], table[:, 2], table[:, 3] if table.shape[1] > 3 else None)
        source = Source("A file", points, crs)
        return into_frame([source], self.frame, self.frame.geodesy, SERIAL)[0].points


def _rows(path: Path, pieces: np.ndarray, share: float) -> Floats:
    counts, width = np.ceil(share * pieces["count"]).astype(int), int(pieces["width"][0])
    table = np.empty((counts.sum(), width), "<f8")
    with open(path, "rb") as file:
        for start, rows in zip(pieces["start"].tolist(), np.split(table, np.cumsum(counts)[:-1])):
            file.seek(start)
            if file.readinto(rows.data) != rows.nbytes:
                raise InputError(f"{path} is cut off. Delete it, and run the same command again.")
    return table
