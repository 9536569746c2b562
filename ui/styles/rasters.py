"""Styles of rasters."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    Qgis,
    QgsBilinearRasterResampler,
    QgsColorRampShader,
    QgsDateTimeRange,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsHillshadeRenderer,
    QgsPalettedRasterRenderer,
    QgsRasterBandStats,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRectangle,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtGui import QColor, QPainter

from .common import DIVERGING, METRES_PER_DEGREE, SEQUENTIAL, Style

_RELIEF = ("#3f7f5f", "#86b378", "#dcdc9b", "#d4a96a", "#a3724f", "#f3eee8")
_VARIANCE = ("#fcf8e3", "#f9cf7d", "#ee8850", "#bb3a65", "#4a1670")
_SAMPLE = 250_000
_MILLISECONDS_A_DAY = 86_400_000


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
    renderer.setZFactor(2 / METRES_PER_DEGREE if layer.crs().isGeographic() else 2)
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
    _paint(layer, SEQUENTIAL, *_range(layer, 0.01))


def diverging(layer: Any) -> None:
    """Red below zero and blue above, on one scale for all bands."""
    bands = {1, (layer.bandCount() + 1) // 2, layer.bandCount()}
    reach = max(abs(end) for band in bands for end in _range(layer, 0.005, band))
    _paint(layer, DIVERGING, -reach, reach)


def significance(layer: Any) -> None:
    classes = [
        QgsPalettedRasterRenderer.Class(-1, QColor(DIVERGING[0]), "significantly lower"),
        QgsPalettedRasterRenderer.Class(0, QColor(200, 200, 200, 60), "not significant"),
        QgsPalettedRasterRenderer.Class(1, QColor(DIVERGING[-1]), "significantly higher"),
    ]
    layer.setRenderer(QgsPalettedRasterRenderer(layer.dataProvider(), 1, classes))


def over_time(style: Style, days: Sequence[float] | None, shown: int) -> Style:
    """`style` on band `shown`. Given the bands' `days` since 1970, QGIS 3.38 can play them."""

    def styled(layer: Any) -> None:
        style(layer)
        first = layer.renderer()
        renderer = first.clone()  # the legend follows only a new renderer
        if hasattr(first, "classificationMin"):  # which a clone lacks in older versions
            renderer.setClassificationMin(first.classificationMin())
            renderer.setClassificationMax(first.classificationMax())
        if hasattr(renderer, "setInputBand"):
            renderer.setInputBand(shown)
        elif isinstance(renderer, QgsPalettedRasterRenderer):
            renderer = QgsPalettedRasterRenderer(layer.dataProvider(), shown, renderer.classes())
        else:
            renderer.setBand(shown)
        layer.setRenderer(renderer)
        properties = layer.temporalProperties()
        if days and hasattr(properties, "setFixedRangePerBand"):
            properties.setMode(Qgis.RasterTemporalMode.FixedRangePerBand)
            properties.setFixedRangePerBand(band_ranges(days))
            properties.setIsActive(True)

    return styled


def band_ranges(days: Sequence[float]) -> dict[int, QgsDateTimeRange]:
    """Each band holds until the next, and the last as long as the one before it."""
    end = 2 * days[-1] - days[-2] if len(days) > 1 else days[-1] + 1
    moments = [
        QDateTime.fromMSecsSinceEpoch(round(day * _MILLISECONDS_A_DAY), Qt.TimeSpec.UTC)
        for day in (*days, end)
    ]
    spans = enumerate(zip(moments, moments[1:]), start=1)
    return {band: QgsDateTimeRange(start, stop, True, False) for band, (start, stop) in spans}


def _range(layer: Any, tail: float, band: int = 1) -> tuple[float, float]:
    """A band's values without their tails, from a sample."""
    provider = layer.dataProvider()
    low, high = provider.cumulativeCut(band, tail, 1 - tail, QgsRectangle(), _SAMPLE)
    if not low < high:
        # These two alone come from the file's own statistics, which a sample can miss.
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
