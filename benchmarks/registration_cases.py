"""Pairs of surveys: real ground with a known displacement, the paper's simulation, real pairs."""

from __future__ import annotations

from functools import cache
from pathlib import Path

import numpy as np
from osgeo import gdal
from scipy.spatial import cKDTree

from terrafit.core.arrays import Floats
from terrafit.core.points import Points
from terrafit.core.registration.simulation import Displacement, SimulatedPair, displace
from terrafit.formats.points.reading import ReadOptions, read_point_files

SITES = ("topography", "france", "bcts")
KINDS = {
    "rigid": Displacement(horizontal_bend=0, vertical_bend=0),
    "warped": Displacement(),
    "slide": Displacement(slide=0.15),
}
BEACH_DATES = ("2018-06-01", "2018-06-21")


def xyz(points: Points) -> Floats:
    return np.column_stack([points.xy, points.z])


def points(table: Floats) -> Points:
    return Points(table[:, :2], table[:, 2])


@cache
def _ground(folder: Path) -> tuple[Floats, Floats]:
    files = read_point_files(sorted(folder.iterdir()), ReadOptions(attributes=("point_source_id",)))
    strips = np.concatenate([file.attributes["point_source_id"] for file in files])
    return xyz(Points.joined([file.points for file in files])), strips


def lidar(
    data: Path, site: str, how: Displacement, seed: int, halves: bool = False
) -> SimulatedPair:
    """Two random halves of the ground points; of bcts, two flight strips where they overlap."""
    ground, strips = _ground(data / f"lidar-{site}")
    if site == "bcts" and not halves:
        pair = ground[strips == 66], ground[strips == 67]
        first, second = (
            own[cKDTree(other[:, :2]).query(own[:, :2])[0] < 5] for own, other in (pair, pair[::-1])
        )
    else:
        ground = ground[strips == 67] if site == "bcts" else ground
        first, second = np.array_split(np.random.default_rng(seed).permutation(ground), 2)
    return displace(first, second, how, seed)


def paper(kind: str, applied_to: str, seed: int) -> tuple[SimulatedPair, Floats]:
    """Section 4.1, and its deformation (n, 4) in x, y, z and the turn, t, about the origin."""
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 6, (10_000, 2))
    z = _matern_field(xy, 3, 1, 2.5, random) + random.normal(0, 0.01, len(xy))
    fixed, truth = np.split(np.column_stack([xy, z]), 2)
    at, deformation = truth[:, :2], np.zeros((len(truth), 4))
    for column, name in enumerate("xyzt"):
        if kind == "quadratic":
            field = at**2 @ random.uniform(-0.002, 0.002, 2) + at @ random.uniform(-0.04, 0.04, 2)
        else:
            field = _matern_field(at, 6, 2, 0.01, random, 500)
        deformation[:, column] = field * (name in applied_to)
    turned = (at @ [1, 1j]) * np.exp(-1j * deformation[:, 3])
    moving = np.column_stack([turned.real, turned.imag, truth[:, 2]]) + deformation[:, :3]
    return SimulatedPair(points(fixed), points(moving), truth, np.zeros(5000, bool)), deformation


def _matern_field(
    xy: Floats,
    reach: float,
    smoothness: float,
    variance: float,
    random: np.random.Generator,
    waves: int = 2000,
) -> Floats:
    """One wave from each ring of the spectrum, beyond which lies (1 + (reach ω)²)^−smoothness."""
    beyond = np.geomspace(1e-8, 1, waves + 1)
    frequency = np.sqrt(np.sqrt(beyond[1:] * beyond[:-1]) ** (-1 / smoothness) - 1) / reach
    heading = random.uniform(0, 2 * np.pi, waves)
    amplitude = np.sqrt(-2 * variance * np.diff(beyond) * np.log(random.random(waves)))
    phase = xy @ (frequency * [np.cos(heading), np.sin(heading)])
    phase += random.uniform(0, 2 * np.pi, waves)
    return np.cos(phase.astype(np.float32)) @ amplitude


def real(data: Path, name: str) -> list[Floats]:
    if name == "chalk-cliffs":
        return [xyz(file.points) for file in read_point_files(sorted((data / name).iterdir()))]
    return [_cells(data / name / f"{date}.tif") for date in BEACH_DATES]


def _cells(path: Path) -> Floats:
    raster = gdal.Open(str(path))
    heights, (west, width, _, north, _, height) = raster.ReadAsArray(), raster.GetGeoTransform()
    row, column = np.nonzero(heights > -9000)
    x, y = west + (column + 0.5) * width, north + (row + 0.5) * height
    return np.column_stack([x, y, heights[row, column]])
