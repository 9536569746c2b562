"""terrafit: surfaces and displacement fields from survey points, with their uncertainty."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. QGIS is imported only here, so the package also works without it."""
    from .plugin import TerrafitPlugin

    return TerrafitPlugin(iface)
