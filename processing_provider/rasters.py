"""Rasters in and out, through QGIS's own GDAL."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterFileWriter

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.grid import Grid
from ..core.work import Work
from ..formats.points.reading import PointFile
from ..jobs.crs import Crs
from ..jobs.geotiff import Statistics, creation_options, nodata_of
from ..jobs.raster_points import RasterBand, raster_points
from .gdal_errors import gdal_errors

_TYPES = {
    "float32": gdal.GDT_Float32,
    "float64": gdal.GDT_Float64,
    "int16": gdal.GDT_Int16,
    "int32": gdal.GDT_Int32,
}


def raster_driver(path: Path) -> str:
    """The GDAL driver that a file's extension asks for."""
    if path.suffix.lower() in ("", ".tif", ".tiff"):
        return "GTiff"
    name = QgsRasterFileWriter.driverForExtension(path.suffix)
    abilities = gdal.GetDriverByName(name).GetMetadata() if name else {}
    writes = "DCAP_CREATE" in abilities or "DCAP_CREATECOPY" in abilities
    if not writes or "Float32" not in abilities.get("DMD_CREATIONDATATYPES", "") or name == "VRT":
        raise InputError(
            f"Cannot write {path.name}: a {path.suffix} file cannot hold these values. "
            "End the name with .tif."
        )
    return name


class GdalRasterWriter:
    """A tiled, compressed GeoTIFF, converted on closing if the extension asks for another format.

    Tiles that are never written take no time and no space.
    """

    def __init__(
        self, path: Path, grid: Grid, crs: Crs, bands: Sequence[str], dtype: str = "float32"
    ) -> None:
        self._path, self._grid, self._dtype = path, grid, np.dtype(dtype)
        self._driver = raster_driver(path)
        self._tiff = path if self._driver == "GTiff" else path.with_name(f"{path.name}.part.tif")
        gdal_type, self._nodata = _TYPES[self._dtype.name], nodata_of(self._dtype)
        options = [f"{name}={value}" for name, value in creation_options(grid, self._dtype).items()]
        self._statistics = [Statistics() for _ in bands]
        west, _, _, north = grid.bounds
        with self._errors():
            self._dataset = gdal.GetDriverByName("GTiff").Create(
                str(self._tiff), grid.columns, grid.rows, len(bands), gdal_type, options
            )
            self._dataset.SetGeoTransform((west, grid.cell_size, 0, north, 0, -grid.cell_size))
            if crs.is_known:
                self._dataset.SetProjection(crs.wkt)
            for number, name in enumerate(bands, start=1):
                self._dataset.GetRasterBand(number).SetNoDataValue(self._nodata)
                self._dataset.GetRasterBand(number).SetDescription(name)

    def write(self, block: Grid, values: Floats, first_band: int = 0) -> None:
        rows, columns = self._grid.window(block)
        with self._errors():
            for index, layer in enumerate(values.reshape(-1, *block.shape), start=first_band):
                filled = np.isfinite(layer)
                layer = np.where(filled, layer, self._nodata).astype(self._dtype)
                self._statistics[index].add(layer[filled])
                band = self._dataset.GetRasterBand(index + 1)
                band.WriteRaster(
                    columns.start, rows.start, block.columns, block.rows, layer.tobytes()
                )
                band.FlushCache()  # compress now, while the other threads compute

    def close(self) -> None:
        with self._errors():
            for number, statistics in enumerate(self._statistics, start=1):
                for item in statistics.metadata(self._grid).items():
                    self._dataset.GetRasterBand(number).SetMetadataItem(*item)
            self._dataset.FlushCache()
            if self._tiff != self._path:
                gdal.Translate(str(self._path), self._dataset, format=self._driver).FlushCache()
            self._dataset = None
            if self._tiff != self._path:
                gdal.GetDriverByName("GTiff").Delete(str(self._tiff))

    def abandon(self) -> None:
        with suppress(InputError), self._errors():
            self._dataset = None

    def _errors(self) -> AbstractContextManager[None]:
        return gdal_errors(
            f"Cannot write {self._path.name}",
            "Check that the disk has room, and that the format can hold the result, as .tif can.",
        )


def read_raster_points(path: Path, work: Work) -> PointFile:
    """The centres of the first band's cells that have a value."""

    def errors() -> AbstractContextManager[None]:
        return gdal_errors(f"Cannot read {path} as a raster", "Choose a whole GeoTIFF of heights.")

    with errors():
        dataset = gdal.Open(str(path))
        band = dataset.GetRasterBand(1)
        geotransform = dataset.GetGeoTransform(can_return_null=True)

    def read(first_row: int, rows: int) -> Floats:
        window = 0, first_row, dataset.RasterXSize, rows
        with errors():
            values = np.frombuffer(band.ReadRaster(*window, buf_type=gdal.GDT_Float64))
            valid = np.frombuffer(band.GetMaskBand().ReadRaster(*window), np.uint8)
        return np.where(valid, values, np.nan).reshape(rows, -1)

    return raster_points(
        RasterBand(
            path=path,
            shape=(dataset.RasterYSize, dataset.RasterXSize),
            band_count=dataset.RasterCount,
            geotransform=geotransform,
            crs=dataset.GetProjection(),
            scale=band.GetScale() or 1.0,
            offset=band.GetOffset() or 0.0,
            read=read,
        ),
        work,
    )
