"""A full disk and a kill, in a process of their own."""

import subprocess
import sys

import pytest

resource = pytest.importorskip("resource", reason="needs a limit on the size of files")

CHILD = """
import os, resource, signal, sys
import numpy as np
from qgis.core import QgsApplication, QgsProcessingContext
app = QgsApplication([], False, sys.argv[1])
app.initQgis()
from terrafit.jobs import shapes
from terrafit.jobs.crs import Crs
from terrafit.processing_provider import parameters as p
from terrafit.processing_provider.parameters import surveys
from terrafit.processing_provider.algorithm import Algorithm
from terrafit.tests.running import Log

class Noise(Algorithm):
    def declare(self):
        points = p.vector_output("POINTS", "Points", optional=True)
        return [*surveys.grid(), p.raster_output("RASTER", "Raster", optional=True), points]

    def compute(self, run):
        generator = np.random.default_rng(0)
        xy = generator.uniform(0, 600, (8000, 2))
        plan = run.grid(run.frame(Crs(), xy), xy[:50])
        task = lambda cells: [generator.random(cells.grid.shape)]
        plan.write(task, [run.raster("RASTER", plan, ["noise"])], run.work, in_turn=True)
        run.write_features("POINTS", shapes.points(xy), {"x": xy[:, 0]}, Crs())
        if kill:
            os.kill(os.getpid(), signal.SIGKILL)
        return {}

def attempt(*paths):
    outputs = {"RASTER" if path.endswith((".tif", ".asc")) else "POINTS": path for path in paths}
    log = Log()
    ok = Noise().create().run({"CELL_SIZE": 1, **outputs}, QgsProcessingContext(), log)[1]
    print(ok, log.errors[-1:], flush=True)

kill, limits = False, resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (120_000, limits[1]))
for path in sys.argv[2:]:
    attempt(path)
resource.setrlimit(resource.RLIMIT_FSIZE, limits)
kill = True
attempt(*sys.argv[2:4])
"""


def test_older_outputs_outlive_a_full_disk_and_a_kill(tmp_path):
    endings = ("tif", "gpkg", "asc", "shp", "csv", "geojson", "fgb", "gml")
    paths = [tmp_path / f"older.{ending}" for ending in endings]
    for path in paths:
        path.write_text("older")

    child = subprocess.run(
        [sys.executable, "-c", CHILD, tmp_path / "profile", *paths], capture_output=True, text=True
    )

    assert child.returncode == -9, child.stderr[-2000:]
    answers = child.stdout.splitlines()
    assert len(answers) == len(paths)
    for path, answer in zip(paths, answers):
        assert answer.startswith("False") and path.name in answer and "disk" in answer, answers
        assert path.read_text() == "older"
    assert sorted(tmp_path.glob("older*")) == sorted(paths)
