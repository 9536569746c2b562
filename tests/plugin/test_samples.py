"""Each sample through its job as the help says, and the example models on the samples."""

import re

import numpy as np
import pyproj
import pytest

from terrafit.core.frames.simulation import simulate_floes
from terrafit.core.terrain.simulation import simulate_survey
from terrafit.tests.layers import read_features, read_raster
from terrafit.ui.examples import example_models

BERN = np.array([2_600_000.0, 1_200_000.0])


@pytest.fixture
def sample(run, tmp_path):
    return lambda kind, **more: run("sampledata", KIND=kind, SECOND=tmp_path / "b.gpkg", **more)


def stated(outcome, pattern):
    return float(re.search(pattern, outcome.log)[1])


def vertices(layer):
    shapes = [feature.geometry() for feature in layer.getFeatures()]
    return np.array([(vertex.x(), vertex.y()) for shape in shapes for vertex in shape.vertices()])


@pytest.mark.parametrize("kind", range(6))
def test_a_sample_says_that_it_is_simulated(sample, kind):
    made = sample(kind, load=True)
    assert "simulated" in made.log and ("SECOND" in made) == (kind < 3)
    for layer in map(made.layer, made):
        assert layer.name().startswith("Simulated") and layer.crs().isValid()
        assert set(read_features(layer)["origin"]) == {"simulated"}


def test_the_seed_decides_the_sample(sample):
    first, again, other = (vertices(sample(5, SEED=seed).layer("OUTPUT")) for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


def test_the_survey_gives_its_ground(run, sample):
    made = sample(0)
    dem = run("dem", INPUT=made["OUTPUT"], CHECK_POINTS=made["SECOND"], CELL_SIZE=10)
    centres = 5.0 + 10 * np.indices((38, 28)).reshape(2, -1).T + 10
    errors = read_raster(dem["OUTPUT"]).at(BERN + centres) - simulate_survey().ground(centres)
    assert np.nanmedian(np.abs(errors)) < 0.03 and dem["CHECK_RMSE"] < 0.2


def test_the_epochs_give_the_stated_rise(run, sample):
    made = sample(3)
    found = run("deformation", INPUT=made["OUTPUT"], TIME_FIELD="date", CELL_SIZE=0.1)
    rise = np.nanmax(read_raster(found["OUTPUT"]).bands[-1])
    assert rise == pytest.approx(stated(made, r"up to ([\d.]+) m"), abs=0.015)


def test_the_stations_are_worth_a_warp(run, sample):
    days = [f"day_{day:02}" for day in range(1, 41)]
    found = run("warpedkriging", INPUT=sample(4)["OUTPUT"], VALUE_FIELDS=days, CELL_SIZE=5000)
    assert found["RMSE"] < found["RMSE_STATIONARY"]


def test_the_markers_give_the_stated_speed(run, sample):
    made = sample(5)
    found = run("movement", INPUT=made["OUTPUT"], ID_FIELD="id", TIME_FIELD="date", TIME_UNIT=1)
    columns = read_features(found["OUTPUT"])
    speed = np.hypot(columns["vel_x"], columns["vel_y"]).max()
    assert speed == pytest.approx(stated(made, r"up to ([\d.]+) m"), abs=0.012)


def run_example(run, name, outputs, **inputs):
    """`outputs` and the results go by label, since QGIS's versions name them differently."""
    model = example_models()[name]
    assert model.validate() == (True, [])
    assert model.create().provider() is not None, "its dialog would crash QGIS"
    names = {each.description(): each.name() for each in model.destinationParameterDefinitions()}
    outcome = run(model, **inputs, **{names[label]: path for label, path in outputs.items()})
    return outcome, names


def test_the_first_example_finds_the_sunken_volume(run, sample, tmp_path):
    made, volumes = sample(2), tmp_path / "volumes.gpkg"
    surveys = {"BEFORE": made["OUTPUT"], "AFTER": made["SECOND"]}
    run_example(run, "register_then_change", {"Volumes": volumes}, **surveys)
    columns = read_features(volumes)
    lost = stated(made, r"about (\d+) m³")
    # Without the registration, the lift alone would add 5,000 m³.
    assert columns["net"][0] == pytest.approx(-lost, rel=0.15)


def test_the_second_example_moves_parcels_truly_and_as_proj_does(run, sample, tmp_path):
    made, mesh = sample(1), tmp_path / "mesh.json"
    outputs = {"Transformed": tmp_path / "new.gpkg", "PROJ tinshift file": mesh}
    layers = {"CONTROL_POINTS": made["OUTPUT"], "LAYER": made["SECOND"]}
    layers.update(TARGET_X="new_east", TARGET_Y="new_north", TARGET_CRS="EPSG:2056")
    outcome, names = run_example(run, "distortion_to_export", outputs, **layers)
    moved = outcome.layer(names["Transformed"])
    old, new = vertices(made.layer("SECOND")), vertices(moved)
    assert moved.crs().authid() == "EPSG:2056"
    assert np.median(np.hypot(*(new - simulate_floes().true_target(old)).T)) < 0.008
    proj = pyproj.Transformer.from_pipeline(f"+proj=tinshift +file={mesh.as_posix()}")
    np.testing.assert_allclose(np.column_stack(proj.transform(*old.T)), new, atol=1e-4, rtol=0)
