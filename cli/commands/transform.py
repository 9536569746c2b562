"""`terrafit transform`"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from .. import options as o

if TYPE_CHECKING:
    from ...jobs.run import Numbers
    from ..run import CommandRun

_EXAMPLES = """
terrafit transform parcels.gpkg --model frame.terrafit -o parcels_lv95.gpkg
terrafit transform drone.laz --model shift.terrafit -o moved.laz
terrafit transform marks.shp --model mesh.json --inverse --outside leave-out -o old.gpkg
"""


def _compute(run: CommandRun) -> Numbers:
    from ...core.errors import InputError
    from ...formats.points.reading import file_kind
    from ...jobs.moving.transform import transform
    from ...jobs.moving.transformfile import transformfile
    from ..layers import LAYER_SUFFIXES, split_layer

    (source, layer), target = split_layer(run.text("INPUT")), Path(run.text("OUTPUT"))
    suffixes = {source.suffix.lower(), target.suffix.lower()}
    is_whole = suffixes == {".gpkg"} and not (layer or run.given("REJECTED"))
    if suffixes & set(LAYER_SUFFIXES) and not is_whole and file_kind(source) == "text":
        return transform(run)
    if file_kind(source) == "raster":
        raise InputError(f"{source.name} is a raster. Use 'Transform a raster' in QGIS for it.")
    if not is_whole and target.suffix.lower() in LAYER_SUFFIXES:
        raise InputError(f"{source.name} keeps its format. Give the output the same extension.")
    if run.given("REJECTED"):
        raise InputError("--rejected is for layers, such as .gpkg and .shp files. Leave it out.")
    return transformfile(run, source)


COMMAND = o.Command(
    name="transform",
    summary="Move a file of points or a vector layer into another frame.",
    usage="FILE --model MODEL -o OUTPUT",
    examples=_EXAMPLES,
    bare=["INPUT"],
    compute=_compute,
    options=[
        o.layer("INPUT", "a GeoPackage or another layer, or LAS, LAZ, XYZ, CSV or LTOP .koo"),
        o.file("MODEL", "a .terrafit model, or a PROJ tinshift or FINELTRA file", required=True),
        o.flag("INVERSE", "from the new frame back to the old"),
        o.choice("OUTSIDE", "what to do outside the valid area", "stop trend-only leave-out"),
        o.text("COLUMNS", "of text files: east,north[,height], by name or number", shared=False),
        o.flag(
            "JOIN_NEIGHBOURS",
            "add a vertex where a polygon's corner lies on a neighbour's edge",
            True,
            advanced=True,
        ),
        o.crs("SOURCE_CRS", "of the old frame, if the model names none", advanced=True),
        o.crs("TARGET_CRS", "of the new frame, if the model names none", advanced=True),
        o.file_output("OUTPUT", "the input with new coordinates", required=True),
        o.vector_output("REJECTED", "a layer's features that are left out, unchanged"),
    ],
)
