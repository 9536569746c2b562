"""A raster moved into another frame."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import transforming
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class TransformRaster(Algorithm):
    NAME = "transformraster"
    TITLE = "Transform a raster"
    GROUP = Group.FRAMES
    TAGS = "warp, orthophoto, dem, dsm, lv03, lv95, registration"
    HELP = """Resamples a raster into another frame, with its cell size, bands, type and colours.
    Cells outside the transformation's valid area are left empty by default, and counted in the log.

    Automatic resampling takes the nearest cell for a single band of whole numbers, which may be
    classes, and is bilinear otherwise.

    A registration moves heights too. A single band is then taken as heights, unless it holds bytes
    or has a palette; turn that off under Advanced for other quantities."""

    def declare(self) -> list[p.Declared]:
        methods = ["nearest neighbour", "bilinear", "cubic", "automatic"]
        return [
            p.raster("INPUT", "Raster"),
            transforming.transformation(),
            *transforming.direction(outside=transforming.LEAVE_OUT),
            p.choice("RESAMPLING", "Resampling", methods, default=3),
            p.flag("HEIGHTS", "A single band holds heights", default=True, advanced=True),
            *transforming.frames(),
            p.raster_output("OUTPUT", "Transformed raster"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.moving.transformraster import transformraster
        from ..processing_provider.raster_copies import raster_file

        run.style("OUTPUT", styles.like(run.layer("INPUT")))
        return transformraster(run, raster_file(run, "INPUT"))
