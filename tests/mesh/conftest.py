import numpy as np
import pytest

from terrafit.core.frames.control import ControlPoints
from terrafit.core.frames.fitting import fit_distortion
from terrafit.formats.model_file import save_model
from terrafit.tests.mesh.fields import Waves, lattice_mesh, places, saved_mesh


@pytest.fixture
def mesh_file(tmp_path):
    return saved_mesh(tmp_path / "Netz für Bümpliz.terrafit", lattice_mesh())


@pytest.fixture(scope="session")
def distortion():
    source = places(45)
    target = Waves().forward(source) + np.random.default_rng(1).normal(0, 0.003, source.shape)
    return fit_distortion(ControlPoints(source, target, tuple(f"LFP {n}" for n in range(45))))


@pytest.fixture
def distortion_file(distortion, tmp_path):
    path = tmp_path / "distortion.terrafit"
    save_model(path, distortion, crs="EPSG:21781", target_crs="EPSG:2056")
    return path
