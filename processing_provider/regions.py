"""Polygons from a grid of labels."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsGeometry, QgsWkbTypes

from ..core.arrays import Floats, Integers
from ..core.grid import Grid
from ..jobs import shapes
from .gdal_errors import gdal_errors

_SMOOTHING_PASSES = 4


def region_polygons(grid: Grid, labels: Integers, outline: Floats) -> dict[int, list[list[Floats]]]:
    """The rings of each label above 0, cut to an outline. Neighbours share their border exactly."""
    padded = np.pad(labels, 1)
    west, _, _, north = grid.bounds
    pieces: dict[int, list[list[Floats]]] = {}
    for label, rings in _traced(labels):
        smoothed = (_without_steps(ring, padded) * (1, -1) for ring in rings)
        pieces.setdefault(label, []).append([grid.cell_size * r + (west, north) for r in smoothed])
    knife = _geometry(shapes.polygons([outline]).wkb[0])
    result = {}
    for label, polygons in sorted(pieces.items()):
        cut = _geometry(shapes.multipolygons([polygons]).wkb[0]).makeValid().intersection(knife)
        if cut.type() != QgsWkbTypes.GeometryType.PolygonGeometry:
            cut.convertGeometryCollectionToSubclass(QgsWkbTypes.GeometryType.PolygonGeometry)
        if cut.area() > 0:
            result[label] = [[r[:, :2] for r in part] for part in shapes.parts(bytes(cut.asWkb()))]
    return result


def _geometry(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


def _traced(labels: Integers) -> list[tuple[int, list[Floats]]]:
    """Each patch's label and rings, with a vertex at every cell corner, as columns and rows."""
    rows, columns = labels.shape
    with gdal_errors("The regions cannot be traced", "Check the installation of GDAL."):
        raster = gdal.GetDriverByName("MEM").Create("", columns, rows, 1, gdal.GDT_Int32)
        raster.SetGeoTransform((0, 1, 0, 0, 0, 1))
        raster.WriteRaster(0, 0, columns, rows, labels.astype(np.int32).tobytes())
        source = (ogr.GetDriverByName("MEM") or ogr.GetDriverByName("Memory")).CreateDataSource("")
        layer, band = source.CreateLayer("regions"), raster.GetRasterBand(1)
        layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
        gdal.Polygonize(band, band, layer, 0)
        found = []
        for feature in layer:
            polygon = feature.GetGeometryRef()
            polygon.Segmentize(1.000001)
            rings = [np.round(ring.GetPoints())[:-1, :2] for ring in polygon]
            found.append((feature.GetField(0), rings))
    return found


def _without_steps(ring: Floats, padded: Integers) -> Floats:
    """Average along the borders between two regions; junctions and the outer edge stay put."""
    column, row = ring.astype(np.int64).T
    a, b, c, d = (padded[row + i, column + j] for i, j in ((0, 0), (0, 1), (1, 1), (1, 0)))
    borders = np.sum([a != b, b != c, c != d, d != a], axis=0)
    free = (borders == 2) & (np.min([a, b, c, d], axis=0) > 0)
    for _ in range(_SMOOTHING_PASSES):
        between = np.roll(ring, 1, axis=0) + np.roll(ring, -1, axis=0)
        ring = np.where(free[:, None], ring / 2 + between / 4, ring)
    return ring
