import csv

import laspy
import numpy as np
import pytest
from osgeo import osr

from terrafit.formats.model_file import load_model
from terrafit.jobs.registration import moved_cloud as registration
from terrafit.tests.layers import (
    point_layer,
    polygon_layer,
    read_features,
    read_raster,
    write_raster,
)

ORIGIN = np.array([2_600_000.0, 1_200_000.0, 500.0])
SHIFT = np.array([1.2, -0.8, 0.5])


def hills(x, y):
    return 3 * np.sin(x / 7) * np.cos(y / 9) + np.sin((x + 2 * y) / 5)


def ground(seed, count=700):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 60, (count, 2))
    return ORIGIN + np.column_stack([xy, hills(*xy.T) + random.normal(0, 0.01, count)])


FIXED, TRUTH = ground(0), ground(1)


def write_las(path, xyz, classes=2, point_format=3):
    cloud = laspy.create(point_format=point_format)
    cloud.add_extra_dim(laspy.ExtraBytesParams("amplitude", "f4"))
    cloud.header.offsets, cloud.header.scales = xyz[0].round(), [0.001] * 3
    cloud.x, cloud.y, cloud.z = xyz.T
    cloud.classification = np.broadcast_to(classes, len(xyz))
    cloud.intensity = cloud.gps_time = cloud.amplitude = np.arange(len(xyz))
    cloud.write(path)
    return path


def reprojected(xyz, source, target):
    systems = [osr.SpatialReference() for _ in range(2)]
    for system, code in zip(systems, (source, target)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    moved = np.array(osr.CoordinateTransformation(*systems).TransformPoints(xyz[:, :2]))
    return np.column_stack([moved[:, :2], xyz[:, 2]])


def coordinates(layer):
    points = [feature.geometry().constGet() for feature in layer.getFeatures()]
    return np.array([(point.x(), point.y(), point.z()) for point in points])


def assert_near(found, expected, tolerance=0.05):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance)


def test_layers_give_every_output_and_a_model_that_transforms_alike(run, tmp_path):
    notes = [f'=1+1, "{k}"' for k in range(len(TRUTH))]
    moving = point_layer(TRUTH + SHIFT, name="<b>drone</b>", note=notes, x=np.arange(len(TRUTH)))
    files = {"OUTPUT_FILE": "é a.csv", "OUTPUT_MODEL": "a.terrafit", "REPORT": "a.html"}
    outcome = run(
        "register",
        FIXED=point_layer(FIXED),
        MOVING=moving,
        OUTPUT="memory:",
        VECTORS="memory:",
        CHANGED="memory:",
        load=True,
        **{name: tmp_path / file for name, file in files.items()},
    )
    moved = coordinates(outcome.layer("OUTPUT"))
    assert_near(moved, TRUTH)
    assert list(read_features(outcome.layer("OUTPUT"))["note"]) == notes
    assert outcome["RMSE_AFTER"] < 0.2 * outcome["RMSE_BEFORE"] and not outcome.warnings

    with open(outcome["OUTPUT_FILE"], encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["x", "y", "z", "note", "x_1"] and [row[3] for row in rows] == notes
    assert_near(np.array([row[:3] for row in rows], float), moved, 1e-4)

    vectors = read_features(outcome.layer("VECTORS"))
    for axis, shift in zip("xyz", SHIFT):
        assert_near(vectors[f"d{axis}"], -shift)
        assert 0 < np.median(vectors[f"sigma_{axis}"]) < 0.03
    assert "arrows" in outcome.layer("VECTORS").renderer().rootRule().children()[0].label()

    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;drone" in page and "<b>drone" not in page and "Rigid against" in page
    again = run("transform", INPUT=moving, MODEL=outcome["OUTPUT_MODEL"], OUTPUT="memory:")
    assert_near(coordinates(again.layer("OUTPUT")), moved, 1e-6)


def test_laz_tiles_are_fitted_on_their_ground_and_moved_whole(run, tmp_path):
    trees = ground(2, 300) + [12, 0, 15]  # some beyond the ground
    truth = np.vstack([TRUTH, trees])
    classes = np.repeat([2, 5], [len(TRUTH), len(trees)])
    tiles = [
        write_las(tmp_path / f"{k}.laz", (truth + SHIFT)[rows], classes[rows])
        for k, rows in enumerate([slice(0, 400), slice(400, None)])
    ]
    outcome = run(
        "register",
        FIXED_FILES=[write_las(tmp_path / "fixed.las", FIXED)],
        MOVING_FILES=tiles,
        CRS="EPSG:2056",
        OUTPUT="memory:",
        OUTPUT_FILE=tmp_path / "out.laz",
        OUTPUT_MODEL=tmp_path / "a.terrafit",
    )
    cloud, originals = laspy.read(outcome["OUTPUT_FILE"]), [laspy.read(tile) for tile in tiles]
    assert_near(cloud.xyz, truth)
    for name in set(cloud.point_format.dimension_names) - set("XYZ"):
        assert (cloud[name] == np.concatenate([tile[name] for tile in originals])).all(), name
    assert_near(coordinates(outcome.layer("OUTPUT")), cloud.xyz, 1e-3)
    assert list(read_features(outcome.layer("OUTPUT"))["classification"]) == list(classes)

    model, target = outcome["OUTPUT_MODEL"], tmp_path / "again.laz"
    run("transformfile", INPUT_FILE=tiles[1], MODEL=model, OUTPUT=target)
    assert_near(laspy.read(target).xyz, cloud.xyz[400:], 2e-3)


def test_tiles_of_two_formats_lose_their_attributes_aloud(run, tmp_path):
    tiles = [
        write_las(tmp_path / f"{k}.las", (TRUTH + SHIFT)[rows], point_format=k)
        for k, rows in ((1, slice(0, 400)), (6, slice(400, None)))
    ]
    target = tmp_path / "out.las"
    outcome = run("register", FIXED=point_layer(FIXED), MOVING_FILES=tiles, OUTPUT_FILE=target)
    assert "coordinates only" in outcome.warnings
    assert_near(laspy.read(target).xyz, TRUTH)


def test_a_spreadsheets_text_keeps_its_other_columns(run, tmp_path):
    lines = [f"00{k};{n:.3f};{e:.3f};{h:.3f}" for k, (e, n, h) in enumerate(TRUTH + SHIFT)]
    text = "\r\n".join(["Nr;Nord;Ost;Höhe", "lost;;;", *lines]).replace(".", ",")
    (tmp_path / "a.csv").write_text(text, encoding="cp1252")
    target = tmp_path / "out.csv"
    outcome = run(
        "register", FIXED=point_layer(FIXED), MOVING_FILES=[tmp_path / "a.csv"], OUTPUT_FILE=target
    )
    header, *rows = (line.split(",") for line in target.read_text().splitlines())
    assert header == ["x", "y", "z", "Nr"] and rows[7][3] == "007"
    assert_near(np.array(rows, float)[:, :3], TRUTH)
    assert outcome.warnings.count("left out") == 1


def test_two_rasters_register_and_the_model_moves_the_heights(run, tmp_path):
    x, y = np.meshgrid(np.arange(0.75, 60, 1.5), np.arange(59.25, 0, -1.5))
    dome = 0.4 * ((x - 30) ** 2 + (y - 30) ** 2) / 900
    west, north = ORIGIN[:2] + [0, 60]
    fixed = write_raster(tmp_path / "a.tif", hills(x, y), west, north, 1.5)
    heights = hills(x - SHIFT[0], y - SHIFT[1]) + SHIFT[2] + dome
    moving = write_raster(tmp_path / "b.tif", heights, west, north, 1.5)
    model = tmp_path / "a.terrafit"
    run("register", FIXED_FILES=[fixed], MOVING_FILES=[moving], OUTPUT_MODEL=model)
    cells = np.column_stack([x.ravel(), y.ravel(), heights.ravel()]) + ORIGIN * [1, 1, 0]
    moved = load_model(model).model.forward(cells) - ORIGIN * [1, 1, 0]
    assert_near(moved[:, 2], hills(*moved[:, :2].T), 0.02)
    raster = read_raster(run("transformraster", INPUT=moving, MODEL=model)["OUTPUT"])
    x, y = np.meshgrid(raster.x - ORIGIN[0], raster.y - ORIGIN[1])
    inner = (np.abs(x - 30) < 24) & (np.abs(y - 30) < 24)
    assert np.sqrt(np.mean((raster.values - hills(x, y))[inner] ** 2)) < 0.05  # with resampling


@pytest.mark.parametrize(("fixed_crs", "moving_crs"), [(4150, 2056), (2056, 4150)])
def test_degrees_and_two_crss(run, tmp_path, fixed_crs, moving_crs):
    path = tmp_path / "moving.csv"
    np.savetxt(
        path,
        reprojected(TRUTH + SHIFT, 2056, moving_crs),
        "%.10f",
        ",",
        header="x,y,z",
        comments="",
    )
    outcome = run(
        "register",
        FIXED=point_layer(reprojected(FIXED, 2056, fixed_crs), f"EPSG:{fixed_crs}"),
        MOVING_FILES=[path],
        CRS=f"EPSG:{moving_crs}",
        OUTPUT="memory:",
        OUTPUT_FILE=tmp_path / "out.las",
        OUTPUT_MODEL=tmp_path / "a.terrafit",
    )
    layer = outcome.layer("OUTPUT")
    assert layer.crs().authid() == f"EPSG:{fixed_crs}"
    for moved in (coordinates(layer), laspy.read(outcome["OUTPUT_FILE"]).xyz):
        assert_near(reprojected(moved, fixed_crs, 2056), TRUTH)
    assert bool(load_model(outcome["OUTPUT_MODEL"]).projection) == (fixed_crs == 4150)


def test_a_slide_is_shown_and_stable_polygons_replace_the_search(run, tmp_path):
    truth = ground(1, 1500)
    sunk = np.hypot(*(truth - ORIGIN - [40, 40, 0])[:, :2].T) < 12
    truth[sunk, 2] -= 1
    surveys = {"FIXED": point_layer(ground(0, 1500)), "MOVING": point_layer(truth + SHIFT)}
    outputs = {"OUTPUT": "memory:", "CHANGED": "memory:", "REPORT": tmp_path / "a.html"}
    found = run("register", **surveys, **outputs)
    assert_near(coordinates(found.layer("OUTPUT")), truth)
    assert np.median(read_features(found.layer("CHANGED"))["dz"]) == pytest.approx(-1, abs=0.05)
    assert found["CHANGED_SHARE"] == pytest.approx(sunk.mean(), abs=0.04)

    west = polygon_layer([ORIGIN[:2] + [(0, 0), (60, 0), (60, 25), (25, 25), (25, 60), (0, 60)]])
    marked = run("register", **surveys, **outputs, STABLE=west)
    assert_near(coordinates(marked.layer("OUTPUT")), truth)
    assert marked["CHANGED_SHARE"] == 0 and marked["RMSE_AFTER"] < 0.1


def test_the_windowed_method_takes_its_settings_and_reports_them(run, tmp_path):
    outcome = run(
        "register",
        FIXED=point_layer(FIXED),
        MOVING=point_layer(TRUTH + SHIFT),
        METHOD=1,
        WINDOWS=3,
        SUBSAMPLE=40,
        SHIFT_PENALTY=7,
        TURN_PENALTY=900,
        OUTPUT="memory:",
        REPORT=tmp_path / "a.html",
    )
    assert np.abs(coordinates(outcome.layer("OUTPUT")) - TRUTH).mean() < 0.2
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "λ = 7.00, κ = 900" in page and "CRPS" in page


def test_flat_ground_is_warned_of(run):
    fixed, moving = (
        point_layer(xyz * [1, 1, 0] + [0, 0, k]) for k, xyz in ((4, FIXED), (5, TRUTH))
    )
    outcome = run("register", FIXED=fixed, MOVING=moving, VECTORS="memory:")
    vectors = read_features(outcome.layer("VECTORS"))
    assert "flat" in outcome.warnings and min(vectors["sigma_x"]) > 3
    assert_near([vectors["dx"], np.add(vectors["dz"], 1)], 0, 1e-3)


def test_refusals_name_the_mend(run, tmp_path, monkeypatch):
    fixed, moving = point_layer(FIXED), point_layer(TRUTH)
    assert "do not overlap" in run.refused("register", FIXED=fixed, MOVING=point_layer(TRUTH + 500))
    assert "MOVING_FILES" in run.refused("register", FIXED=fixed)
    raster = tmp_path / "a.tif"
    assert ".laz" in run.refused("register", FIXED=fixed, MOVING=moving, OUTPUT_FILE=raster)
    monkeypatch.setattr(registration, "MOST_FEATURES", 100)
    assert "OUTPUT_FILE" in run.refused("register", FIXED=fixed, MOVING=moving, OUTPUT="memory:")
