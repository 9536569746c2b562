"""A raster moved into another frame."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Protocol

from ...core.moving.mover import Outside
from ...core.moving.resampling import Resampling
from ...core.work import Work
from ..crs import Crs
from ..run import Numbers, Run
from .frame_change import open_change
from .rasters import Block, Layout, Raster, moved_blocks, output_layout


class RasterFile(Protocol):
    """A raster as the front end reads it. The last three attributes hold while it is open."""

    name: str
    crs: Crs
    raster: Raster
    holds_heights: bool
    holds_classes: bool

    def opened(self, as_heights: bool, work: Work) -> AbstractContextManager[None]:
        """With `as_heights`, a single band of measurements is read as heights that are to move."""

    def write_like(self, path: Path, layout: Layout, crs: Crs, blocks: Iterable[Block]) -> None:
        """With this raster's type, colours and metadata."""


def transformraster(run: Run, source: RasterFile) -> Numbers:
    path, change, work = run.required_output("OUTPUT"), open_change(run), run.work
    outside, method = run.chosen("OUTSIDE", Outside), run.chosen("RESAMPLING", Resampling)
    passage = change.passage(source.name, source.crs, run.flag("INVERSE"), outside, work)
    with source.opened(change.model.moves_heights and run.flag("HEIGHTS"), work):
        if change.model.moves_heights:
            fate = "are heights, and move too" if source.holds_heights else "stay as they are"
            work.info(f"The raster's values {fate}.")
        if method is Resampling.AUTOMATIC:
            method = Resampling.NEAREST if source.holds_classes else Resampling.BILINEAR
        layout = output_layout(source.raster, passage.mover)
        blocks = moved_blocks(source.raster, layout, passage.mover, method, work)
        source.write_like(path, layout, passage.crs, blocks)
    return {}
