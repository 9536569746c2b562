"""PROJ strings for CRSs, through QGIS's own GDAL."""

from __future__ import annotations

import numpy as np
from osgeo import osr

from ..core.arrays import Floats
from ..core.errors import InputError
from ..formats.transformations.ntv2 import Datum
from ..jobs.crs import Crs
from .gdal_errors import gdal_errors

# With these PROJ would add a datum shift of its own to a step, or they say nothing.
_DROPPED = ("+towgs84", "+nadgrids", "+geoidgrids", "+datum", "+no_defs", "+type", "+wktext")


class GdalProjections:
    def steps(self, crs: Crs) -> list[str]:
        with gdal_errors(f"{crs.name} has no PROJ string", "Export to PROJ tinshift instead."):
            system = _system(crs.horizontal_wkt)
            words = system.ExportToProj4().split()
        if not words:
            raise InputError(f"{crs.name} is not tied to the globe. Export to PROJ tinshift.")
        if any(word.startswith("+datum=") for word in words):
            words += [f"+a={system.GetSemiMajor()!r}", f"+b={system.GetSemiMinor()!r}"]
        step = " ".join(word for word in words if word.partition("=")[0] not in _DROPPED)
        if not crs.is_geographic:
            return [step]
        units = f"+proj=unitconvert +xy_in=rad +xy_out={'grad' if crs.unit_size == 0.9 else 'deg'}"
        return [step, units] if "+pm=" in step else [units]

    def datum(self, crs: Crs) -> Datum:
        system = _system(crs.horizontal_wkt)
        name = system.GetAttrValue("GEOGCS") or "unknown"
        return Datum(name, system.GetSemiMajor(), system.GetSemiMinor())

    def apply(self, pipeline: str, xy: Floats) -> Floats:
        with gdal_errors("PROJ cannot convert the model's area", "Check the CRSs of both frames."):
            options = osr.CoordinateTransformationOptions()
            options.SetOperation(pipeline)
            points = osr.CoordinateTransformation(None, None, options).TransformPoints(xy.tolist())
        return np.array(points, dtype=np.float64).reshape(len(xy), -1)[:, :2]


def _system(wkt: str) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.ImportFromWkt(wkt)
    return system
