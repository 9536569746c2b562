"""The vertices of PLY files, as text or binary."""

from __future__ import annotations

from codecs import BOM_UTF8
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ...core.errors import InputError
from ...core.wording import quoted
from ...core.work import Work
from ..opening import PathLike, size_of

_BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {
    **dict(zip(("char", "uchar", "short", "ushort"), ("i1", "u1", "i2", "u2"))),
    **dict(zip(("int", "uint", "float", "double"), ("i4", "u4", "f4", "f8"))),
    **{
        f"{kind}{8 * size}": f"{kind[0]}{size}" for kind in ("int", "uint") for size in (1, 2, 4, 8)
    },
    "float32": "f4",
    "float64": "f8",
}
_MAX_LINE = 2**16
_MAX_HEADER_LINES = 2000
_CHUNK_VALUES = 2**20


@dataclass(frozen=True)
class Element:
    """`count` rows with these properties. A type is None for a list."""

    name: str
    count: int
    types: dict[str, str | None]


@dataclass(frozen=True)
class PlyHeader:
    """`byte_order` is empty for text. The elements `before` precede the vertices."""

    byte_order: str
    before: list[Element]
    vertices: Element


def read_ply_header(file: BinaryIO, path: PathLike) -> PlyHeader:
    """The header, leaving the file at its first data."""
    file.seek(0)
    if file.readline(_MAX_LINE).removeprefix(BOM_UTF8).strip().lower() != b"ply":
        raise InputError(
            f"{path} is not a PLY file. Check its format and its extension. If it was edited, save "
            "it as UTF-8 with Windows or Unix line endings."
        )
    byte_order, elements = None, []
    for _ in range(_MAX_HEADER_LINES):
        line = file.readline(_MAX_LINE).decode(errors="replace")
        keyword, *words = line.split() or [""]
        try:
            if keyword == "format":
                byte_order = _BYTE_ORDERS[words[0]]
            elif keyword == "element":
                elements.append(Element(words[0], range(2**62).index(int(words[1][:30])), {}))
            elif keyword == "property":
                if words[-1] in elements[-1].types:
                    raise KeyError(words[-1])
                elements[-1].types[words[-1]] = None if words[0] == "list" else _TYPES[words[0]]
        except (LookupError, ValueError):
            raise _damaged(path, f"its header line {quoted(line)} makes no sense") from None
        if keyword == "end_header" and byte_order is not None:
            break
    else:
        raise _damaged(path, "its header is incomplete")
    names = [element.name for element in elements]
    if "vertex" not in names:
        raise _damaged(path, "it has no vertices")
    *before, vertices = elements[: names.index("vertex") + 1]
    fixed = [vertices, *before] if byte_order else [vertices]
    if not vertices.types or any(None in element.types.values() for element in fixed):
        raise InputError(
            f"{path} has lists in or before its vertices. Export the vertices alone, as x, y and z."
        )
    return PlyHeader(byte_order, before, vertices)


def read_vertices(
    file: BinaryIO, header: PlyHeader, columns: list[int], path: PathLike, work: Work
) -> Iterator[np.ndarray]:
    """These properties of the vertices, in chunks of shape (n, len(columns))."""
    count, width = header.vertices.count, len(header.vertices.types)
    if header.byte_order:
        skip = sum(e.count * _layout(e, header).itemsize for e in header.before)
        needed = skip + count * _layout(header.vertices, header).itemsize
    else:
        skip = sum(element.count for element in header.before)
        needed = skip + count * 2 * width - 1
    if file.tell() + needed > size_of(file):
        raise _damaged(path, f"it is cut off before the last of its {count:,} vertices")
    if header.byte_order:
        file.seek(skip, 1)
    else:
        for _ in range(skip):
            file.readline()
    step = _CHUNK_VALUES // width
    for start in range(0, count, step):
        work.advance(start / count)
        rows = min(step, count - start)
        if header.byte_order:
            yield _binary_rows(file, _layout(header.vertices, header), rows, columns)
        else:
            yield _text_rows(file, width, rows, path)[:, columns]


def _layout(element: Element, header: PlyHeader) -> np.dtype:
    types = element.types.values()
    return np.dtype([(str(i), f"{header.byte_order}{kind}") for i, kind in enumerate(types)])


def _binary_rows(file: BinaryIO, layout: np.dtype, rows: int, columns: list[int]) -> np.ndarray:
    table = np.frombuffer(file.read(rows * layout.itemsize), layout)
    with np.errstate(invalid="ignore"):
        return np.column_stack([table[str(column)].astype(float) for column in columns])


def _text_rows(file: BinaryIO, width: int, rows: int, path: PathLike) -> np.ndarray:
    cells: list[bytes] = []
    while len(cells) < rows * width:
        line = file.readline(_MAX_LINE)
        row = line.split()
        if not line:
            raise _damaged(path, "it is cut off before its last vertex")
        if len(row) not in (0, width):
            text = quoted(line.decode(errors="replace"))
            raise _damaged(path, f"the vertex {text} does not have {width} values")
        cells += row
    try:
        return np.fromiter(map(float, cells), float).reshape(rows, width)
    except ValueError:
        raise _damaged(path, "a vertex holds something other than numbers") from None


def _damaged(path: PathLike, cause: str) -> InputError:
    return InputError(f"The PLY file {path} is damaged: {cause}. Copy or export it again.")
