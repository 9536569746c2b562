"""Putting new numbers into the lines of a text table, in the style of the old ones."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Flags, Floats
from .lines import split_keeping
from .reader import Rows, TextReader

_MAX_DECIMALS = 12
_PADDING = ' \t"'


def edited_lines(
    reader: TextReader, rows: Rows, new: Floats, dropped: Flags, decimals: Sequence[int]
) -> str:
    """The block's text without the `dropped` rows, and with the cells that differ in `new`.

    A column keeps its own number of decimals if that is more than `decimals`.
    """
    lines, delimiter = list(rows.block.lines), reader.table.delimiter
    changed = np.isfinite(new) & (new != rows.values[:, : new.shape[1]])
    columns = [
        _formatted(reader, axis, new[:, axis], changed[:, axis], decimals[axis])
        for axis in range(new.shape[1])
    ]
    slots = [2 * column + 1 for column in reader.columns]
    for place, *cells in zip(rows.places.tolist(), *columns):
        pieces = split_keeping(lines[place], delimiter)
        for slot, cell in zip(slots, cells):
            if cell:
                old = pieces[slot]
                text = old.replace(old.strip(_PADDING), cell, 1)
                pieces[slot] = f'"{cell}"' if delimiter in cell and '"' not in old else text
        lines[place] = "".join(pieces)
    for place in rows.places[dropped].tolist():
        lines[place] = ""
    return "".join(lines)


def _formatted(
    reader: TextReader, axis: int, values: Floats, changed: Flags, decimals: int
) -> list[str]:
    """The new cells of a column, empty where the old one stays."""
    mark = reader.styles[axis].decimal
    sample = "\n".join(reader.table.cells(reader.columns[axis]))
    own = max(map(len, re.findall(rf"[{mark}](\d+)", sample)), default=0)
    pattern = f"%.{min(max(own, decimals), _MAX_DECIMALS)}f\n"
    text = "".join(np.where(changed, pattern, "\n").tolist()) % tuple(values[changed].tolist())
    return text.replace(".", mark).splitlines()
