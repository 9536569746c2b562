"""Slips in the input that would otherwise give a wrong number without a word."""

import numpy as np
import pyproj
import pytest

from terrafit.tests.ground import surveyed
from terrafit.tests.layers import point_layer, read_features, read_raster

XYZ = surveyed(100)
QUICK = {"KERNEL": 1, "SMOOTHNESS": 2.5}


def reprojected(xyz, code):
    transformer = pyproj.Transformer.from_crs(2056, code, always_xy=True)
    return np.column_stack([*transformer.transform(*xyz[:, :2].T), xyz[:, 2]])


@pytest.mark.parametrize("stand_in", [-9999, -3.4e38])
def test_a_layers_stand_in_for_no_data_is_left_out(run, stand_in):
    holed = np.vstack([XYZ, XYZ[:3] * (1, 1, 0) + (0.5, 0.5, stand_in)])
    clean, outcome = (run("dem", INPUT=point_layer(xyz), **QUICK) for xyz in (XYZ, holed))
    assert "3 of 103 left out" in outcome.warnings and "no data" in outcome.warnings
    np.testing.assert_array_equal(*(read_raster(o["OUTPUT"]).values for o in (clean, outcome)))


def test_web_mercator_is_warned_of_with_its_scale(run):
    xyz = reprojected(XYZ, 3857)
    scale = pyproj.Proj(3857).get_factors(*reprojected(XYZ, 4326)[0, :2]).parallel_scale
    warnings = run("dem", INPUT=point_layer(xyz, "EPSG:3857"), **QUICK).warnings
    assert float(warnings.split(" times")[0].split()[-1]) == pytest.approx(scale, abs=0.01)
    for code, place in ((3857, XYZ - (0, 1_200_000, 0)), (32632, reprojected(XYZ, 32632))):
        assert not run("dem", INPUT=point_layer(place, f"EPSG:{code}"), **QUICK).warnings


def test_a_stray_position_is_named_and_a_second_island_is_not(run):
    places = point_layer(XYZ[:2])
    stray = point_layer(np.vstack([XYZ, (260005, 1200050, 500)]))
    warnings = run("predict", INPUT=stray, POINTS=places, **QUICK).warnings
    assert "1 of 101 points lie far" in warnings and "260005, 1200050" in warnings
    islands = point_layer(np.vstack([XYZ, XYZ[:20] + (1e5, 0, 0)]))
    assert "lie far" not in run("predict", INPUT=islands, POINTS=places, **QUICK).warnings


def test_merged_layers_with_one_fid_twice_fit_in_a_geopackage(run, tmp_path):
    places = point_layer(XYZ[:3], fid=[1, 2, 1], label=["a", "b", "c"])
    given = {"INPUT": point_layer(XYZ), "POINTS": places, "OUTPUT": tmp_path / "a.gpkg"}
    rows = read_features(run("predict", **given, **QUICK)["OUTPUT"])
    assert rows["label"].tolist() == ["a", "b", "c"]


def test_each_repeat_of_a_flagged_place_has_its_own_residual(run, tmp_path):
    twice = point_layer(np.vstack([XYZ, XYZ[5] + (0, 0, 30)]))
    rows = read_features(run("dem", INPUT=twice, FLAGGED=tmp_path / "f.gpkg", **QUICK)["FLAGGED"])
    assert rows["z_pred"] == pytest.approx([XYZ[5, 2]] * 2, abs=0.5)
    assert rows["residual"] == pytest.approx([0, 30], abs=0.5)


def test_deviations_in_millimetres_are_warned_of(run):
    for sd, warned in ((50.0, True), (0.05, False)):
        layer = point_layer(XYZ, sd=np.full(len(XYZ), sd))
        outcome = run("dem", INPUT=layer, SIGMA_FIELD="sd", **QUICK)
        assert ("unit of the heights" in outcome.warnings) == warned


def test_an_azimuth_that_would_have_no_effect_is_refused(run):
    assert "along and across" in run.refused("dem", INPUT=point_layer(XYZ), AZIMUTH=40)
    by_hand = {"AZIMUTH": 40, "LENGTH": 30, "LENGTH_ACROSS": 20}
    assert run("crossvalidate", INPUT=point_layer(XYZ[:40]), FOLDS=2, **by_hand, **QUICK).ok


def test_a_report_lists_points_in_the_users_degrees(run, tmp_path):
    xyz, check = reprojected(XYZ, 4150), reprojected(surveyed(1, seed=3), 4150)
    xyz[5, 2] += 50
    layers = {"INPUT": xyz, "CHECK_POINTS": check}
    layers = {name: point_layer(points, "EPSG:4150") for name, points in layers.items()}
    run("dem", **layers, REPORT=tmp_path / "r.html", **QUICK)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert all(f"{value:.8f}" in page for value in (*xyz[5, :2], *check[0, :2]))


def test_cross_validation_names_duplicates_and_blunders(run):
    xyz = np.vstack([XYZ, XYZ[:4]])
    xyz[9, 2] += 50
    outcome = run("crossvalidate", INPUT=point_layer(xyz), FOLDS=2, **QUICK)
    assert "4 duplicate" in outcome.log and "contradict 1 of 104" in outcome.warnings


def test_a_survey_is_not_added_twice_nor_far_away_in_silence(run, tmp_path):
    model, later = tmp_path / "a.terrafit", surveyed(40, seed=1)
    first = run("dem", INPUT=point_layer(XYZ), OUTPUT_MODEL=model, **QUICK)
    again = run("updatemodel", MODEL=model, INPUT=point_layer(XYZ))
    assert "already holds" in again.warnings and again["RMSE"] == first["RMSE"]
    alone, mixed, far = (
        run("updatemodel", MODEL=model, INPUT=point_layer(xyz))
        for xyz in (later, np.vstack([XYZ, later]), later + (1e5, 0, 0))
    )
    assert "100 of 140 left out" in mixed.warnings and mixed["RMSE"] == alone["RMSE"]
    assert "does not overlap" in far.warnings and "does not overlap" not in alone.warnings


def test_a_survey_given_twice_at_two_levels_is_not_averaged_in_silence(run):
    again = XYZ + np.random.default_rng(1).normal(0, 0.07, (len(XYZ), 1)) * (0, 0, 1)
    for rise, warned in ((0, False), (5, True)):
        layer = point_layer(np.vstack([XYZ, again + (0, 0, rise)]))
        assert ("disagree" in run("dem", INPUT=layer, **QUICK).warnings) == warned
