"""Labels and help in the user's language."""

from __future__ import annotations

from qgis.PyQt.QtCore import QCoreApplication


def tr(text: str) -> str:
    """Every label and paragraph of help passes through here, in one translation context."""
    # As bytes, because PyQt takes only ASCII from a str.
    return QCoreApplication.translate("terrafit", text.encode()) if text else ""
