"""The example models that ship with the plugin."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm

_FOLDER = Path(__file__).parents[1] / "models"


def example_models() -> dict[str, QgsProcessingModelAlgorithm]:
    """By their files' stems. They do not know their files, so the designer saves only copies."""
    registry, models = QgsApplication.processingRegistry(), {}
    for path in sorted(_FOLDER.glob("*.model3")):
        model = models[path.stem] = QgsProcessingModelAlgorithm()
        model.fromFile(str(path))
        # QGIS crashes on opening the dialog of an algorithm that has no provider.
        model.setProvider(registry.providerById("model") or registry.providerById("terrafit"))
    return models
