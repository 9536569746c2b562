"""A layer or a file moved into another frame."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.moving.mover import Outside
from ...formats.text.columns import parse_columns
from ..run import Run
from ..shapes import Shapes
from ..table import Table
from .frame_change import FrameChange
from .geometries import LayerMover
from .transformfile import FileSettings, transform_file


def transform_layer(run: Run, table: Table, ids: Sequence[int], of_points: bool) -> dict[str, Any]:
    """`ids` name the features in the log."""
    change, outside = open_change(run), Outside(run.choice("OUTSIDE"))
    passage = change.passage(table.name, table.crs, run.flag("INVERSE"), outside, run.work)
    moved = LayerMover(passage, run.flag("JOIN_NEIGHBOURS")).move(
        table.name, ids, table.geometries(), run.work.part(0.05, 0.8), sigmas=of_points
    )
    kept, rejected = np.flatnonzero(moved.kept), np.flatnonzero(~moved.kept)
    names = ("sigma_x", "sigma_y", "sigma_z")
    sigmas = {} if moved.sigmas is None else dict(zip(names, moved.sigmas[kept].T))
    shapes = Shapes(table.wkb_type, [moved.blobs[row] for row in kept])
    run.write_features("OUTPUT", shapes, sigmas, passage.crs, source=table, rows=kept)
    run.write_features("REJECTED", None, {}, table.crs, source=table, rows=rejected)
    return {
        "COUNT": len(kept),
        "OUTSIDE_COUNT": moved.outside.sum(),
        "AREA_CHANGE": moved.area_change,
    }


def transform_whole_file(run: Run, source: Path) -> dict[str, Any]:
    target = output_file(run)[0]
    settings = FileSettings(
        inverse=run.flag("INVERSE"),
        outside=Outside(run.choice("OUTSIDE")),
        columns=parse_columns(run.text("COLUMNS")),
        join_neighbours=run.flag("JOIN_NEIGHBOURS"),
    )
    change = open_change(run)
    moved = transform_file(source, target, change, settings, run.old_wkt, run.work)
    return {
        "COUNT": moved.written,
        "OUTSIDE_COUNT": moved.outside,
        "AREA_CHANGE": moved.area_change,
    }


def open_change(run: Run, name: str = "MODEL") -> FrameChange:
    path = run.required_file(name)
    return FrameChange.open(
        path, run.geodesy, run.work, run.crs("SOURCE_CRS"), run.crs("TARGET_CRS")
    )


def output_file(run: Run) -> tuple[Path, Path]:
    """Where to write OUTPUT, and where it will end up."""
    path, final_path = run.output_path("OUTPUT"), run.final_path("OUTPUT")
    if path is None or final_path is None:
        raise InputError(f"'{run.label('OUTPUT')}' is empty. Name a file.")
    return path, final_path
