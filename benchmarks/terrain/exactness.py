"""The dense solver against the textbook, the tiled one against the dense, and their stability."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from terrafit.benchmarks import print_table
from terrafit.core.footprint import Footprint
from terrafit.core.gp.dense import DenseKriging
from terrafit.core.gp.kernels import Matern
from terrafit.core.gp.trend import Trend
from terrafit.core.grid import Grid
from terrafit.core.points import Points
from terrafit.core.terrain.fitting import fit_terrain, terrain_under
from terrafit.core.terrain.settings import TerrainSettings
from terrafit.core.work import SERIAL
from terrafit.jobs.threads import threaded_work

from .cases import ground


def run(data: Path) -> None:
    forest = ground(data, "forest")
    print_table(["Mean", "Variance"], [_dense(forest)], "Dense solver less the textbook, at most")
    rows = []
    for name in ("forest", "strips", "france"):
        points = ground(data, name)
        middle = np.abs(points.xy - np.median(points.xy, axis=0)).max(axis=1)
        rows.append([name, *_tiled(points.take(np.argsort(middle)[:4000]))])
    header = ["4,000 points of", "Drawn heights", "Real heights", "Standard deviations"]
    print_table(
        header, rows, "Tiled less dense solver under one kernel, RMS in standard deviations"
    )
    print_table(
        ["Change", "Largest, m", "RMS, in standard deviations"], _stable(forest), "Stability"
    )


def _dense(forest: Points) -> tuple[float, float]:
    xy, z = forest.xy[::16] - forest.xy[0], forest.z[::16]
    kernel, places = Matern.single(12.0, 35.0, 1.5, (0.2, 0.1)), xy + 1.3
    ones = np.ones((len(z), 1))
    system = np.block([[kernel(xy, xy) + 0.01 * np.eye(len(z)), ones], [ones.T, np.zeros((1, 1))]])
    right = np.vstack([kernel(xy, places), ones.T])
    weights = np.linalg.solve(system, right)
    mean, variance = DenseKriging(xy, z, kernel, 0.01).predict(places)
    expected = 12.0 - (weights * right).sum(axis=0)
    return np.abs(mean - z @ weights[:-1]).max(), np.abs(variance - expected).max()


def _tiled(points: Points) -> list[str]:
    """At random places of the DEM's outline, voids included.

    Real heights are rougher in places than the kernel says, so there the difference is taken in
    the standard deviations that the DEM states. Heights drawn from the kernel need no such care.
    """
    points = points.take(np.unique(points.xy, axis=0, return_index=True)[1])
    places = np.random.default_rng(0).uniform(points.xy.min(0), points.xy.max(0), (3000, 2))
    places = places[Footprint(points.xy).contains(places)]
    fitted = fit_terrain(points, TerrainSettings(trend=Trend.CONSTANT))
    fixed = replace(fitted, parameters=replace(fitted.parameters, spread=None, scaling=None))
    kernel, nugget = fixed.parameters.covariance.kernel, fixed.parameters.covariance.nugget
    local = points.xy - points.xy[0]
    root = np.linalg.cholesky(kernel(local, local) + nugget * np.eye(len(local)))
    series = np.column_stack([root @ np.random.default_rng(0).normal(size=len(local)), points.z])
    mean, variance = DenseKriging(points.xy, series, kernel, nugget).predict(places)
    drawn, real = (terrain_under(fixed, Points(points.xy, z)).predict(places) for z in series.T)
    misses = (
        (drawn.mean - mean[:, 0]) / np.sqrt(variance),
        (real.mean - mean[:, 1]) / np.sqrt(fitted.predict(places).variance),
        np.sqrt(real.variance / variance) - 1,
    )
    return [f"{np.sqrt(np.mean(miss**2)):.1%}" for miss in misses]


def _stable(forest: Points) -> list[list]:
    west, south = np.floor(forest.xy.min(axis=0) / 3) * 3
    grid, model = Grid.covering(west, south, west + 288, south + 288, 3.0), fit_terrain(forest)
    expected = model.predict_grid(grid)
    part = grid.blocks(37)[4]
    other_extent = expected.mean.copy()
    other_extent[grid.window(part)] = model.predict_grid(part).mean
    shuffled = forest.take(np.random.default_rng(0).permutation(len(forest)))
    moved = fit_terrain(Points(forest.xy + 1e7, forest.z)).predict(grid.centres() + 1e7)
    with threaded_work(SERIAL.progress, 2) as work:
        threaded = fit_terrain(forest, None, work).predict_grid(grid, None, work)
    variants = {
        "a smaller extent": other_extent,
        "a third of the cell size": model.predict_grid(Grid.covering(*grid.bounds, 1.0)).mean[
            1::3, 1::3
        ],
        "shuffled rows": fit_terrain(shuffled).predict_grid(grid).mean,
        "two threads": threaded.mean,
        "moved by 10,000 km": moved.mean.reshape(grid.shape),
    }
    misses = {name: mean - expected.mean for name, mean in variants.items()}
    return [
        [name, np.abs(miss).max(), np.sqrt(np.mean(miss**2 / expected.variance))]
        for name, miss in misses.items()
    ]
