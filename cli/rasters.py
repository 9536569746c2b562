"""Rasters in and out, through rasterio."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.transform import Affine
from rasterio.windows import Window

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.grid import Grid
from ..core.work import Work
from ..formats.points.reading import PointFile
from ..jobs.crs import Crs
from ..jobs.geotiff import Statistics, creation_options, nodata_of
from ..jobs.raster_points import RasterBand, raster_points

_CACHE_BYTES = 2**27  # GDAL would take a twentieth of the computer's memory


def check_raster_name(path: Path) -> None:
    if path.suffix.lower() not in (".tif", ".tiff"):
        raise InputError(f"Cannot write {path.name}: rasters are GeoTIFF. End the name with .tif.")


@contextmanager
def _gdal(failure: str, mend: str) -> Iterator[None]:
    try:
        with rasterio.Env(GDAL_CACHEMAX=_CACHE_BYTES):
            yield
    except RasterioError as error:
        raise InputError(f"{failure} ({error.__cause__ or error}). {mend}") from error


class RasterioWriter:
    """A tiled, compressed GeoTIFF."""

    def __init__(self, path: Path, grid: Grid, crs: Crs, bands: Sequence[str], dtype: str) -> None:
        self._path, self._grid, self._dtype = path, grid, np.dtype(dtype)
        self._statistics = [Statistics() for _ in bands]
        self._written: list[tuple[int, Window]] = []
        west, _, _, north = grid.bounds
        with self._errors(), warnings.catch_warnings():
            warnings.simplefilter("ignore", NotGeoreferencedWarning)  # for unit cells at the origin
            self._dataset = rasterio.open(
                path,
                "w",
                "GTiff",
                width=grid.columns,
                height=grid.rows,
                count=len(bands),
                crs=crs.wkt or None,
                transform=Affine(grid.cell_size, 0, west, 0, -grid.cell_size, north),
                dtype=dtype,
                nodata=nodata_of(self._dtype),
                **{k.lower(): v for k, v in creation_options(grid, self._dtype).items()},
            )
            self._dataset.descriptions = tuple(bands)

    def write(self, block: Grid, values: Floats, first_band: int = 0) -> None:
        window = Window.from_slices(*self._grid.window(block))
        with self._errors():
            for index, layer in enumerate(values.reshape(-1, *block.shape), start=first_band):
                filled = np.isfinite(layer)
                layer = np.where(filled, layer, nodata_of(self._dtype)).astype(self._dtype)
                self._statistics[index].add(layer[filled])
                self._dataset.write(layer, index + 1, window=window)
                self._written.append((index + 1, window))

    def close(self) -> None:
        with self._errors():
            for number, statistics in enumerate(self._statistics, start=1):
                self._dataset.update_tags(number, **statistics.metadata(self._grid))
            self._dataset.close()
            # rasterio does not report a failure of the last writes, on closing.
            with rasterio.open(self._path) as stored:
                layers = (stored.read(band, window=window) for band, window in self._written)
                found = sum(int((layer != nodata_of(self._dtype)).sum()) for layer in layers)
            if found != sum(statistics.count for statistics in self._statistics):
                raise RasterioError("only a part was stored")

    def abandon(self) -> None:
        with suppress(InputError), self._errors():
            self._dataset.close()

    def _errors(self) -> AbstractContextManager[None]:
        return _gdal(f"Cannot write {self._path.name}", "Check that the disk has room.")


def read_raster_points(path: Path, work: Work) -> PointFile:
    """The centres of the first band's cells that have a value."""
    errors = _gdal(f"Cannot read {path} as a raster", "Choose a whole GeoTIFF of heights.")
    with errors, warnings.catch_warnings():
        warnings.simplefilter("ignore", NotGeoreferencedWarning)  # it is refused below
        with rasterio.open(path) as dataset:

            def read(first_row: int, rows: int) -> Floats:
                window = Window(0, first_row, dataset.width, rows)
                values = dataset.read(1, window=window, out_dtype="float64")
                return np.where(dataset.read_masks(1, window=window), values, np.nan)

            band = RasterBand(
                path=path,
                shape=dataset.shape,
                band_count=dataset.count,
                geotransform=None if dataset.transform.is_identity else dataset.transform.to_gdal(),
                crs=dataset.crs.to_wkt(version="WKT2_2019") if dataset.crs else "",
                scale=dataset.scales[0] or 1.0,
                offset=dataset.offsets[0] or 0.0,
                read=read,
            )
            return raster_points(band, work)
