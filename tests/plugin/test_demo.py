"""The ZIP in a clean profile, through qgis_process."""

import subprocess
import sys
from pathlib import Path

import numpy as np

from terrafit.tests.ground import ORIGIN, surveyed, true_height
from terrafit.tests.layers import point_layer, read_raster, saved

DEMO = Path(__file__).resolve().parents[2] / "scripts" / "demo.py"


def demo(survey, folder, *options):
    command = [sys.executable, DEMO, "--input", survey, "--folder", folder, *options]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_geopackage_becomes_a_dem_its_variance_and_a_picture(qgis_app, tmp_path):
    survey = saved(point_layer(surveyed()), tmp_path / "mes levés.gpkg")
    done = demo(survey, tmp_path, "CELL_SIZE=2")
    assert done.returncode == 0, done.stdout + done.stderr
    places = ORIGIN + [(21, 31), (51, 51), (71, 41)]
    heights = read_raster(tmp_path / "dem.tif").at(places)
    np.testing.assert_allclose(heights, true_height(places), atol=0.15, rtol=0)
    assert (read_raster(tmp_path / "variance.tif").at(places) < 0.01).all()
    assert (tmp_path / "demo.png").read_bytes().startswith(b"\x89PNG")


def test_bad_input_fails_with_a_message_and_no_traceback(tmp_path):
    (tmp_path / "two.csv").write_text("x,y,z\n1,2,3\n4,5,6\n")
    done = demo(tmp_path / "two.csv", tmp_path)
    assert done.returncode != 0 and "at least 4 points" in done.stderr
    assert "Traceback" not in done.stdout + done.stderr
