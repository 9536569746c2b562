"""An official mesh as layers and as a model file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from . import _transforming as transforming

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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

    def compute(self, run: Run) -> dict[str, Any]:
        from ..core.errors import InputError
        from ..core.mesh.model import TriangleMesh
        from ..jobs.mesh.triangles import describe_triangles
        from ..jobs.moving.transform import open_change

        change = open_change(run, "INPUT_FILE")
        if not isinstance(change.model, TriangleMesh):
            raise InputError(
                f"{run.file('INPUT_FILE')} holds no triangles. For a distortion model, run "
                "'Lay out triangles'."
            )
        if not (change.source.crs.is_known and change.target.crs.is_known):
            run.work.warn("The CRS of a frame is not known. Give SOURCE_CRS and TARGET_CRS.")
        table = describe_triangles(change.model, change.units)
        return transforming.write_mesh(run, change, change.model, table)
