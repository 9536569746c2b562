"""A vector layer of QGIS as a table."""

from __future__ import annotations

import datetime
from itertools import islice
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsProcessingFeatureSource, QgsWkbTypes
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from ..core.work import Work
from ..jobs.crs import Crs
from ..jobs.table import Table

BATCH = 20_000  # features between two chances to cancel


class QgisTable(Table):
    FILTERS = "its filter and 'Selected features only'"

    def __init__(self, source: QgsProcessingFeatureSource, crs: Crs, work: Work) -> None:
        super().__init__(source.sourceName() or "The layer", crs, source.featureCount(), work)
        self.fields = source.fields()
        self.wkb_type = source.wkbType()
        unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
        remaining = source.getFeatures(QgsFeatureRequest(), unchecked)
        self.features: list[QgsFeature] = []
        while batch := list(islice(remaining, BATCH)):
            work.advance(0)
            self.features += batch

    def __len__(self) -> int:
        return len(self.features)

    @property
    def field_names(self) -> list[str]:
        return list(self.fields.names())

    @property
    def ids(self) -> list[int]:
        return [feature.id() for feature in self.features]

    @property
    def has_geometry(self) -> bool:
        return bool(self.wkb_type != QgsWkbTypes.Type.NoGeometry)

    @property
    def holds_points(self) -> bool:
        kind = QgsWkbTypes.geometryType(self.wkb_type)
        return bool(kind == QgsWkbTypes.GeometryType.PointGeometry)

    def is_numeric(self, field: str) -> bool:
        return bool(self.fields.field(field).isNumeric())

    def geometries(self) -> list[bytes]:
        return self._each(lambda feature: feature.geometry().asWkb().data())

    def _field_index(self, field: str) -> int:
        return int(self.fields.lookupField(field))

    def _column(self, index: int) -> list[Any]:
        values = self._each(lambda feature: feature.attribute(index))
        return [value if type(value) in (float, int, str) else _plain(value) for value in values]

    def _straight_polygons(self) -> list[bytes] | None:
        def straight(feature: QgsFeature) -> bytes:
            geometry = feature.geometry()
            geometry.convertToStraightSegment()
            return bytes(geometry.asWkb())

        kind = QgsWkbTypes.geometryType(self.wkb_type)
        return self._each(straight) if kind == QgsWkbTypes.GeometryType.PolygonGeometry else None

    def _has_z(self) -> bool:
        return bool(QgsWkbTypes.hasZ(self.wkb_type))

    def _each(self, read: Any) -> list[Any]:
        results: list[Any] = []
        for start in range(0, len(self), BATCH):
            self._work.advance(0)
            results += map(read, self.features[start : start + BATCH])
        return results


def _plain(value: Any) -> Any:
    if isinstance(value, QVariant):
        return None if value.isNull() else value.value()
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    return value.isoformat() if isinstance(value, (datetime.date, datetime.time)) else value
