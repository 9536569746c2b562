import re
from pathlib import Path

import numpy as np
import pytest

from terrafit.benchmarks.blocks_support import Installed
from terrafit.formats.points.writing import write_points
from terrafit.formats.version import writer_name
from terrafit.tests.ground import NOISE, surveyed, true_height
from terrafit.tests.layers import read_raster

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_makes_a_dem_of_a_laz_file(source, request, tmp_path):
    if source == "git":
        url = request.getfixturevalue("repository").as_uri()
        programs = request.getfixturevalue("install")(f"git+{url}")
    else:
        programs = request.getfixturevalue("programs")
    terrafit = Installed(programs, tmp_path)
    write_points(tmp_path / "survey.laz", [surveyed(2000)])
    assert "RMSE: 0.0" in terrafit("dem", "survey.laz", "-o", "dem.tif").stdout
    dem = read_raster(tmp_path / "dem.tif")
    truth = true_height(np.stack(np.meshgrid(dem.x, dem.y), -1).reshape(-1, 2))
    assert np.sqrt(np.nanmean((dem.values.ravel() - truth) ** 2)) < NOISE
    assert terrafit("--version").stdout.strip() == writer_name() != "terrafit"
    assert terrafit.attempt("-c", "import qgis", program="python").returncode
    if source == "git":
        done = terrafit.attempt("dem", "survey.laz", "-o", "b.tif", "--scheduler", "nowhere")
        assert done.returncode == 2 and "pip install 'dask[distributed]'" in done.stderr


def test_every_folder_that_the_command_needs_is_packaged():
    listed = set(
        re.findall(r'^    "(terrafit\.[\w.]+)",$', (ROOT / "pyproject.toml").read_text(), re.M)
    )
    found = {
        ".".join(("terrafit", *path.parent.relative_to(ROOT).parts))
        for top in ("cli", "core", "formats", "jobs", "ui")
        for path in (ROOT / top).rglob("__init__.py")
    }
    assert found and found <= listed
