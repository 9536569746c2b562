"""Opening the files that users name."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Union

from ..core.errors import InputError

PathLike = Union[str, "os.PathLike[str]"]


@contextmanager
def open_input(path: PathLike) -> Iterator[BinaryIO]:
    """The file, open for reading bytes."""
    if Path(path).is_dir():
        raise InputError(f"{path} is a folder. Choose a file in it.")
    try:
        with open(path, "rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"The file {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"The file {path} cannot be read ({error.strerror or error}). "
            "Check that you may read it and that no other program has locked it."
        ) from error


def size_of(file: BinaryIO) -> int:
    """The length of an open file, in bytes."""
    return os.fstat(file.fileno()).st_size


def quoted(text: str) -> str:
    """A piece of a user's file, short and printable enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in text.strip()[:61])
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def listed(names: Sequence[str]) -> str:
    """Names from a user's file, for a message."""
    return ", ".join(map(quoted, names[:30])) + (" and more" if len(names) > 30 else "") or "none"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
