"""Numbers as people type them: 1234.5, 1234,5, 1'234.5, 1 234,5, 1.234,5 and 1,234.5."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.wording import quoted
from ...core.work import SERIAL, Work

_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "#nv", "null", "none", "nodata", "\\n"} | {
    sign + word for sign in ("", "+", "-") for word in ("nan", "inf", "infinity")
}
_SPACERS = "'’‘`´ʼ \u00a0\u202f\u2009"
_SPACED = re.compile(rf"[+-]?\d{{1,3}}(?:[{_SPACERS}]\d{{3}})+(?:[.,]\d+)?")
_NO_SPACERS = dict.fromkeys(map(ord, _SPACERS))
_EXPONENT = r"(?:[eE][+-]?\d+)?"
_PLAIN = {
    ".": re.compile(rf"[+-]?(?:\d+(?:\.\d*)?|\.\d+){_EXPONENT}"),
    ",": re.compile(rf"[+-]?\d+(?:,\d+)?{_EXPONENT}"),
}
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class NumberStyle:
    """A column's `decimal` mark, and whether the other mark is known to group its thousands.

    It matters only for values such as 1,234: all others can be read in one way alone.
    """

    decimal: str = "."
    grouped: bool = False
    guessed: bool = False

    def parse(self, text: str) -> float:
        """NaN for an empty cell. Raises InputError with a clause that says what is wrong."""
        if is_missing(text):
            return math.nan
        readings = _readings(text)
        if not readings:
            raise InputError(f"{quoted(text)} is not a number. Correct it or leave it empty.")
        if not _is_ambiguous(readings):
            return next(iter(readings.values()))
        if self.grouped or self.decimal in text:
            return readings[self.decimal]
        small, large = sorted(readings.values(), key=abs)
        raise InputError(
            f"{quoted(text)} is ambiguous: it could mean {small:g} or {large:g}. "
            "Save the numbers with a decimal point and without thousands separators."
        )

    def parse_column(self, texts: Sequence[str], place: Callable[[int], str]) -> Floats:
        """`place` says where the text with an index stands, as the start of a message."""
        values = self._parse_plain([text or "nan" for text in texts])
        if values is None:
            values = np.empty(len(texts))
            for row, text in enumerate(texts):
                try:
                    values[row] = self.parse(text)
                except InputError as error:
                    raise InputError(f"{place(row)} {error}") from None
        return values

    def _parse_plain(self, texts: Sequence[str]) -> Floats | None:
        """All values at once, or None if some need a closer look."""
        joined = "\0".join(texts)
        if _OTHER[self.decimal] in joined or "_" in joined:
            return None
        for apostrophe in "'’":
            if apostrophe in joined:
                joined = re.sub(rf"{apostrophe}(?<=\d.)(?=\d{{3}}(?!\d))", "", joined)
        try:
            cells = joined.replace(",", ".").split("\0")
            return np.fromiter(map(float, cells), float) if len(cells) == len(texts) else None
        except ValueError:
            return None


def is_missing(text: str) -> bool:
    return text.strip().lower() in _MISSING


def is_number(text: str) -> bool:
    return bool(_readings(text))


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these values prove to be in use."""
    return {
        mark
        for text in texts
        if len(readings := _readings(text)) == 1
        for mark in readings  # the one mark under which this value is a number
    }


def number_style(texts: Sequence[str], usual: str = "") -> NumberStyle:
    """The style of a column. `usual` is the decimal mark of the columns beside it, if known."""
    marks = decimal_marks(texts)
    if len(marks) == 1:
        (mark,) = marks
        grouped = any(_OTHER[mark] in text and len(_readings(text)) == 1 for text in texts)
        return NumberStyle(mark, grouped)
    if usual or marks:
        return NumberStyle(usual or ".")
    numbers = [text for text in texts if is_number(text)]
    if numbers and all("," in text for text in numbers):
        return NumberStyle(",", guessed=True)
    return NumberStyle()


def parse_numbers(
    texts: Iterable[str | None], name: str = "the field", work: Work = SERIAL
) -> Floats:
    """A column of numbers, NaN where empty. `name` is for messages, such as 'the field "Höhe"'."""
    cells = ["" if text is None else str(text) for text in texts]
    values = NumberStyle()._parse_plain(cells)
    if values is not None:
        return values
    style = number_style(cells[:: len(cells) // 20_000 + 1])
    if style.guessed:
        work.warn(f"The commas in {name} are taken as decimal commas: 1,234 is 1.234.")
    return style.parse_column(cells, lambda row: f"In row {row + 1} of {name},")


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that makes the text a number."""
    text = text.strip().replace("\u2212", "-").lstrip("'")  # a spreadsheet's mark for text
    if len(text) > 100:
        return {}
    spaced = _SPACED.fullmatch(text)
    if spaced:
        text = text.translate(_NO_SPACERS)
    return {
        mark: float(text.replace(other, "").replace(",", "."))
        for mark, other in _OTHER.items()
        if _PLAIN[mark].fullmatch(text) or (not spaced and _GROUPED[mark].fullmatch(text))
    }


def _is_ambiguous(readings: dict[str, float]) -> bool:
    return len(set(readings.values())) > 1
