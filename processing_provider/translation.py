"""Labels and help in QGIS's language, from the Qt Linguist files in i18n.

They are read as they are, so that the plugin needs no build step and ships no binary .qm file.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QXmlStreamReader

FOLDER = Path(__file__).parents[1] / "i18n"


def tr(text: str) -> str:
    """Every label and paragraph of help passes through here. What has no translation stays."""
    return _catalogue().get(text, text)


def read_translations(path: Path) -> dict[str, str]:
    """The finished translations of a .ts file, by their English text."""
    reader, found, source = QXmlStreamReader(path.read_bytes()), {}, ""
    while not reader.atEnd():
        if reader.readNext() != QXmlStreamReader.TokenType.StartElement:
            continue
        if reader.name() == "source":
            source = reader.readElementText()
        elif reader.name() == "translation" and not reader.attributes().hasAttribute("type"):
            found[source] = reader.readElementText() or source
    return found


@cache
def _catalogue() -> Mapping[str, str]:
    """Read once, since QGIS changes its language only when it starts."""
    application = QgsApplication.instance()
    chosen = application.translation() if isinstance(application, QgsApplication) else ""
    path = FOLDER / f"terrafit_{(chosen or QgsApplication.locale())[:2]}.ts"
    return read_translations(path) if path.is_file() else {}
