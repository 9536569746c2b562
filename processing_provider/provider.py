"""The Processing provider."""

from __future__ import annotations

import importlib
import pkgutil

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import algorithms
from .algorithm import ICON, Algorithm


class TerrafitProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "terrafit"

    def name(self) -> str:
        return "terrafit"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for found in pkgutil.iter_modules(algorithms.__path__):
            module = importlib.import_module(f"{algorithms.__name__}.{found.name}")
            for member in vars(module).values():
                defined_here = isinstance(member, type) and member.__module__ == module.__name__
                if defined_here and issubclass(member, Algorithm) and member.NAME:
                    self.addAlgorithm(member())
