"""A raster moved into another frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _transforming as transforming

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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

    def compute(self, run: Run) -> dict[str, Any]:
        from ..core.errors import InputError
        from ..core.moving.mover import Outside
        from ..core.moving.resampling import Resampling
        from ..jobs.moving.rasters import moved_blocks, output_layout
        from ..jobs.moving.transform import open_change
        from ..processing_provider.raster_copies import open_raster

        layer, path, work = run.layer("INPUT"), run.output_path("OUTPUT"), run.work
        if layer is None or layer.providerType() != "gdal" or path is None:
            raise InputError("Choose a raster file and an output. Export a web layer as GeoTIFF.")
        change = open_change(run)
        crs, outside = run.geodesy.of(layer.crs()), Outside(run.choice("OUTSIDE"))
        passage = change.passage(layer.name(), crs, run.flag("INVERSE"), outside, work)
        as_heights = change.model.moves_heights and run.flag("HEIGHTS")
        with open_raster(layer.source(), layer.name(), as_heights, work) as source:
            if change.model.moves_heights:
                fate = "are heights, and move too" if source.holds_heights else "stay as they are"
                work.info(f"The raster's values {fate}.")
            method = Resampling(run.choice("RESAMPLING"))
            if method is Resampling.AUTOMATIC:
                method = Resampling.NEAREST if source.holds_classes else Resampling.BILINEAR
            layout = output_layout(source.raster, passage.mover)
            blocks = moved_blocks(source.raster, layout, passage.mover, method, work)
            source.write_like(path, layout, passage.crs, blocks)
        run.style("OUTPUT", styles.like(layer))
        return {}
