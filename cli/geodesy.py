"""Coordinate reference systems through pyproj."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import StereographicConversion
from pyproj.exceptions import CRSError, ProjError

from ..core.arrays import Floats
from ..jobs.crs import SHORT_UNITS, Crs


@dataclass(frozen=True)
class PyprojGeodesy:
    """It holds nothing, so it travels to a cluster's workers."""

    def describe(self, definition: str) -> Crs:
        return _describe(definition.strip())

    def local_projection(self, crs: Crs, longitude: float, latitude: float) -> Crs:
        name = f"stereographic about longitude {longitude:g}, latitude {latitude:g}"
        conversion = StereographicConversion(latitude, longitude)
        return _described(ProjectedCRS(conversion, name, geodetic_crs=CRS(crs.horizontal_wkt)))

    def in_unit(self, crs: Crs, name: str, size: float) -> Crs:
        whole = CRS(crs.horizontal_wkt).to_json_dict()
        projected = whole.get("source_crs", whole)  # of a bound CRS
        projected.pop("id", None)
        projected["name"] += f", in {name}"
        for axis in projected["coordinate_system"]["axis"]:
            axis["unit"] = {"type": "LinearUnit", "name": name, "conversion_factor": size}
        return _described(CRS.from_json_dict(whole))

    def transform(self, xy: Floats, source: Crs, target: Crs) -> Floats:
        try:
            transformer = _transformer(source.horizontal_wkt, target.horizontal_wkt)
            # pyproj takes an array of one number for that number, which NumPy deprecates.
            return np.column_stack(
                transformer.transform(*(xy.T.tolist() if len(xy) == 1 else xy.T))
            )
        except ProjError:
            return np.full((len(xy), 2), np.nan)

    def old_wkt(self, crs: Crs) -> str:
        try:
            return (CRS(crs.wkt).to_wkt("WKT1_GDAL") or crs.wkt) if crs.is_known else ""
        except CRSError:  # some CRSs have no such form
            return crs.wkt


@lru_cache(maxsize=64)
def _transformer(source: str, target: str) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


@lru_cache(maxsize=64)
def _describe(text: str) -> Crs:
    # PROJ would take any other word for the nearest name of a CRS that it knows.
    if not (text.startswith("+") or ":" in text or "[" in text):
        return Crs()
    try:
        return _described(CRS(text))
    except (CRSError, IndexError):
        return Crs()


def _described(system: Any) -> Crs:
    horizontal, heights, height_unit_size = system, "", None
    if system.is_compound:
        horizontal, vertical = system.sub_crs_list[:2]
        vertical = vertical.source_crs if vertical.is_bound else vertical
        heights, height_unit_size = vertical.name, vertical.axis_info[0].unit_conversion_factor
    elif len(system.axis_info) == 3 and not system.is_geocentric:
        horizontal, heights, height_unit_size = system.to_2d(), "ellipsoidal heights", 1.0
    axis = horizontal.axis_info[0]
    unit_size, unit = axis.unit_conversion_factor, axis.unit_name
    if horizontal.is_geographic:
        unit_size = round(math.degrees(unit_size), 12)
        unit = "degrees" if unit_size == 1 else unit
    code = (system.source_crs if system.is_bound else system).to_json_dict().get("id")
    name = system.name or "an unnamed CRS"
    return Crs(
        wkt=system.to_wkt(),
        name=f"{name} ({code['authority']}:{code['code']})" if code else name,
        horizontal_wkt=horizontal.to_wkt(),
        is_geographic=horizontal.is_geographic,
        unit=SHORT_UNITS.get(unit.lower(), unit),
        unit_size=unit_size,
        heights="" if heights.lower() in ("unknown", "unnamed") else heights,
        height_unit_size=height_unit_size,
    )
