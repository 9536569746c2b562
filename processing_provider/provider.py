"""The Processing provider."""

from __future__ import annotations

import importlib
import pkgutil

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import algorithms
from .algorithm import ICONS, Algorithm, Group

# Those that are not named here follow, by name.
_FIRST = (
    "dem",
    "distortion",
    "floes",
    "triangles",
    "transform",
    "transformraster",
    "transformfile",
)


class TerrafitProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "terrafit"

    def name(self) -> str:
        return "terrafit"

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / "terrafit.svg")

    def by_group(self) -> list[list[Algorithm]]:
        """The algorithms of each group, in the order in which they are used."""
        ordered = sorted(self.algorithms(), key=_rank)
        return [[each for each in ordered if each.GROUP is group] for group in Group]

    def loadAlgorithms(self) -> None:
        for found in pkgutil.iter_modules(algorithms.__path__):
            module = importlib.import_module(f"{algorithms.__name__}.{found.name}")
            for member in vars(module).values():
                defined_here = isinstance(member, type) and member.__module__ == module.__name__
                if defined_here and issubclass(member, Algorithm) and member.NAME:
                    self.addAlgorithm(member())


def _rank(algorithm: Algorithm) -> tuple[int, str]:
    name = algorithm.NAME
    return _FIRST.index(name) if name in _FIRST else len(_FIRST), name
