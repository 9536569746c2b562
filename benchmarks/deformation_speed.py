"""Five large epochs through `deformation` in QGIS, beside `dem` on each of them."""

from __future__ import annotations

import os
import tempfile

import numpy as np

from terrafit.benchmarks import in_child, parser, print_table, timed
from terrafit.benchmarks.terrain.cases import rolling_ground
from terrafit.formats.points.writing import write_points

EPOCHS = 5


def sinking(xy, side, epoch):
    return -0.05 * epoch * np.exp(-0.5 * ((xy / side - 0.5) ** 2).sum(axis=1) / 0.1**2)


def run_in_qgis(name, parameters):
    """From the files to the rasters, without the time that QGIS takes to start."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    import terrafit

    application = QgsApplication([], False)
    application.initQgis()
    plugin = terrafit.classFactory(None)
    plugin.initProcessing()
    algorithm = application.processingRegistry().createAlgorithmById(f"terrafit:{name}")
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    run = timed(algorithm.run, parameters, context, feedback)
    print(feedback.textLog(), flush=True)
    plugin.unload()
    if not run.result[1]:
        raise SystemExit(1)
    return run.seconds, run.cpu_seconds


def error_of_last_band(path, side):
    from terrafit.tests.layers import read_raster

    raster = read_raster(path)
    xy = np.stack(np.meshgrid(raster.x, raster.y), axis=-1).reshape(-1, 2)
    return np.sqrt(np.nanmean((raster.bands[-1].ravel() - sinking(xy, side, EPOCHS - 1)) ** 2))


if __name__ == "__main__":
    command = parser(__doc__)
    command.add_argument("--points", type=int, default=1_000_000, help="in each epoch")
    command.add_argument("--dem-runs", type=int, default=EPOCHS, help="their mean counts 5 times")
    given = command.parse_args()
    side = np.sqrt(given.points)
    with tempfile.TemporaryDirectory() as folder:
        xy = np.random.default_rng(0).uniform(0, side, (EPOCHS * given.points, 2))
        ground, files = rolling_ground(xy), [f"{folder}/{epoch}.las" for epoch in range(EPOCHS)]
        for epoch, file in enumerate(files):
            part = ground.take(slice(epoch, None, EPOCHS))
            z = part.z + sinking(part.xy, side, epoch)
            write_points(file, [np.column_stack([part.xy, z])])
        rasters = {name: f"{folder}/{name}.tif" for name in ("OUTPUT", "VARIANCE")}
        dems = [
            in_child(run_in_qgis, "dem", {"INPUT_FILES": [file], **rasters})
            for file in files[: given.dem_runs]
        ]
        parameters = {"INPUT_FILES": files, "TIMES": "0, 1, 2, 3, 4", **rasters}
        ours = in_child(run_in_qgis, "deformation", parameters)
        error = error_of_last_band(rasters["OUTPUT"], side)
    five = EPOCHS * np.mean([dem.result for dem in dems], axis=0)
    rows = [
        ["five times dem", *five, max(dem.peak_megabytes for dem in dems), None],
        ["deformation", *ours.result, ours.peak_megabytes, 1000 * error],
    ]
    header = ["Run", "Seconds", "CPU seconds", "Peak memory (MB)", "RMS error (mm)"]
    print_table(header, rows, f"{EPOCHS} epochs of {given.points:,} points")
