"""Styles of points, lines and polygons."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from .common import DIVERGING, SEQUENTIAL, Style

_CATEGORIES = ("#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#ee7733")
_TRIANGLE_FAULTS = (
    ("misses the tolerance", "within", 'NOT "within"', ("214,60,50,130", "#a3241b")),
    ("turns over", "flipped", '"flipped"', ("140,40,160,160", "#6a1b7a")),
)


def graduated(field: str | tuple[str, str], diverging: bool = False) -> Style:
    """Colours by a field, or by the length of the vector in two fields."""

    def style(layer: Any) -> None:
        values = sampled_values(layer, field)
        if not values:
            return
        if diverging:
            reach = quantile(sorted(map(abs, values)), 0.95)
            inner = [share * reach for share in (-1, -1 / 3, 1 / 3, 1)]
        else:
            inner = [quantile(values, share) for share in (0.2, 0.4, 0.6, 0.8)]
        digits = 2 - math.floor(math.log10((inner[-1] - inner[0]) or 1))
        inner = [round(edge, digits) for edge in inner]
        edges = [-1e300, *inner, 1e300]
        labels = [
            f"up to {inner[0]:.10g}",
            *(f"{low:.10g} to {high:.10g}" for low, high in zip(inner, inner[1:])),
            f"above {inner[-1]:.10g}",
        ]
        colours = DIVERGING if diverging else SEQUENTIAL
        ranges = [
            QgsRendererRange(low, high, plain_symbol(layer, QColor(colour)), label)
            for low, high, colour, label in zip(edges, edges[1:], colours, labels)
            if low < high
        ]
        if isinstance(field, str):
            expression = QgsExpression.quotedColumnRef(field)
        else:
            expression = "sqrt({}^2 + {}^2)".format(*map(QgsExpression.quotedColumnRef, field))
        layer.setRenderer(QgsGraduatedSymbolRenderer(expression, ranges))

    return style


def categories(field: str) -> Style:
    """A colour for each value of a field."""

    def style(layer: Any) -> None:
        found = layer.uniqueValues(layer.fields().lookupField(field), 200)
        values = sorted(found, key=lambda value: (len(str(value)), str(value)))
        classes = [
            QgsRendererCategory(value, plain_symbol(layer, QColor(colour)), str(value))
            for value, colour in zip(values, cycle(_CATEGORIES))
        ]
        expression = QgsExpression.quotedColumnRef(field)
        layer.setRenderer(QgsCategorizedSymbolRenderer(expression, classes))

    return style


def outline(colour: str = "#333333") -> Style:
    """Lines, unfilled polygons or rings around points, which leave the map below in view."""

    def style(layer: Any) -> None:
        stroke = {"outline_color": colour, "outline_width": "0.35"}
        if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
            symbol = QgsFillSymbol.createSimple({"style": "no", **stroke})
        elif layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
            symbol = QgsMarkerSymbol.createSimple({"color": "0,0,0,0", "size": "2.6", **stroke})
        else:
            symbol = QgsLineSymbol.createSimple({"color": colour, "width": "0.3"})
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))

    return style


def floes(layer: Any) -> None:
    """A pale, see-through colour for each floe; unlike a short palette, hues never repeat."""
    categories("floe")(layer)
    renderer = layer.renderer().clone()
    for index, category in enumerate(renderer.categories()):
        symbol = category.symbol().clone()
        symbol.setColor(QColor.fromHsv(index * 137 % 360, 70 + 35 * (index % 3), 235, 170))
        symbol.symbolLayer(0).setStrokeColor(QColor("#333333"))
        renderer.updateCategorySymbol(index, symbol)
    layer.setRenderer(renderer)  # which redraws the legend too


def triangles(layer: Any) -> None:
    """Outlines, with the triangles that need a look filled."""
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(QgsRuleBasedRenderer.Rule(_fill("0,0,0,0", "#37474f"), label="triangle"))
    for label, field, condition, colours in _TRIANGLE_FAULTS:
        request = QgsFeatureRequest().setFilterExpression(condition).setLimit(1)
        if layer.fields().lookupField(field) >= 0 and list(layer.getFeatures(request)):
            rule = QgsRuleBasedRenderer.Rule(_fill(*colours), filterExp=condition, label=label)
            root.appendChild(rule)
    layer.setRenderer(QgsRuleBasedRenderer(root))


def ellipses(exaggeration: float) -> Style:
    """Darker for more strain. The legend states the exaggeration."""

    def style(layer: Any) -> None:
        graduated("strain")(layer)
        renderer = layer.renderer().clone()
        for index, step in enumerate(renderer.ranges() if hasattr(renderer, "ranges") else []):
            note = "" if index else f" (exaggerated {exaggeration:,.10g} times)"
            renderer.updateRangeLabel(index, f"strain {step.label()} ppm{note}")
        layer.setRenderer(renderer)

    return style


def plain_symbol(layer: Any, colour: QColor, size: float = 2.0) -> QgsSymbol:
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    symbol.setColor(colour)
    if isinstance(symbol, QgsMarkerSymbol):
        symbol.setSize(size)
    if not isinstance(symbol, QgsLineSymbol):
        symbol.symbolLayer(0).setStrokeColor(colour.darker(150))
    return symbol


def sampled_values(layer: Any, field: str | tuple[str, str]) -> list[float]:
    """A sample of a field's numbers, or of the lengths of two fields' vectors, in order."""
    names = [field] if isinstance(field, str) else list(field)
    request = QgsFeatureRequest().setSubsetOfAttributes(names, layer.fields()).setLimit(50_000)
    rows = ([feature[name] for name in names] for feature in layer.getFeatures(request))
    filled = (row for row in rows if all(isinstance(value, (int, float)) for value in row))
    return sorted(row[0] if len(row) == 1 else math.hypot(*row) for row in filled)


def quantile(ascending: Sequence[float], share: float) -> float:
    return ascending[round(share * (len(ascending) - 1))]


def _fill(colour: str, outline: str) -> QgsFillSymbol:
    stroke = {"outline_color": outline, "outline_width": "0.2", "joinstyle": "round"}
    return QgsFillSymbol.createSimple({"color": colour, **stroke})


def specks(layer: Any) -> None:
    """A dense cloud must not hide the changed ground under it."""
    look = {"color": "90,90,90", "size": "0.3", "outline_style": "no"}
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look)))
    layer.setOpacity(0.4)


def warped_grid(layer: Any) -> None:
    """Plain lines, or two colours if some of them fold."""
    folds = any(layer.uniqueValues(layer.fields().lookupField("folds")))
    (categories("folds") if folds else outline())(layer)
