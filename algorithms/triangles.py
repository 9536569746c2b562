"""A triangle mesh that follows a distortion model within a tolerance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import transforming
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.mesh.triangles import triangles

        done = triangles(run)
        run.style("OUTPUT", styles.triangles)
        run.style("ELLIPSES", styles.ellipses(done.exaggeration))
        return done.numbers
