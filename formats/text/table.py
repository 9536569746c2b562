"""How a text file is laid out, judged by its first lines: delimiter, header and first row."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from ...core.errors import InputError
from ..opening import PathLike
from .columns import named_axes
from .lines import WHITESPACE, split_cells
from .numbers import is_missing, is_number

MAX_COLUMNS = 2000

_SAMPLE_ROWS = 1000
_SAMPLE_CHARACTERS = 2**17
_COMMENT_MARKS = ("#", "//", "%", "!", "*", ";")
# Between spaces, a name may still have a second word ("Point ID") and a unit in brackets.
_NAME = re.compile(
    r'"([^"]*)"|([^\s(\[]+(?: (?:id|no|nr|name|number|[ck]oord\w*)\b\.?)?'
    r"(?: ?[(\[][^()\[\]]*[)\]])?)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    """`start` lines precede the data. `names` is empty without a header.

    `sample` holds some rows, most of them `width` cells long; `numeric` are its number columns.
    """

    delimiter: str
    start: int
    names: list[str]
    width: int
    numeric: list[int]
    sample: list[list[str]]

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if column < len(row)]


def is_comment(line: str, delimiter: str) -> bool:
    line = line.lstrip(' "')
    return line.startswith(_COMMENT_MARKS) and not line.startswith(delimiter)


def detect_table(lines: list[str], path: PathLike) -> Table:
    """The layout of a file that starts with these lines."""
    head = _head(lines)
    delimiter = _delimiter(head)
    rows = {
        index: cells
        for index, line in enumerate(head)
        if not is_comment(line, delimiter)
        and _is_data(cells := split_cells(line, delimiter))
        and not (index < 50 and not _is_data(cells[:3]) and named_axes(cells[:20])[0])
    }
    if not rows:
        raise InputError(
            f"{path} has no line with two or more numbers near its start. A text file of points "
            "has east, north and height on each line, between commas, semicolons, tabs or spaces."
        )
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    if width > MAX_COLUMNS:
        raise InputError(f"{path} has over {MAX_COLUMNS} columns. Save it with one point a line.")
    regular = [cells for cells in rows.values() if len(cells) == width]
    numeric = [i for i, cells in enumerate(zip(*regular)) if _mostly_numbers(cells)]
    first = next(
        index
        for index, cells in rows.items()
        if len(cells) == width
        or sum(is_number(cells[i]) for i in numeric[:4] if i < len(cells)) > 2
    )
    header, names = _header(head[:first], delimiter, width)
    # Rows from all over the block tell more about the numbers than its first ones do.
    later = _head(lines[len(head) :: len(lines) // _SAMPLE_ROWS + 1])
    sample = [cells for index, cells in rows.items() if index >= first] + [
        cells
        for line in later
        if not is_comment(line, delimiter) and len(cells := split_cells(line, delimiter)) == width
    ]
    return Table(delimiter, header + 1 if names else first, names, width, numeric, sample)


def _head(lines: list[str]) -> list[str]:
    size = 0
    for index, line in enumerate(lines[:_SAMPLE_ROWS]):
        size += len(line)
        if size > _SAMPLE_CHARACTERS:
            return lines[: index + 1]
    return lines[:_SAMPLE_ROWS]


def _is_data(cells: list[str]) -> bool:
    return sum(map(is_number, cells[:MAX_COLUMNS])) >= 2


def _mostly_numbers(cells: tuple[str, ...]) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(map(is_number, filled)) > len(filled)


def _delimiter(lines: list[str]) -> str:
    """The one under which most of the text is numbers."""
    declared = re.match(r'"?sep=([,;\t| ])', "".join(lines[:1]), re.IGNORECASE)
    if declared:
        return declared[1]
    lines = [line for line in lines if not line.startswith(("#", "//"))]
    lines = lines[:: len(lines) // 100 + 1]

    def score(delimiter: str) -> int:
        rows = filter(_is_data, (split_cells(line, delimiter) for line in lines))
        return sum(
            len(cell.strip()) for row in rows for cell in row[:MAX_COLUMNS] if is_number(cell)
        )

    def widths(delimiter: str) -> int:
        rows = filter(_is_data, (split_cells(line, delimiter) for line in lines))
        return len(set(map(len, rows)))

    scores = {delimiter: score(delimiter) for delimiter in ("\t", ";", "|", ",", WHITESPACE)}
    best = max(scores.values())
    if scores["\t"] and widths("\t") > 1 == widths(WHITESPACE):
        scores["\t"] = 0  # the tabs only align the columns
    # Commas and spaces also occur within numbers and names, so the others go first.
    return next(d for d in scores if scores[d] >= (best if d in ", " else 0.6 * best))


def _header(lines: list[str], delimiter: str, width: int) -> tuple[int, list[str]]:
    """The place and the names of the header among the lines above the data."""
    unknown: tuple[int, list[str]] = (0, [])
    for index in reversed(range(len(lines))):
        comment = is_comment(lines[index], delimiter)
        names = _names(lines[index].lstrip("#/%!* ") if comment else lines[index], delimiter, width)
        fits = abs(len(names) - width) <= (0 if comment else width)
        if fits and named_axes(names)[0]:
            return index, names
        plain = len(names) == width and not any(map(is_number, names))
        if plain and not comment and not unknown[1] and sum(map(bool, names)) > 1:
            unknown = index, names
    return unknown


def _names(line: str, delimiter: str, width: int) -> list[str]:
    names = split_cells(line, delimiter)
    if delimiter == WHITESPACE and len(names) != width:
        options = (
            re.split(r"\s{2,}|\t", line.strip()),
            ["".join(groups) for groups in _NAME.findall(line)],
            *(split_cells(line, other) for other in ",;"),
        )
        names = next((option for option in options if len(option) == width), options[1])
    return [name.strip() for name in names[:MAX_COLUMNS]]
