"""Rasters with a band for each time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import Qgis, QgsDateTimeRange, QgsPalettedRasterRenderer
from qgis.PyQt.QtCore import QDateTime, Qt

from .styles import Style

_MILLISECONDS_A_DAY = 86_400_000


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
