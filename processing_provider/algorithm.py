"""The base class of all algorithms. It loads without NumPy and SciPy, so QGIS starts no slower."""

from __future__ import annotations

import enum
import html
import importlib.util
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from .parameters import Declared, threads
from .translation import tr

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from .run import QgisRun

ICONS = Path(__file__).parents[1] / "ui" / "icons"


class Group(enum.Enum):
    """In the order of the menu and the reference."""

    START = "Getting started"
    TERRAIN = "Terrain"
    FRAMES = "Reference frames"
    REGISTRATION = "Registration"
    CHANGE = "Change and deformation"
    STATIONS = "Station data"


class Algorithm(QgsProcessingAlgorithm):
    """A subclass fills in the constants, `declare` and `compute`.

    `HELP` is plain text in which a blank line starts a paragraph; `TAGS` are comma-separated.
    """

    NAME = ""
    TITLE = ""
    GROUP = Group.TERRAIN
    HELP = ""
    TAGS = ""

    def declare(self) -> list[Declared]:
        """The parameters and the numeric outputs, in the dialog's order."""
        raise NotImplementedError

    def compute(self, run: QgisRun) -> Numbers:
        """Call the job, style its outputs and return its numbers.

        The job is imported here and not at the top, since it needs NumPy and SciPy.
        """
        raise NotImplementedError

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return tr(self.TITLE)

    def group(self) -> str:
        return tr(self.GROUP.value)

    def groupId(self) -> str:
        return self.GROUP.name.lower()

    def tags(self) -> list[str]:
        return [tag.strip() for tag in tr(self.TAGS).split(",") if tag.strip()]

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        name = "terrafit" if self.GROUP is Group.START else self.groupId()
        return str(ICONS / f"{name}.svg")

    def shortHelpString(self) -> str:
        paragraphs = (" ".join(text.split()) for text in re.split(r"\n\s*\n", self.HELP.strip()))
        return "\n".join(html.escape(tr(text), quote=False) for text in paragraphs)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        for declared in [*self.declare(), threads()]:
            if isinstance(declared, QgsProcessingOutputDefinition):
                self.addOutput(declared)
            else:
                self.addParameter(declared)

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> dict[str, Any]:
        if importlib.util.find_spec("scipy") is None:
            raise QgsProcessingException(_how_to_get_scipy())
        from .execution import execute

        return execute(self, parameters, context, feedback or QgsProcessingFeedback())


class FileAlgorithm(Algorithm):
    """One whose OUTPUT file, if temporary or without an extension, gets that of its format."""

    def suffix(self, parameters: dict[str, Any], context: Any) -> str:
        raise NotImplementedError

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        temporary = path.suffix == ".file" and Path(QgsProcessingUtils.tempFolder()) in path.parents
        if path.name and (temporary or not path.suffix):
            path = path.with_suffix(self.suffix(parameters, context))
            parameters = {**parameters, "OUTPUT": str(path)}
        return super().processAlgorithm(parameters, context, feedback)


def _how_to_get_scipy() -> str:
    if sys.platform == "win32":
        mend = tr("Run the OSGeo4W Setup and add the package python3-scipy.")
    elif sys.platform == "darwin":
        mend = tr(
            "In a terminal, run: /Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip "
            "install scipy"
        )
    elif Path("/.flatpak-info").exists():
        mend = tr(
            "In a terminal, run: flatpak run --command=pip3 org.qgis.qgis install --user scipy"
        )
    else:
        mend = tr("Install the package python3-scipy, such as by: sudo apt install python3-scipy")
    return "\n".join(
        [tr("terrafit needs SciPy, which this QGIS lacks."), mend, tr("Then restart QGIS.")]
    )
