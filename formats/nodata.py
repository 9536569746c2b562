"""Values that stand for "no data" in rasters that do not say so."""

from __future__ import annotations

import numpy as np

from ..core.arrays import Floats

_CUSTOMARY = (-999, -9999, -10000, -32767, -32768, -99999, -999999, 9999, 32767, 65535, 99999)
_BEYOND_ANY_MEASUREMENT = 1e9


def untagged_nodata(values: Floats) -> tuple[float, ...]:
    """The stand-ins among `values`, each exactly as the array holds it.

    A customary one such as -9999 counts only if no other value comes near it, since a deep-sea
    survey may really measure it.
    """
    values = np.asarray(values).ravel()
    values = values[np.isfinite(values)]
    huge = (values > _BEYOND_ANY_MEASUREMENT) | (values < -_BEYOND_ANY_MEASUREMENT)
    customary = np.isin(values, _CUSTOMARY)
    extremes = np.unique(values[huge])
    found = extremes.tolist() if len(extremes) <= 4 else []
    measured = values[~(huge | customary)]
    low, high = (float(measured.min()), float(measured.max())) if measured.size else (0.0, 0.0)
    for value in np.unique(values[customary]).tolist():
        if not low - 0.02 * abs(value) <= value <= high + 0.02 * abs(value):
            found.append(value)
    return tuple(sorted(map(float, found)))
