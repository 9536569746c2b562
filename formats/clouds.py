"""Every point of a cloud with its attributes, as a stream between files of any kind."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..core.arrays import Floats
from ..core.work import SERIAL, Work
from .las.crs import with_crs
from .las.dimensions import coordinates, dimensions_of
from .las.header import LasHeader, read_las_header
from .las.reader import read_records
from .las.writer import write_las
from .point_files import file_kind, iter_coordinates
from .point_writers import decimals_for
from .reading import PathLike, open_input
from .rewrite import Move
from .safe_output import safe_output
from .text.lines import split_cells
from .text.reader import TextReader
from .text_columns import Columns

_PIECE = 50_000
_WAVEFORM_FORMATS = (4, 5, 9, 10)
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


def write_table(path: PathLike, names: Sequence[str], chunks: Iterable[Chunk]) -> None:
    """CSV under the header x,y,z and then `names`. An attribute that a chunk lacks stays empty."""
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


def can_merge(paths: Sequence[Path]) -> bool:
    """Whether these are LAS or LAZ files whose points are laid out alike."""
    if not paths or any(file_kind(path) != "las" for path in paths):
        return False
    first, *others = map(_header, paths)
    if others and first.point_format in _WAVEFORM_FORMATS:
        return False  # each point holds an address within its own file
    return all(_layout(header) == _layout(first) for header in others)


def merge_las(
    paths: Sequence[Path], moves: Sequence[Move], target: PathLike, crs: str | None, work: Work
) -> None:
    """All points of files that `can_merge`, each file's moved by its own function."""
    headers = [_header(path) for path in paths]
    fields = headers[0].fields.copy()
    fields["scale"] = np.min([np.abs(header.fields["scale"]) for header in headers], axis=0)
    extremes = np.array([header.fields["max_and_min"] for header in headers])
    fields["max_and_min"] = np.column_stack([extremes[..., 0].max(0), extremes[..., 1].min(0)])
    merged = replace(headers[0], fields=fields)

    def chunks() -> Iterator[tuple[np.ndarray, Floats]]:
        for k, (path, header, move) in enumerate(zip(paths, headers, moves)):
            part = work.part(k / len(paths), (k + 1) / len(paths))
            with open_input(path) as file:
                for records in read_records(file, header, path, part):
                    yield records, move(coordinates(records, header))

    with open_input(paths[0]) as first:
        write_las(target, merged if crs is None else with_crs(merged, crs), chunks(), first)


def _header(path: Path) -> LasHeader:
    with open_input(path) as file:
        return read_las_header(file, path)


def _layout(header: LasHeader) -> tuple[object, ...]:
    kind_of_time = int(header.fields["global_encoding"]) & 1
    return header.point_format, header.point_size, dimensions_of(header), kind_of_time


def _text_chunks(reader: TextReader, work: Work) -> Iterator[Chunk]:
    table = reader.table
    others = [column for column in range(table.width) if column not in reader.columns[:3]]
    titles = dict(enumerate(table.names))
    names = free_names(titles.get(k, "").strip() or f"column_{k + 1}" for k in others)
    for rows in reader.rows(work):
        complete = np.isfinite(rows.values[:, :3]).all(axis=1)
        places = rows.places[complete].tolist() if others else []
        cells = [split_cells(rows.block.lines[place], table.delimiter) for place in places]
        texts = (
            np.array([row[k].strip() if k < len(row) else "" for row in cells], object)
            for k in others
        )
        yield Chunk(rows.values[complete, :3], dict(zip(names, texts)))
