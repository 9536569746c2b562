"""An official mesh as layers and as a model file."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import transforming
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class ImportTriangles(Algorithm):
    NAME = "importtriangles"
    TITLE = "Import triangles"
    GROUP = Group.FRAMES
    TAGS = "mesh, tinshift, fineltra, chenyx06, strain, ellipse"
    HELP = """Reads a PROJ tinshift file or a FINELTRA file, and keeps its triangles exactly as they
    are. They are drawn in the old frame, each with its scale and strain in ppm (mm/km), its
    clockwise rotation in arc seconds, and its deformation ellipse.

    FINELTRA files name no CRS. Switzerland's LV03 and LV95 are recognised by their numbers; for
    other frames, give the CRSs here.

    To transform data you need not import the file: the transform algorithms read it directly."""

    def declare(self) -> list[p.Declared]:
        return [
            p.file("INPUT_FILE", "Tinshift or FINELTRA file", transforming.TRANSFORMATION_FILES),
            *transforming.frames(advanced=False),
            *transforming.mesh_outputs(by_default=False),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.mesh.importtriangles import importtriangles

        done = importtriangles(run)
        run.style("OUTPUT", styles.triangles)
        run.style("ELLIPSES", styles.ellipses(done.exaggeration))
        return done.numbers
