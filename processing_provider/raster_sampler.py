"""A raster layer's values at any places."""

from __future__ import annotations

from contextlib import AbstractContextManager

import numpy as np
from osgeo import gdal
from qgis.core import QgsRasterLayer
from scipy.ndimage import map_coordinates

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.work import Work
from ..formats.nodata import untagged_nodata
from ..jobs.crs import Crs, Frame
from ..jobs.warping.tables import Covariate
from .gdal_errors import gdal_errors
from .run import QgisRun

_TILE = 512


def open_covariate(run: QgisRun, name: str, frame: Frame) -> Covariate | None:
    layer = run.layer(name)
    if layer is None:
        return None
    sampler = RasterSampler(layer, run.geodesy.of(layer.crs()), frame, run.work.part(0.05, 0.05))
    return Covariate(sampler.name, sampler)


class RasterSampler:
    """Interpolates the first band bilinearly, reading only the tiles that are asked for.

    Use it from the thread of the run alone.
    """

    def __init__(self, layer: QgsRasterLayer, crs: Crs, frame: Frame, work: Work) -> None:
        self.name: str = layer.name()
        self._crs, self._frame, self._work = crs, frame, work
        self._stand_ins: set[float] = set()
        if layer.providerType() != "gdal":
            raise InputError(f"{self.name} is not a raster file. Export it as a GeoTIFF.")
        with self._errors():
            self._dataset = gdal.Open(layer.source())
            placement = self._dataset.GetGeoTransform(can_return_null=True)
        if placement is None:
            raise InputError(f"{self.name} does not say where it lies. Georeference it first.")
        self._to_cells = np.reshape(gdal.InvGeoTransform(placement), (2, 3))[::-1]
        self._shape = np.array([self._dataset.RasterYSize, self._dataset.RasterXSize])
        frame.admit(self.name, crs, work)

    def __call__(self, xy: Floats) -> Floats:
        """At places in the plane; NaN outside the raster and in its nodata cells."""
        cells = (
            self._to_cells[:, 0] + self._frame.from_plane(xy, self._crs) @ self._to_cells[:, 1:].T
        )
        inside = np.flatnonzero(((cells >= 0) & (cells <= self._shape)).all(axis=1))
        tiles = (np.minimum(cells[inside], self._shape - 1) // _TILE) @ [1, 1j]
        result = np.full(len(xy), np.nan)
        for tile in np.unique(tiles):
            self._work.advance(0)
            rows = inside[tiles == tile]
            corner = np.maximum(np.array([tile.real, tile.imag], dtype=int) * _TILE - 1, 0)
            values = self._read(corner, np.minimum(self._shape - corner, _TILE + 2))
            at, filled = (cells[rows] - corner - 0.5).T, np.isfinite(values).astype(float)
            total, weight, own = (
                map_coordinates(image, at, order=order, mode="nearest")
                for image, order in ((np.where(filled, values, 0), 1), (filled, 1), (filled, 0))
            )
            result[rows] = total / np.where(own > 0, weight, np.nan)
        return result

    def _read(self, corner: Floats, shape: Floats) -> Floats:
        window = *corner[::-1].tolist(), *shape[::-1].tolist()
        with self._errors():
            band = self._dataset.GetRasterBand(1)
            stored = np.frombuffer(band.ReadRaster(*window, buf_type=gdal.GDT_Float64))
            valid = np.frombuffer(band.GetMaskBand().ReadRaster(*window), np.uint8)
        values = np.where(valid, stored, np.nan).reshape(shape)
        for stand_in in untagged_nodata(values):
            values[values == stand_in] = np.nan
            if stand_in not in self._stand_ins:
                self._stand_ins.add(stand_in)
                self._work.warn(
                    f"{self.name}: {stand_in:g} is taken as nodata, though not tagged as such."
                )
        return values * (band.GetScale() or 1.0) + (band.GetOffset() or 0.0)

    def _errors(self) -> AbstractContextManager[None]:
        return gdal_errors(f"Cannot read {self.name} as a raster", "Choose a whole GeoTIFF.")
