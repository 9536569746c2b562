"""PROJ's triangulation files, which its `tinshift` operation applies."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.mesh.model import TriangleMesh
from ...core.work import SERIAL, Work
from ..model_file import StoredModel
from ..opening import PathLike
from ..safe_output import safe_output
from ..version import writer_name

_FILE_TYPE = "triangulation_file"
_CORNERS = ["idx_vertex1", "idx_vertex2", "idx_vertex3"]
_SOURCE, _TARGET = ["source_x", "source_y"], ["target_x", "target_y"]


def parse_tinshift(text: str, work: Work = SERIAL) -> StoredModel:
    """The mesh of a file in format 1.0 or 1.1, with its CRSs."""
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno} is not valid JSON ({error.msg}). Mend it, or copy the file "
            "anew if it is cut off."
        ) from None
    except (RecursionError, ValueError):
        document = None
    if not isinstance(document, dict) or document.get("file_type") != _FILE_TYPE:
        raise InputError(
            f"It is JSON, but its file_type is not {_FILE_TYPE}. Choose a tinshift file."
        )
    if not str(document.get("format_version", "1.0")).startswith("1"):
        raise InputError("Its format_version is newer than 1.x. Update the plugin to read it.")
    if document.get("fallback_strategy", "none") != "none":
        work.warn("The file's fallback_strategy is not used: OUTSIDE rules beyond its triangles.")
    components = document.get("transformed_components")
    if not isinstance(components, list) or not {"horizontal", "vertical"} & set(
        map(str, components)
    ):
        raise InputError("Its transformed_components must list horizontal, vertical or both.")

    source = _columns(document, "vertices", _SOURCE)
    target = _columns(document, "vertices", _TARGET) if "horizontal" in components else source
    heights = None
    if "vertical" in components and "offset_z" in document["vertices_columns"]:
        heights = _columns(document, "vertices", ["offset_z"])[:, 0]
    elif "vertical" in components:
        heights = np.diff(_columns(document, "vertices", ["source_z", "target_z"]))[:, 0]
    triangles = _columns(document, "triangles", _CORNERS)
    if (triangles != np.round(triangles)).any():
        raise InputError("Its triangles must give their vertices as whole numbers.")
    triangles = np.clip(triangles, -1, len(source))
    return StoredModel(
        "mesh",
        TriangleMesh(source, target, triangles, height_shifts=heights),
        crs=str(document.get("input_crs") or ""),
        target_crs=str(document.get("output_crs") or ""),
    )


def write_tinshift(path: PathLike, mesh: TriangleMesh, crs: str = "", target_crs: str = "") -> None:
    """In format 1.0, which PROJ reads from version 7.2. Coordinates keep every digit."""
    vertices, columns, components = (
        np.hstack([mesh.source, mesh.target]),
        _SOURCE + _TARGET,
        ["horizontal"],
    )
    if mesh.height_shifts is not None:
        vertices = np.column_stack([vertices, mesh.height_shifts])
        columns, components = [*columns, "offset_z"], [*components, "vertical"]
    header = {
        "file_type": _FILE_TYPE,
        "format_version": "1.0",
        "description": f"Written by {writer_name()}",
        "input_crs": crs,
        "output_crs": target_crs,
        "transformed_components": components,
        "vertices_columns": columns,
        "triangles_columns": _CORNERS,
    }
    entries = [f'"{key}": {json.dumps(value)}' for key, value in header.items() if value]
    for key, table in (("vertices", vertices), ("triangles", mesh.triangles)):
        entries.append(f'"{key}": ' + json.dumps(table.tolist()).replace("], ", "],\n"))
    with safe_output(path) as aside:
        aside.write_bytes(("{\n" + ",\n".join(entries) + "\n}\n").encode("ascii"))


def _columns(document: dict[str, Any], table: str, wanted: list[str]) -> Floats:
    names, rows = document.get(f"{table}_columns"), document.get(table)
    if not isinstance(names, list) or any(name not in names for name in wanted):
        raise InputError(f"Its {table}_columns must list {', '.join(wanted)}.")
    if not isinstance(rows, list) or not rows:
        raise InputError(f"It has no {table}.")
    positions = [names.index(name) for name in wanted]
    picked = []
    for number, row in enumerate(rows, start=1):
        whole = isinstance(row, list) and len(row) == len(names)
        values = [row[position] for position in positions] if whole else []
        if not whole or not all(
            type(value) in (int, float) and abs(value) < 1e15 for value in values
        ):
            raise InputError(
                f"Row {number} of its {table} must hold {len(names)} values, with numbers for "
                f"{', '.join(wanted)}."
            )
        picked.append(values)
    return np.array(picked, dtype=np.float64)
