"""The numbers in a text table, block by block."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.errors import InputError
from ...core.wording import counted, quoted
from ...core.work import Work
from ..opening import PathLike, size_of
from .choice import choose_columns, column_label, sample_values
from .columns import Columns, find_column, names_degrees
from .lines import WHITESPACE, Block, detect_encoding, read_blocks, split_cells
from .numbers import decimal_marks, is_missing, is_number, number_style
from .table import detect_table, is_comment

_SWISS_NORTH, _SWISS_EAST = (1_070_000, 1_300_000), (2_480_000, 2_840_000)
_SUMMARY_WORDS = "total totale totals sum summe somme mean average mittel mittelwert moyenne media"
_SUMMARIES = {word + end for word in _SUMMARY_WORDS.split() for end in ("", ":")}


@dataclass(frozen=True, eq=False)
class Rows:
    """The `values` in the lines `places` of a `block`, NaN where a cell is empty."""

    block: Block
    places: Integers
    values: Floats


class TextReader:
    """Its `columns` are east, north, then height and standard deviation if any, then `extra`."""

    def __init__(
        self,
        file: BinaryIO,
        path: PathLike,
        wanted: Columns | None = None,
        extra: Sequence[str] = (),
        need_heights: bool = True,
    ) -> None:
        self._file, self._path = file, path
        file.seek(0)
        self.encoding = detect_encoding(file.read(2**20), path)
        lines = next(read_blocks(file, self.encoding, path)).lines
        self.table = table = detect_table(lines, path)
        self._preamble = {line.strip() for line in lines[: table.start]}
        self.choice = choice = choose_columns(table, wanted or Columns(), need_heights, path)
        self.columns = [c for c in (choice.x, choice.y, choice.z, choice.sigma) if c is not None]
        self.columns += [find_column(name, table.names, table.width, path) for name in extra]
        cells = [table.cells(column) for column in self.columns]
        marks = decimal_marks(cell for column in cells for cell in column)
        usual = "".join(marks) if len(marks) == 1 else ""
        self.styles = [number_style(column, usual) for column in cells]
        self._axes = [sample_values(table, *pair) for pair in zip(self.columns[:2], self.styles)]
        self._skipped = self._ragged = 0
        self._first_skipped = ""

    @property
    def in_degrees(self) -> bool:
        return any(map(names_degrees, self.table.names[self.choice.x : self.choice.x + 1]))

    def rows(self, work: Work) -> Iterator[Rows]:
        """Every line of the file is in one of the blocks. Logs how the file was understood."""
        self._log_choice(work)
        size, start = max(size_of(self._file), 1), self.table.start
        for block in read_blocks(self._file, self.encoding, self._path):
            work.advance(self._file.tell() / size)
            values = self._all_numbers(block.lines[start:])
            if values is None:
                yield self._line_by_line(block, start)
            else:
                yield Rows(block, np.arange(start, len(block.lines)), values)
            start = 0
        if self._skipped:
            work.warn(
                f"{self._path}: skipped {counted(self._skipped, 'line')} of comment or text "
                f"among the points, the first being {self._first_skipped}."
            )
        if self._ragged:
            work.warn(
                f"{self._path}: {counted(self._ragged, 'line')} with fewer values than the "
                "others. The last values are taken to be the missing ones."
            )

    def _log_choice(self, work: Work) -> None:
        roles = zip(("east", "north", "height", "standard deviation"), vars(self.choice).values())
        taken = (f"{role} is {column_label(self.table, c)}" for role, c in roles if c is not None)
        work.info(f"{self._path}: {', '.join(taken)}, from line {self.table.start + 1} on.")
        if any(style.guessed for style in self.styles):
            work.warn(f"{self._path}: commas are taken as decimal commas, so 1,234 is 1.234.")
        ranges = zip(self._axes, (_SWISS_NORTH, _SWISS_EAST))
        if all(len(axis) and low < np.median(axis) < high for axis, (low, high) in ranges):
            work.warn(
                f"{self._path}: if these are Swiss coordinates, east and north are swapped. "
                f"Then set the columns to start with {self.choice.y + 1},{self.choice.x + 1}."
            )

    def _all_numbers(self, lines: list[str]) -> Floats | None:
        """The fast way, for blocks that hold nothing but a full table of plain numbers."""
        delimiter, marks = self.table.delimiter, {style.decimal for style in self.styles}
        if len(self.table.numeric) < self.table.width or len(marks) > 1 or not lines:
            return None
        if marks == {","}:
            if delimiter == "," or any("." in line for line in lines):
                return None
            lines = [line.replace(",", ".") for line in lines]
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about a block of blank lines
                values = np.loadtxt(lines, delimiter=delimiter.strip(" ") or None, comments=None)
        except ValueError:
            return None
        if values.shape != (len(lines), self.table.width) or max(self.columns) >= values.shape[1]:
            return None
        return values[:, self.columns]

    def _line_by_line(self, block: Block, start: int) -> Rows:
        delimiter, width = self.table.delimiter, self.table.width
        needed = max(self.columns) + 1
        x, y = self.columns[:2]
        rows: list[list[str]] = []
        places, ragged = [], []
        for place, line in enumerate(block.lines[start:], start):
            cells = split_cells(line, delimiter)
            ordinary = (
                len(cells) == width >= needed
                and cells[x][-1:].isdigit()
                and cells[y][-1:].isdigit()
                and line[0].isalnum()
                and cells[0].lower() not in _SUMMARIES
            )
            if not ordinary:
                if not self._is_point(block, place, cells):
                    continue
                if len(cells) != width:
                    ragged.append(len(rows))
                    self._ragged += delimiter == WHITESPACE and len(cells) < width
                cells += [""] * (needed - len(cells))
            places.append(place)
            rows.append(cells)
        values = np.empty((len(rows), len(self.columns)))
        for index, column in enumerate(self.columns):
            values[:, index] = self._numbers([row[column] for row in rows], index, block, places)
        if ragged:
            self._check_ragged(block, [places[row] for row in ragged], values[ragged, :2])
        return Rows(block, np.array(places, int), values)

    def _is_point(self, block: Block, place: int, cells: list[str]) -> bool:
        """Whether an unusual line is meant as a point, rather than blank, a comment or text."""
        line = block.lines[place]
        if not "".join(cells).strip(" \t\x1a\0"):
            return False
        position = [cells[column] for column in self.columns[:2] if column < len(cells)]
        if not (
            is_comment(line, self.table.delimiter)
            or line.strip() in self._preamble
            or cells[0].strip().lower() in _SUMMARIES
        ):
            if len(position) == 2 and (
                any(map(is_number, position)) or all(map(is_missing, position))
            ):
                limit = max(self.table.width, len(self.table.names))
                if self.table.delimiter == "," and "".join(cells[limit:]).strip():
                    raise self._misfit(block, place)
                if self.table.delimiter != WHITESPACE or sum(map(is_number, cells)) > 1:
                    return True
                if all(is_missing(cell) or is_number(cell) for cell in position):
                    return True
            if sum(map(is_number, re.split(r'[\s,;|"]+', line))) > 1:
                raise self._misfit(block, place)
        if not self._skipped:
            self._first_skipped = f"line {block.line_number(place)}, {quoted(line)}"
        self._skipped += 1
        return False

    def _numbers(self, cells: list[str], index: int, block: Block, places: list[int]) -> Floats:
        column = column_label(self.table, self.columns[index])
        return self.styles[index].parse_column(
            cells,
            lambda row: f"In line {block.line_number(places[row])} of {self._path}, {column}:",
        )

    def _check_ragged(self, block: Block, places: list[int], xy: Floats) -> None:
        """A line of another length whose position is far off has its values in other columns."""
        if not all(map(len, self._axes)):
            return
        low, high = np.transpose([np.percentile(axis, [25, 75]) for axis in self._axes])
        reach = np.maximum(10 * (high - low).max(), 0.1 * np.abs(high))
        astray = ((xy < low - reach) | (xy > high + reach)).any(axis=1)
        if astray.any():
            raise self._misfit(block, places[int(astray.argmax())])

    def _misfit(self, block: Block, place: int) -> InputError:
        return InputError(
            f"Line {block.line_number(place)} of {self._path}, {quoted(block.lines[place])}, does "
            f"not fit the {self.table.width} columns of the other lines. Correct it, or put # "
            "before it to leave it out."
        )
