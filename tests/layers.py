"""Layers from arrays and arrays from layers, by other means than the plugin's own."""

from dataclasses import dataclass

import numpy as np
from osgeo import gdal, osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant

from terrafit.processing_provider.sinks import new_field


def wkt_layer(kind, geometries, crs="EPSG:2056", name="layer", **fields):
    """A memory layer of a kind such as "PolygonZ". None is no geometry, or a NULL value."""
    layer = QgsVectorLayer(kind, name, "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs or ""))
    columns = [[getattr(v, "item", lambda v=v: v)() for v in values] for values in fields.values()]
    kinds = [np.asarray([v for v in values if v is not None]).dtype.kind for values in columns]
    layer.dataProvider().addAttributes(list(map(new_field, fields, kinds)))
    layer.updateFields()
    features = []
    for wkt, *attributes in zip(geometries, *columns):
        features.append(QgsFeature(layer.fields()))
        features[-1].setAttributes(attributes)
        if wkt:
            features[-1].setGeometry(QgsGeometry.fromWkt(wkt))
    assert not features or layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def point_layer(coordinates, crs="EPSG:2056", name="points", **fields):
    """From (n, 2) or (n, 3), with a field for each keyword."""
    coordinates = np.asarray(coordinates, dtype=float)
    kind = "PointZ" if coordinates.shape[-1] == 3 else "Point"
    geometries = [f"{kind}({' '.join(map(repr, row))})" for row in coordinates.tolist()]
    return wkt_layer(kind, geometries, crs, name, **fields)


def polygon_layer(rings, crs="EPSG:2056", name="polygons", **fields):
    """From a (k, 2) ring a polygon."""
    closed = [np.vstack([ring, ring[:1]]).tolist() for ring in map(np.asarray, rings)]
    geometries = [f"Polygon(({', '.join(f'{x!r} {y!r}' for x, y in ring)}))" for ring in closed]
    return wkt_layer("Polygon", geometries, crs, name, **fields)


def saved(layer, path):
    """Write a layer in the format of the path's extension, and return the path."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = QgsVectorFileWriter.driverForExtension(path.suffix)
    context = QgsCoordinateTransformContext()
    error, message, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(path), context, options
    )
    assert error == QgsVectorFileWriter.WriterError.NoError, message
    return path


def read_features(layer):
    """A column a field, with NULL as NaN or None; also "geometry" and its first vertex, "xyz"."""
    if not isinstance(layer, QgsVectorLayer):
        layer = QgsVectorLayer(str(layer))
    assert layer.isValid()
    features = list(layer.getFeatures())
    columns = {}
    for field in layer.fields():
        values = [feature[field.name()] for feature in features]
        values = [None if isinstance(value, QVariant) else value for value in values]
        columns[field.name()] = np.array(values, dtype=float if field.isNumeric() else object)
    columns["geometry"] = [feature.geometry() for feature in features]
    columns["xyz"] = np.full((len(features), 3), np.nan)
    for row, geometry in enumerate(columns["geometry"]):
        if not geometry.isEmpty():
            first = geometry.vertexAt(0)
            columns["xyz"][row] = first.x(), first.y(), first.z()
    return columns


@dataclass(frozen=True)
class Raster:
    """`bands` is (bands, rows, columns) with NaN for nodata; `x` and `y` are cell centres."""

    bands: np.ndarray
    x: np.ndarray
    y: np.ndarray
    cell_size: float
    crs: QgsCoordinateReferenceSystem
    names: list

    @property
    def values(self):
        return self.bands[0]

    def at(self, xy, band=0):
        """The values of the cells that hold these places."""
        x, y = np.asarray(xy, dtype=float).reshape(-1, 2).T
        row, column = np.rint([self.y[0] - y, x - self.x[0]] / np.float64(self.cell_size))
        assert min(row.min(), column.min()) >= 0, "outside the raster"
        return self.bands[band, row.astype(int), column.astype(int)]


def read_raster(path):
    dataset = gdal.Open(str(path))
    bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
    shape = dataset.RasterYSize, dataset.RasterXSize
    values = [
        np.where(
            np.frombuffer(band.GetMaskBand().ReadRaster(), np.uint8),
            np.frombuffer(band.ReadRaster(buf_type=gdal.GDT_Float64)),
            np.nan,
        ).reshape(shape)
        for band in bands
    ]
    west, size, _, north, _, _ = dataset.GetGeoTransform()
    return Raster(
        np.array(values),
        west + (np.arange(shape[1]) + 0.5) * size,
        north - (np.arange(shape[0]) + 0.5) * size,
        size,
        QgsCoordinateReferenceSystem.fromWkt(dataset.GetProjection()),
        [band.GetDescription() for band in bands],
    )


def write_raster(path, values, west, north, cell_size, crs="EPSG:2056", nodata=None):
    rows, columns = values.shape
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float32)
    dataset.SetGeoTransform((west, cell_size, 0, north, 0, -cell_size))
    if crs:
        system = osr.SpatialReference()
        system.SetFromUserInput(crs)
        dataset.SetSpatialRef(system)
    if nodata is not None:
        dataset.GetRasterBand(1).SetNoDataValue(nodata)
    dataset.WriteRaster(0, 0, columns, rows, values.astype(np.float32).tobytes())
    dataset.FlushCache()
    return path
