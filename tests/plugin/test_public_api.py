import re
import shutil
from pathlib import Path

import pytest

from terrafit import core, formats

RELEASED = {
    core: """Cancelled ControlPoints DeformationModel DeformationSettings
        DistortionModel DistortionSettings Grid InputError Points Prediction Progress
        Registration RegistrationResult RegistrationSettings Stations Surface TerrainModel
        TerrainSettings Transformation WarpedModel WarpingSettings Work
        fit_deformation fit_distortion fit_terrain fit_warped_kriging register update_terrain""",
    formats: "PointFile ReadOptions StoredModel load_model read_point_files save_model",
}


@pytest.mark.parametrize("package", RELEASED, ids=lambda package: package.__name__)
def test_no_public_name_is_lost(package):
    assert set(RELEASED[package].split()) <= set(package.__all__)
    assert [getattr(package, name).__name__ for name in package.__all__] == package.__all__


def test_the_readmes_example_runs(shared_data, tmp_path, monkeypatch):
    shutil.copy(shared_data("lidar-topography/Topography.las"), tmp_path / "survey.las")
    monkeypatch.chdir(tmp_path)
    readme, names = (Path(__file__).parents[2] / "README.md").read_text("utf-8"), {}
    exec(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1], names)
    assert names["prediction"].mean == pytest.approx(names["points"].z[:3], abs=0.6)
