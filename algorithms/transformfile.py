"""A file moved into another frame, in its own format."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import FileAlgorithm, Group
from ..processing_provider.parameters import transforming

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class TransformFile(FileAlgorithm):
    NAME = "transformfile"
    TITLE = "Transform a file"
    GROUP = Group.FRAMES
    TAGS = "ltop, koo, geopackage, las, laz, xyz, csv, lv03, lv95, registration"
    HELP = """Copies a file with new coordinates and all else unchanged: an LTOP .koo file, a whole
    GeoPackage with all its vector layers, a LAS or LAZ point cloud, or XYZ or CSV text. Give the
    output the same extension.

    A GeoPackage keeps its feature ids, attributes, tables, styles and relations. Points and
    features that are left out are counted in the log. A registration moves heights too, except in
    LTOP files."""

    def declare(self) -> list[p.Declared]:
        files = "Points and layers (*.gpkg *.koo *.KOO *.las *.laz *.csv *.xyz *.txt);;All (*)"
        return [
            p.file("INPUT_FILE", "File", files),
            transforming.transformation(),
            *transforming.direction(),
            p.text(
                "COLUMNS",
                "Columns of a text file",
                help="East, north and height, by name or number, such as E,N,H or 2,3. "
                "Empty: recognised from the header.",
                advanced=True,
            ),
            transforming.join_neighbours(),
            *transforming.frames(),
            p.file_output("OUTPUT", "Transformed file", "All files (*)"),
            p.number_output("WRITTEN_COUNT", "Points or features written"),
            p.number_output("OUTSIDE_COUNT", "Points or features outside the valid area"),
            p.number_output("AREA_CHANGE", "Largest change of a polygon's area"),
        ]

    def suffix(self, parameters: dict[str, Any], context: Any) -> str:
        return Path(self.parameterAsFile(parameters, "INPUT_FILE", context)).suffix

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.moving.transformfile import transformfile

        return transformfile(run, run.required_file("INPUT_FILE"))
