"""Opening a transformation, whichever kind of file holds it."""

from __future__ import annotations

import re

from ...core.errors import InputError
from ...core.work import SERIAL, Work
from ..model_file import StoredModel, is_model_file, load_model
from ..opening import PathLike, naming
from ..text.lines import legible, read_text
from .fineltra import parse_fineltra
from .tinshift import parse_tinshift

_EXPECTED = "model file, PROJ tinshift file or FINELTRA file"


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
    text = legible(read_text(path, f"a {_EXPECTED}")[0])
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
