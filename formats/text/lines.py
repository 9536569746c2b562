"""Bytes to lines, and lines to cells, keeping all that is needed to write them back."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import BinaryIO

from ...core.errors import InputError
from ..opening import PathLike, open_input, size_of

WHITESPACE = " "
MAX_LINE = 1_000_000

_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_BLOCK = 2**20
_MAX_WHOLE_FILE = 500_000_000
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t| ])"[^"]*(?:""[^"]*)*$')
_STRAY = re.compile("[\udc80-\udcff]")
_QUOTED = r'"[^"]*(?:""[^"]*)*"'


@dataclass(frozen=True)
class Encoding:
    """A codec's `name`, and the byte-order `mark` that the file starts with, if any."""

    name: str
    mark: bytes = b""

    @property
    def errors(self) -> str:
        """Under this handler, stray bytes come back out as they went in."""
        return "surrogateescape" if self.name in ("utf-8", "cp1252") else "surrogatepass"

    def encode(self, text: str) -> bytes:
        return text.encode(self.name, self.errors)


@dataclass(frozen=True)
class Block:
    """Lines with their endings, the first being line `start` of the file.

    A line whose quoted cell holds line breaks counts as one.
    """

    lines: list[str]
    start: int

    def line_number(self, index: int) -> int:
        before = "".join(self.lines[:index])
        return self.start + before.count("\n") + before.count("\r") - before.count("\r\n")


def detect_encoding(start: bytes, path: PathLike) -> Encoding:
    """UTF-8, UTF-16, UTF-32 or else Windows-1252, from the first bytes of a file.

    A few pasted bytes of Windows-1252 do not spoil the other letters of a UTF-8 file.
    """
    for name in _MARKED:
        mark = "\ufeff".encode(name)
        if start.startswith(mark):
            return Encoding(name, mark)
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) < 0.05 * len(start):
        return Encoding("utf-16-be" if even > odd else "utf-16-le")
    if start.rstrip(b"\0").count(0) > 2 + len(start) / 1000:
        raise _not_text(path)
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(start)
    strays = len(_STRAY.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    return Encoding("cp1252" if strays > sound else "utf-8")


def decode_text(data: bytes, path: PathLike) -> tuple[str, Encoding]:
    """A whole file as text. `encoding.mark + encoding.encode(text)` gives its bytes again."""
    encoding = detect_encoding(data, path)
    try:
        return data[len(encoding.mark) :].decode(encoding.name, encoding.errors), encoding
    except UnicodeDecodeError:
        raise _not_text(path) from None


def read_blocks(file: BinaryIO, encoding: Encoding, path: PathLike) -> Iterator[Block]:
    """The file from its start, about a megabyte at a time."""
    file.seek(len(encoding.mark))
    decoder = codecs.getincrementaldecoder(encoding.name)(encoding.errors)
    rest, start, more = "", 1, True
    while more:
        data = file.read(_BLOCK)
        more = len(data) == _BLOCK
        try:
            text = rest + decoder.decode(data, final=not more)
        except UnicodeDecodeError:
            raise _not_text(path) from None
        lines = io.StringIO(text, newline="").readlines()
        rest = lines.pop() if more and lines else ""
        unclosed = ""
        if '"' in text:
            lines, unclosed = _with_quoted_breaks(lines)
        block = Block(lines, start)
        start = block.line_number(len(lines))
        if len(unclosed) > MAX_LINE or (unclosed and not more):
            raise InputError(
                f'In line {start} of {path}, a quotation mark (") is never closed. '
                "Close or remove it."
            )
        if len(rest) > MAX_LINE:
            raise InputError(
                f"Line {start} of {path} is over a million characters long. "
                "Save the file as text with one point a line."
            )
        rest = unclosed + rest
        yield block


def legible(text: str) -> str:
    """With the bytes that its encoding lacks taken as Windows-1252, so that it can be written."""
    if text.isascii():
        return text
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text)


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without their quotes."""
    line = legible(line)
    if '"' in line:
        return [_unquoted(cell) for cell in split_keeping(line, delimiter)[1::2]]
    return line.split() if delimiter == WHITESPACE else line.rstrip("\r\n").split(delimiter)


def split_keeping(line: str, delimiter: str) -> list[str]:
    """Pieces that join to the line again, with the cells at the odd places."""
    body = line.rstrip("\r\n")
    pieces = _cell_pattern(delimiter).split(body)
    pieces[-1] += line[len(body) :]
    return pieces


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == WHITESPACE:
        return re.compile(rf"({_QUOTED}(?!\S)|\S+)")
    mark = re.escape(delimiter)
    return re.compile(rf"(?<![^{mark}])( *{_QUOTED} *(?![^{mark}])|[^{mark}]*)")


def _unquoted(cell: str) -> str:
    bare = cell.strip()
    return bare[1:-1].replace('""', '"') if len(bare) > 1 and bare[0] == bare[-1] == '"' else cell


def _with_quoted_breaks(lines: list[str]) -> tuple[list[str], str]:
    """The lines, joined where a quoted cell runs on, and the start of one that is unfinished."""
    joined: list[str] = []
    pending: list[str] = []
    for line in lines:
        odd = line.count('"') % 2
        if pending:
            pending.append(line)
            if odd:
                joined.append("".join(pending))
                pending = []
        elif odd and not line.startswith(("#", "//")) and _OPEN_QUOTE.search(line):
            pending = [line]
        else:
            joined.append(line)
    return joined, "".join(pending)


def _not_text(path: PathLike) -> InputError:
    return InputError(
        f"{path} is not a text file, or it is cut off. Point files can be LAS, LAZ, PLY, CSV or "
        "XYZ; save a spreadsheet as CSV, and load other formats as a layer."
    )


def read_text(path: PathLike, expected: str) -> tuple[str, Encoding]:
    """A whole file. `expected` says in a message what it should have been."""
    with open_input(path) as file:
        if size_of(file) > _MAX_WHOLE_FILE:
            raise InputError(f"{path} is over {_MAX_WHOLE_FILE // 10**6} MB. Choose {expected}.")
        data = file.read()
    try:
        return decode_text(data, path)
    except InputError:
        raise InputError(f"{path} is not a text file. Choose {expected}.") from None
