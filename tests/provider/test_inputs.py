"""Data as users bring them, through `dem`, which reads them as every algorithm does."""

import os

import numpy as np
import pyproj
import pytest
from osgeo import gdal
from qgis.core import QgsPointCloudLayer, QgsProviderRegistry, QgsVectorLayer

from terrafit.tests.ground import ORIGIN, surveyed, true_height
from terrafit.tests.layers import (
    point_layer,
    polygon_layer,
    read_features,
    read_raster,
    wkt_layer,
    write_raster,
)

XYZ = surveyed(120)
PLACES = ORIGIN + np.column_stack([np.arange(21.0, 80, 4), np.arange(79.0, 20, -4)])
QUICK = {"KERNEL": 1, "SMOOTHNESS": 2.5}
_clean = {}


@pytest.fixture
def dem(run):
    def make(**parameters):
        outcome = run("dem", **{"CELL_SIZE": 2, **QUICK, **parameters})
        return read_raster(outcome["OUTPUT"]), outcome

    return make


@pytest.fixture
def clean(dem):
    """The heights at PLACES that the tidy survey gives."""
    if not _clean:
        _clean["heights"] = dem(INPUT=point_layer(XYZ))[0].at(PLACES)
    return _clean["heights"]


def converted(xy, source, target):
    transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    return np.column_stack(transformer.transform(*xy[:, :2].T))


def write_text(path, xyz, header="x,y,z"):
    np.savetxt(path, xyz, fmt="%.17g", delimiter=",", header=header, comments="")
    return path


def test_row_order_threads_and_exact_copies_change_nothing(dem, clean):
    raster, outcome = dem(INPUT=point_layer(np.vstack([XYZ[::-1], XYZ[:9]])), THREADS=1)
    np.testing.assert_allclose(raster.at(PLACES), clean, atol=1e-4, rtol=0)
    assert "9 duplicate" in outcome.log


def test_a_place_measured_twice_gets_the_mean(dem):
    twice = np.vstack([XYZ + (0, 0, 0.02), XYZ - (0, 0, 0.02)])
    raster, outcome = dem(INPUT=point_layer(twice))
    assert abs(np.mean(raster.at(PLACES) - true_height(PLACES))) < 0.05
    assert "120 duplicate" in outcome.log


def test_data_moved_by_ten_thousand_kilometres_give_the_same_heights(dem, clean):
    raster, _ = dem(INPUT=point_layer(XYZ + (1e7, 1e7, 0)))
    np.testing.assert_allclose(raster.at(PLACES + 1e7), clean, atol=0.003, rtol=0)


def test_missing_values_and_geometries_are_counted_and_never_zero(dem, clean):
    wkt = [f"Point({x!r} {y!r})" for x, y, _ in XYZ.tolist()]
    wkt += ["Point(2600050 1200050)"] * 3 + [None, "Point EMPTY"]
    layer = wkt_layer("Point", wkt, h=[*XYZ[:, 2], None, np.nan, np.inf, 1.0, 1.0])
    raster, outcome = dem(INPUT=layer, Z_FIELD="h")
    np.testing.assert_array_equal(raster.at(PLACES), clean)
    assert "no geometry" in outcome.warnings and "3 of 12" in outcome.warnings


@pytest.mark.parametrize(
    ("kind", "template"),
    [
        ("MultiPointZ", "({0}, {1}, {2})"),
        ("LineStringZ", "({0}, {1}, {2})"),
        ("PolygonZ", "(({0}, {1}, {2}, {0}))"),
    ],
)
def test_vertices_are_points(dem, clean, kind, template):
    corners = [" ".join(map(repr, row)) for row in XYZ.tolist()]
    geometries = [kind + template.format(*corners[at : at + 3]) for at in range(0, 120, 3)]
    raster, outcome = dem(INPUT=wkt_layer(kind, geometries))
    np.testing.assert_array_equal(raster.at(PLACES), clean)
    assert "duplicate" not in outcome.log


def test_without_heights_the_numeric_fields_are_listed(run, qgis_app):
    layer = point_layer(XYZ[:, :2], H=XYZ[:, 2], typed=["1,5"] * 120, remark=["oak"] * 120)
    assert run.refused("dem", INPUT=layer).endswith("numeric fields are: H, typed.")
    assert "oak" in run.refused("dem", INPUT=layer, Z_FIELD="remark")
    assert "H, typed, remark" in run.refused("dem", INPUT=layer, Z_FIELD="height")


@pytest.mark.parametrize("mark", [".", ","])
def test_numbers_held_as_text_are_read(dem, clean, mark):
    typed = [f" {value!r}".replace(".", mark) for value in XYZ[:, 2].tolist()]
    raster, _ = dem(INPUT=point_layer(XYZ[:, :2], h=typed), Z_FIELD="h")
    np.testing.assert_array_equal(raster.at(PLACES), clean)


def test_degrees_give_the_heights_of_the_projected_data(run, dem, clean, tmp_path):
    layer = point_layer(converted(XYZ, 2056, 4150), "EPSG:4150", h=XYZ[:, 2])
    model = tmp_path / "a.terrafit"
    raster, outcome = dem(INPUT=layer, Z_FIELD="h", CELL_SIZE=None, OUTPUT_MODEL=model)
    assert raster.crs.authid() == "EPSG:4150" and "local projection" in outcome.log
    row, column = len(raster.y) // 2, len(raster.x) // 2
    centre = converted(np.array([[raster.x[column], raster.y[row]]]), 4150, 2056)
    assert raster.values[row, column] == pytest.approx(true_height(centre)[0], abs=0.2)

    predicted = run("predict", MODEL=model, POINTS=point_layer(PLACES))
    np.testing.assert_allclose(
        read_features(predicted["OUTPUT"])["z_pred"], clean, atol=0.01, rtol=0
    )
    assert predicted.layer("OUTPUT").crs().authid() == "EPSG:2056"
    assert "in degrees" in run.refused("dem", INPUT=layer, Z_FIELD="h", CELL_SIZE=1)


def test_metres_labelled_as_degrees_are_refused(run, qgis_app):
    assert "true CRS" in run.refused("dem", INPUT=point_layer(XYZ, "EPSG:4326"))


def test_feet_are_named(dem, tmp_path):
    report = tmp_path / "report.html"
    _, outcome = dem(INPUT=point_layer(XYZ, "EPSG:2263"), REPORT=str(report))
    assert "cells of 2 US ft" in report.read_text()
    assert "cells of 2 US ft" in outcome.log and " m " not in outcome.log


def test_no_crs_is_planar_with_a_warning_unless_one_is_chosen(dem, clean, tmp_path):
    raster, outcome = dem(INPUT=point_layer(XYZ, crs=None))
    np.testing.assert_array_equal(raster.at(PLACES), clean)
    assert "no CRS" in outcome.warnings and not raster.crs.isValid()
    raster, outcome = dem(INPUT_FILES=[write_text(tmp_path / "à b.csv", XYZ)], CRS="EPSG:2056")
    np.testing.assert_array_equal(raster.at(PLACES), clean)
    assert raster.crs.authid() == "EPSG:2056" and "no CRS" not in outcome.warnings


def test_columns_can_be_named(dem, clean, tmp_path):
    path = write_text(tmp_path / "a.csv", XYZ[:, ::-1], "a,b,c")
    np.testing.assert_array_equal(dem(INPUT_FILES=[path], COLUMNS="c,b,a")[0].at(PLACES), clean)


def test_a_field_named_with_a_file_is_its_column(dem, clean, tmp_path):
    table = np.column_stack([XYZ[:, :2], XYZ[:, 2] + 50, XYZ[:, 2]])
    path = write_text(tmp_path / "a.csv", table, "x,y,z,ground")
    np.testing.assert_array_equal(dem(INPUT_FILES=[path], Z_FIELD="ground")[0].at(PLACES), clean)


def test_a_csv_that_qgis_loaded_as_text_is_read_and_protected(run, dem, clean, tmp_path):
    path = write_text(tmp_path / "à b.csv", XYZ)
    uri = f"{path.as_uri()}?type=csv&xField=x&yField=y&crs=EPSG:2056&detectTypes=no"
    layer = QgsVectorLayer(uri, "survey", "delimitedtext")
    np.testing.assert_array_equal(dem(INPUT=layer, Z_FIELD="z")[0].at(PLACES), clean)
    assert "also an input" in run.refused("dem", INPUT=layer, Z_FIELD="z", FLAGGED=path)


def test_real_lidar_lies_on_its_dem(run, shared_data):
    laspy = pytest.importorskip("laspy")
    path = shared_data("lidar-topography/Topography.las")
    raster = read_raster((outcome := run("dem", INPUT_FILES=[path], CELL_SIZE=1))["OUTPUT"])
    cloud = laspy.read(path)
    ground = cloud.xyz[cloud.classification == 2]
    assert raster.crs.authid() == "EPSG:2949" and "8,159" in outcome.log
    assert np.std(raster.at(ground[:, :2]) - ground[:, 2]) < 0.15


def test_a_point_cloud_layer_is_read_as_its_file(run, shared_data):
    path = shared_data("las-flavours/example.copc.laz")
    if "copc" not in QgsProviderRegistry.instance().providerList():
        pytest.skip("this QGIS cannot load point clouds")
    by_layer = run("dem", INPUT_CLOUD=QgsPointCloudLayer(str(path), "a", "copc"), CLASSES="1,2")
    assert by_layer["RMSE"] == run("dem", INPUT_FILES=[path], CLASSES="1,2")["RMSE"]


def lattice_raster(path, crs, factor=1.0, hole=None, nodata=None):
    x, y = np.meshgrid(np.arange(4.0, 96, 8), np.arange(92.0, 0, -8))
    values = true_height(np.column_stack([x.ravel(), y.ravel()]) + ORIGIN).reshape(x.shape) * factor
    if hole is not None:
        values[0, :3] = hole
    return write_raster(path, values, *(ORIGIN + (0, 96)), 8, crs, nodata)


@pytest.mark.parametrize(
    ("hole", "nodata"), [(-9999, None), (-10000, None), (-3.4e38, None), (7, 7)]
)
def test_a_raster_is_points_at_its_cell_centres_less_its_nodata(dem, tmp_path, hole, nodata):
    path = lattice_raster(tmp_path / "a.tif", "EPSG:2056", hole=hole, nodata=nodata)
    raster, outcome = dem(INPUT_FILES=[path])
    np.testing.assert_allclose(raster.at(PLACES), true_height(PLACES), atol=0.03, rtol=0)
    assert "141 cells" in outcome.log and ("nodata" in outcome.warnings) == (nodata is None)


def test_different_height_systems_are_both_named(dem, tmp_path):
    files = [lattice_raster(tmp_path / f"{code}.tif", f"EPSG:2056+{code}") for code in (5728, 5729)]
    _, outcome = dem(INPUT_FILES=files)
    assert "LN02" in outcome.warnings and "LHN95" in outcome.warnings
    assert "LN02" in gdal.Open(outcome["OUTPUT"]).GetProjection()


def test_heights_in_stated_feet_are_converted(dem, tmp_path):
    metres = lattice_raster(tmp_path / "m.tif", "EPSG:2056+5703")
    feet = lattice_raster(tmp_path / "ft.tif", "EPSG:2056+8228", factor=1 / 0.3048)
    raster, _ = dem(INPUT_FILES=[metres, feet])
    np.testing.assert_allclose(raster.at(PLACES), true_height(PLACES), atol=0.03, rtol=0)


def test_a_second_input_is_brought_into_the_first_ones_crs(dem):
    checks = point_layer(converted(PLACES, 2056, 4150), "EPSG:4150", h=true_height(PLACES))
    _, outcome = dem(INPUT=point_layer(XYZ), CHECK_POINTS=checks, CHECK_Z_FIELD="h")
    assert outcome["CHECK_RMSE"] < 0.2 and "brought from" in outcome.log


def test_too_few_points_a_line_and_one_value(run, dem):
    assert "at least 4 points" in run.refused("dem", INPUT=point_layer(XYZ[:3]))
    line = np.column_stack([ORIGIN + np.arange(30.0)[:, None] * (2, 2) + 1, np.arange(30.0)])
    raster, outcome = dem(INPUT=point_layer(line))
    assert "one line" in outcome.warnings
    np.testing.assert_allclose(raster.at(line[5:25, :2]), line[5:25, 2], atol=0.01)
    level, _ = dem(INPUT=point_layer(XYZ * (1, 1, 0) + (0, 0, 432.5)))
    assert set(level.values[np.isfinite(level.values)]) == {432.5}


def test_between_scan_lines_nothing_swings_and_the_variance_grows(dem, tmp_path):
    x, y = np.meshgrid(np.arange(1.0, 100, 0.5), np.arange(1.0, 100, 24))
    xy = ORIGIN + np.column_stack([x.ravel(), y.ravel()])
    z = true_height(xy) + np.random.default_rng(0).normal(0, 0.02, len(xy))
    raster, outcome = dem(INPUT=point_layer(np.column_stack([xy, z])), VARIANCE=tmp_path / "v.tif")
    variance = read_raster(outcome["VARIANCE"])
    on, between = variance.at(ORIGIN + [(51, 49), (51, 37)])
    assert between > 10 * on and np.nanmin(variance.values) >= 0
    assert z.min() - 1 < np.nanmin(raster.values) and np.nanmax(raster.values) < z.max() + 1


def test_two_islands_cost_their_own_cells_alone(run, qgis_app):
    islands = point_layer(np.vstack([XYZ, XYZ + (70_000, 70_000, 0)]))
    outcome = run("dem", INPUT=islands, CELL_SIZE=2, load=True, **QUICK)
    dataset = gdal.Open(outcome["OUTPUT"])
    assert dataset.RasterXSize > 35_000 and os.path.getsize(outcome["OUTPUT"]) < 500_000
    (height,) = np.frombuffer(dataset.ReadRaster(25, dataset.RasterYSize - 26, 1, 1), np.float32)
    assert height == pytest.approx(true_height(ORIGIN + 51), abs=0.5)
    renderer = outcome.layer("OUTPUT").renderer()
    assert 490 < renderer.classificationMin() < renderer.classificationMax() - 5 < 511


def test_mask_and_greatest_distance_limit_the_cells(run, dem):
    triangle = polygon_layer([ORIGIN + [(20, 20), (60.5, 20), (20, 60.5)]])
    masked, _ = dem(INPUT=point_layer(XYZ), MASK=triangle)
    assert np.isfinite(masked.values).sum() == 20 * 21 / 2

    near, _ = dem(INPUT=point_layer(XYZ), MAX_DISTANCE=3)
    centres = np.stack(np.meshgrid(near.x, near.y), axis=-1)
    distance = np.linalg.norm(centres[:, :, None] - XYZ[:, :2], axis=-1).min(axis=-1)
    np.testing.assert_array_equal(np.isfinite(near.values), distance <= 3)

    assert "near the data" in run.refused("dem", INPUT=point_layer(XYZ), EXTENT="0,10,0,10")


@pytest.mark.parametrize("size", [0.001, 1e-9, 1e-300])
def test_a_tiny_cell_size_is_refused_before_fitting(run, qgis_app, size):
    outcome = run.attempt("dem", INPUT=point_layer(XYZ), CELL_SIZE=size)
    assert not outcome.ok and "hoose" in outcome.error and "Fitting" not in outcome.log


def test_names_stay_text_in_styles(run, tmp_path, qgis_app):
    field = "<b>\"h\" 'x' =1+1"
    layer = point_layer(XYZ[:, :2], name=field, **{field: XYZ[:, 2]})
    outcome = run("predict", INPUT=layer, POINTS=layer, Z_FIELD=field, load=True, **QUICK)
    found = read_features(outcome.layer("OUTPUT"))
    np.testing.assert_allclose(found["z_pred"], found[field], atol=0.2)
