"""Styles for a mesh's triangles and their deformation ellipses."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRequest, QgsFillSymbol, QgsRuleBasedRenderer

from . import styles

_FAULTS = (
    ("misses the tolerance", "within", 'NOT "within"', ("214,60,50,130", "#a3241b")),
    ("turns over", "flipped", '"flipped"', ("140,40,160,160", "#6a1b7a")),
)


def triangles(layer: Any) -> None:
    """Outlines, with the triangles that need a look filled."""
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(_fill("0,0,0,0", "#37474f"), label="triangle"))
    for label, field, condition, colours in _FAULTS:
        request = QgsFeatureRequest().setFilterExpression(condition).setLimit(1)
        if layer.fields().lookupField(field) >= 0 and list(layer.getFeatures(request)):
            rule = QgsRuleBasedRenderer.Rule(_fill(*colours), filterExp=condition, label=label)
            root.appendChild(rule)
    layer.setRenderer(QgsRuleBasedRenderer(root))


def ellipses(exaggeration: float) -> styles.Style:
    """Darker for more strain. The legend states the exaggeration."""

    def style(layer: Any) -> None:
        styles.graduated("strain")(layer)
        renderer = layer.renderer().clone()
        for index, step in enumerate(renderer.ranges() if hasattr(renderer, "ranges") else []):
            note = "" if index else f" (exaggerated {exaggeration:,.10g} times)"
            renderer.updateRangeLabel(index, f"strain {step.label()} ppm{note}")
        layer.setRenderer(renderer)

    return style


def _fill(colour: str, outline: str) -> QgsFillSymbol:
    stroke = {"outline_color": outline, "outline_width": "0.2", "joinstyle": "round"}
    return QgsFillSymbol.createSimple({"color": colour, **stroke})
