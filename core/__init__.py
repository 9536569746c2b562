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
    ".terrain.fitting": ("fit_terrain",),
    ".terrain.model": ("TerrainModel",),
    ".terrain.settings": ("TerrainSettings",),
    ".terrain.update": ("update_terrain",),
    ".frames.control": ("ControlPoints",),
    ".frames.fitting": ("fit_distortion",),
    ".frames.model": ("DistortionModel",),
    ".frames.settings": ("DistortionSettings",),
    ".mesh.model": ("TriangleMesh",),
    ".registration.fitting": ("register",),
    ".registration.model": ("Registration",),
    ".registration.result": ("RegistrationResult",),
    ".registration.settings": ("RegistrationSettings",),
    ".deformation.fitting": ("fit_deformation",),
    ".deformation.model": ("DeformationModel",),
    ".deformation.settings": ("DeformationSettings",),
    ".warping.fitting": ("fit_warped_kriging",),
    ".warping.model": ("WarpedModel",),
    ".warping.realisations": ("PeriodSurface",),
    ".warping.settings": ("WarpingSettings",),
    ".warping.stations": ("Stations",),
}
_MODULE_OF = {name: module for module, names in _MODULES.items() for name in names}

__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name], __name__), name)
