"""Transforming a file into one of the same format, with all but its coordinates unchanged."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.moving.mover import Outside
from ...core.work import SERIAL, Work
from ...formats.opening import naming, open_input
from ...formats.points.ltop import rewrite_ltop
from ...formats.points.reading import file_kind, read_header
from ...formats.points.rewriting import rewrite_points
from ...formats.safe_output import refuse_overwriting, safe_output
from ...formats.text.columns import Columns, parse_columns
from ...formats.text.lines import read_text
from ...formats.vectors.geopackage import GeoPackage, edited_copy
from ..crs import Crs
from ..run import Numbers, Run
from .frame_change import FrameChange, Passage, code_of, open_change
from .geometries import LayerMover, warn_of_outside

_UNDEFINED_SRS_ID = -1
_OTHER_FORMATS = (".las", ".laz", ".gpkg", ".shp")


@dataclass(frozen=True)
class FileSettings:
    inverse: bool = False
    outside: Outside = Outside.STOP
    columns: Columns | None = None
    join_neighbours: bool = True


@dataclass(frozen=True)
class MovedFile:
    """How many points or features were written, and how many were not inside the valid area."""

    written: int
    outside: int
    area_change: float = 0.0


def transformfile(run: Run, source: Path) -> Numbers:
    settings = FileSettings(
        inverse=run.flag("INVERSE"),
        outside=run.chosen("OUTSIDE", Outside),
        columns=parse_columns(run.text("COLUMNS")),
        join_neighbours=run.flag("JOIN_NEIGHBOURS"),
    )
    moved = move_file(source, run.required_output("OUTPUT"), open_change(run), settings, run.work)
    return {
        "WRITTEN_COUNT": moved.written,
        "OUTSIDE_COUNT": moved.outside,
        "AREA_CHANGE": moved.area_change,
    }


def move_file(
    source: Path,
    target: Path,
    change: FrameChange,
    settings: FileSettings,
    work: Work,
) -> MovedFile:
    """An LTOP, GeoPackage, LAS, LAZ or text file. `target` appears only if all goes well."""
    refuse_overwriting([target], [source])
    with open_input(source) as file:
        start = file.read(4096)
    if start.startswith(b"SQLite format 3") or source.suffix.lower() == ".gpkg":
        if target.suffix.lower() != ".gpkg":
            raise InputError("A GeoPackage stays one. End the output's name with .gpkg.")
        with edited_copy(source, target, work.part(0, 0.1)) as package:
            return _move_layers(package, change, settings, work.part(0.1, 1))

    if source.suffix.lower() == ".koo" or b"$$P" in start.replace(b"\0", b"")[:8]:
        return _move_ltop(source, target, change, settings, work)
    crs = change.source.geodesy.describe(read_header(source).crs)
    passage = _passage(source, crs, file_kind(source) == "las", change, settings, work)
    counter = _Counter(passage, source.name, work.part(0, 0))
    with safe_output(target) as aside:
        wkt = change.source.geodesy.old_wkt(passage.crs)
        rewrite_points(source, aside, counter.move, wkt, settings.columns, work)
        return counter.finish(work)


def _passage(
    source: Path,
    crs: Crs,
    can_name_crs: bool,
    change: FrameChange,
    settings: FileSettings,
    work: Work,
) -> Passage:
    if can_name_crs:
        return change.passage(source.name, crs, settings.inverse, settings.outside, work)
    start, end = (change.source.crs, change.target.crs)[:: -1 if settings.inverse else 1]
    if start.is_known and end.is_known:
        work.info(f"{source.name} is taken to be in {start.name}. The output is in {end.name}.")
    return change.passage(source.name, start, settings.inverse, settings.outside, SERIAL)


def _move_ltop(
    source: Path, target: Path, change: FrameChange, settings: FileSettings, work: Work
) -> MovedFile:
    if target.suffix.lower() in _OTHER_FORMATS:
        raise InputError("An LTOP file stays one. End the output's name with .koo.")
    if None in (change.units.source, change.units.target):
        raise InputError(
            "LTOP files hold plane coordinates, and this transformation works in degrees. Save "
            "the points as CSV."
        )
    if change.model.moves_heights:
        work.warn("The transformation also moves heights, but those of an LTOP file stay.")
    text, encoding = read_text(source, "an LTOP file")
    counter = _Counter(_passage(source, Crs(), False, change, settings, work), source.name, work)
    with naming(source):
        text = rewrite_ltop(text, counter.move, work)
    moved = counter.finish(work)
    with safe_output(target) as aside:
        aside.write_bytes(encoding.mark + encoding.encode(text))
    return moved


def _move_layers(
    package: GeoPackage,
    change: FrameChange,
    settings: FileSettings,
    work: Work,
) -> MovedFile:
    layers = package.layers()
    if not layers:
        raise InputError(
            "The GeoPackage has no vector layer. For rasters, use 'Transform a raster'."
        )
    if package.rasters():
        work.warn(
            f"These rasters stay in their old frame: {', '.join(package.rasters())}. "
            "Move them with 'Transform a raster'."
        )
    movers: dict[str, tuple[LayerMover, int]] = {}
    written = outside = 0
    area_change = 0.0
    for number, layer in enumerate(layers):
        if layer.crs not in movers:
            crs = change.source.geodesy.describe(layer.crs)
            passage = change.passage(layer.name, crs, settings.inverse, settings.outside, work)
            srs_id, end = _UNDEFINED_SRS_ID, passage.crs
            if end.is_known:
                wkt = change.source.geodesy.old_wkt(end)
                srs_id = package.register_crs(end.name, code_of(end.wkt), wkt)
            movers[layer.crs] = LayerMover(passage, settings.join_neighbours), srs_id
        mover, srs_id = movers[layer.crs]
        if layer.view:
            package.describe(layer, srs_id, np.zeros((0, 4)))
            continue
        part = work.part(number / len(layers), (number + 1) / len(layers))
        ids, blobs = package.read(layer)
        moved = mover.move(layer.name, ids, blobs, part.part(0, 0.7))
        package.write(layer, ids, moved.blobs, moved.bounds, moved.kept, srs_id, part.part(0.7, 1))
        written, outside = written + int(moved.kept.sum()), outside + int(moved.outside.sum())
        area_change = max(area_change, moved.area_change)
    _refuse_nothing(written, outside, "the GeoPackage")
    return MovedFile(written, outside, area_change)


def _refuse_nothing(written: int, outside: int, name: str) -> None:
    if outside and not written:
        raise InputError(
            f"All of {name} lies outside the area where the transformation is valid. Check "
            "INVERSE, the data's CRS, and that east comes before north."
        )


@dataclass
class _Counter:
    """Moves the chunks of a point file, and keeps the tally."""

    passage: Passage
    name: str
    work: Work
    written: int = 0
    outside: int = 0

    def move(self, coordinates: Floats) -> Floats:
        moved = self.passage.mover.move(coordinates, self.work)
        self.written += int(np.isfinite(moved.coordinates[:, 0]).sum())
        self.outside += int(moved.outside.sum())
        return moved.coordinates

    def finish(self, work: Work) -> MovedFile:
        _refuse_nothing(self.written, self.outside, self.name)
        work.info(f"{self.name}: transformed {self.written:,} points.")
        warn_of_outside(self.name, self.outside, "point", self.passage.mover, work)
        return MovedFile(self.written, self.outside)
