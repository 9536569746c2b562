"""Coordinate reference systems through QGIS's own PROJ."""

from __future__ import annotations

import struct
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from osgeo import osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsGeometry,
)

from ..core.arrays import Floats
from ..core.errors import InputError
from ..jobs.crs import SHORT_UNITS, Crs
from .gdal_errors import gdal_errors

_WKT2 = ["FORMAT=WKT2_2018"]
_PREFERRED = QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED

# When the thread that made a QgsCoordinateReferenceSystem ends, it and its copies in layers and in
# QGIS's cache stay "valid" but lose their definition. So ours are made on a thread that lasts.
_LASTING = ThreadPoolExecutor(1, "terrafit-crs")


class QgisGeodesy:
    """Uses the datum transformations that the project has chosen."""

    def __init__(self, context: QgsCoordinateTransformContext) -> None:
        self._context = context
        self._transforms: dict[tuple[str, str], QgsCoordinateTransform] = {}

    def of(self, crs: QgsCoordinateReferenceSystem) -> Crs:
        if not crs.isValid():
            return Crs()
        definition = crs.toWkt(_PREFERRED) or crs.authid() or crs.toProj()
        if not definition:
            raise InputError("QGIS has lost the definition of a layer's CRS. Set that CRS again.")
        return self.describe(definition)

    def describe(self, definition: str) -> Crs:
        try:
            with gdal_errors("", ""):
                system = _parsed(definition)
                return Crs() if system is None else _described(system)
        except InputError:
            return Crs()

    def local_projection(self, crs: Crs, longitude: float, latitude: float) -> Crs:
        system = osr.SpatialReference()
        system.SetProjCS(f"stereographic about longitude {longitude:g}, latitude {latitude:g}")
        system.CopyGeogCSFrom(_parsed(crs.horizontal_wkt))
        system.SetStereographic(latitude, longitude, 1.0, 0.0, 0.0)
        return _described(system)

    def in_unit(self, crs: Crs, name: str, size: float) -> Crs:
        system = osr.SpatialReference(crs.horizontal_wkt)
        system.SetLinearUnitsAndUpdateParameters(name, size)
        system.SetProjCS(f"{system.GetName()}, in {name}")
        return _described(system)

    def transform(self, xy: Floats, source: Crs, target: Crs) -> Floats:
        key = source.horizontal_wkt, target.horizontal_wkt
        if key not in self._transforms:
            systems = map(_from_wkt, key)
            self._transforms[key] = QgsCoordinateTransform(*systems, self._context)
        # One line through all the places crosses into C++ once.
        line = QgsGeometry()
        line.fromWkb(struct.pack("<BII", 1, 2, len(xy)) + np.asarray(xy, "<f8").tobytes())
        try:
            line.transform(QgsCoordinateTransform(self._transforms[key]))
        except QgsCsException:
            return np.full((len(xy), 2), np.nan)
        return np.frombuffer(bytes(line.asWkb()), "<f8", offset=9).reshape(-1, 2).copy()

    def old_wkt(self, crs: Crs) -> str:
        try:
            with gdal_errors("", ""):
                system = _parsed(crs.wkt)
                return "" if system is None else str(system.ExportToWkt(["FORMAT=WKT1"]))
        except InputError:  # some CRSs have no such form
            return crs.wkt


def qgis_crs(crs: Crs) -> QgsCoordinateReferenceSystem:
    if not crs.is_known:
        return QgsCoordinateReferenceSystem()
    whole = _from_wkt(crs.wkt)
    return whole if whole.isValid() else _from_wkt(crs.horizontal_wkt)


def _from_wkt(wkt: str) -> QgsCoordinateReferenceSystem:
    def make() -> QgsCoordinateReferenceSystem:
        # What QGIS has cached may be the run's own, or that of a thread that has ended.
        QgsCoordinateReferenceSystem.invalidateCache()
        crs = QgsCoordinateReferenceSystem.fromWkt(wkt)
        QgsCoordinateReferenceSystem(crs.authid())  # cached now, or a memory layer would do it
        return crs

    return _LASTING.submit(make).result()


def _parsed(definition: str) -> osr.SpatialReference | None:
    # Not SetFromUserInput on any text: it would open a path or URL that a stranger's file names.
    text, system = definition.strip(), osr.SpatialReference()
    authority, _, code = text.partition(":")
    if authority.isalnum() and code.replace("+", "").isalnum():
        failed = system.SetFromUserInput(text)
    elif text.startswith("+"):
        failed = system.ImportFromProj4(text)
    else:
        failed = not text or system.ImportFromWkt(text)
    return None if failed else system


def _described(system: osr.SpatialReference) -> Crs:
    horizontal = system.Clone()
    heights, height_unit_size = "", None
    if system.IsCompound():
        heights = system.GetAttrValue("VERT_CS") or ""
        height_unit_size = system.GetTargetLinearUnits("VERT_CS")
        horizontal.StripVertical()
    elif system.GetAxesCount() == 3 and not system.IsGeocentric():
        heights, height_unit_size = "ellipsoidal heights", 1.0
        horizontal.DemoteTo2D()
    if heights.lower() in ("unknown", "unnamed"):
        heights = ""
    if horizontal.IsGeographic():
        unit_size = round(float(np.degrees(horizontal.GetAngularUnits())), 12)
        unit = "degrees" if unit_size == 1 else horizontal.GetAngularUnitsName()
    else:
        unit_size, unit = horizontal.GetLinearUnits(), horizontal.GetLinearUnitsName()
    authority, code = system.GetAuthorityName(None), system.GetAuthorityCode(None)
    name = system.GetName() or "an unnamed CRS"
    return Crs(
        wkt=system.ExportToWkt(_WKT2),
        name=f"{name} ({authority}:{code})" if code else name,
        horizontal_wkt=horizontal.ExportToWkt(_WKT2),
        is_geographic=bool(horizontal.IsGeographic()),
        unit=SHORT_UNITS.get(unit.lower(), unit),
        unit_size=unit_size,
        heights=heights,
        height_unit_size=height_unit_size,
    )
