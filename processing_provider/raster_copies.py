"""A raster of any type and any number of bands, read in windows and written anew with GDAL."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import numpy as np
from osgeo import gdal

from ..core.arrays import Flags, Floats
from ..core.errors import InputError
from ..core.work import Work
from ..formats.nodata import untagged_nodata
from ..jobs.crs import Crs
from ..jobs.moving.rasters import BLOCK_SIZE, Block, Layout, Raster, Window
from .gdal_errors import gdal_errors
from .rasters import raster_driver
from .run import QgisRun

_SAMPLE = 1000
_FLOAT_NODATA = float(np.finfo(np.float32).min)


def raster_file(run: QgisRun, name: str) -> GdalRaster:
    layer = run.layer(name)
    if layer is None or layer.providerType() != "gdal":
        raise InputError("Choose a raster file. Export a web layer as GeoTIFF.")
    return GdalRaster(layer.source(), layer.name(), run.geodesy.of(layer.crs()))


class GdalRaster:
    """The dataset is held by the instance alone, so that letting go of it closes it."""

    def __init__(self, source: str, name: str, crs: Crs) -> None:
        self.name, self.crs = name, crs
        self._source, self._lock = source, threading.Lock()
        self._dataset: gdal.Dataset = None
        self._bands: list[gdal.Band] = []

    @contextmanager
    def opened(self, as_heights: bool, work: Work) -> Iterator[None]:
        """Closed afterwards even if an error's traceback lives on: QGIS would crash on leaving."""
        try:
            self._open(as_heights, work)
            yield
        finally:
            with self._lock:
                self._bands.clear()
                self._dataset = None

    def _open(self, as_heights: bool, work: Work) -> None:
        name = self.name
        with self._reading():
            self._dataset = gdal.Open(self._source)
            self._bands = [
                self._dataset.GetRasterBand(n + 1) for n in range(self._dataset.RasterCount)
            ]
            geotransform = self._dataset.GetGeoTransform(can_return_null=True)
        if (
            not self._bands
            or not geotransform
            or geotransform[1] * geotransform[5] == geotransform[2] * geotransform[4]
        ):
            raise InputError(f"{name} has no bands or no position. Georeference it first.")
        first = self._bands[0]
        self._scale, self._offset = first.GetScale() or 1.0, first.GetOffset() or 0.0
        self._type = first.DataType
        for band in self._bands:
            self._type = gdal.DataTypeUnion(self._type, band.DataType)
        if gdal.DataTypeIsComplex(self._type):
            raise InputError(f"{name} holds complex numbers. Split it into two real rasters.")
        self._dtype = np.dtype(gdal.GetDataTypeName(self._type).lower().replace("byte", "uint8"))
        single, whole = len(self._bands) == 1, self._dtype.kind != "f"
        self.holds_heights = bool(
            as_heights and single and self._dtype.itemsize > 1 and not first.GetColorTable()
        )
        self.holds_classes = single and whole and not self.holds_heights
        self._voids: tuple[float, ...] = ()

        west, across_x, down_x, north, across_y, down_y = geotransform
        steps = np.array([[across_x, across_y], [down_x, down_y]])
        layout = Layout(
            np.array([west, north]), steps, self._dataset.RasterXSize, self._dataset.RasterYSize
        )
        sample = self._sample(layout)
        if single and self._dtype.kind != "u":
            self._voids = untagged_nodata(sample)
            sample = sample[~np.isin(sample, self._voids)]
        if self._voids:
            listed = ", ".join(f"{value:g}" for value in self._voids)
            work.warn(f"{name}: {listed} is taken as nodata, though the file does not say so.")
        heights = self._in_units(sample if len(sample) else np.zeros(1))
        height_range = (float(heights.min()), float(heights.max())) if self.holds_heights else None
        self.raster = Raster(name, layout, self._read, height_range)

    def write_like(self, path: Path, layout: Layout, crs: Crs, blocks: Iterable[Block]) -> None:
        """With this raster's type, colours and metadata. Moved heights are never whole numbers."""
        kind, dtype = self._type, self._dtype
        if self.holds_heights and dtype.kind != "f":
            kind, dtype = gdal.GDT_Float32, np.dtype(np.float32)
        nodata = self._nodata(dtype)
        driver = raster_driver(path)
        tiff = path if driver == "GTiff" else path.with_name(f"{path.name}.part.tif")
        options = [
            "TILED=YES",
            "SPARSE_OK=TRUE",
            "BIGTIFF=IF_SAFER",
            "COMPRESS=DEFLATE",
            "ZLEVEL=1",
        ]
        options += [f"BLOCKXSIZE={BLOCK_SIZE}", f"BLOCKYSIZE={BLOCK_SIZE}"]
        output = None
        try:
            with gdal_errors(f"Cannot write {path.name}", "Check the disk's room, or choose .tif."):
                output = gdal.GetDriverByName("GTiff").Create(
                    str(tiff), layout.columns, layout.rows, len(self._bands), kind, options
                )
                masked = self._describe(output, layout, crs, nodata)
                for block in blocks:
                    output.WriteRaster(*block.window, _stored(block, dtype, nodata).tobytes())
                    if masked:
                        mask = block.valid.any(axis=0) * np.uint8(255)
                        output.GetRasterBand(1).GetMaskBand().WriteRaster(
                            *block.window, mask.tobytes()
                        )
                    output.FlushCache()
                if tiff != path:
                    gdal.Translate(str(path), output, format=driver).FlushCache()
                output = None
                if tiff != path:
                    gdal.GetDriverByName("GTiff").Delete(str(tiff))
        finally:
            with suppress(InputError), gdal_errors("", ""):
                output = None  # or the folder that holds it could not be removed

    def _nodata(self, dtype: np.dtype) -> float | None:
        """None for whole numbers of which any may be a value: a mask then marks the voids."""
        tagged = self._bands[0].GetNoDataValue()
        if dtype.kind == "f" and (tagged is None or self.holds_heights and abs(tagged) < 999):
            return self._voids[0] if self._voids else _FLOAT_NODATA
        return self._voids[0] if tagged is None and self._voids else tagged

    def _describe(
        self, output: gdal.Dataset, layout: Layout, crs: Crs, nodata: float | None
    ) -> bool:
        """Returns whether the output has a mask."""
        (west, north), (width, height) = layout.corner.tolist(), np.diag(layout.steps).tolist()
        output.SetGeoTransform((west, width, 0, north, 0, height))
        if crs.is_known:
            output.SetProjection(crs.wkt)
        output.SetMetadata(self._dataset.GetMetadata())
        for number, old in enumerate(self._bands, start=1):
            new = output.GetRasterBand(number)
            new.SetDescription(old.GetDescription())
            new.SetUnitType(old.GetUnitType())
            new.SetMetadata({k: v for k, v in old.GetMetadata().items() if "STATISTICS" not in k})
            if old.GetColorTable() and len(self._bands) == 1:
                new.SetColorTable(old.GetColorTable())
            else:
                new.SetColorInterpretation(old.GetColorInterpretation())
            if nodata is not None:
                new.SetNoDataValue(nodata)
            if not self.holds_heights and (old.GetScale() or 1, old.GetOffset() or 0) != (1, 0):
                new.SetScale(old.GetScale() or 1.0)
                new.SetOffset(old.GetOffset() or 0.0)
        if nodata is not None or self._bands[0].GetMaskFlags() & gdal.GMF_ALPHA:
            return False
        before = gdal.GetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", None)
        gdal.SetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
        try:
            output.CreateMaskBand(gdal.GMF_PER_DATASET)
        finally:
            gdal.SetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", before)
        return True

    def _sample(self, layout: Layout) -> Floats:
        """Values from all over the first band."""
        size = min(_SAMPLE, layout.columns), min(_SAMPLE, layout.rows)
        values, valid = self._window((0, 0, layout.columns, layout.rows), size, self._bands[:1])
        return values[valid]

    def _read(self, window: Window) -> tuple[Floats, Flags]:
        values, valid = self._window(window, window[2:], self._bands)
        return self._in_units(values) if self.holds_heights else values, valid

    def _window(
        self, window: Window, size: tuple[int, int], bands: list[gdal.Band]
    ) -> tuple[Floats, Flags]:
        with self._lock, self._reading():
            data = b"".join(band.ReadRaster(*window, *size, buf_type=self._type) for band in bands)
            masks = b"".join(band.GetMaskBand().ReadRaster(*window, *size) for band in bands)
        values = np.frombuffer(data, self._dtype).reshape(len(bands), size[1], size[0])
        valid = (np.frombuffer(masks, np.uint8).reshape(values.shape) > 0) & np.isfinite(values)
        return values, valid & ~np.isin(values, self._voids)

    def _in_units(self, values: Floats) -> Floats:
        return values.astype(np.float64) * self._scale + self._offset

    def _reading(self) -> AbstractContextManager[None]:
        return gdal_errors(f"Cannot read {self.name}", "Save it as a GeoTIFF, and choose that.")


def _stored(block: Block, dtype: np.dtype, nodata: float | None) -> Floats:
    values = block.values
    if dtype.kind != "f" and values.dtype.kind == "f":
        limits = np.iinfo(dtype)
        values = np.clip(np.rint(values), limits.min, limits.max)
        if nodata is not None:  # an interpolated value must not turn into a void
            values[values == nodata] += 1 if nodata < limits.max else -1
    return np.where(block.valid, values, nodata or 0).astype(dtype)
