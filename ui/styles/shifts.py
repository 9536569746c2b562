"""Styles that draw two fields as arrows."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsArrowSymbolLayer,
    QgsExpression,
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsRuleBasedRenderer,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QColor

from .common import METRES_PER_DEGREE, Style
from .vectors import outline, plain_symbol, quantile, sampled_values

_LOOKS = {
    "res": ("Residual", "#8a8a8a"),
    "vel": ("Velocity", "#c51b7d"),
    "signal": ("Signal", "#111111"),
    "noise": ("Noise", "#e6550d"),
}


def arrows(
    x_field: str,
    y_field: str,
    scale: float | None = None,
    colour: str = "#1f4e8c",
    label: str = "",
) -> Style:
    """An arrow from each feature's first vertex, `scale` times as long as its shift.

    By default a long arrow about reaches the next point. The legend states the scale. On a layer
    in degrees the shifts are taken as metres.
    """

    def style(layer: Any) -> None:
        x, y = map(QgsExpression.quotedColumnRef, (x_field, y_field))
        degrees = layer.crs().isGeographic()
        unit = 1 / METRES_PER_DEGREE if degrees else 1
        factor = scale or _arrow_scale(layer, sampled_values(layer, (x_field, y_field)), unit)
        start = "start_point($geometry)"
        east = f"{x} / cos(radians(y({start})))" if degrees else x
        end = f"translate({start}, {east} * {factor * unit!r}, {y} * {factor * unit!r})"
        shaft = QgsGeometryGeneratorSymbolLayer.create(
            {"geometryModifier": f"make_line({start}, {end})", "SymbolType": "Line"}
        )
        shaft.setSubSymbol(_arrow(colour))
        symbol = plain_symbol(layer, QColor(colour), size=1.0)
        symbol.appendSymbolLayer(shaft)
        root = QgsRuleBasedRenderer.Rule(None)
        legend = f"{label or f'{x_field}, {y_field}'}: arrows {factor:,.10g} times true length"
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, label=legend))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return style


def arrow_sets(scales: Mapping[str, float], hidden: str) -> Style:
    """A set of arrows for each pair of fields, with its own tick box, and rings on outliers."""

    def style(layer: Any) -> None:
        root = QgsRuleBasedRenderer.Rule(None)
        for name, scale in scales.items():
            label, colour = _LOOKS[name]
            arrows(f"{name}_x", f"{name}_y", scale, colour, label)(layer)
            rule = layer.renderer().rootRule().children()[0].clone()
            rule.setActive(name != hidden)
            root.appendChild(rule)
        outline("#d7191c")(layer)
        ring = layer.renderer().symbol().clone()
        ring.setSize(4.5)
        root.appendChild(QgsRuleBasedRenderer.Rule(ring, filterExp='"outlier"', label="Outlier"))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return style


def _arrow(colour: str) -> QgsLineSymbol:
    arrow = QgsArrowSymbolLayer()
    arrow.setIsCurved(False)
    arrow.setArrowWidth(0.3)
    arrow.setArrowStartWidth(0.3)
    arrow.setHeadLength(1.6)
    arrow.setHeadThickness(0.65)
    arrow.setOutputUnit(QgsUnitTypes.RenderUnit.RenderMillimeters)
    arrow.setSubSymbol(QgsFillSymbol.createSimple({"color": colour, "outline_style": "no"}))
    symbol = QgsLineSymbol()
    symbol.changeSymbolLayer(0, arrow)  # unlike the constructor, this takes ownership
    return symbol


def _arrow_scale(layer: Any, lengths: Sequence[float], unit: float) -> float:
    """A round factor at which a long arrow is as long as the points are apart."""
    long = quantile(lengths, 0.9) * unit if lengths else 0
    side = max(layer.extent().width(), layer.extent().height())
    if not (long > 0 and side > 0):
        return 1.0
    exact = side / min(max(math.sqrt(layer.featureCount()), 8), 40) / long
    power = 10.0 ** math.floor(math.log10(exact))
    return max(step * power for step in (1, 2, 5) if step * power <= exact * 1.001)
