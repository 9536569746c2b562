"""The command and QGIS give the same numbers, files and reports, each with its own libraries."""

import json
import re

import numpy as np
import pyproj
import pytest

from terrafit.core.frames.simulation import simulate_floes
from terrafit.formats.points.reading import iter_coordinates
from terrafit.formats.points.writing import write_points
from terrafit.tests.ground import ORIGIN, surveyed
from terrafit.tests.layers import (
    point_layer,
    polygon_layer,
    read_features,
    read_raster,
    saved,
    write_raster,
)

SQUARE = ORIGIN + np.array([[20, 20], [80, 20], [80, 80], [20, 80], [20, 20]])


def assert_same_file(ours, theirs):
    if ours.suffix == ".tif":
        a, b = read_raster(ours), read_raster(theirs)
        assert (a.x[0], a.y[0], a.cell_size, a.names) == (b.x[0], b.y[0], b.cell_size, b.names)
        assert a.crs == b.crs and np.isfinite(a.bands).any()
        np.testing.assert_allclose(a.bands, b.bands, rtol=1e-6, atol=1e-6)
    elif ours.suffix == ".gpkg":
        a, b = read_features(ours), read_features(theirs)
        assert set(a) - {"fid", "terrafit_fid"} == set(b) - {"fid"} and len(a["xyz"])
        for name in set(b) - {"fid", "geometry"}:
            if b[name].dtype.kind == "f":
                np.testing.assert_allclose(a[name], b[name], rtol=1e-12, atol=1e-5, err_msg=name)
            else:
                assert list(a[name]) == list(b[name])
    elif ours.suffix == ".laz":
        a, b = (np.vstack(list(iter_coordinates(path))) for path in (ours, theirs))
        np.testing.assert_allclose(a, b, rtol=0, atol=0.0011)
    elif ours.suffix == ".html":
        varying = r'data:image/[^"]*|<footer>.*</footer>| (width|height)="\d+"'
        a, b = (re.sub(varying, "", path.read_text()).split("\n") for path in (ours, theirs))
        assert a == b


@pytest.fixture
def both(run, terrafit, tmp_path):
    """Runs both with the same parameters, and compares all that they give."""

    def compare(command, outputs, algorithm=None, **inputs):
        words = []
        for name, value in {**inputs, **outputs}.items():
            flag = "--" + name.lower().replace("_", "-").replace(
                "input-file", "input", algorithm is not None
            )
            words += [flag] if value is True else [flag, *np.atleast_1d(value)]
        done = terrafit(command, *words, "--json")
        theirs = {name: tmp_path / f"qgis-{file}" for name, file in outputs.items()}
        outcome = run(algorithm or command, **inputs, **theirs)
        numbers = json.loads(done.stdout)
        assert numbers and numbers == pytest.approx({name: outcome[name] for name in numbers})
        warnings = re.findall(r"^Warning: (.*)", done.stderr, re.M)
        assert warnings == outcome.feedback.warnings
        for name, file in outputs.items():
            assert_same_file(tmp_path / file, theirs[name])
        return numbers

    return compare


def laz(path, xyz):
    write_points(path, [xyz])
    return [path]


def test_dem_of_files_with_mask_and_check_points(both, tmp_path, qgis_app):
    xyz, checks = surveyed(1500), surveyed(30, seed=1)
    xyz[7, 2] += 5
    outputs = {"OUTPUT": "dem é.tif", "VARIANCE": "v.tif", "FLAGGED": "f.gpkg", "REPORT": "r.html"}
    numbers = both(
        "dem",
        outputs,
        INPUT_FILES=laz(tmp_path / "a b.laz", xyz[:700]) + laz(tmp_path / "ü.laz", xyz[700:]),
        CRS="EPSG:2056",
        MASK=saved(polygon_layer([SQUARE]), tmp_path / "mask.shp"),
        CHECK_POINTS=saved(point_layer(checks), tmp_path / "checks.gpkg"),
        BLUNDERS=1,
    )
    assert numbers["FLAGGED_COUNT"] >= 1 and numbers["CHECK_RMSE"] < 0.1


def test_dem_of_a_layer_in_degrees_and_of_its_model_file(both, tmp_path, qgis_app):
    xyz = surveyed(400)
    heights = [None, xyz[1, 2] + 9, *xyz[2:, 2].tolist()]
    layer = point_layer((xyz[:, :2] - ORIGIN) / 1e5 + (7.4, 46.9), "EPSG:4326", w=heights)
    outputs = {"OUTPUT": "dem.tif", "FLAGGED": "f.gpkg", "OUTPUT_MODEL": "m.terrafit"}
    both("dem", outputs, INPUT=saved(layer, tmp_path / "points.gpkg"), Z_FIELD="w")
    extent = "7.4002,7.4008,46.9002,46.9008"
    both("dem", {"OUTPUT": "again.tif"}, MODEL=tmp_path / "m.terrafit", EXTENT=extent)


def test_register_then_transform_and_change(both, tmp_path, qgis_app):
    fixed = laz(tmp_path / "fixed.laz", surveyed(1500))
    moving = laz(tmp_path / "moving.laz", surveyed(1500, seed=1) + (0.8, -0.5, 0.3))
    outputs = {"OUTPUT": "p.gpkg", "OUTPUT_FILE": "p.laz", "VECTORS": "v.gpkg", "REPORT": "r.html"}
    outputs["OUTPUT_MODEL"] = "m.terrafit"
    numbers = both("register", outputs, FIXED_FILES=fixed, MOVING_FILES=moving, CRS="EPSG:2056")
    assert numbers["RMSE_AFTER"] < numbers["RMSE_BEFORE"] / 2
    model = tmp_path / "m.terrafit"
    both("transform", {"OUTPUT": "t.laz"}, "transformfile", INPUT_FILE=moving[0], MODEL=model)
    zones = saved(polygon_layer([SQUARE], label=["<b>pit"]), tmp_path / "zones.gpkg")
    outputs = {"OUTPUT": "c.tif", "SIGNIFICANT": "s.tif", "VOLUMES": "z.gpkg", "REPORT": "c.html"}
    pair = {"BEFORE_FILES": fixed, "AFTER_FILES": moving, "CRS": "EPSG:2056"}
    numbers = both("change", outputs, **pair, REGISTRATION=model, ZONES=zones)
    assert abs(numbers["VOLUME"]) < 4 * numbers["VOLUME_SD"]


def test_a_stockpile_from_a_raster_with_untagged_nodata(both, tmp_path, qgis_app):
    values = 100 + np.random.default_rng(0).normal(2, 0.02, (30, 30))
    values[:2, :2] = -10000
    write_raster(tmp_path / "dsm.tif", values, *ORIGIN, 1.0)
    numbers = both(
        "change", {"OUTPUT": "h.tif"}, AFTER_FILES=[tmp_path / "dsm.tif"], BASE_LEVEL=100
    )
    assert numbers["VOLUME"] == pytest.approx(2 * 30**2, rel=0.08)


def test_distortion_then_transform(both, terrafit, tmp_path, qgis_app):
    points = simulate_floes(120).control_points
    (east, north), ids = points.target.T, [f"00{k}" for k in range(len(points))]
    layer = point_layer(points.source, "EPSG:21781", id=ids, e_new=east, n_new=north)
    control = saved(layer, tmp_path / "control.gpkg")
    outputs = {"OUTPUT": "r.gpkg", "DERIVATIVE": "d.tif", "REPORT": "r.html"}
    outputs["OUTPUT_MODEL"] = "m.terrafit"
    fields = {"TARGET_X": "e_new", "TARGET_Y": "n_new", "TARGET_CRS": "EPSG:2056"}
    numbers = both("distortion", outputs, INPUT=control, **fields, CELL_SIZE=200)

    rows = zip(ids, *points.source.T.tolist(), east.tolist(), north.tolist())
    lines = ["Nr;E_old;N_old;E_new;N_new", *(";".join(map(str, row)) for row in rows)]
    (tmp_path / "control.csv").write_text("\r\n".join(lines).replace(".", ","), "utf-16")
    words = [
        "--target-x",
        "e_new",
        "--target-y",
        "n_new",
        "--crs",
        "21781",
        "-o",
        "r.csv",
        "--json",
    ]
    assert json.loads(terrafit("distortion", "control.csv", *words).stdout) == pytest.approx(
        numbers
    )
    assert (tmp_path / "r.csv").read_text().count('"001"') == 1

    places = np.vstack([points.source[:5], points.source.min(axis=0) - 50_000])
    marks = point_layer(places, "EPSG:21781", number=[1, None, 3, 4, 5, 6])
    moving = {"MODEL": tmp_path / "m.terrafit", "OUTSIDE": 2}
    outputs = {"OUTPUT": "t.gpkg", "REJECTED": "left.gpkg"}
    numbers = both("transform", outputs, INPUT=saved(marks, tmp_path / "marks.shp"), **moving)
    assert (numbers["WRITTEN_COUNT"], numbers["OUTSIDE_COUNT"]) == (5, 1)
    assert np.abs(read_features(tmp_path / "t.gpkg")["xyz"][:, :2] - points.target[:5]).max() < 0.2
    both("transform", {"OUTPUT": "whole.gpkg"}, "transformfile", INPUT_FILE=control, **moving)


@pytest.mark.parametrize("crs", ["EPSG:2056+6360", "EPSG:4150+8228"])
def test_dem_with_heights_in_feet(both, tmp_path, qgis_app, crs):
    xyz = surveyed(200)
    xyz[7, 2] += 9
    if "4150" in crs:
        xyz[:, :2] = (xyz[:, :2] - ORIGIN) / 1e5 + (7.4, 46.9)
    write_points(tmp_path / "a.las", [xyz], pyproj.CRS(crs).to_wkt("WKT1_GDAL"))
    outputs = {"OUTPUT": "dem.tif", "FLAGGED": "f.gpkg", "REPORT": "r.html"}
    both("dem", outputs, INPUT_FILES=[tmp_path / "a.las"], KERNEL=1)
    assert " ft (RMSE)" in (tmp_path / "r.html").read_text()
