"""Passing every point of a file through a function of its coordinates, keeping all else."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.wording import counted
from ...core.work import SERIAL, Work
from ..las.crs import with_crs
from ..las.dimensions import coordinates, dimensions_of
from ..las.header import LasHeader, read_las_header
from ..las.reader import read_records
from ..las.writer import write_las
from ..nodata import untagged_nodata
from ..opening import PathLike, open_input
from ..safe_output import refuse_overwriting, safe_output
from ..text.columns import Columns
from ..text.editing import edited_lines
from ..text.reader import TextReader
from .reading import file_kind
from .writing import LAS_SUFFIXES, decimals_for

Move = Callable[[Floats], Floats]

_WAVEFORM_FORMATS = (4, 5, 9, 10)


@dataclass(frozen=True)
class Rewritten:
    """How many points were `written`, and how many the function `rejected`."""

    written: int
    rejected: int


def rewrite_points(
    source: PathLike,
    target: PathLike,
    move: Move,
    crs: str | None = None,
    columns: Columns | None = None,
    work: Work = SERIAL,
) -> Rewritten:
    """Copy a LAS, LAZ or text file with new coordinates.

    `move` gets chunks of shape (n, 3), or (n, 2) for rows without a height, and marks the points
    to leave out with NaN. A LAS file keeps its CRS if `crs` is None, and loses it if that is empty.
    """
    refuse_overwriting([target], [source])
    if not _can_rewrite(source, target):
        raise InputError(
            f"{source} cannot be rewritten as {Path(target).name}. LAS and LAZ files are written "
            "as .las or .laz, and text files as text: give the output such an extension."
        )
    with open_input(source) as file:
        if file_kind(source) == "las":
            return _rewrite_las(file, source, target, move, crs, work)
        reader = TextReader(file, source, columns, need_heights=False)
        return _rewrite_text(reader, source, target, move, work)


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


def _rewrite_las(
    file: BinaryIO, source: PathLike, target: PathLike, move: Move, crs: str | None, work: Work
) -> Rewritten:
    header = read_las_header(file, source)
    if any(record.user == b"copc" for record in header.records):
        work.warn(f"{source} is COPC. The output has all its points, but not its spatial index.")

    def chunks() -> Iterator[tuple[np.ndarray, Floats]]:
        for records in read_records(file, header, source, work):
            moved = move(coordinates(records, header))
            if np.isfinite(moved).all():
                yield records, moved
            else:
                keep = np.isfinite(moved).all(axis=1)
                yield records[keep], moved[keep]

    written = write_las(target, header if crs is None else with_crs(header, crs), chunks(), file)
    return Rewritten(written, header.count - written)


def _rewrite_text(
    reader: TextReader, source: PathLike, target: PathLike, move: Move, work: Work
) -> Rewritten:
    axes = 2 if reader.choice.z is None else 3
    written = rejected = unplaced = 0
    with safe_output(target) as aside, open(aside, "wb") as file:
        file.write(reader.encoding.mark)
        for rows in reader.rows(work):
            old = rows.values[:, :axes]
            new, known = old.copy(), np.isfinite(old)
            if axes == 3:  # a shifted -9999 would pass for a height
                known[:, 2] &= ~np.isin(old[:, 2], untagged_nodata(old[:, 2]))
            placed = known[:, :2].all(axis=1)
            for group, count in ((placed & known[:, -1], axes), (placed & ~known[:, -1], 2)):
                if group.any():
                    new[group, :count] = move(old[group, :count])
            dropped = (known & ~np.isfinite(new)).any(axis=1)
            xy = new[placed & ~dropped, :2]
            decimals = [decimals_for(xy), decimals_for(xy), decimals_for(xy, heights=True)]
            file.write(reader.encoding.encode(edited_lines(reader, rows, new, dropped, decimals)))
            written += len(xy)
            rejected += int(dropped.sum())
            unplaced += int((~placed).sum())
    if unplaced:
        work.warn(f"{source}: copied {counted(unplaced, 'row')} without a position unchanged.")
    return Rewritten(written, rejected)


def _can_rewrite(source: PathLike, target: PathLike) -> bool:
    """Whether both are LAS or LAZ, or both are text."""
    suffix = Path(target).suffix.lower()
    if suffix in LAS_SUFFIXES:
        return file_kind(source) == "las"
    return file_kind(source) == "text" and suffix not in (".gpkg", ".shp", ".ply", ".tif", ".xlsx")
