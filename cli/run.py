"""A run from the command line: the options' values, and the files that they name."""

from __future__ import annotations

import glob
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Integers
from ..core.errors import InputError
from ..core.wording import quoted
from ..core.work import Work
from ..formats.opening import open_input
from ..formats.points.chunks import Chunk
from ..formats.text.columns import parse_columns
from ..jobs import shapes
from ..jobs.crs import Crs, Frame
from ..jobs.grid_planning import bounds_of, outline
from ..jobs.gridding import Bounds
from ..jobs.run import Run
from ..jobs.shapes import Shapes
from ..jobs.table import kept_names
from . import layers
from .geodesy import PyprojGeodesy
from .layers import FileTable
from .options import Kind, Option
from .outputs import CommandOutputs
from .rasters import check_raster_name, read_raster_points
from .text_layers import read_text_layer

_TARGET_FIELDS = ("TARGET_X", "TARGET_Y", "CHECK_TARGET_X", "CHECK_TARGET_Y")


class CommandRun(Run[FileTable]):
    """Refuses at once what would fail or do harm later."""

    outputs: CommandOutputs

    def __init__(
        self, options: Sequence[Option], values: Mapping[str, Any], work: Work, cleanup: ExitStack
    ) -> None:
        super().__init__(work, PyprojGeodesy(), CommandOutputs(work, cleanup), read_raster_points)
        self._options = {option.name: option for option in options}
        self._values: dict[str, Any] = {}
        for option in options:
            if (value := values[option.name]) is not None:
                self._values.update(self._checked(option, value))
        inputs = list(self._input_files())
        for path in inputs:
            with open_input(path):
                pass
        named = (option.name for option in options if option.is_output and self.given(option.name))
        self.outputs.check({name: Path(self.text(name)) for name in named}, inputs)

    def given(self, name: str) -> bool:
        return name in self._values

    def label(self, name: str) -> str:
        return self._options[name].flag

    def number(self, name: str) -> float | None:
        value = self._value(name)
        return None if value is None else float(value)

    def integer(self, name: str) -> int | None:
        value = self._value(name)
        return None if value is None else int(value)

    def flag(self, name: str) -> bool:
        return bool(self._value(name))

    def choice(self, name: str) -> int:
        return int(self._value(name))

    def text(self, name: str) -> str:
        return str(self._value(name) or "")

    def file(self, name: str) -> Path | None:
        return Path(self.text(name)) if self.given(name) else None

    def crs(self, name: str) -> Crs:
        return self._crs(self.text(name))

    def arguments(self) -> dict[str, Any]:
        names = (
            name
            for option in self._options.values()
            if option.shared and not option.is_output
            for name in (option.name, f"{option.name}_FILES")
        )
        return {name: self._value(name) for name in names if self._value(name) is not None}

    def point_files(self, name: str = "INPUT") -> list[Path]:
        return list(map(Path, self._values.get(f"{name}_FILES", ())))

    def table(self, name: str) -> FileTable | None:
        if not self.given(name):
            return None
        path, layer = layers.split_layer(self.text(name))
        if path.suffix.lower() in layers.LAYER_SUFFIXES:
            return layers.read_layer(path, layer, self.crs("CRS"), self.geodesy, self._reading)
        # The new frame's points are laid out in their own way, and are not in the old frame's CRS.
        is_new = name == "TARGET"
        columns = None if is_new else parse_columns(self.text("COLUMNS"))
        crs = self.crs("TARGET_CRS" if is_new else "CRS")
        targets = [self.text(field) for field in _TARGET_FIELDS]
        return read_text_layer(path, columns, targets, crs, self.geodesy, self._reading)

    def write_features(
        self,
        name: str,
        geometry: Shapes | None,
        columns: Mapping[str, Any],
        crs: Crs,
        *,
        source: FileTable | None = None,
        rows: Integers | Sequence[int] | None = None,
    ) -> None:
        path = self.output_path(name)
        if path is None:
            return
        fields, kind = {field: layers.masked(values) for field, values in columns.items()}, ""
        wkb: Sequence[bytes] = []
        if source is not None:
            taken = np.arange(len(source)) if rows is None else np.asarray(rows, dtype=np.intp)
            names = kept_names(source.field_names, list(fields), self.work)
            fields = {**dict(zip(names, (own[taken] for own in source.columns.values()))), **fields}
            wkb, kind = [source.geometries()[row] for row in taken], source.geometry_type
        if geometry is not None:
            wkb = geometry.wkb
            kind = layers.geometry_type_of(geometry.wkb_type) if geometry.wkb_type else kind
        layers.write_layer(path, wkb, kind, fields, crs, self.work)

    def write_cloud(
        self, name: str, kinds: Mapping[str, str], chunks: Iterable[Chunk], crs: Crs
    ) -> None:
        parts = list(chunks)
        columns = {
            name: np.concatenate([p.attributes.get(name, np.full(len(p.xyz), None)) for p in parts])
            for name in kinds
        }
        geometry = shapes.points(np.concatenate([part.xyz for part in parts]))
        self.write_features(name, geometry, columns, crs)

    def _extent(self, frame: Frame) -> Bounds | None:
        if not self.given("EXTENT"):
            return None
        bounds, crs = self._parsed_extent(self.text("EXTENT"))
        return bounds_of(frame.convert(outline(bounds), crs, frame.crs)) if crs.is_known else bounds

    def _parsed_extent(self, text: str) -> tuple[Bounds, Crs]:
        """As QGIS writes it, with a CRS in brackets if that is not the data's."""
        edges, _, crs = text.partition("[")
        try:
            west, east, south, north = map(float, edges.split(","))
        except ValueError:
            west = east = south = north = math.nan
        if not (0 < east - west < math.inf and 0 < north - south < math.inf):
            raise InputError(
                f"The extent {quoted(text)} has no area. Give it as west,east,south,north."
            )
        return (west, south, east, north), self._crs(crs.strip().removesuffix("]"))

    def _value(self, name: str) -> Any:
        option = self._options.get(name)
        return self._values.get(name, option and option.default)

    def _crs(self, text: str) -> Crs:
        crs = self.geodesy.describe(f"EPSG:{text}" if text.isdigit() else text)
        if text and not crs.is_known:
            raise InputError(
                f"The CRS {quoted(text)} is not known. Give a code such as EPSG:2056, WKT or a "
                "PROJ string."
            )
        return crs

    def _checked(self, option: Option, value: Any) -> dict[str, Any]:
        """The value under the name that it has in QGIS."""
        if option.kind is Kind.POINTS:
            return _layer_or_files(option, value)
        if option.kind is Kind.CRS:
            self._crs(value)
        elif option.kind is Kind.EXTENT:
            self._parsed_extent(value)
        elif option.kind is Kind.RASTER_OUTPUT:
            check_raster_name(Path(value))
        elif option.kind is Kind.VECTOR_OUTPUT:
            layers.check_layer_name(Path(value))
        return {option.name: value}

    def _input_files(self) -> Iterator[Path]:
        for name, option in self._options.items():
            yield from self.point_files(name)
            if option.kind in (Kind.POINTS, Kind.LAYER, Kind.FILE) and self.given(name):
                yield layers.split_layer(self.text(name))[0]


def _layer_or_files(option: Option, words: Sequence[str]) -> dict[str, Any]:
    """Patterns are expanded here too, for shells that do not and for very many files."""
    names: list[str] = []
    for word in words:
        is_pattern = re.search(r"[*?[]", word) and not layers.split_layer(word)[0].exists()
        names += (sorted(glob.glob(word, recursive=True)) if is_pattern else []) or [word]
    if any(layers.split_layer(name)[0].suffix.lower() in layers.LAYER_SUFFIXES for name in names):
        if len(names) > 1:
            raise InputError(f"{option.flag} takes files of points, or one layer alone.")
        return {option.name: names[0]}
    return {f"{option.name}_FILES": names}
