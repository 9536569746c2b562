"""The algorithm, in QGIS."""

from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject

from terrafit.core.warping.simulation import simulate_network
from terrafit.tests.layers import (
    point_layer,
    polygon_layer,
    read_features,
    read_raster,
    saved,
    wkt_layer,
    write_raster,
)

ORIGIN = np.array([2_600_000.0, 1_200_000.0])
NETWORK = simulate_network(0, 25, 6, turn=0, nugget=0.02)
XY, VALUES = ORIGIN + 10_000 * NETWORK.xy, 10 + NETWORK.values
DATES = [f"2020-01-{day:02}" for day in range(1, 7)]
CENTRES = ORIGIN + [[4250, 5250], [6750, 2250]]
TEMPORARY = "TEMPORARY_OUTPUT"
KEPT = Path(__file__).parents[1] / "data" / "models" / "warping-1-spline.terrafit"


@pytest.fixture
def krige(run):
    return lambda **given: run("warpedkriging", **{"WARP": 1, "CELL_SIZE": 500, **given})


def wide(xy=XY, values=VALUES, crs="EPSG:2056", names=None, **more):
    fields = dict(zip(names or [f"p{row}" for row in range(len(values))], values))
    return {"INPUT": point_layer(xy, crs, **fields, **more), "VALUE_FIELDS": list(fields)}


def long(times=DATES):
    order = np.random.default_rng(0).permutation(VALUES.size)
    period, station = np.divmod(order, len(XY))
    layer = point_layer(XY[station], day=np.array(times)[period], rain=VALUES.ravel()[order])
    return {"INPUT": layer, "Z_FIELD": "rain", "TIME_FIELD": "day"}


def bands(outcome, name="OUTPUT"):
    return read_raster(outcome[name]).bands


def same(first, second):
    return np.allclose(first, second, atol=1e-4, equal_nan=True)


def in_crs(xy, code):
    systems = map(QgsCoordinateReferenceSystem, ("EPSG:2056", code))
    move = QgsCoordinateTransform(*systems, QgsProject.instance()).transform
    return np.array([list(move(QgsPointXY(*place))) for place in xy])


def test_defaults_find_a_swirl_and_every_output_is_made(run, tmp_path):
    network = simulate_network(0, 64, 70, "grid", extra=30)
    xy, folder = ORIGIN + 10_000 * network.xy, tmp_path / "Zürich und é"
    folder.mkdir()
    outcome = run(
        "warpedkriging",
        **wide(xy[:64], network.values[:, :64]),
        POINTS=point_layer(xy[64:], name="sites", site=np.arange(30)),
        **dict.fromkeys(["VARIANCE", "WARPED_GRID", "ELLIPSES", "FLAGGED"], TEMPORARY),
        PREDICTIONS=folder / "at.gpkg",
        REPORT=folder / "report.html",
        load=True,
    )
    assert "warp. Against ordinary kriging it changes the held-out RMSE by -" in outcome.log
    assert not outcome.warnings
    assert outcome["RMSE"] < outcome["RMSE_STATIONARY"]
    assert 0.92 < outcome["COVERAGE"] < 0.97
    rows = read_features(outcome.layer("PREDICTIONS"))
    assert rows["site"][69:71].tolist() == [0, 1]
    assert rows["period"][69:71].tolist() == ["p69", "p0"]
    error = rows["z_pred"] - network.values[:, 64:].T.ravel()
    assert np.std(error) < 0.6
    assert 0.92 < np.mean(np.abs(error) < 1.96 * np.sqrt(rows["z_var_obs"])) < 0.98
    grid = read_raster(outcome["OUTPUT"])
    assert grid.names[-1] == "p69"
    assert grid.at(xy[64:], 69) == pytest.approx(rows["z_pred"][69::70], abs=0.15)
    assert np.nanmin(bands(outcome, "VARIANCE")) >= 0
    assert outcome.layer("OUTPUT").renderer().type() == "singlebandpseudocolor"
    rings = read_features(outcome.layer("ELLIPSES"))
    assert all(ring.isGeosValid() for ring in rings["geometry"])
    assert (rings["major"] / rings["minor"]).max() > 1.5
    assert set(read_features(outcome.layer("WARPED_GRID"))["folds"]) == {False}
    assert outcome.layer("FLAGGED").featureCount() == 0
    report = Path(outcome["REPORT"]).read_text(encoding="utf-8")
    assert report.count("<img") == 6
    assert "ordinary kriging" in report


@pytest.mark.parametrize("times", [DATES, [f"{day:02}.01.2020" for day in range(1, 7)]])
def test_a_shuffled_long_table_gives_the_maps_of_the_wide_one(krige, times):
    outcome = krige(**long(times), PREDICTIONS=TEMPORARY)
    assert read_raster(outcome["OUTPUT"]).names == DATES
    assert same(bands(outcome), bands(krige(**wide())))


def test_days_are_summed_into_periods(krige):
    expected = bands(krige(**wide(values=VALUES.reshape(2, 3, -1).sum(axis=1))))
    for table in (long(), wide(), wide(names=DATES)):
        assert same(bands(krige(**table, PERIOD=1, PERIOD_DAYS=3)), expected)


def test_one_period_from_a_field_text_or_z(krige):
    layer = point_layer(XY, v=VALUES[0], text=[f"{v:.9f}".replace(".", ",") for v in VALUES[0]])
    expected = bands(krige(INPUT=layer, Z_FIELD="v"))
    assert len(expected) == 1
    assert same(bands(krige(INPUT=layer, VALUE_FIELDS=["text"])), expected)
    assert same(bands(krige(INPUT=point_layer(np.column_stack([XY, VALUES[0]])))), expected)


def test_gaps_empty_rows_repeats_and_multipoints_are_counted(krige):
    gappy = VALUES.copy()
    gappy[1, 2] = gappy[2, 3] = gappy[3, 4] = np.nan
    messy = np.column_stack([gappy, gappy[:, 0], np.ones(6), np.full(6, np.nan)]).tolist()
    messy[1][2], messy[2][3], messy[3][4] = None, -999.0, np.inf
    places = [f"MultiPoint({x!r} {y!r})" for x, y in np.vstack([XY, XY[0]]).tolist()]
    fields = {f"p{row}": values for row, values in enumerate(messy)}
    layer = wkt_layer("MultiPoint", [*places, None, "MultiPoint(0 0)"], **fields)
    outcome = krige(INPUT=layer, VALUE_FIELDS=list(fields))
    assert same(bands(outcome), bands(krige(**wide(values=gappy))))
    for words in ("no geometry", "-999", "every value is NULL", "6 values repeat", "3 values (2.0"):
        assert words in outcome.log


@pytest.mark.parametrize("code", ["EPSG:4326", "EPSG:21781"])
def test_stations_and_points_in_other_systems(krige, code):
    asked = {"POINTS": point_layer(CENTRES), "PREDICTIONS": TEMPORARY, "CELL_SIZE": None}
    planar = krige(**wide(), **asked)
    other = krige(**wide(in_crs(XY, code), crs=code), **asked, ELLIPSES=TEMPORARY)
    expected, found = (read_features(each.layer("PREDICTIONS")) for each in (planar, other))
    assert found["z_pred"] == pytest.approx(expected["z_pred"], abs=0.01)
    grid = read_raster(other["OUTPUT"])
    assert grid.crs.authid() == other.layer("ELLIPSES").crs().authid() == code
    assert grid.at(in_crs(CENTRES, code)) == pytest.approx(expected["z_pred"][::6], abs=0.1)
    assert ("local projection" in other.log) == (code == "EPSG:4326")


def test_feet_are_named_and_no_crs_is_warned_of(krige):
    assert "Lengths are in US ft" in krige(**wide(crs="EPSG:2263")).log
    assert "no CRS" in krige(**wide(crs="")).warnings


def test_a_cell_has_one_value_whatever_the_extent_cell_size_or_mask(krige):
    asked = {"SIMULATIONS": TEMPORARY, "COUNT": 12, "VARIANCE": TEMPORARY}
    whole = krige(**wide(), **asked, POINTS=point_layer(CENTRES), PREDICTIONS=TEMPORARY)
    mask = polygon_layer([ORIGIN + [[4000, 1000], [9000, 1000], [4000, 8000]]])
    extent = "2603000,2607000,1202000,1206000 [EPSG:2056]"
    part = krige(**wide(), **asked, CELL_SIZE=100, EXTENT=extent, MASK=mask)
    for name, band in (("OUTPUT", 5), ("VARIANCE", 5), ("SIMULATIONS", 71)):
        first, second = (read_raster(each[name]).at(CENTRES, band) for each in (whole, part))
        assert first == pytest.approx(second, abs=1e-4)
    rows = read_features(whole.layer("PREDICTIONS"))
    assert read_raster(whole["VARIANCE"]).at(CENTRES, 5) == pytest.approx(rows["z_var"][5::6])
    drawn = read_raster(whole["SIMULATIONS"])
    assert drawn.names[71] == "p5, realisation 12"
    scores = (drawn.bands.reshape(6, 12, *drawn.values.shape) - bands(whole)[:, None]) ** 2
    assert np.nanmean(scores / bands(whole, "VARIANCE")[:, None]) == pytest.approx(1, abs=0.2)


def height(xy):
    return 1000 + 800 * np.sin((xy - ORIGIN) @ [1 / 700, 1 / 1100])


@pytest.fixture
def relief(tmp_path):
    """More than one tile wide, with a hole that is not tagged as nodata."""
    x, y = np.meshgrid(np.arange(-992.5, 11_000, 15), np.arange(10_992.5, -1000, -15))
    values = height(ORIGIN + np.stack([x, y], axis=-1))
    values[np.hypot(x - 5250, y - 5250) < 100] = -9999
    return write_raster(tmp_path / "dem.tif", values, *(ORIGIN + [-1000, 11_000]), 15)


def test_height_comes_from_a_field_or_a_raster_and_a_model_repeats_it(krige, run, relief, tmp_path):
    table = wide(values=VALUES - 0.01 * height(XY), h=height(XY), feet=height(XY) / 0.3048)
    points = point_layer(CENTRES[[0, 0]], h=[None, 3000.0])
    asked = {"COVARIATE_RASTER": relief, "POINTS": points, "PREDICTIONS": TEMPORARY}
    outcome = krige(**table, **asked, COVARIATE_FIELD="h", OUTPUT_MODEL=tmp_path / "m.terrafit")
    grid, flat = read_raster(outcome["OUTPUT"]), read_raster(krige(**wide())["OUTPUT"])
    cells = ORIGIN + np.column_stack([np.arange(2250, 9000, 500), np.full(14, 3250)])
    assert grid.at(cells) == pytest.approx(flat.at(cells) - 0.01 * height(cells), abs=0.6)
    assert np.isnan(grid.at(ORIGIN + 5250))
    assert "-9999 is taken as nodata" in outcome.warnings
    assert "1 cells near the stations have no value" in outcome.warnings
    predicted = read_features(outcome.layer("PREDICTIONS"))["z_pred"]
    assert predicted[6] - predicted[0] == pytest.approx(0.01 * (height(CENTRES[0]) - 3000), abs=1)
    assert np.nanmax(np.abs(bands(krige(**table, **asked)) - grid.bands)) < 0.02
    assert same(bands(krige(MODEL=outcome["OUTPUT_MODEL"], **asked)), grid.bands)
    assert "same unit" in krige(**table, **asked, COVARIATE_FIELD="feet").warnings
    assert "covariates: h" in run.refused("warpedkriging", MODEL=outcome["OUTPUT_MODEL"])
    assert "COVARIATE_RASTER" in run.refused("warpedkriging", **table, COVARIATE_FIELD="h")
    away = wide(XY + 1e5)
    assert "no value at any station" in run.refused("warpedkriging", **away, **asked)


def test_a_gross_error_is_shown_and_names_stay_text(krige, tmp_path):
    values, names = VALUES.copy(), ["<b>x</b>", "=1+1", "it's", 'a "b"', "e", "f"]
    values[0, 4] = 500
    asked = {"FLAGGED": TEMPORARY, "REPORT": tmp_path / "r.html"}
    outcome = krige(**wide(values=values, names=names), **asked, BLUNDERS=1)
    flagged = read_features(outcome.layer("FLAGGED"))
    assert (flagged["period"].tolist(), flagged["z_meas"].tolist()) == (names[:1], [500])
    assert flagged["xyz"][0, :2] == pytest.approx(XY[4])
    assert np.nanmax(bands(outcome)) < 15
    assert read_raster(outcome["OUTPUT"]).names == names
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<b>x" not in report
    assert "500 in period &lt;b&gt;x" in report


def test_points_without_a_place_or_far_away_are_announced(krige):
    points = wkt_layer("Point", [None, "Point(2605000 1205000)", "Point(2700000 1200000)"])
    outcome = krige(**wide(), POINTS=points, PREDICTIONS=TEMPORARY, TRANSFORM=2)
    rows = read_features(outcome.layer("PREDICTIONS"))
    assert np.isnan(rows["z_pred"]).tolist() == [True] * 6 + [False] * 12
    assert ((rows["z_low"] < rows["z_pred"]) & (rows["z_pred"] < rows["z_high"]))[6:].all()
    assert "1 of 3 points have no geometry" in outcome.warnings
    assert "1 points lie outside" in outcome.warnings


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (dict, "either a layer of stations"),
        (lambda: {"INPUT": wide()["INPUT"]}, "numeric fields are: p0, p1"),
        (lambda: {**wide(), "Z_FIELD": "p0"}, "but not both"),
        (lambda: wide(XY[:3], VALUES[:, :3]), "5 or more"),
        (lambda: wide(values=np.nan * VALUES), "every value is NULL"),
        (lambda: {**wide(), "CELL_SIZE": 0.001}, "Choose a cell size of at least"),
        (lambda: long([f"0{day}/04/2019" for day in range(1, 7)]), "ambiguous"),
        (lambda: {**wide(values=-VALUES), "TRANSFORM": 1}, "negative"),
        (lambda: {**wide(), "MODEL": KEPT}, "either a layer of stations"),
    ],
)
def test_bad_input_is_refused_with_its_cause(run, given, words):
    assert words in run.refused("warpedkriging", **given())


def test_cancelling_and_overwriting_lose_nothing(run, tmp_path):
    older = tmp_path / "map.tif"
    older.write_bytes(b"older")
    assert not run.attempt("warpedkriging", **wide(), WARP=1, OUTPUT=older, cancel_at=55).ok
    assert older.read_bytes() == b"older"
    table = wide()
    path = saved(table["INPUT"], tmp_path / "stations.shp")
    refusal = run.refused("warpedkriging", INPUT=path, Z_FIELD="p0", ELLIPSES=path)
    assert "stations.shp" in refusal
    assert len(read_features(path)["p0"]) == 25


def test_a_cut_off_model_file_is_named(run, tmp_path):
    path = tmp_path / "cut.terrafit"
    path.write_bytes((KEPT).read_bytes()[:3000])
    assert "cut.terrafit is damaged" in run.refused("warpedkriging", MODEL=path)
