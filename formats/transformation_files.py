"""Opening a transformation, whichever kind of file holds it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ..core.errors import InputError
from ..core.work import SERIAL, Work
from .fineltra import parse_fineltra
from .model_file import StoredModel, is_model_file, load_model
from .reading import PathLike, open_input, size_of
from .text.lines import Encoding, decode_text
from .tinshift import parse_tinshift

_EXPECTED = "model file, PROJ tinshift file or FINELTRA file"
_MOST_BYTES = 500_000_000


def read_transformation(path: PathLike, work: Work = SERIAL) -> StoredModel:
    """From a model file, a PROJ tinshift file or a FINELTRA file, told apart by their content."""
    if is_model_file(path):
        stored = load_model(path)
        if not hasattr(stored.model, "trend_only"):
            raise InputError(
                f"{path} holds a {stored.kind} model, which is no transformation. Choose a "
                "distortion model, a triangle mesh or a registration."
            )
        return stored
    text = read_text(path, f"a {_EXPECTED}")[0]
    with naming(path):
        if '"triangulation_file"' not in text and re.search(
            r"^ *(\$\$PK|-999 *$)", text.replace("\r", "\n"), re.M | re.I
        ):
            stored = parse_fineltra(text, work)
        elif text.lstrip().startswith(("{", "[")) or "triangulation_file" in text:
            stored = parse_tinshift(text, work)
        else:
            cause = "It is of another kind" if text.strip() else "It is empty"
            raise InputError(f"{cause}. Choose a whole {_EXPECTED}.")
    mesh = stored.model
    work.info(f"Read {len(mesh.triangles):,} triangles on {len(mesh.source):,} points from {path}.")
    return stored


def read_text(path: PathLike, expected: str) -> tuple[str, Encoding]:
    with open_input(path) as file:
        if size_of(file) > _MOST_BYTES:
            raise InputError(f"{path} is over {_MOST_BYTES // 10**6} MB. Choose {expected}.")
        data = file.read()
    try:
        return decode_text(data, path)
    except InputError:
        raise InputError(f"{path} is not a text file. Choose {expected}.") from None


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before the message of a parser that sees only its text."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path} cannot be used. {error}") from None
