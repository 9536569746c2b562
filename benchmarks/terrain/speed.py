"""Wall-clock times. Run them on an idle machine."""

from __future__ import annotations

import math
import os
import tempfile
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from terrafit.benchmarks import in_child, print_table, timed
from terrafit.core.grid import Grid
from terrafit.core.terrain.fitting import fit_terrain
from terrafit.core.work import SERIAL
from terrafit.jobs.threads import threaded_work

from . import peers
from .cases import ground, rolling_ground


def seconds_in_qgis(parameters: dict, threads: int, runs: int = 3) -> list[float]:
    """`terrafit:dem` from the file to both rasters. As with R, starting QGIS is left out."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    import terrafit

    with tempfile.TemporaryDirectory() as folder:
        application = QgsApplication([], False, folder)
        application.initQgis()
        plugin = terrafit.classFactory(None)
        plugin.initProcessing()
        outputs = {"OUTPUT": f"{folder}/dem.tif", "VARIANCE": f"{folder}/variance.tif"}
        seconds = []
        for _ in range(runs):
            algorithm = application.processingRegistry().createAlgorithmById("terrafit:dem")
            context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
            run = timed(
                algorithm.run, {**parameters, **outputs, "THREADS": threads}, context, feedback
            )
            if not run.result[1]:
                raise SystemExit(feedback.textLog())
            seconds.append(run.seconds)
        plugin.unload()
        application.exitQgis()
    return seconds


def topography_job(data: Path) -> dict:
    file = data / "lidar-topography" / "Topography.las"
    return {"INPUT_FILES": [str(file)], "CELL_SIZE": 0.25, "MAX_DISTANCE": 1000}


def topography(data: Path) -> None:
    two, one = (
        in_child(seconds_in_qgis, topography_job(data), threads).result for threads in (2, 1)
    )
    points = ground(data, "forest")
    cells = Grid.covering(*points.xy.min(axis=0), *points.xy.max(axis=0), 0.25).centres()
    times = {
        "terrafit, two threads": np.median(two),
        "the same, first run, with its imports": two[0],
        "terrafit, one thread": np.median(one),
        "gstat, the best variogram": peers.gstat([(points, cells)])[0].seconds,
        "gstat, a spherical variogram": peers.gstat([(points, cells)], "Sph")[0].seconds,
    }
    rows = [[name, seconds, seconds / np.median(two)] for name, seconds in times.items()]
    title = f"Topography's ground to {len(cells):,} cells with variance"
    print_table(["Tool", "Seconds", "Times terrafit"], rows, title)


def _square(count: int) -> np.ndarray:
    return np.random.default_rng(0).uniform(0, math.sqrt(count), (count, 2))


def _krige_square(count: int) -> float:
    points = rolling_ground(_square(count))

    def job():
        grid = Grid.covering(0, 0, math.sqrt(count), math.sqrt(count), 1.0)
        with threaded_work(SERIAL.progress) as work:
            model = fit_terrain(points, None, work)
            for block in grid.blocks(1024):
                model.predict_grid(block, None, work)

    return timed(job).seconds


def _triangulate_square(count: int) -> float:
    points = rolling_ground(_square(count))
    cells = Grid.covering(0, 0, math.sqrt(count), math.sqrt(count), 1.0).centres()
    return timed(lambda: LinearNDInterpolator(points.xy, points.z)(cells)).seconds


def scale(data: Path) -> None:
    jobs = {
        "SciPy's TIN, 1 M": (_triangulate_square, 10**6),
        "terrafit, 1 M": (_krige_square, 10**6),
        "terrafit, 10 M": (_krige_square, 10**7),
    }
    runs = {name: in_child(*job) for name, job in jobs.items()}
    rows = [[name, run.result, run.peak_megabytes] for name, run in runs.items()]
    print_table(["Points, and as many cells", "Seconds", "Peak MB"], rows, "Large surveys")


def shapes(data: Path) -> None:
    count, rng = 300_000, np.random.default_rng(0)
    side = math.sqrt(20_000 * 30)
    turn = np.array([[1, 1], [-1, 1]]) / math.sqrt(2)
    islands = rng.uniform(0, side / math.sqrt(2), (count, 2))
    islands[::2] += 100_000 / math.sqrt(2)
    layouts = {
        "a square": rng.uniform(0, side, (count, 2)),
        "a diagonal corridor, 20 km by 30 m": rng.uniform(0, [20_000, 30], (count, 2)) @ turn,
        "two islands, 100 km apart": islands,
    }
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, xy in layouts.items():
            np.savetxt(f"{folder}/points.xyz", np.column_stack([xy, rolling_ground(xy).z]), "%.3f")
            job = {"INPUT_FILES": [f"{folder}/points.xyz"], "CELL_SIZE": 1}
            seconds[name] = in_child(seconds_in_qgis, job, 0, 1).result[0]
    rows = [[name, time, time / seconds["a square"]] for name, time in seconds.items()]
    print_table(["Layout", "Seconds", "Times the square"], rows, f"{count:,} points to 1 m cells")
