"""Styles for the outputs of distortion models."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import QgsRuleBasedRenderer
from qgis.PyQt.QtGui import QColor

from . import styles

_LOOKS = {
    "res": ("Residual", "#8a8a8a"),
    "vel": ("Velocity", "#c51b7d"),
    "signal": ("Signal", "#111111"),
    "noise": ("Noise", "#e6550d"),
}


def arrow_sets(scales: Mapping[str, float], hidden: str) -> styles.Style:
    """A set of arrows for each pair of fields, with its own tick box, and rings on outliers."""

    def style(layer: Any) -> None:
        root = QgsRuleBasedRenderer.Rule(None)
        for name, scale in scales.items():
            label, colour = _LOOKS[name]
            styles.arrows(f"{name}_x", f"{name}_y", scale, colour, label)(layer)
            rule = layer.renderer().rootRule().children()[0].clone()
            rule.setActive(name != hidden)
            root.appendChild(rule)
        styles.outline("#d7191c")(layer)
        ring = layer.renderer().symbol().clone()
        ring.setSize(4.5)
        root.appendChild(QgsRuleBasedRenderer.Rule(ring, filterExp='"outlier"', label="Outlier"))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return style


def floes(layer: Any) -> None:
    """A pale, see-through colour for each floe; unlike a short palette, hues never repeat."""
    styles.categories("floe")(layer)
    renderer = layer.renderer().clone()
    for index, category in enumerate(renderer.categories()):
        symbol = category.symbol().clone()
        symbol.setColor(QColor.fromHsv(index * 137 % 360, 70 + 35 * (index % 3), 235, 170))
        symbol.symbolLayer(0).setStrokeColor(QColor("#333333"))
        renderer.updateCategorySymbol(index, symbol)
    layer.setRenderer(renderer)  # which redraws the legend too
