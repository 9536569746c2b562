"""What QGIS loads: the Processing provider and, on the desktop, a menu."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from .processing_provider.provider import TerrafitProvider
from .processing_provider.translation import tr


class TerrafitPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._provider: TerrafitProvider | None = None
        self._menu: Any = None

    def initProcessing(self) -> None:
        """Called by `qgis_process`, and on the desktop both by QGIS and by `initGui`."""
        if self._provider is None:
            self._provider = TerrafitProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from .ui.menu import build_menu

        self.initProcessing()
        self._menu = build_menu(self._provider, self._iface.mainWindow(), tr)
        self._iface.pluginMenu().addMenu(self._menu)

    def unload(self) -> None:
        if self._menu is not None:
            self._iface.pluginMenu().removeAction(self._menu.menuAction())
            self._menu.deleteLater()
            self._menu = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider("terrafit")
            self._provider = None
