"""What the styles of rasters and of vector layers share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsRasterLayer

Style = Callable[[Any], None]

SEQUENTIAL = ("#f5f9d0", "#9ed7b5", "#3fa9c0", "#2a62a8", "#14215e")
DIVERGING = ("#b2182b", "#ee9677", "#f7f7f7", "#82b9d8", "#2166ac")  # loss is red
METRES_PER_DEGREE = 111_195


def like(original: Any) -> Style | None:
    """The look and the labels of an input layer, if that is in the project."""
    identifier = None if original is None else original.id()

    def style(layer: Any) -> None:
        source = None if layer.project() is None else layer.project().mapLayer(identifier)
        if source is None or source.renderer() is None:
            return
        layer.setRenderer(source.renderer().clone())
        if not isinstance(source, QgsRasterLayer) and source.labeling() is not None:
            layer.setLabeling(source.labeling().clone())
            layer.setLabelsEnabled(source.labelsEnabled())

    return None if identifier is None else style
