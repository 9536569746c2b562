"""The control points that the benchmarks of reference frames use, and the other tools."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay

from ..core.arrays import Flags, Floats
from ..core.frames.control import ControlPoints
from ..core.frames.simulation import simulate_floes

# A count, and the LV03 place that the points are nearest to.
SWISS_REGIONS = {
    "basel": (114, 611_500, 267_500),
    "bern": (300, 600_000, 200_000),
    "valais": (300, 610_000, 120_000),
    "ticino": (300, 715_000, 115_000),
}
MORE_REGIONS = {
    "geneva": (200, 505_000, 125_000),
    "jura": (200, 575_000, 240_000),
    "uri": (200, 692_000, 185_000),
    "engadin": (200, 800_000, 170_000),
    "thurgau": (200, 720_000, 272_000),
}


def switzerland(data: Path) -> ControlPoints:
    """Without the auxiliary points, which lie on whole hectometres."""
    path = data / "ch-chenyx06" / "control_points.csv"
    return _off_lattice(np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)), 0, 100)


def case(name: str, data: Path) -> ControlPoints:
    if name == "floes":
        return simulate_floes().control_points
    if name == "finland":
        mesh = json.loads((data / "fi-ykj-etrs35fin" / "fi_nls_ykj_etrs35fin.json").read_text())
        return _off_lattice(np.array(mesh["vertices"]), 2, 1000)
    count, *centre = {**SWISS_REGIONS, **MORE_REGIONS}[name]
    points = switzerland(data)
    return points.take(np.sort(np.argsort(np.hypot(*(points.source - centre).T))[:count]))


def _off_lattice(rows: Floats, column: int, step: float) -> ControlPoints:
    rows = rows[(rows[:, column : column + 2] % step).any(axis=1)]
    return ControlPoints(rows[:, :2], rows[:, 2:])


def folds(points: ControlPoints) -> Iterator[tuple[ControlPoints, ControlPoints]]:
    """Ten folds by row index, each scored inside its training points' hull."""
    for fold in range(10):
        held: Flags = np.arange(len(points)) % 10 == fold
        inside = Delaunay(points.source[~held]).find_simplex(points.source) >= 0
        yield points.take(~held), points.take(held & inside)


def delaunay_affine(points: ControlPoints, xy: Floats) -> Floats:
    return xy + LinearNDInterpolator(points.source, points.target - points.source)(xy)


def gdal_thin_plate(points: ControlPoints, xy: Floats) -> Floats:
    """What `gdaltransform -tps` and the georeferencer compute."""
    from osgeo import gdal

    dataset = gdal.GetDriverByName("MEM").Create("", 1, 1)
    pairs = zip(points.source.tolist(), points.target.tolist())
    dataset.SetGCPs([gdal.GCP(*new, 0, *old) for old, new in pairs], "")
    moved, _ = gdal.Transformer(dataset, None, ["METHOD=GCP_TPS"]).TransformPoints(0, xy.tolist())
    return np.array(moved)[:, :2]
