"""A registration moves heights too, in layers, files and rasters."""

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from terrafit.benchmarks.mesh_peers import by_proj
from terrafit.core.registration.fitting import register
from terrafit.core.registration.settings import Mode, RegistrationSettings
from terrafit.core.registration.simulation import simulate_pair
from terrafit.formats.model_file import save_model
from terrafit.formats.points.reading import iter_coordinates
from terrafit.formats.points.writing import write_points
from terrafit.tests.layers import point_layer, read_features, read_raster, write_raster


@pytest.fixture(scope="module")
def fitted():
    pair = simulate_pair(count=1200)
    model = register(pair.fixed, pair.moving, RegistrationSettings(mode=Mode.RIGID)).transformation
    xyz = np.column_stack([pair.moving.xy, pair.moving.z])
    return model, xyz[model.covers(xyz)][:40]


@pytest.fixture
def model_file(fitted, tmp_path):
    save_model(tmp_path / "r.terrafit", fitted[0], crs="EPSG:2056")
    return tmp_path / "r.terrafit"


def test_points_move_in_three_dimensions_and_back(run, fitted, model_file, tmp_path):
    model, xyz = fitted
    outcome = run("transform", INPUT=point_layer(xyz), MODEL=model_file)
    moved = read_features(outcome["OUTPUT"])
    assert np.abs(moved["xyz"] - model.forward(xyz)).max() < 1e-8 and not outcome.warnings
    assert np.abs(moved["xyz"] - xyz)[:, 2].max() > 0.05
    assert moved["sigma_z"] == pytest.approx(np.sqrt(model.covariance(xyz)[:, 2, 2]))
    back = run("transform", INPUT=outcome["OUTPUT"], MODEL=model_file, INVERSE=True)
    assert np.abs(read_features(back["OUTPUT"])["xyz"] - xyz).max() < 1e-5

    write_points(tmp_path / "in.las", [xyz], "EPSG:2056")
    run(
        "transformfile", INPUT_FILE=tmp_path / "in.las", MODEL=model_file, OUTPUT=tmp_path / "o.las"
    )
    assert np.abs(next(iter_coordinates(tmp_path / "o.las")) - moved["xyz"]).max() < 2e-3
    assert "depends on the height" in run.refused("exporttransformation", MODEL=model_file)


def test_a_dsm_goes_where_its_points_go(run, fitted, model_file, tmp_path):
    model, xyz = fitted
    centre = xyz.mean(axis=0).round()

    def slope(x, y):
        return centre[2] + 0.4 * (x - centre[0]) - 0.2 * (y - centre[1])

    steps = np.arange(-19.5, 20)
    heights = slope(*np.meshgrid(centre[0] + steps, centre[1] - steps))
    dsm = write_raster(tmp_path / "dsm.tif", heights, centre[0] - 20, centre[1] + 20, 1)
    moved = read_raster(run("transformraster", INPUT=dsm, MODEL=model_file)["OUTPUT"])
    xy = centre[:2] + np.random.default_rng(0).uniform(-12, 12, (100, 2))
    truth = model.forward(np.column_stack([xy, slope(*xy.T)]))
    surface = RegularGridInterpolator((moved.y[::-1], moved.x), moved.values[::-1])
    assert np.abs(surface(truth[:, [1, 0]]) - truth[:, 2]).max() < 1e-3


def test_a_registration_of_data_in_degrees_works_in_its_own_plane(run, fitted, tmp_path):
    model, xyz = fitted
    east, north = xyz[0, :2].round()
    plane = f"+proj=stere +lat_0=47 +lon_0=8 +x_0={east} +y_0={north} +ellps=WGS84"
    crs = {"crs": "EPSG:4326", "projection": f"{plane} +datum=WGS84"}
    save_model(tmp_path / "r.terrafit", model, **crs)
    layer = point_layer(by_proj(plane, xyz, inverse=True), "EPSG:4326")
    outcome = run("transform", INPUT=layer, MODEL=tmp_path / "r.terrafit")
    assert outcome.layer("OUTPUT").crs().authid() == "EPSG:4326"
    moved = by_proj(plane, read_features(outcome["OUTPUT"])["xyz"])
    assert np.abs(moved - model.forward(xyz)).max() < 1e-5
