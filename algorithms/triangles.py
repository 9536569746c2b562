"""A triangle mesh that follows a distortion model within a tolerance."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from . import _transforming as transforming

if TYPE_CHECKING:
    from ..processing_provider.run import Run


class Triangles(Algorithm):
    NAME = "triangles"
    TITLE = "Lay out triangles"
    GROUP = Group.FRAMES
    TAGS = "mesh, triangulation, tinshift, fineltra, strain, ellipse, cadastre"
    HELP = """Turns a distortion model into a mesh of few, well-shaped triangles, with an affine
    transformation in each. The mesh stays within the tolerance of the model everywhere, not only at
    its vertices.

    With control points as the only vertices that may be impossible. The triangles that miss the
    tolerance are then red on the map, and listed in the log.

    Each triangle has its largest error, its scale and strain in ppm (mm/km), and its clockwise
    rotation in arc seconds. Its ellipse shows, exaggerated, what becomes of a circle. Use the model
    file to transform data, or export it for other programs."""

    def declare(self) -> list[p.Declared]:
        tolerance, *others = transforming.mesh_settings()
        return [
            p.model(label="Distortion model"),
            tolerance,
            p.choice("VERTICES", "Vertices", ["anywhere", "control points only"]),
            *others,
            *transforming.mesh_outputs(by_default=True),
            p.number_output("MAX_ERROR", "Largest distance from the model"),
            p.number_output("MISSED_COUNT", "Number of triangles that miss the tolerance"),
        ]

    def compute(self, run: Run) -> dict[str, Any]:
        from ..jobs.mesh.triangles import describe_triangles, lay_out
        from ..jobs.moving.transform import open_change

        change = open_change(run)
        settings = transforming.read_mesh_settings(run, run.choice("VERTICES") == 1)
        layout, tolerance = lay_out(change, settings, run.work.part(0, 0.95))
        table = describe_triangles(layout.mesh, change.units, layout.errors, tolerance)
        return {
            **transforming.write_mesh(run, change, layout.mesh, table),
            "MAX_ERROR": layout.errors.max(),
            "MISSED_COUNT": (layout.errors > tolerance).sum(),
        }
