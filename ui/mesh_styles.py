"""Styles for a mesh's triangles and their deformation ellipses."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFillSymbol, QgsRuleBasedRenderer

from . import styles


def triangles(layer: Any) -> None:
    """Outlines, with the triangles that need a look filled."""
    rules = [("triangle", "", _fill("0,0,0,0", "#37474f"))]
    if layer.fields().lookupField("within") >= 0:
        rules.append(("misses the tolerance", 'NOT "within"', _fill("214,60,50,130", "#a3241b")))
    if layer.maximumValue(layer.fields().lookupField("flipped")):
        rules.append(("turns over", '"flipped"', _fill("140,40,160,160", "#6a1b7a")))
    _set_rules(layer, rules)


def ellipses(exaggeration: float) -> styles.Style:
    """Darker for more strain. The legend states the exaggeration."""

    def style(layer: Any) -> None:
        styles.graduated("strain")(layer)
        renderer = layer.renderer()
        for index, step in enumerate(renderer.ranges() if hasattr(renderer, "ranges") else []):
            note = "" if index else f" (shapes exaggerated {exaggeration:,.10g} times)"
            renderer.updateRangeLabel(index, f"strain {step.label()} ppm{note}")

    return style


def _fill(colour: str, outline: str) -> QgsFillSymbol:
    stroke = {"outline_color": outline, "outline_width": "0.2", "joinstyle": "round"}
    return QgsFillSymbol.createSimple({"color": colour, **stroke})


def _set_rules(layer: Any, rules: list[tuple[str, str, QgsFillSymbol]]) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for label, expression, symbol in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp=expression, label=label))
    layer.setRenderer(QgsRuleBasedRenderer(root))
