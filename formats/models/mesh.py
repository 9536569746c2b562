"""A triangle mesh in a model file."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.mesh.model import TriangleMesh
from .checks import checked_array
from .records import from_record, to_record

MODEL = TriangleMesh
VERSION = 1


def encode(mesh: TriangleMesh) -> dict[str, Any]:
    names = None if mesh.names is None else np.array(mesh.names, dtype=str)
    numbers = None if mesh.numbers is None else np.asarray(mesh.numbers, np.int64)
    shifts = None if mesh.height_shifts is None else np.asarray(mesh.height_shifts, float)
    return {**to_record(mesh), "names": names, "numbers": numbers, "height_shifts": shifts}


def decode(content: dict[str, Any], version: int) -> TriangleMesh:
    names = content["names"]
    if names is not None:
        names = checked_array(names, (None,), "U").tolist()
    checked_array(content["triangles"], (None, 3), "i")
    for key, kind in (("numbers", "i"), ("height_shifts", "f")):
        if content[key] is not None:
            checked_array(content[key], (None,), kind)
    return from_record(TriangleMesh, {**content, "names": names})
