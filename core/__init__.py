"""The mathematics: arrays in, arrays out.

The names in `__all__` are the public API, and stay as they are. The modules may change.
"""

from importlib import import_module
from typing import Any

# Imported on first use, so that one job does not wait for the others' modules.
_MODULES = {
    ".errors": ("Cancelled", "InputError"),
    ".grid": ("Grid",),
    ".points": ("Points",),
    ".surface": ("Prediction", "Surface"),
    ".transformation": ("Transformation",),
    ".work": ("Progress", "Work"),
    ".gp.trend": ("Trend",),
    ".terrain": (
        "KernelChoice",
        "TerrainModel",
        "TerrainSettings",
        "fit_terrain",
        "update_terrain",
    ),
    ".frames.control": ("ControlPoints",),
    ".frames.distortion": ("fit_distortion",),
    ".frames.model": ("DistortionModel",),
    ".frames.settings": ("AlphaMethod", "BasisKind", "DistortionSettings", "TrendKind"),
    ".registration": ("Registration", "RegistrationResult", "RegistrationSettings", "register"),
    ".deformation": ("DeformationModel", "DeformationSettings", "fit_deformation"),
    ".warping": ("Stations", "WarpedModel", "WarpingSettings", "fit_warped_kriging"),
}
_MODULE_OF = {name: module for module, names in _MODULES.items() for name in names}

__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name], __name__), name)
