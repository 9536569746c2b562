"""LTOP coordinate files, `*.koo`."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.work import SERIAL, Work
from ..text.fixed_width import coordinate, coordinate_field, split_lines

_TITLES = ("$$PK", "$$PE")
_COMMENTS = (";", "*")
_EAST, _NORTH = slice(32, 44), slice(44, 56)
_DECIMALS = 4


def rewrite_ltop(text: str, move: Callable[[Floats], Floats], work: Work = SERIAL) -> str:
    """The text with new east and north.

    All other columns and lines stay. A point that `move` turns into NaN is left out.
    """
    lines = split_lines(text)
    rows, places = _points(lines, work)
    moved = move(places)
    for row, place in zip(rows, moved.tolist()):
        if np.isnan(place[0]):
            lines[row] = ""
        else:
            content = lines[row].rstrip("\r\n")
            fields = "".join(coordinate_field(value, _DECIMALS) for value in place)
            rest = content[_NORTH.stop :] + lines[row][len(content) :]
            lines[row] = content[: _EAST.start] + fields + rest
    return "".join(lines)


def _points(lines: list[str], work: Work) -> tuple[list[int], Floats]:
    rows, places, titled, unplaced = [], [], False, 0
    for row, raw in enumerate(lines):
        line = raw.rstrip("\r\n\x1a")
        if not line.strip() or line.lstrip().startswith(_COMMENTS):
            continue
        if line.lstrip().startswith("$$") or not titled:
            titled = line.lstrip().upper().startswith(_TITLES)
            if not titled:
                raise InputError(
                    f"Line {row + 1} must be the title of plane coordinates, starting with $$PK or "
                    "$$PE, or a comment, starting with ; or *."
                )
            continue
        if not line[_EAST.start : _NORTH.stop].strip() and not _spilled(line):
            unplaced += 1
            continue
        east, north = coordinate(line[_EAST]), coordinate(line[_NORTH])
        if east is None or north is None or "\t" in line[: _NORTH.stop] or _cut(line):
            raise InputError(
                f"Line {row + 1} needs east in columns 33-44 and north in 45-56, padded with "
                f"spaces, but has '{line[_EAST]}' and '{line[_NORTH]}' there."
            )
        rows.append(row)
        places.append((east, north))
    if not rows:
        raise InputError("It holds no point with coordinates.")
    if unplaced:
        work.warn(f"{unplaced} lines have no east and north, and stay as they are.")
    return rows, np.array(places)


def _spilled(line: str) -> bool:
    """Whether two coordinates stand before the columns that are meant for them."""
    words = re.split(r"[\s;]+", line[: _EAST.start].strip())[1:]
    return sum(coordinate(word) is not None for word in words) >= 2 or line.count(",") >= 2


def _cut(line: str) -> bool:
    """Whether a number may run over the edge of its field, so that a part of it would be read.

    Full fields do touch their neighbours, but then both have the same number of decimals.
    """
    edges = (_EAST.start, _NORTH.start, _NORTH.stop)
    touching = any(re.fullmatch(r"[-\d.,'’]{2}", line[edge - 1 : edge + 1]) for edge in edges)
    return touching and not _decimals(line[_EAST]) == _decimals(line[_NORTH]) > 0


def _decimals(field: str) -> int:
    return len(field.replace(",", ".").strip().partition(".")[2])
