"""The maps that the reports on distortion and on movement share."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....core.arrays import Floats
from ....core.frames.model import DistortionModel
from ....core.grid import Grid
from ....core.work import Work
from .. import plots
from ..drawing import Draw
from ..page import Report
from ..wording import number

_CELLS = 22_000


@dataclass(frozen=True)
class Lengths:
    """How a report shows the model's lengths: times `factor`, in `unit`."""

    factor: float
    unit: str

    @staticmethod
    def suiting(typical: float, unit: str, per: str = "", period: float = 1.0) -> Lengths:
        small = unit == "m" and typical / period < 0.5
        return Lengths((1000 if small else 1) / period, ("mm" if small else unit) + per)

    def __call__(self, length: float) -> str:
        return number(length * self.factor, unit=self.unit)


class Maps:
    """In the model's plane, which is the user's CRS unless that is in degrees or another unit."""

    def __init__(self, model: DistortionModel) -> None:
        self._model = model
        self.points = model.source_chart.to_plane(model.control_points.source)
        outline = model.source_chart.to_plane(model.outline)
        (west, south), (east, north) = outline.min(axis=0), outline.max(axis=0)
        size = math.sqrt((east - west) * (north - south) / _CELLS)
        self._grid = Grid.covering(west, south, east, north, size)
        centres = model.source_chart.from_plane(self._grid.centres())
        self._valid = model.covers(centres)
        self._centres = centres[self._valid]
        # A point that a typing error has put far away would shrink the map to a dot.
        self._shown = model.covers(model.control_points.source)

    def values(self, field: Callable[[Floats], Floats], work: Work) -> Floats:
        pieces = np.array_split(self._centres, 8)
        values = np.full(len(self._valid), np.nan)
        values[self._valid] = np.concatenate(list(work.map(field, pieces)))
        return values.reshape(self._grid.shape)

    def raster(self, values: Floats, label: str) -> Draw:
        def draw(axes: Any) -> None:
            plots.raster_map(values, self._grid.bounds, label)(axes)
            size = min(5, 2000 / len(self.points))
            axes.scatter(*self.points[self._shown].T, size, color="white", linewidths=0)

        return draw

    def arrows(self, vectors: Floats, lengths: Lengths) -> Draw:
        """Outliers are ringed, and their arrows shortened to fit the map."""
        size, outliers = np.hypot(*vectors.T), self._model.outliers
        longest = max(2 * size[~outliers].max(initial=0), 1e-12)
        shown = vectors * (lengths.factor * longest / np.maximum(size, longest))[:, None]
        rows = self._shown
        return plots.arrows(self.points[rows], shown[rows], lengths.unit, marked=outliers[rows])

    def add_derivative(self, report: Report, values: Floats, unit: str) -> None:
        label = f"Derivative ({unit})"
        report.plot(self.raster(values, label), "The derivative of the signal, with the points.")

        def surface(axes: Any) -> None:
            x, y = np.meshgrid(self._grid.x, self._grid.y)
            limits = {"vmin": 0, "vmax": float(np.nanmax(values)) or 1.0}
            axes.plot_surface(x, y, values, rcount=70, ccount=70, cmap="viridis", lw=0, **limits)
            axes.set(xticks=[], yticks=[], xlabel="east", ylabel="north", zlabel=unit)
            axes.xaxis.labelpad = axes.yaxis.labelpad = -12
            axes.view_init(40, -70)

        caption = "The same as a surface: floes are its plains, and tensions its ridges."
        report.plot(surface, caption, projection="3d")
        west, _, east, _ = self._grid.bounds
        scale = (east - west) / 8 / max(float(np.nanmax(values)), 1e-9)
        report.paragraph(
            "To drape a map over this surface in QGIS, open a new 3D map view and, in its "
            "configuration, choose the derivative raster as the terrain (type DEM). Unless it is "
            f"squared, a vertical scale of about {float(f'{scale:.0e}'):g} suits it."
        )
