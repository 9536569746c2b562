"""Every point of a file with all its attributes, as a stream. Nothing is selected."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.work import SERIAL, Work
from ..las.dimensions import coordinates, dimensions_of
from ..las.header import read_las_header
from ..las.reader import read_records
from ..nodata import untagged_nodata
from ..opening import PathLike, open_input
from ..text.columns import Columns
from ..text.lines import split_cells
from ..text.reader import TextReader
from .reading import file_kind, iter_coordinates

_PIECE = 50_000
_RESERVED = ("x", "y", "z", "fid")


@dataclass(frozen=True, eq=False)
class Chunk:
    """Coordinates (n, 3), and an array of n values for each attribute."""

    xyz: Floats
    attributes: dict[str, np.ndarray]

    def pieces(self) -> Iterator[Chunk]:
        for start in range(0, len(self.xyz), _PIECE):
            rows = slice(start, start + _PIECE)
            yield Chunk(self.xyz[rows], {name: own[rows] for name, own in self.attributes.items()})


def read_chunks(
    path: PathLike, columns: Columns | None = None, work: Work = SERIAL
) -> Iterator[Chunk]:
    """A LAS file's dimensions, or a text file's other cells as text. PLY gives no attributes."""
    kind = file_kind(path)
    if kind == "ply":
        yield from (Chunk(xyz, {}) for xyz in iter_coordinates(path, columns, work))
        return
    with open_input(path) as file:
        if kind == "text":
            yield from _text_chunks(TextReader(file, path, columns), work)
            return
        header = read_las_header(file, path)
        dimensions = dimensions_of(header)
        for records in read_records(file, header, path, work):
            values = (dimension.read(records) for dimension in dimensions.values())
            yield Chunk(coordinates(records, header), dict(zip(free_names(dimensions), values)))


def free_names(names: Iterable[str]) -> list[str]:
    """The names, numbered where they repeat or would pass for a coordinate or a row's key."""
    taken, free = set(_RESERVED), []
    for name in names:
        chosen, number = name, 0
        while chosen.lower() in taken:
            number += 1
            chosen = f"{name}_{number}"
        taken.add(chosen.lower())
        free.append(chosen)
    return free


def _text_chunks(reader: TextReader, work: Work) -> Iterator[Chunk]:
    table = reader.table
    others = [column for column in range(table.width) if column not in reader.columns[:3]]
    titles = dict(enumerate(table.names))
    names = free_names(titles.get(k, "").strip() or f"column_{k + 1}" for k in others)
    for rows in reader.rows(work):
        complete = np.isfinite(rows.values[:, :3]).all(axis=1)
        complete &= ~np.isin(rows.values[:, 2], untagged_nodata(rows.values[:, 2]))
        places = rows.places[complete].tolist() if others else []
        cells = [split_cells(rows.block.lines[place], table.delimiter) for place in places]
        texts = (
            np.array([row[k].strip() if k < len(row) else "" for row in cells], object)
            for k in others
        )
        yield Chunk(rows.values[complete, :3], dict(zip(names, texts)))
