"""Opening the files that users name."""

from __future__ import annotations

import os
from collections.abc import Iterator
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


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before the message of a parser that sees only its text."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path} cannot be used. {error}") from None
