"""The example models that ship with the plugin."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm

_FOLDER = Path(__file__).parents[1] / "models"


def example_models() -> dict[str, QgsProcessingModelAlgorithm]:
    """By their files' stems. They do not know their files, so the designer saves only copies."""
    models = {path: QgsProcessingModelAlgorithm() for path in sorted(_FOLDER.glob("*.model3"))}
    return {path.stem: model for path, model in models.items() if model.fromFile(str(path))}
