"""A transformation as a file for PROJ and other programs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import FileAlgorithm, Group
from ..processing_provider.parameters import transforming

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun

_SUFFIXES = (".json", ".gsb", ".dat")


class ExportTransformation(FileAlgorithm):
    NAME = "exporttransformation"
    TITLE = "Export a transformation"
    GROUP = Group.FRAMES
    TAGS = "tinshift, ntv2, gsb, fineltra, proj, grid shift"
    HELP = """Writes a distortion model or a mesh for programs that do not have terrafit.

    PROJ tinshift (.json) and FINELTRA (.dat) hold triangles. A mesh keeps its own, and a distortion
    model first gets a mesh within the tolerance. NTv2 (.gsb) is a grid of shifts in longitude and
    latitude, made fine enough for the tolerance; it needs the CRS of both frames.

    The log gives a PROJ string that applies the file, east first. The manual's page on
    transformations shows how to make it QGIS's own transformation between the two CRSs."""

    def declare(self) -> list[p.Declared]:
        return [
            transforming.transformation(),
            p.choice("FORMAT", "Format", ["PROJ tinshift", "NTv2", "FINELTRA"]),
            *transforming.mesh_settings(),
            *transforming.frames(),
            p.file_output("OUTPUT", "Exported file", "All files (*)"),
            p.text_output("PIPELINE", "PROJ string"),
            p.number_output("MAX_ERROR", "Largest distance from the model"),
        ]

    def suffix(self, parameters: dict[str, Any], context: Any) -> str:
        return _SUFFIXES[self.parameterAsEnum(parameters, "FORMAT", context)]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.mesh.exporttransformation import exporttransformation
        from ..processing_provider.projections import GdalProjections

        return exporttransformation(run, GdalProjections())
