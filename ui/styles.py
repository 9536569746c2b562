"""Layer styles. Each is a function of the layer, called when QGIS loads an output."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

from qgis.core import (
    QgsArrowSymbolLayer,
    QgsBilinearRasterResampler,
    QgsCategorizedSymbolRenderer,
    QgsColorRampShader,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsHillshadeRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalettedRasterRenderer,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRectangle,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsUnitTypes,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor, QPainter

Style = Callable[[Any], None]

_RELIEF = ("#3f7f5f", "#86b378", "#dcdc9b", "#d4a96a", "#a3724f", "#f3eee8")
_VARIANCE = ("#fcf8e3", "#f9cf7d", "#ee8850", "#bb3a65", "#4a1670")
_SEQUENTIAL = ("#f5f9d0", "#9ed7b5", "#3fa9c0", "#2a62a8", "#14215e")
_DIVERGING = ("#b2182b", "#ee9677", "#f7f7f7", "#82b9d8", "#2166ac")  # loss is red
_CATEGORIES = ("#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#ee7733")
_SAMPLE = 250_000
_METRES_PER_DEGREE = 111_195


def relief(layer: Any) -> None:
    """Heights, from green valleys to pale summits."""
    _paint(layer, _RELIEF, *_range(layer, 0.002))


def shaded_relief(layer: Any) -> None:
    """As `relief`, under a second layer of the same file with its hillshade.

    QGIS draws a raster either in colours or shaded, and the ground's forms need both.
    """
    relief(layer)
    project = layer.project()
    if project is None:
        return
    shading = QgsRasterLayer(layer.source(), f"{layer.name()} (shading)")
    shading.setCrs(layer.crs())
    renderer = QgsHillshadeRenderer(shading.dataProvider(), 1, 315, 45)
    renderer.setZFactor(2 / _METRES_PER_DEGREE if layer.crs().isGeographic() else 2)
    renderer.setOpacity(0.55)
    shading.setRenderer(renderer)
    # Nearest-neighbour resampling would draw a lattice into the shading.
    shading.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
    shading.resampleFilter().setZoomedOutResampler(QgsBilinearRasterResampler())
    shading.setBlendMode(QPainter.CompositionMode.CompositionMode_Multiply)
    project.addMapLayer(shading)


def variance(layer: Any) -> None:
    """Pale where sure and dark where not, in even steps of the standard deviation."""
    low, high = _range(layer, 0.01)
    _paint(layer, _VARIANCE, max(low, 0), max(high, 0), power=2)


def sequential(layer: Any) -> None:
    _paint(layer, _SEQUENTIAL, *_range(layer, 0.01))


def diverging(layer: Any) -> None:
    """Red below zero and blue above, on one scale for all bands."""
    bands = {1, (layer.bandCount() + 1) // 2, layer.bandCount()}
    reach = max(abs(end) for band in bands for end in _range(layer, 0.005, band))
    _paint(layer, _DIVERGING, -reach, reach)


def significance(layer: Any) -> None:
    classes = [
        QgsPalettedRasterRenderer.Class(-1, QColor(_DIVERGING[0]), "significantly lower"),
        QgsPalettedRasterRenderer.Class(0, QColor(200, 200, 200, 60), "not significant"),
        QgsPalettedRasterRenderer.Class(1, QColor(_DIVERGING[-1]), "significantly higher"),
    ]
    layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))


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
        unit = 1 / _METRES_PER_DEGREE if degrees else 1
        factor = scale or _arrow_scale(layer, _values(layer, (x_field, y_field)), unit)
        start = "start_point($geometry)"
        east = f"{x} / cos(radians(y({start})))" if degrees else x
        end = f"translate({start}, {east} * {factor * unit!r}, {y} * {factor * unit!r})"
        shaft = QgsGeometryGeneratorSymbolLayer.create(
            {"geometryModifier": f"make_line({start}, {end})", "SymbolType": "Line"}
        )
        shaft.setSubSymbol(_arrow(colour))
        symbol = _symbol(layer, QColor(colour), size=1.0)
        symbol.appendSymbolLayer(shaft)
        root = QgsRuleBasedRenderer.Rule(None)
        legend = f"{label or f'{x_field}, {y_field}'}: arrows {factor:,.10g} times true length"
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, label=legend))
        layer.setRenderer(QgsRuleBasedRenderer(root))

    return style


def graduated(field: str | tuple[str, str], diverging: bool = False) -> Style:
    """Colours by a field, or by the length of the vector in two fields."""

    def style(layer: Any) -> None:
        values = _values(layer, field)
        if not values:
            return
        if diverging:
            reach = _quantile(sorted(map(abs, values)), 0.95)
            inner = [share * reach for share in (-1, -1 / 3, 1 / 3, 1)]
        else:
            inner = [_quantile(values, share) for share in (0.2, 0.4, 0.6, 0.8)]
        digits = 2 - math.floor(math.log10((inner[-1] - inner[0]) or 1))
        inner = [round(edge, digits) for edge in inner]
        edges = [-1e300, *inner, 1e300]
        labels = [
            f"up to {inner[0]:.10g}",
            *(f"{low:.10g} to {high:.10g}" for low, high in zip(inner, inner[1:])),
            f"above {inner[-1]:.10g}",
        ]
        colours = _DIVERGING if diverging else _SEQUENTIAL
        ranges = [
            QgsRendererRange(low, high, _symbol(layer, QColor(colour)), label)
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
            QgsRendererCategory(value, _symbol(layer, QColor(colour)), str(value))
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


def _range(layer: Any, tail: float, band: int = 1) -> tuple[float, float]:
    """A band's values without their tails, from a sample."""
    provider = layer.dataProvider()
    low, high = provider.cumulativeCut(band, tail, 1 - tail, QgsRectangle(), _SAMPLE)
    if not low < high:
        wanted = QgsRasterBandStats.Stats.Min | QgsRasterBandStats.Stats.Max
        found = provider.bandStatistics(band, wanted, QgsRectangle(), _SAMPLE)
        low, high = found.minimumValue, found.maximumValue
    return (low, high) if low <= high else (0.0, 0.0)


def _paint(layer: Any, colours: Sequence[str], low: float, high: float, power: int = 1) -> None:
    if high <= low:
        low, high = (low, low + 1) if power > 1 else (low - 1, low + 1)
    step = 10.0 ** (math.floor(math.log10(high - low)) - 1)  # round ends for the legend
    low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    first, last = (low, high) if power == 1 else (low ** (1 / power), high ** (1 / power))
    values = [
        (first + (last - first) * i / (len(colours) - 1)) ** power for i in range(len(colours))
    ]
    stops = [
        QgsGradientStop((value - low) / (high - low), QColor(colour))
        for value, colour in zip(values[1:-1], colours[1:-1])
    ]
    ramp = QgsColorRampShader(
        low, high, QgsGradientColorRamp(QColor(colours[0]), QColor(colours[-1]), False, stops)
    )
    ramp.setColorRampItemList(
        [
            QgsColorRampShader.ColorRampItem(value, QColor(colour), f"{value:.6g}")
            for value, colour in zip(values, colours)
        ]
    )
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), 1, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    layer.setRenderer(renderer)


def _symbol(layer: Any, colour: QColor, size: float = 2.0) -> QgsSymbol:
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    symbol.setColor(colour)
    if isinstance(symbol, QgsMarkerSymbol):
        symbol.setSize(size)
    if not isinstance(symbol, QgsLineSymbol):
        symbol.symbolLayer(0).setStrokeColor(colour.darker(150))
    return symbol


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
    long = _quantile(lengths, 0.9) * unit if lengths else 0
    side = max(layer.extent().width(), layer.extent().height())
    if not (long > 0 and side > 0):
        return 1.0
    exact = side / min(max(math.sqrt(layer.featureCount()), 8), 40) / long
    power = 10.0 ** math.floor(math.log10(exact))
    return max(step * power for step in (1, 2, 5) if step * power <= exact * 1.001)


def _values(layer: Any, field: str | tuple[str, str]) -> list[float]:
    """A sample of a field's numbers, or of the lengths of two fields' vectors, in order."""
    names = [field] if isinstance(field, str) else list(field)
    request = QgsFeatureRequest().setSubsetOfAttributes(names, layer.fields()).setLimit(50_000)
    rows = ([feature[name] for name in names] for feature in layer.getFeatures(request))
    filled = (row for row in rows if all(isinstance(value, (int, float)) for value in row))
    return sorted(row[0] if len(row) == 1 else math.hypot(*row) for row in filled)


def _quantile(ascending: Sequence[float], share: float) -> float:
    return ascending[round(share * (len(ascending) - 1))]
