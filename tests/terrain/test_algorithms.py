"""The terrain algorithms in real QGIS, against a known terrain."""

import numpy as np
import pytest
from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
)
from scipy.interpolate import LinearNDInterpolator

from terrafit.tests.ground import NOISE, ORIGIN, surveyed, true_height
from terrafit.tests.layers import point_layer, read_features, read_raster, saved, wkt_layer

INNER = np.stack(np.meshgrid(*[np.arange(11.0, 90, 4)] * 2), axis=-1).reshape(-1, 2) + ORIGIN


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


@pytest.fixture
def points(qgis_app):
    return point_layer(surveyed())


def test_a_dem_beats_a_tin_and_knows_its_error(run, points, tmp_path):
    outcome = run("dem", INPUT=points, CELL_SIZE=2, VARIANCE=tmp_path / "v.tif", load=True)
    error = read_raster(outcome["OUTPUT"]).at(INNER) - true_height(INNER)
    variance = read_raster(outcome["VARIANCE"]).at(INNER)
    tin = LinearNDInterpolator(surveyed()[:, :2] - ORIGIN, surveyed()[:, 2])(INNER - ORIGIN)
    assert rms(error) < 0.5 * rms(tin - true_height(INNER))
    assert 0.5 < rms(error / np.sqrt(variance)) < 1.4
    assert outcome["NOISE"] == pytest.approx(NOISE, rel=0.3)
    assert 0.91 < outcome["COVERAGE"] < 0.99 and NOISE * 0.8 < outcome["RMSE"] < 3 * NOISE
    for name in ("OUTPUT", "VARIANCE"):
        assert outcome.layer(name).renderer().type() == "singlebandpseudocolor"


def test_a_model_file_gives_the_same_heights_on_other_grids_and_at_points(run, points, tmp_path):
    model = tmp_path / "a.terrafit"
    first = run("dem", INPUT=points, CELL_SIZE=2, OUTPUT_MODEL=model, VARIANCE=tmp_path / "v.tif")
    heights = read_raster(first["OUTPUT"]).at(INNER)
    finer = run("dem", MODEL=model, CELL_SIZE=0.4, EXTENT="2600005,2600095,1200005,1200095")
    np.testing.assert_allclose(read_raster(finer["OUTPUT"]).at(INNER), heights, atol=1e-4, rtol=0)
    assert finer["RMSE"] == first["RMSE"] and not finer.warnings
    assert read_raster(finer["OUTPUT"]).crs.authid() == "EPSG:2056"

    places = point_layer(INNER, label=[f"p{number}" for number in range(len(INNER))])
    for source in ({"MODEL": model}, {"INPUT": points}):
        at = read_features(run("predict", POINTS=places, **source)["OUTPUT"])
        np.testing.assert_allclose(at["z_pred"], heights, atol=1e-4, rtol=0)
        np.testing.assert_allclose(at["z_var"], read_raster(first["VARIANCE"]).at(INNER), rtol=0.01)
        assert np.sqrt(np.median(at["z_var_obs"] - at["z_var"])) == pytest.approx(NOISE, rel=0.3)
        assert at["label"][7] == "p7"

    assert "no effect" in run("dem", MODEL=model, KERNEL=2).warnings
    assert "Choose one" in run.refused("dem", MODEL=model, INPUT=points)


def test_a_kernel_set_by_hand_gives_textbook_kriging(run, qgis_app):
    xyz, length, amplitude = surveyed(40), 25.0, 3.0
    by_hand = {"LENGTH": length, "AMPLITUDE": amplitude, "NOISE_SD": 0.1, "SMOOTHNESS": 0.5}
    places = point_layer(INNER)
    outcome = run("predict", INPUT=point_layer(xyz), POINTS=places, KERNEL=1, TREND=1, **by_hand)

    def covariance(a, b):
        return amplitude**2 * np.exp(-np.linalg.norm(a[:, None, :2] - b[:, :2], axis=2) / length)

    system = np.ones((41, 41))
    system[:40, :40], system[40, 40] = covariance(xyz, xyz) + 0.01 * np.eye(40), 0
    right = np.vstack([covariance(xyz, INNER), np.ones(len(INNER))])
    weights = np.linalg.solve(system, right)
    found = read_features(outcome["OUTPUT"])
    np.testing.assert_allclose(found["z_pred"], xyz[:, 2] @ weights[:40], atol=1e-5, rtol=0)
    np.testing.assert_allclose(found["z_var"], amplitude**2 - (weights * right).sum(0), rtol=1e-4)


@pytest.mark.parametrize(
    ("setting", "logged"),
    [
        ({"KERNEL": 1, "SEARCH": 1, "SAMPLING": 1}, "kernel: Matérn"),
        ({"KERNEL": 2, "SAMPLING": 2, "TRAINING_POINTS": 200}, "kernel: neural network"),
        ({"KERNEL": 3, "SEARCH": 3, "FOLLOW_GROUND": False}, "kernel: squared exponential"),
        ({"NEIGHBOURS": 20, "NEIGHBOUR_SPACING": 2, "TREND": 2}, "from 20 of its neighbours"),
    ],
)
def test_advanced_settings_reach_the_engine(run, points, setting, logged):
    outcome = run("dem", INPUT=points, CELL_SIZE=2, **setting)
    assert logged in outcome.log
    assert rms(read_raster(outcome["OUTPUT"]).at(INNER) - true_height(INNER)) < 0.3


def test_blunders_are_flagged_with_their_fields_and_can_be_down_weighted(run, tmp_path, qgis_app):
    xyz, wrong = surveyed(), [5, 77, 200]
    xyz[wrong, 2] += 10
    layer = point_layer(xyz, number=np.arange(len(xyz)))
    outcome = run("dem", INPUT=layer, CELL_SIZE=2, BLUNDERS=1, FLAGGED=tmp_path / "f.gpkg")
    flagged = read_features(outcome["FLAGGED"])
    assert flagged["number"].tolist() == wrong and outcome["FLAGGED_COUNT"] == 3
    np.testing.assert_allclose(flagged["residual"], 10, atol=0.5)
    np.testing.assert_array_equal(flagged["xyz"], xyz[wrong])
    assert rms(read_raster(outcome["OUTPUT"]).at(INNER) - true_height(INNER)) < NOISE


def test_check_points_show_an_offset_and_those_elsewhere_are_counted(run, points, tmp_path):
    xy = np.vstack([INNER, ORIGIN + 5000])
    checks = point_layer(xy, height=true_height(xy) + 0.5, mark=["<b>CP</b>"] * len(xy))
    fields = {"CHECK_Z_FIELD": "height", "CHECK_ID_FIELD": "mark"}
    outcome = run("dem", INPUT=points, CHECK_POINTS=checks, **fields, REPORT=tmp_path / "a.html")
    report = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;CP" in report and "<b>CP" not in report
    assert outcome["CHECK_RMSE"] == pytest.approx(0.5, abs=0.02)
    assert "1 of 401 left out" in outcome.warnings and "offset" in outcome.warnings


def test_predict_keeps_every_row_and_says_which_are_doubtful(run, points):
    places = wkt_layer("Point", ["Point(2600050 1200050)", None, "Point(2609000 1200050)"])
    outcome = run("predict", INPUT=points, POINTS=places)
    found = read_features(outcome["OUTPUT"])
    assert np.isnan(found["z_pred"]).tolist() == [False, True, False]
    assert found["z_var"][2] > 100 * found["z_var"][0]
    assert "1 of 3 points lie outside" in outcome.warnings and "no geometry" in outcome.warnings
    several = wkt_layer("MultiPoint", ["MultiPoint((2600050 1200050), (2600060 1200050))"])
    assert "single points" in run.refused("predict", INPUT=points, POINTS=several)


@pytest.mark.parametrize("refit", [False, True])
def test_a_later_survey_improves_the_model(run, tmp_path, qgis_app, refit):
    model = tmp_path / "a.terrafit"
    before = run("dem", INPUT=point_layer(surveyed(120)), CELL_SIZE=2, OUTPUT_MODEL=model)
    later = point_layer(surveyed(400, seed=1, noise=0.01), sd=[0.01] * 400)
    updated = run("updatemodel", MODEL=model, INPUT=later, SIGMA_FIELD="sd", REFIT=refit)
    after = run("dem", MODEL=updated["OUTPUT_MODEL"], CELL_SIZE=2)
    errors = [read_raster(dem["OUTPUT"]).at(INNER) - true_height(INNER) for dem in (before, after)]
    assert "520 points" in after.log and rms(errors[1]) < rms(errors[0]) / 2


def test_cross_validation_scores_kriging_beside_the_baselines(run, tmp_path, qgis_app):
    xyz = surveyed(150)
    layer = point_layer(xyz, number=np.arange(150))
    outcome = run("crossvalidate", INPUT=layer, FOLDS=3, SCORES=tmp_path / "s.csv", load=True)
    points, scores = read_features(outcome.layer("OUTPUT")), read_features(outcome["SCORES"])
    np.testing.assert_allclose(points["z_pred"] + points["residual"], xyz[:, 2])
    assert points["number"].tolist() == list(range(150)) and set(points["fold"]) == {1, 2, 3}
    assert outcome["RMSE"] == pytest.approx(rms(points["residual"]))
    by_method = dict(zip(scores["method"], scores["rmse"].astype(float)))
    assert by_method["kriging, automatic"] == pytest.approx(outcome["RMSE"]) and len(by_method) > 9
    assert all(rmse > outcome["RMSE"] for method, rmse in by_method.items() if "TIN" in method)
    patches = run(
        "crossvalidate", INPUT=layer, FOLDS=3, SCHEME=1, PATCH_SIZE=30, REPORT=tmp_path / "a.html"
    )
    assert "patches of 30" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert patches["RMSE"] > outcome["RMSE"]


def test_realisations_have_the_mean_and_variance_of_the_dem(run, points, tmp_path):
    grid = {"MODEL": tmp_path / "a.terrafit", "CELL_SIZE": 2}
    dem = run(
        "dem", INPUT=points, CELL_SIZE=2, OUTPUT_MODEL=grid["MODEL"], VARIANCE=tmp_path / "v.tif"
    )
    drawn = read_raster(run("simulate", COUNT=60, **grid)["OUTPUT"])
    scores = (drawn.bands - read_raster(dem["OUTPUT"]).values) / np.sqrt(
        read_raster(dem["VARIANCE"]).values
    )
    assert drawn.names[-1] == "realisation 60"
    assert abs(np.nanmean(scores)) < 0.05 and np.nanstd(scores) == pytest.approx(1, abs=0.07)

    part = "2600010,2600090,1200010,1200090"
    again = read_raster(run("simulate", COUNT=60, EXTENT=part, **grid)["OUTPUT"])
    other = read_raster(run("simulate", COUNT=60, EXTENT=part, SEED=1, **grid)["OUTPUT"])
    np.testing.assert_allclose(again.at(INNER, 3), drawn.at(INNER, 3), atol=1e-3, rtol=0)
    assert rms(other.at(INNER, 3) - drawn.at(INNER, 3)) > 0.01


def test_algorithms_chain_in_the_model_builder(run, points, tmp_path):
    def child(name, **sources):
        step = QgsProcessingModelChildAlgorithm(f"terrafit:{name}")
        step.setChildId(name)
        for key, source in sources.items():
            step.addParameterSources(key, [source])
        return step

    source = QgsProcessingModelChildParameterSource
    survey, places = (
        source.fromStaticValue(str(saved(layer, tmp_path / file)))
        for layer, file in ((points, "a.gpkg"), (point_layer(INNER), "b.gpkg"))
    )
    last = child("predict", MODEL=source.fromChildOutput("dem", "OUTPUT_MODEL"), POINTS=places)
    output = QgsProcessingModelOutput("heights")
    output.setChildId("predict")
    output.setChildOutputName("OUTPUT")
    last.setModelOutputs({"heights": output})
    model = QgsProcessingModelAlgorithm("chain")
    model.addChildAlgorithm(child("dem", INPUT=survey))
    model.addChildAlgorithm(last)
    model.updateDestinationParameters()

    name = model.destinationParameterDefinitions()[0].name()
    found = read_features(run(model, **{name: tmp_path / "heights.gpkg"})[name])
    assert rms(found["z_pred"] - true_height(INNER)) < NOISE
