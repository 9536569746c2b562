"""The data that terrain models are measured on."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from terrafit.core.gp.kernels import Matern
from terrafit.core.points import Points
from terrafit.core.surface import Prediction
from terrafit.core.terrain.fitting import fit_terrain
from terrafit.core.terrain.model import TerrainModel
from terrafit.core.work import SERIAL
from terrafit.formats.points.reading import read_point_files
from terrafit.jobs.threads import threaded_work

LIDAR = ("forest", "voids", "strips", "france")
_FOLDERS = dict(zip(LIDAR, ("lidar-topography", "lidar-topography", "lidar-bcts", "lidar-france")))


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    training: Points
    held_out: Points

    def kriged(self, settings=None) -> tuple[TerrainModel, Prediction]:
        with threaded_work(SERIAL.progress) as work:
            model = fit_terrain(self.training, settings, work)
            return model, model.predict(self.held_out.xy, work)


@cache
def ground(data: Path, name: str) -> Points:
    files = read_point_files(sorted((data / _FOLDERS[name]).glob("*.la[sz]")))
    return Points.joined([file.points for file in files])


def split(name: str, points: Points, held: np.ndarray) -> Case:
    return Case(name, points.take(~held), points.take(held))


def in_squares(xy: np.ndarray, side: float, pattern: int = 0) -> np.ndarray:
    return (xy[:, 0] // side + 3 * (xy[:, 1] // side)) % 10 == pattern


def real_case(data: Path, name: str) -> Case:
    if name == "modis":
        return Case(name, *(_modis(data, part) for part in ("train", "test")))
    points = ground(data, name)
    if name == "voids":
        return split(name, points, in_squares(points.xy, 15))
    return split(name, points, np.arange(len(points)) % (10 if name == "forest" else 50) == 0)


def _modis(data: Path, part: str) -> Points:
    table = np.loadtxt(data / "heaton-modis" / f"{part}.csv", delimiter=",", skiprows=1)
    kilometres_a_degree = 111.2 * np.array([math.cos(math.radians(35.7)), 1])
    return Points(table[:, :2] * kilometres_a_degree, table[:, 2])


def small_cases(data: Path, count: int, seeds: int) -> list[Case]:
    """Simulated fields and thinned LiDAR in turn, each with 300 points held out."""
    cases, total = [], count + 300
    for seed in range(seeds):
        rng = np.random.default_rng([count, seed])
        if seed % 2:
            points = ground(data, ("forest", "strips", "france")[seed // 2 % 3])
            centre = points.xy[rng.integers(len(points))]
            nearest = np.argsort(np.abs(points.xy - centre).max(axis=1))[: rng.integers(2000, 8000)]
            name, points = "thinned", points.take(rng.choice(nearest, total, replace=False))
        else:
            xy = rng.uniform(0, 100, (total, 2))
            smoothness, skew = rng.choice([0.5, 1.5, 2.5]), tuple(rng.normal(0, 0.3, 2))
            kernel = Matern.single(1.0, rng.uniform(15, 60), smoothness, skew)
            covariance = kernel(xy, xy) + rng.uniform(0.02, 0.2) ** 2 * np.eye(total)
            z = np.linalg.cholesky(covariance) @ rng.normal(size=total)
            name, points = "simulated", Points(xy, z)
        cases.append(split(name, points, np.arange(total) >= count))
    return cases


def rolling_ground(xy: np.ndarray, seed: int = 0) -> Points:
    """Waves from 4 to 400 m long, steepest in the long ones, and 3 cm of noise."""
    rng = np.random.default_rng(seed)
    z = rng.normal(0, 0.03, len(xy))
    for length in np.geomspace(4, 400, 24):
        direction, phase = rng.uniform(0, 2 * math.pi, 2)
        along = xy @ [math.cos(direction), math.sin(direction)]
        z += 0.004 * length**1.2 * np.sin(2 * math.pi * along / length + phase)
    return Points(xy, z)


def open_pit(count: int, seed: int) -> Points:
    """Benches 20 m wide and 6 m high, with faces 2 m wide, on 300 m square; 5 cm of noise."""
    rng = np.random.default_rng(seed)
    xy = rng.uniform(-150, 150, (count, 2))
    angle = np.arctan2(xy[:, 1], xy[:, 0])
    bench, within = np.divmod(np.hypot(*xy.T) * (1 + 0.12 * np.sin(3 * angle + seed)), 20)
    return Points(xy, 6 * (bench + np.clip((within - 18) / 2, 0, 1)) + rng.normal(0, 0.05, count))
