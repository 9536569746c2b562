"""From a frame's own coordinates to the plane in which a model is fitted, and back.

The chart is part of the model, so a model file gives the same numbers with any PROJ or none.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..ellipsoid import ECCENTRICITY, metres_per_degree
from ..errors import InputError


@dataclass(frozen=True)
class Chart:
    """Scales by `factor`; with a `centre` (longitude, latitude), projects degrees first.

    The projection is the stereographic one of the conformal sphere, true to scale at the centre.
    """

    factor: float = 1.0
    centre: tuple[float, float] | None = None

    @property
    def in_degrees(self) -> bool:
        return self.centre is not None

    def to_plane(self, xy: Floats) -> Floats:
        if self.centre is None:
            return xy * self.factor
        pole, size = self._pole_and_size(self.centre[1])
        polar = np.exp(1j * np.radians(xy[:, 0] - self.centre[0]) - _isometric(xy[:, 1]))
        plane = size * (polar - pole) / (1 + pole * polar)
        return np.column_stack([plane.imag, -plane.real])

    def from_plane(self, xy: Floats) -> Floats:
        if self.centre is None:
            return xy / self.factor
        pole, size = self._pole_and_size(self.centre[1])
        plane = (1j * xy[:, 0] - xy[:, 1]) / size
        polar = (plane + pole) / (1 - pole * plane)
        isometric = -np.log(np.maximum(np.abs(polar), 1e-30))
        stretched = isometric
        for _ in range(8):  # each step gains more than two digits
            stretched = isometric + ECCENTRICITY * np.arctanh(ECCENTRICITY * np.tanh(stretched))
        latitude = np.degrees(np.arctan(np.sinh(stretched)))
        return np.column_stack([self.centre[0] + np.degrees(np.angle(polar)), latitude])

    def unwrapped(self, xy: Floats) -> Floats:
        """The same places, with longitudes within 180 degrees of the centre."""
        if self.centre is None:
            return xy
        turns = np.round((xy[:, 0] - self.centre[0]) / 360)
        return np.column_stack([xy[:, 0] - 360 * turns, xy[:, 1]])

    def _pole_and_size(self, latitude: float) -> tuple[float, float]:
        pole = math.exp(-_isometric(np.array([latitude]))[0])
        parallel = math.degrees(metres_per_degree(np.array(latitude))[0])
        return pole, self.factor * parallel * (1 + pole * pole) / pole


def _isometric(latitude: Floats) -> Floats:
    phi = np.radians(np.clip(latitude, -90, 90))
    return np.arcsinh(np.tan(phi)) - ECCENTRICITY * np.arctanh(ECCENTRICITY * np.sin(phi))


def chart_for(xy: Floats, unit: float | None, plane_unit: float, frame: str) -> Chart:
    """For coordinates in `unit` metres (None: degrees), and a plane in `plane_unit` metres."""
    if unit is not None:
        return Chart(unit / plane_unit)
    if (np.abs(xy) > (360, 90)).any():
        raise InputError(
            f"The {frame} CRS is in degrees, but its coordinates reach {np.abs(xy).max():,.0f}. "
            f"Set the {frame} CRS that they are really in, with the longitude first."
        )
    longitude = np.sort(xy[:, 0])
    turned = (longitude - longitude[len(xy) // 2] + 180) % 360 - 180
    middle = longitude[len(xy) // 2] + np.median(turned), np.clip(np.median(xy[:, 1]), -89, 89)
    return Chart(1 / plane_unit, (round(float(middle[0]), 2), round(float(middle[1]), 2)))


def charts_for(
    source: Floats, target: Floats, source_unit: float | None, target_unit: float | None
) -> tuple[Chart, Chart]:
    """Both frames' charts, into the target's unit. Two frames in degrees share one."""
    source_chart = chart_for(source, source_unit, target_unit or 1.0, "source")
    target_chart = chart_for(target, target_unit, target_unit or 1.0, "target")
    if source_chart.centre and target_chart.centre:
        # Only the longitude may differ by much, with the prime meridian.
        apart = abs(source_chart.centre[0] - target_chart.centre[0]) > 0.5
        longitude = (target_chart if apart else source_chart).centre or source_chart.centre
        target_chart = Chart(1.0, (longitude[0], source_chart.centre[1]))
    return source_chart, target_chart
