"""Vector layers in and out, through pyogrio."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.wording import quoted_list
from ..core.work import Work
from ..jobs.crs import Crs, Geodesy
from ..jobs.table import Table

_DRIVERS = {
    ".gpkg": "GPKG",
    ".shp": "ESRI Shapefile",
    ".geojson": "GeoJSON",
    ".json": "GeoJSON",
    ".fgb": "FlatGeobuf",
    ".csv": "CSV",
}
LAYER_SUFFIXES = tuple(suffix for suffix in _DRIVERS if suffix != ".csv")
_GEOMETRY_TYPES = {1: "Point", 2: "LineString", 3: "Polygon", 6: "MultiPolygon"}


class FileTable(Table):
    """`columns` are masked where NULL. `geometry_type` is such as "Point Z"."""

    wkb_type = 0  # see geometry_type

    def __init__(
        self,
        name: str,
        crs: Crs,
        columns: Mapping[str, np.ma.MaskedArray],
        geometries: Sequence[bytes],
        geometry_type: str,
        ids: Sequence[int],
        work: Work,
    ) -> None:
        super().__init__(name, crs, len(geometries), work)
        self.columns, self._wkb = columns, geometries
        self.geometry_type, self._ids = geometry_type, ids

    def __len__(self) -> int:
        return len(self._wkb)

    @property
    def field_names(self) -> list[str]:
        return list(self.columns)

    @property
    def ids(self) -> Sequence[int]:
        return self._ids

    @property
    def has_geometry(self) -> bool:
        return True

    @property
    def holds_points(self) -> bool:
        return "Point" in self.geometry_type

    def is_numeric(self, field: str) -> bool:
        return self.columns[field].dtype.kind in "iuf"

    def geometries(self) -> Sequence[bytes]:
        return self._wkb

    def _field_index(self, field: str) -> int:
        for spelled in (str, str.lower):
            names = list(map(spelled, self.columns))
            if spelled(field) in names:
                return names.index(spelled(field))
        return -1

    def _column(self, index: int) -> list[Any]:
        values = self.columns[self.field_names[index]].tolist()
        return [value.isoformat() if hasattr(value, "isoformat") else value for value in values]

    def _straight_polygons(self) -> Sequence[bytes] | None:
        kinds = {int.from_bytes(wkb[1:3], "little") % 1000 for wkb in self._wkb if wkb}
        return self._wkb if kinds <= {3, 6} else None

    def _has_z(self) -> bool:
        return self.geometry_type.endswith(" Z")


def split_layer(text: str) -> tuple[Path, str]:
    """The file and the layer's name, from "file.gpkg|layername=parcels" as QGIS writes it."""
    path, _, layer = text.partition("|layername=")
    return Path(path), layer


def geometry_type_of(wkb_type: int) -> str:
    return _GEOMETRY_TYPES[wkb_type % 1000] + " Z" * (wkb_type > 1000)


def masked(values: Any) -> np.ma.MaskedArray:
    """NaN and None are NULL."""
    array = np.asarray(values)
    if array.dtype.kind == "O":
        missing = np.array([value is None for value in array], dtype=bool)
        if all(isinstance(value, (int, float)) for value in array[~missing]) and not missing.all():
            array = np.array(np.where(missing, array[~missing][0], array).tolist())
    else:
        missing = ~np.isfinite(array) if array.dtype.kind in "fM" else np.zeros(len(array), bool)
    return np.ma.masked_array(array.astype(object) if array.dtype.kind == "U" else array, missing)


def read_layer(path: Path, layer: str, fallback: Crs, geodesy: Geodesy, work: Work) -> FileTable:
    import pyogrio

    with _ogr(f"Cannot read {path} as a vector layer", "Choose a whole GeoPackage.", work):
        names = [name for name, kind in pyogrio.list_layers(path.absolute()) if kind]
        if layer not in names and (layer or len(names) != 1):
            raise InputError(
                f"The layers with geometry in {path.name} are: {quoted_list(names)}. "
                f"Name one of them, as '{path.name}|layername={(names or ['NAME'])[0]}'."
            )
        about, ids, geometries, arrays = pyogrio.raw.read(
            path.absolute(), layer or names[0], return_fids=True, datetime_as_string=True
        )
    columns = {}
    for name, array, dtype in zip(about["fields"], arrays, about["dtypes"]):
        column = columns[name] = masked(array)
        if column.dtype.kind == "f" and dtype.startswith(("int", "bool")):  # it has NULLs
            columns[name] = np.ma.masked_array(column.filled(0).astype(dtype), column.mask)
    crs = geodesy.describe(about["crs"] or "")
    is_named = crs.is_known and not crs.name.lower().startswith("undefined")
    wkb, kind = [blob or b"" for blob in geometries], about["geometry_type"]
    return FileTable(
        layer or path.stem, crs if is_named else fallback, columns, wkb, kind, ids, work
    )


def check_layer_name(path: Path) -> None:
    if path.suffix.lower() not in _DRIVERS:
        raise InputError(f"Cannot write {path.name}. End the name with {', '.join(_DRIVERS)}.")


def write_layer(
    path: Path,
    geometries: Sequence[bytes],
    geometry_type: str,
    columns: Mapping[str, np.ma.MaskedArray],
    crs: Crs,
    work: Work,
) -> None:
    import pyogrio

    check_layer_name(path)
    driver, options = _DRIVERS[path.suffix.lower()], {}
    if driver == "CSV":
        layouts = {"Point": "AS_XY", "Point Z": "AS_XYZ"}
        options["GEOMETRY"] = layouts.get(geometry_type, "AS_WKT")
    elif driver == "GPKG" and "fid" in map(str.lower, columns):  # its values may repeat
        options["FID"] = "terrafit_fid"
    elif driver == "FlatGeobuf":  # an index would sort the features
        options["SPATIAL_INDEX"] = "NO"
    # A Shapefile's layer of polygons or lines also holds those of several parts.
    kinds = {wkb[1:3] for wkb in geometries if wkb}
    with _ogr(f"Cannot write {path.name}", "Check that the disk has room, or choose .gpkg.", work):
        pyogrio.raw.write(
            str(path),
            np.array([wkb or None for wkb in geometries], dtype=object),
            [column.data for column in columns.values()],
            list(columns),
            [np.ma.getmaskarray(column) for column in columns.values()],
            driver=driver,
            geometry_type=geometry_type if len(kinds) < 2 or "Shape" in driver else "Unknown",
            crs=crs.wkt or None,
            layer_options=options,
            dataset_options={"VERSION": "1.2"} if driver == "GPKG" else {},  # for older QGIS
        )
        if len(pyogrio.raw.read(str(path), columns=[], return_fids=True)[1]) != len(geometries):
            raise OSError("only a part was stored")


@contextmanager
def _ogr(failure: str, mend: str, work: Work) -> Iterator[None]:
    """What the library had to change, such as a name that is too long, goes to the log."""
    from pyogrio.errors import DataLayerError, DataSourceError

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield
        except (DataSourceError, DataLayerError, OSError) as error:
            raise InputError(
                f"{failure} ({str(error).split(';')[0].rstrip('.')}). {mend}"
            ) from error
    for text in dict.fromkeys(str(warning.message) for warning in caught):
        if not text.startswith("'crs' was not provided"):
            work.warn(text)
