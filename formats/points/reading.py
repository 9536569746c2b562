"""One way in for every file of points."""

from __future__ import annotations

import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.points import Points
from ...core.wording import counted, quoted
from ...core.work import SERIAL, Work
from ..las.crs import crs_of, crs_warning
from ..las.dimensions import coordinates
from ..las.header import SIGNATURE, read_las_header
from ..las.reader import read_records
from ..las.selection import GROUND, selected_parts
from ..nodata import untagged_nodata
from ..opening import PathLike, open_input
from ..text.columns import Columns, find_column, parse_columns
from ..text.reader import TextReader
from .ply import PlyHeader, read_ply_header, read_vertices

MAX_POINTS = 500_000_000
RASTER_SUFFIXES = (".tif", ".tiff", ".vrt", ".img")


@dataclass(frozen=True, eq=False)
class PointFile:
    """The points of one file in its own `crs`: WKT, an EPSG code or a PROJ string, or empty.

    `in_degrees` is true where a table's header says longitude and latitude.
    """

    path: Path
    points: Points
    crs: str = ""
    attributes: dict[str, np.ndarray] = field(default_factory=dict)
    in_degrees: bool = False


@dataclass(frozen=True)
class ReadOptions:
    """LAS `classes` (None: ground if there is any), a table's `columns`, and further `attributes`.

    Rasters are passed to `read_raster`.
    """

    classes: tuple[int, ...] | None = None
    columns: Columns | None = None
    attributes: tuple[str, ...] = ()
    read_raster: Callable[[Path, Work], PointFile] | None = None


@dataclass(frozen=True)
class FileHeader:
    """What is known without reading the points. `bounds` are west, south, east and north."""

    count: int | None = None
    bounds: tuple[float, float, float, float] | None = None
    crs: str = ""


def parse_classes(text: str) -> tuple[int, ...] | None:
    """From a list such as "2, 9" or "2-5", or "all". None if it is empty."""
    classes: set[int] = set()
    for item in re.findall(r"[^\s,;]+", text.lower().replace("all", "0-6,8-17,19-255")):
        span = re.fullmatch(r"([0-9]{1,3})(?:-([0-9]{1,3}))?", item)
        if not span or not int(span[1]) <= int(span[2] or span[1]) <= 255:
            raise InputError(
                f"The classes {quoted(text)} are not understood. "
                "Give numbers from 0 to 255, such as 2,9, or the word all."
            )
        classes.update(range(int(span[1]), int(span[2] or span[1]) + 1))
    return tuple(sorted(classes)) or None


def file_kind(path: PathLike) -> str:
    """ "las" (also for LAZ), "ply", "raster" or "text", by its first bytes or its extension."""
    with open_input(path) as file:
        start = file.read(1024)
    suffix = Path(path).suffix.lower()
    if not start:
        raise InputError(f"The file {path} is empty. Copy or export it again.")
    if start.startswith(SIGNATURE) or suffix in (".las", ".laz"):
        return "las"
    if start.removeprefix(BOM_UTF8).split()[:2] == [b"ply", b"format"] or suffix == ".ply":
        return "ply"
    ascii_grid = start.lstrip().lower().startswith(b"ncols")  # other .asc files are tables
    return "raster" if ascii_grid or suffix in RASTER_SUFFIXES else "text"


def read_header(path: PathLike) -> FileHeader:
    """Only LAS and LAZ files tell anything."""
    if file_kind(path) != "las":
        return FileHeader()
    with open_input(path) as file:
        header = read_las_header(file, path)
    return FileHeader(header.count, header.bounds, crs_of(header))


def read_points(
    path: PathLike,
    *,
    classes: Sequence[int] | None = None,
    columns: str = "",
    attributes: Sequence[str] = (),
    work: Work = SERIAL,
) -> PointFile:
    """The usable points of a LAS, LAZ, PLY or text file.

    `classes` are LAS classes; by default the ground if there is any, else all but noise. `columns`
    are a table's east, north, height and standard deviation, such as "Y,X,H" or "3,2,4"; by default
    they are recognised. `attributes` names further LAS dimensions or columns of numbers to read.
    """
    chosen = None if classes is None else tuple(map(int, classes))
    names = (attributes,) if isinstance(attributes, str) else tuple(attributes)
    return read_point_files([path], ReadOptions(chosen, parse_columns(columns), names), work)[0]


def read_point_files(
    paths: Sequence[PathLike], options: ReadOptions | None = None, work: Work = SERIAL
) -> list[PointFile]:
    """The usable points of each file. What is taken and what is left out goes to the log."""
    options = options or ReadOptions()
    announced = sum(read_header(path).count or 0 for path in paths)
    if announced > MAX_POINTS:
        raise InputError(
            f"The files hold {announced:,} points, and at most {MAX_POINTS:,} can be read at "
            "once. Take fewer files at a time, or split them into tiles."
        )
    try:
        files = _read_all([Path(path) for path in paths], options, work)
    except MemoryError:
        raise InputError(
            "The points do not fit in memory. Take fewer files at a time, or thin the points."
        ) from None
    if paths and not any(len(file.points) for file in files):
        which = paths[0] if len(paths) == 1 else f"{paths[0]} or the other files"
        advice = "Choose other classes" if options.classes else "Check the file and its columns"
        raise InputError(f"There is no usable point in {which}. {advice}; the log has details.")
    return files


def iter_coordinates(
    path: PathLike, columns: Columns | None = None, work: Work = SERIAL
) -> Iterator[Floats]:
    """Every point of a file in its order, whatever its class, in chunks of shape (n, 3)."""
    kind = file_kind(path)
    with open_input(path) as file:
        if kind == "las":
            header = read_las_header(file, path)
            for records in read_records(file, header, path, work):
                yield coordinates(records, header)
        else:
            table = _table(file, Path(path), kind, ReadOptions(columns=columns), work)
            yield from (chunk[:, :3] for chunk in _complete(table.chunks, path, work))


def iter_point_file(
    path: Path, options: ReadOptions, work: Work = SERIAL
) -> Iterator[tuple[PointFile, bool]]:
    """A file's usable points in parts, for surveys beyond memory. A raster is one part.

    Each comes with whether it is a LAS file's ground alone. Without chosen classes, one such part
    voids all parts of LAS files that are not.
    """
    kind = file_kind(path)
    if kind == "las":
        yield from _las_parts(path, options, work)
    elif kind == "raster" and options.read_raster:
        yield options.read_raster(path, work), False
    else:
        with open_input(path) as file:
            table, count = _table(file, path, kind, options, work), 0
            for values in _complete(table.chunks, path, work):
                read = _table_points(values, table, path, kind, options, work)
                count += len(read.points)
                yield read, False
        work.info(f"{path}: read {counted(count, 'point')}.")


@dataclass(frozen=True)
class _Table:
    """Chunks of x, y, z, the standard deviation if there is one, and the attributes."""

    chunks: Iterator[Floats]
    has_sigma: bool
    in_degrees: bool = False


def _read_all(paths: list[Path], options: ReadOptions, work: Work) -> list[PointFile]:
    files: list[PointFile] = []
    without_ground, classes = [], options.classes
    for index, path in enumerate(paths):
        kind, part = file_kind(path), work.part(index / len(paths), (index + 1) / len(paths))
        if kind == "las":
            read, ground_only = _read_las(path, replace(options, classes=classes), part)
            if classes is None and ground_only:
                classes = (GROUND,)
            elif classes is None:
                without_ground.append(index)
        elif kind == "raster" and options.read_raster:
            read = options.read_raster(path, part)
        else:
            read = _read_table(path, kind, options, part)
        files.append(read)
    for index in without_ground if classes else ():
        work.warn(f"{paths[index]} is left out after all: unlike others, it has no ground points.")
        read = files[index]
        attributes = {name: values[:0].copy() for name, values in read.attributes.items()}
        files[index] = PointFile(read.path, read.points.take(np.arange(0)), read.crs, attributes)
    return files


def _las_parts(path: Path, options: ReadOptions, work: Work) -> Iterator[tuple[PointFile, bool]]:
    with open_input(path) as file:
        header = read_las_header(file, path)
        if warning := crs_warning(header):
            work.warn(f"{path} {warning}")
        crs = crs_of(header)
        for part in selected_parts(file, header, path, options.classes, options.attributes, work):
            yield PointFile(path, part.points, crs, part.attributes), part.ground_only


def _read_las(path: Path, options: ReadOptions, work: Work) -> tuple[PointFile, bool]:
    parts: list[PointFile] = []
    ground_only = False
    for part, is_ground in _las_parts(path, options, work):
        if is_ground and not ground_only:
            parts, ground_only = [], True
        parts.append(part)
    attributes = {
        name: np.concatenate([part.attributes[name] for part in parts])
        for name in options.attributes
    }
    points = Points.joined([part.points for part in parts])
    return PointFile(path, points, parts[0].crs, attributes), ground_only


def _read_table(path: Path, kind: str, options: ReadOptions, work: Work) -> PointFile:
    with open_input(path) as file:
        table = _table(file, path, kind, options, work)
        empty = np.empty((0, 3 + table.has_sigma + len(options.attributes)))
        values = np.concatenate([empty, *_complete(table.chunks, path, work)])
    read = _table_points(values, table, path, kind, options, work)
    work.info(f"{path}: read {counted(len(read.points), 'point')}.")
    return read


def _table_points(
    values: Floats, table: _Table, path: Path, kind: str, options: ReadOptions, work: Work
) -> PointFile:
    for stand_in in untagged_nodata(values[:, 2]) if kind == "text" else ():
        void = values[:, 2] == stand_in  # as in a raster that was saved as XYZ
        rows = counted(int(void.sum()), "row")
        work.warn(f"{path}: left out {rows} whose height {stand_in:g} stands for no data.")
        values = values[~void]
    try:
        sigma = values[:, 3].copy() if table.has_sigma else None
        points = Points(values[:, :2].copy(), values[:, 2].copy(), sigma)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    first = 3 + table.has_sigma
    attributes = {name: values[:, i].copy() for i, name in enumerate(options.attributes, first)}
    return PointFile(path, points, "", attributes, table.in_degrees)


def _table(file: BinaryIO, path: Path, kind: str, options: ReadOptions, work: Work) -> _Table:
    if kind == "raster":
        raise InputError(f"{path} is a raster, which cannot be used here. Choose a file of points.")
    if kind == "ply":
        header = read_ply_header(file, path)
        columns = _ply_columns(header, options, path)
        has_sigma = len(columns) - len(options.attributes) > 3
        return _Table(read_vertices(file, header, columns, path, work), has_sigma)
    reader = TextReader(file, path, options.columns, options.attributes)
    chunks = (rows.values for rows in reader.rows(work))
    return _Table(chunks, reader.choice.sigma is not None, reader.in_degrees)


def _ply_columns(header: PlyHeader, options: ReadOptions, path: Path) -> list[int]:
    names, wanted = list(header.vertices.types), options.columns or Columns()
    chosen = (wanted.x or "x", wanted.y or "y", wanted.z or "z", wanted.sigma, *options.attributes)
    return [find_column(name, names, len(names), path) for name in chosen if name]


def _complete(chunks: Iterable[Floats], path: PathLike, work: Work) -> Iterator[Floats]:
    dropped = 0
    for chunk in chunks:
        finite = np.isfinite(chunk[:, :3]).all(axis=1)
        dropped += int((~finite).sum())
        if finite.any():
            yield chunk if finite.all() else chunk[finite]
    if dropped:
        work.warn(f"{path}: left out {counted(dropped, 'row')} without a position or a height.")
