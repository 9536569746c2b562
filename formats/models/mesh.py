"""A triangle mesh in a model file."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...core.mesh.model import TriangleMesh
from .records import checked_array

VERSION = 1


def encode(mesh: TriangleMesh) -> dict[str, Any]:
    return {
        "source": mesh.source,
        "target": mesh.target,
        "triangles": mesh.triangles.astype(np.int64),
        "names": None if mesh.names is None else np.array(mesh.names, dtype=str),
        "numbers": None if mesh.numbers is None else mesh.numbers.astype(np.int64),
        "height_shifts": mesh.height_shifts,
    }


def decode(content: dict[str, Any], version: int) -> TriangleMesh:
    def optional(key: str, kind: str) -> Any:
        return None if content[key] is None else checked_array(content[key], (None,), kind)

    names = optional("names", "U")
    return TriangleMesh(
        source=checked_array(content["source"], (None, 2)),
        target=checked_array(content["target"], (None, 2)),
        triangles=checked_array(content["triangles"], (None, 3), "i"),
        names=None if names is None else tuple(names.tolist()),
        numbers=optional("numbers", "i"),
        height_shifts=optional("height_shifts", "f"),
    )
