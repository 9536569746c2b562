"""A triangle mesh that follows a distortion model within a tolerance."""

from __future__ import annotations

from ..moving.frame_change import open_change
from ..run import Run
from .layers import WithEllipses, write_mesh
from .laying_out import lay_out, mesh_settings


def triangles(run: Run) -> WithEllipses:
    change = open_change(run)
    settings = mesh_settings(run, control_points_only=run.chosen("VERTICES", (False, True)))
    layout, tolerance = lay_out(change, settings, run.work.part(0, 0.95))
    return write_mesh(run, change, layout.mesh, layout.errors, tolerance)
