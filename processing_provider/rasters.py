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
from ..formats.point_files import PointFile
from ..jobs.crs import Crs
from ..jobs.gridding import BLOCK_SIZE
from ..jobs.raster_points import RasterBand, raster_points
from .gdal_errors import gdal_errors

# GDAL's type and the nodata value. No height, variance or difference in any unit reaches -3.4e38.
_TYPES = {
    "float32": (gdal.GDT_Float32, float(np.finfo(np.float32).min)),
    "float64": (gdal.GDT_Float64, float(np.finfo(np.float32).min)),
    "int16": (gdal.GDT_Int16, -32768),
    "int32": (gdal.GDT_Int32, -2147483648),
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


def _tile_side(cells: int) -> int:
    """Small maps in thousands of bands would be mostly padding. TIFF wants multiples of 16."""
    return min(BLOCK_SIZE, -(-cells // 16) * 16)


class _Statistics:
    """Kept in the file, since the sample that a GIS takes can miss a corridor or an island."""

    def __init__(self) -> None:
        self._parts: list[tuple[float, ...]] = []

    def add(self, values: Floats) -> None:
        if values.size:
            moments = values.mean(dtype=np.float64), values.var(dtype=np.float64)
            self._parts.append((values.size, values.min(), values.max(), *moments))

    def store(self, band: gdal.Band, grid: Grid) -> None:
        if self._parts:
            count, low, high, means, variances = np.array(self._parts, dtype=np.float64).T
            mean = np.average(means, weights=count)
            variance = np.average(variances + (means - mean) ** 2, weights=count)
            band.SetStatistics(low.min(), high.max(), mean, np.sqrt(variance))
            percent = 100 * count.sum() / (grid.rows * grid.columns)
            band.SetMetadataItem("STATISTICS_VALID_PERCENT", f"{percent:.4g}")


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
        gdal_type, self._nodata = _TYPES[self._dtype.name]
        options = [
            "TILED=YES",
            f"BLOCKXSIZE={_tile_side(grid.columns)}",
            f"BLOCKYSIZE={_tile_side(grid.rows)}",
            "INTERLEAVE=BAND",
            "SPARSE_OK=TRUE",
            "BIGTIFF=IF_SAFER",
            # Twice as fast as the default level, 4 % larger, and every GIS reads it.
            "COMPRESS=DEFLATE",
            "ZLEVEL=1",
            f"PREDICTOR={3 if self._dtype.kind == 'f' else 2}",
        ]
        self._statistics = [_Statistics() for _ in bands]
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
                statistics.store(self._dataset.GetRasterBand(number), self._grid)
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
