"""Arrays as vector features."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr
from qgis.core import Qgis, QgsFeature, QgsFeatureSink, QgsField, QgsFields, QgsGeometry
from qgis.PyQt.QtCore import QMetaType, QVariant

from ..core.errors import InputError
from ..core.work import Work
from ..jobs.shapes import Shapes
from ..jobs.table import kept_names
from .gdal_errors import gdal_errors
from .table import BATCH, QgisTable

# Formats whose own count of features can be trusted, and those that must be read to the end.
_COUNTED = (".gpkg", ".sqlite")
_READ_BACK = (".shp", ".csv", ".geojson", ".json", ".fgb", ".gml", ".kml", ".tab", ".xlsx", ".ods")
_MEND = "Check that the disk has room, or choose a GeoPackage (.gpkg), which holds any result."


class Sink:
    """Takes the features of one output, and fails aloud where QGIS would drop one.

    With a `path` they go to that file at once. Without, they wait for `close`, because a table in
    a database cannot be written aside.
    """

    def __init__(
        self, label: str, create: Callable[[], QgsFeatureSink], path: Path | None, work: Work
    ) -> None:
        self._label, self._create, self._path, self._work = label, create, path, work
        self._waiting: list[QgsFeature] = []
        self._sink = create() if path else None
        self._count = 0

    def add(self, features: Iterable[QgsFeature]) -> None:
        remaining = iter(features)
        while batch := list(islice(remaining, BATCH)):
            self._work.advance(0)
            self._count += len(batch)
            if self._path:
                self._store(batch)
            else:
                self._waiting += batch

    @property
    def is_file(self) -> bool:
        return self._path is not None

    def close(self) -> None:
        if self._path is None:
            self._sink = self._create()
            self._store(self._waiting)
        self.abandon()
        if self._path and self._count and self._path.suffix.lower() in _COUNTED + _READ_BACK:
            # QGIS does not report a failure of the last write, on closing.
            with gdal_errors(f"Cannot write {self._label}", _MEND):
                found = _features_in(self._path)
            if found != self._count:
                raise InputError(f"Only a part of {self._label} could be written. {_MEND}")

    def abandon(self) -> None:
        self._sink = None  # which closes the file

    def _store(self, features: list[QgsFeature]) -> None:
        sink: Any = self._sink
        stored = not features or sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert)
        reason = sink.lastError()
        del sink  # or the exception would keep the file open
        if not stored:
            raise InputError(f"Cannot write {self._label} ({reason}). {_MEND}")


def _features_in(path: Path) -> int:
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayer(0) if dataset else None
    if layer is None:
        return 0
    return layer.GetFeatureCount() if path.suffix.lower() in _COUNTED else sum(1 for _ in layer)


def new_field(name: str, kind: str) -> QgsField:
    """A field for NumPy's kind of data: b, i, u, f, or else text."""
    if Qgis.QGIS_VERSION_INT >= 33800:
        types, text = QMetaType.Type, QMetaType.Type.QString
    else:
        types, text = QVariant, QVariant.String
    by_kind = {"b": types.Bool, "i": types.LongLong, "u": types.LongLong, "f": types.Double}
    return QgsField(name, by_kind.get(kind, text))


def with_fields(kept: QgsFields, added: Sequence[QgsField], work: Work) -> QgsFields:
    fields = QgsFields()
    names = kept_names(kept.names(), [field.name() for field in added], work)
    for field, name in zip(map(QgsField, kept), names):
        field.setName(name)
        fields.append(field)
    for field in added:
        fields.append(field)
    return fields


def column(name: str, values: Any) -> tuple[QgsField, list[Any]]:
    """A field, and its values as Python's own types, since QGIS rejects NumPy's."""
    array = np.asarray(values)
    missing = np.zeros(len(array), dtype=bool)
    if array.dtype.kind == "O":
        missing = np.array([value is None for value in array], dtype=bool)
        present = np.asarray(array[~missing].tolist())
        array = np.zeros(len(array), present.dtype)
        array[~missing] = present
    if array.dtype.kind == "f":
        missing |= ~np.isfinite(array)
    plain = array.tolist() if array.dtype.kind in "biuf" else [str(value) for value in array]
    for row in np.flatnonzero(missing):
        plain[row] = None
    return new_field(name, array.dtype.kind), plain


def features_of(
    geometry: Shapes | None,
    columns: Mapping[str, list[Any]],
    source: QgisTable | None,
    rows: Sequence[int],
) -> Iterator[QgsFeature]:
    """A feature for each of `rows`, which index `source` if there is one."""
    lengths = {len(rows), *map(len, columns.values())}
    if len(lengths | ({len(geometry.wkb)} if geometry else lengths)) > 1:
        raise ValueError("An output's geometries and columns differ in length.")
    for index, (row, *added) in enumerate(zip(rows, *columns.values())):
        feature = QgsFeature() if source is None else QgsFeature(source.features[row])
        feature.setAttributes(added if source is None else feature.attributes() + added)
        if geometry is not None:
            shape = QgsGeometry()
            if geometry.wkb[index]:
                shape.fromWkb(geometry.wkb[index])
            feature.setGeometry(shape)
        yield feature
