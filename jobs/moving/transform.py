"""A vector layer moved into another frame."""

from __future__ import annotations

import numpy as np

from ...core.errors import InputError
from ...core.moving.mover import Outside
from ..run import Numbers, Run
from ..shapes import Shapes
from .frame_change import open_change
from .geometries import LayerMover


def transform(run: Run) -> Numbers:
    table = run.table("INPUT")
    if table is None or not table.has_geometry:
        raise InputError("The input has no geometry. For a CSV file, use 'Transform a file'.")
    change, outside = open_change(run), run.chosen("OUTSIDE", Outside)
    passage = change.passage(table.name, table.crs, run.flag("INVERSE"), outside, run.work)
    moved = LayerMover(passage, run.flag("JOIN_NEIGHBOURS")).move(
        table.name,
        table.ids,
        table.geometries(),
        run.work.part(0.05, 0.8),
        sigmas=table.holds_points,
    )
    kept, rejected = np.flatnonzero(moved.kept), np.flatnonzero(~moved.kept)
    names = ("sigma_x", "sigma_y", "sigma_z")
    sigmas = {} if moved.sigmas is None else dict(zip(names, moved.sigmas[kept].T))
    shapes = Shapes(table.wkb_type, [moved.blobs[row] for row in kept])
    run.write_features("OUTPUT", shapes, sigmas, passage.crs, source=table, rows=kept)
    run.write_features("REJECTED", None, {}, table.crs, source=table, rows=rejected)
    return {
        "WRITTEN_COUNT": len(kept),
        "OUTSIDE_COUNT": moved.outside.sum(),
        "AREA_CHANGE": moved.area_change,
    }
