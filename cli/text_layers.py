"""A text file of points as a layer, with every column as a field."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..core.errors import InputError
from ..core.work import Work
from ..formats.opening import open_input
from ..formats.points.reading import file_kind
from ..formats.text.columns import Columns, named_axes
from ..formats.text.lines import detect_encoding, read_blocks, split_cells
from ..formats.text.reader import TextReader
from ..formats.text.table import detect_table
from ..jobs import shapes
from ..jobs.crs import Crs, Geodesy
from .layers import FileTable, geometry_type_of, masked


def read_text_layer(
    path: Path,
    wanted: Columns | None,
    not_positions: Collection[str],
    crs: Crs,
    geodesy: Geodesy,
    work: Work,
) -> FileTable:
    """A column without a name is the field of its number, from 1."""
    if file_kind(path) != "text":
        raise InputError(f"{path} is not a layer. Choose a GeoPackage or a text file of points.")
    with open_input(path) as file:
        reader = _reader(file, path, wanted, not_positions)
        table, width = reader.table, 2 if reader.choice.z is None else 3
        places, cells = [np.empty((0, width))], []
        for rows in reader.rows(work):
            places.append(rows.values[:, :width])
            cells += [split_cells(rows.block.lines[k], table.delimiter) for k in rows.places]
    columns = {}
    for k in range(max(table.width, len(table.names))):
        name = "".join(table.names[k : k + 1]) or str(k + 1)
        texts = np.array(["".join(row[k : k + 1]).strip() or None for row in cells], object)
        columns[f"{name}_{k + 1}" if name in columns else name] = masked(texts)
    if reader.in_degrees and not crs.is_known:
        work.warn(f"{path.name} has longitudes and latitudes but no CRS. WGS 84 is assumed.")
        crs = geodesy.describe("EPSG:4326")
    points = shapes.points(np.concatenate(places))
    kind, ids = geometry_type_of(points.wkb_type), range(1, len(cells) + 1)
    return FileTable(path.stem, crs, columns, points.wkb, kind, ids, work)


def _reader(
    file: BinaryIO, path: Path, wanted: Columns | None, not_positions: Collection[str]
) -> TextReader:
    if wanted is not None:
        return TextReader(file, path, wanted, need_heights=False)
    encoding = detect_encoding(file.read(2**20), path)
    names = detect_table(next(read_blocks(file, encoding, path)).lines, path).names
    others = {name.lower() for name in not_positions}
    east, north = named_axes(["" if name.lower() in others else name for name in names])
    found = Columns(names[east[0]], names[north[0]]) if len(east) == len(north) == 1 else None
    return TextReader(file, path, found, need_heights=False)
