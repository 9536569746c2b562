"""An official mesh as layers and as a model file."""

from __future__ import annotations

from ...core.errors import InputError
from ...core.mesh.model import TriangleMesh
from ..moving.frame_change import open_change
from ..run import Run
from .layers import WithEllipses, write_mesh


def importtriangles(run: Run) -> WithEllipses:
    change = open_change(run, "INPUT_FILE")
    if not isinstance(change.model, TriangleMesh):
        raise InputError(
            f"{run.file('INPUT_FILE')} holds no triangles. For a distortion model, run "
            "'Lay out triangles'."
        )
    if not (change.source.crs.is_known and change.target.crs.is_known):
        run.work.warn("The CRS of a frame is not known. Give SOURCE_CRS and TARGET_CRS.")
    return write_mesh(run, change, change.model)
