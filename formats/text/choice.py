"""Choosing the columns of a text table: as the user says, by their names, or by their values."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.wording import quoted, quoted_list
from ..opening import PathLike
from .columns import HOW_TO_CHOOSE, Columns, find_column, named_axes, named_heights, names_id
from .lines import WHITESPACE
from .numbers import NumberStyle, is_number
from .table import Table


@dataclass(frozen=True)
class Choice:
    """Indices of columns."""

    x: int
    y: int
    z: int | None
    sigma: int | None


def choose_columns(table: Table, wanted: Columns, need_heights: bool, path: PathLike) -> Choice:
    """Without `need_heights`, a table in which no column is clearly the height has none."""
    x, y, z, sigma = (
        find_column(name, table.names, max(table.width, len(table.names)), path) if name else None
        for name in (wanted.x, wanted.y, wanted.z, wanted.sigma)
    )
    if table.names and not (wanted.x.isdigit() and wanted.y.isdigit()):
        _check_header(table, path)
    east, north = named_axes(table.names)
    if x is None or y is None:
        if len(east) > 1 or len(north) > 1:
            raise _unclear(table, path, "has several columns that could be east and north")
        found = east + north or _axes_by_values(table, path)
        x, y = found[0] if x is None else x, found[1] if y is None else y
    if z is None:
        heights = [i for i in named_heights(table.names) if i not in (x, y, sigma)]
        others = [i for i in table.numeric if i not in (x, y, sigma)]
        if not heights and not table.names:
            heights = [i for i in others if i > max(x, y)][:1]
        elif not heights:
            heights = [i for i in others if i < len(table.names) and not _is_id(table, i)]
        z = heights[0] if len(heights) == 1 else None
        if z is None and need_heights:
            raise _unclear(table, path, "has no column that is clearly the height")
    chosen = [column for column in (x, y, z, sigma) if column is not None]
    if len(set(chosen)) < len(chosen):
        raise _unclear(table, path, "would have one column used twice")
    return Choice(x, y, z, sigma)


def column_label(table: Table, column: int) -> str:
    name = table.names[column] if column < len(table.names) else ""
    return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")


def sample_values(table: Table, column: int, style: NumberStyle | None = None) -> Floats:
    """The numbers in the sample of a column, good enough to judge it by."""
    values = []
    for cell in filter(is_number, table.cells(column)):
        reading = style or NumberStyle("," if cell.rfind(",") > cell.rfind(".") else ".")
        values.append(NumberStyle(reading.decimal, grouped=True).parse(cell))
    return np.clip(values, -1e100, 1e100)


def _check_header(table: Table, path: PathLike) -> None:
    """Refuse a header whose names may not stand above their columns."""
    names = len(table.names)
    too_few = names in table.numeric
    split_name = (
        table.delimiter == WHITESPACE
        and names > max(map(len, table.sample))
        and min(named_axes(table.names)[0], default=0) > 1
    )
    if too_few or split_name:
        hint = " If commas also mark its decimals, save it with semicolons between the columns."
        raise InputError(
            f"The header in line {table.start} of {path} has {names} names, but the rows have "
            f"{table.width} values.{hint if table.delimiter == ',' else ''} "
            "Mend the header, or set the columns by number, such as 2,3,4."
        )


def _axes_by_values(table: Table, path: PathLike) -> list[int]:
    """The first two columns of numbers, after the point numbers if there are any."""
    columns = [column for column in table.numeric if not _is_id(table, column)]
    if len(columns) < 2 or (table.names and len(columns) > 3):
        raise _unclear(table, path, "has no columns that are clearly east and north")
    values = [sample_values(table, column) for column in columns[:6]]
    whole = [bool((column == np.round(column)).all()) for column in values]
    if table.delimiter == "," and not table.names and len(whole) > 4 and all(whole):
        raise _unclear(table, path, "may use commas both for decimals and between columns")
    if len(columns) == 2 or not whole[0]:
        return columns[:2]
    first, second = values[:2]
    distinct = len(np.unique(first)) > 0.9 * len(first)
    if len(columns) == 3:
        if distinct and len(first) > 3 and not whole[1] and not whole[2]:
            raise _unclear(table, path, "may hold point numbers and positions without heights")
        return columns[:2]
    gridded = len(np.unique(second)) < 0.5 * len(second)
    counting = first[0] in (0, 1) and (np.diff(first) > 0).all()
    if (not whole[1] and (distinct or not gridded)) or (counting and not gridded):
        return columns[1:3]
    if distinct or columns[0] == 0 and np.ptp(first) < 0.01 * np.ptp(second):
        raise _unclear(table, path, "may or may not start with a column of point numbers")
    return columns[:2]


def _is_id(table: Table, column: int) -> bool:
    if column >= len(table.names) or not names_id(table.names[column]):
        return False
    values = sample_values(table, column)
    return bool((values == np.round(values)).all())


def _unclear(table: Table, path: PathLike, cause: str) -> InputError:
    names = [table.names[i] if i < len(table.names) else str(i + 1) for i in table.numeric]
    return InputError(
        f"{path} {cause}. Its numeric columns are {quoted_list(names)}. {HOW_TO_CHOOSE}"
    )
