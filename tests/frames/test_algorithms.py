"""`distortion`, `floes` and `movement` in QGIS."""

import html

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsGeometry,
    QgsPointXY,
    QgsVectorLayer,
)

from terrafit.core.frames.simulation import simulate_floes
from terrafit.formats.model_file import load_model
from terrafit.processing_provider.geodesy import QgisGeodesy
from terrafit.tests.layers import point_layer, polygon_layer, read_features, read_raster, wkt_layer

TRUTH = simulate_floes(100, blunders=1)
POINTS = TRUTH.control_points
OLD, NEW = "EPSG:21781", "EPSG:2056"
FIELDS = {"TARGET_X": "e", "TARGET_Y": "n", "TARGET_CRS": NEW}
FOOT = 0.3048


def control(source=POINTS.source, target=POINTS.target, crs=OLD, name="points", **fields):
    fields = {"e": target[:, 0], "n": target[:, 1], "id": POINTS.ids[: len(source)], **fields}
    return point_layer(source, crs, name, **fields)


def vectors(columns, name):
    return np.column_stack([columns[f"{name}_x"], columns[f"{name}_y"]])


def reprojected(xy, source, target):
    geodesy = QgisGeodesy(QgsCoordinateTransformContext())
    return geodesy.transform(xy, geodesy.describe(source), geodesy.describe(target))


@pytest.fixture
def plain(run):
    return run("distortion", INPUT=control(), **FIELDS)


def test_every_output_agrees_with_the_truth_and_the_model_file(run, tmp_path):
    folder = tmp_path / "mit Lücke é"
    folder.mkdir()
    files = {
        "SIGNAL_GRID": "g.gpkg",
        "DERIVATIVE": "d.tif",
        "ACCURACY": "a.tif",
        "REPORT": "r.html",
    }
    files.update(CHECK_ERRORS="c.gpkg", OUTPUT_MODEL="m.terrafit")
    fresh = simulate_floes(40, seed=9).control_points.source
    fresh[0] = 0, 0
    hostile = "<b>=1+1\"'$x$"
    ids = [hostile if row in TRUTH.blunders else key for row, key in enumerate(POINTS.ids)]
    out = run(
        "distortion",
        load=True,
        INPUT=control(name=hostile, id=ids),
        CHECK_POINTS=control(fresh, TRUTH.true_target(fresh)),
        CELL_SIZE=400,
        **FIELDS,
        **{name: folder / file for name, file in files.items()},
    )
    stored = load_model(out["OUTPUT_MODEL"])
    model, rows = stored.model, read_features(out["OUTPUT"])
    assert QgsCoordinateReferenceSystem.fromWkt(stored.target_crs).authid() == NEW
    assert list(rows["point_id"]) == ids and rows["xyz"][:, :2] == pytest.approx(POINTS.source)
    residual, signal, noise = (vectors(rows, name) for name in ("res", "signal", "noise"))
    assert residual == pytest.approx(signal + noise)
    assert model.forward(POINTS.source) + noise == pytest.approx(POINTS.target, abs=1e-8, rel=0)
    assert (
        rows["outlier"][TRUTH.blunders].all() and rows["outlier"].sum() == out["OUTLIER_COUNT"] <= 2
    )
    assert out["NOISE"] == pytest.approx(0.005, abs=0.002) and 0.007 < out["RMSE"] < 0.014

    grid = read_features(out["SIGNAL_GRID"])
    centres = grid["xyz"][:, :2]
    assert (centres % 400 == 200).all() and len(centres) > 550
    assert vectors(grid, "signal") == pytest.approx(model.signal_at(centres))
    assert read_raster(out["DERIVATIVE"]).at(centres) == pytest.approx(model.derivative(centres))
    assert read_raster(out["ACCURACY"]).at(centres) == pytest.approx(model.sd(centres))
    checks = read_features(out["CHECK_ERRORS"])
    at = checks["xyz"][:, :2]
    assert vectors(checks, "error") == pytest.approx(TRUTH.true_target(at) - model.forward(at))
    assert out["CHECK_RMSE"] == pytest.approx(np.sqrt(np.mean(checks["error"] ** 2)))
    assert "outside the model's valid area, and are left out: P1" in out.warnings

    legend = [rule.label() for rule in out.layer("OUTPUT").renderer().rootRule().children()]
    assert [label.split(":")[0] for label in legend] == ["Residual", "Signal", "Noise", "Outlier"]
    assert all("times true length" in label for label in legend[:3])
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert hostile not in page and html.escape(hostile) in page
    assert page.count("<img") == 12 and "could not be drawn" not in page
    assert all(f"<span>{number}. " in page for number in range(1, 7))
    assert ("smooth part" if model.has_rough_part else "whole signal") in page


def test_a_value_does_not_depend_on_the_grid_and_can_be_squared(run, tmp_path):
    def derivative(**more):
        path = tmp_path / f"{len(more)}.tif"
        run("distortion", INPUT=control(), DERIVATIVE=path, **FIELDS, **more)
        return read_raster(path).at([(604_500, 205_500)])[0]

    part = derivative(CELL_SIZE=200, EXTENT="604000,606000,205000,207000", SQUARED=True)
    assert part == pytest.approx(derivative(CELL_SIZE=1000) ** 2, rel=1e-5)
    grid = {"DERIVATIVE": tmp_path / "d.tif", "CELL_SIZE": 0.001}
    assert "cell size of at least" in run.refused("distortion", INPUT=control(), **FIELDS, **grid)


def test_a_target_layer_is_joined_on_ids_and_strays_are_named(run, plain):
    order = np.arange(100)[::-1]
    old = point_layer(
        [*POINTS.source, (601e3, 201e3), (602e3, 202e3)], OLD, nr=[*range(100), 777, 888]
    )
    new = point_layer(
        [*POINTS.target[order], (1, 1), (2, 2), (3, 3)],
        NEW,
        name_=[*map(str, order), "888", "888", "lonely"],
    )
    out = run("distortion", INPUT=old, TARGET=new, ID_FIELD="nr", TARGET_ID_FIELD="name_")
    assert out["RMSE"] == plain["RMSE"]
    assert all(word in out.warnings for word in ("(777, 888)", "several places", "lonely"))
    strangers = point_layer(POINTS.target, NEW, nr=POINTS.ids)
    assert "has a partner" in run.refused("distortion", INPUT=old, TARGET=strangers, ID_FIELD="nr")
    assert "id field" in run.refused("distortion", INPUT=old, TARGET=new)


def test_empty_rows_are_counted_and_text_is_read_as_numbers(run, plain):
    places = [f"Point({x!r} {y!r})" for x, y in POINTS.source.tolist()]
    east = [repr(value).replace(".", ",") for value in POINTS.target[:, 0].tolist()]
    layer = wkt_layer(
        "Point",
        [*places, None, "Point(601000 201000)", "Point(602000 202000)"],
        OLD,
        e=[*east, "1,5", None, "2,5"],
        n=[*POINTS.target[:, 1], 1.0, 2.0, np.inf],
    )
    out = run("distortion", INPUT=layer, **FIELDS)
    assert out["RMSE"] == plain["RMSE"]
    assert "no geometry (101)" in out.warnings and "2 of 103 left out" in out.warnings


def test_exclusion_area_and_exactness(run):
    ring = np.array([(599e3, 199e3), (606e3, 199e3), (606e3, 211e3), (599e3, 211e3)])
    west = polygon_layer([reprojected(ring, OLD, "EPSG:4149")], "EPSG:4149")
    inside = [key for key, xy in zip(POINTS.ids, POINTS.source) if xy[0] < 606e3]
    typed = f"{inside[0]}; {inside[1]} nobody"
    out = run("distortion", INPUT=control(), AREA=west, EXCLUDE_IDS=typed, EXACT=True, **FIELDS)
    rows = read_features(out["OUTPUT"])
    assert list(rows["id"]) == inside[2:] and "nobody" in out.warnings
    assert np.abs(vectors(rows, "noise")).max() < 1e-6


def test_the_choices_reach_the_model_in_their_order(run, tmp_path):
    choices = {"TREND": 1, "BASIS": 3, "ALPHA_METHOD": 5, "WIDTH": 4000, "NOISE_SD": 0.006}
    run("distortion", INPUT=control(), OUTPUT_MODEL=tmp_path / "m.terrafit", **FIELDS, **choices)
    model = load_model(tmp_path / "m.terrafit").model
    term = model.signal.basis.terms[0]
    assert (model.trend.kind.value, term.name) == ("affine", "cubic B-spline")
    assert (term.width, model.noise) == pytest.approx((4000, 0.006))


@pytest.mark.parametrize("units", ["degrees", "degrees to metres", "feet to metres", "none"])
def test_other_units_give_the_same_accuracy(run, plain, tmp_path, units):
    source, crs, target, target_crs = POINTS.source, None, POINTS.target, None
    if units.startswith("degrees"):
        source, crs, target_crs = reprojected(source, OLD, "EPSG:4149"), "EPSG:4149", NEW
    if units == "degrees":
        target, target_crs = reprojected(target, NEW, "EPSG:4150"), "EPSG:4150"
    if units.startswith("feet"):
        source, crs, target_crs = source / FOOT, "EPSG:2222", NEW
    files = {"OUTPUT_MODEL": tmp_path / "m.terrafit", "ACCURACY": tmp_path / "a.tif"}
    fields = {**FIELDS, "TARGET_CRS": target_crs}
    out = run("distortion", INPUT=control(source, target, crs), **fields, **files)
    assert out["RMSE"] == pytest.approx(plain["RMSE"], rel=0.03)
    assert ("no CRS" in out.warnings) == (units == "none")
    assert 0.003 < np.median(read_raster(out["ACCURACY"]).at(source)) < 0.01
    model = load_model(out["OUTPUT_MODEL"]).model
    assert model.inverse(model.forward(source)) == pytest.approx(source, rel=1e-12)
    floes = read_features(run("floes", MODEL=out["OUTPUT_MODEL"])["OUTPUT"])
    assert 1e8 < floes["area"].sum() < 1.6e8
    assert any(shape.contains(QgsPointXY(*source[0])) for shape in floes["geometry"])


def test_what_cannot_be_used_is_refused_with_its_cause(run, tmp_path):
    def refusal(layer, **changes):
        return run.refused("distortion", INPUT=layer, **{**FIELDS, **changes})

    assert "e, n, id" in refusal(control(), TARGET_Y=None)
    assert "only one" in refusal(control(), TARGET=control())
    assert "swapped" in refusal(control(), TARGET_X="n", TARGET_Y="e")
    few = control(POINTS.source[:3], POINTS.target[:3])
    assert "at least 5" in refusal(few, DERIVATIVE=tmp_path / "d.tif")
    assert "No points" in refusal(few, EXCLUDE_IDS="P1,P2,P3")
    assert "degrees" in refusal(control(), TARGET_CRS="EPSG:4326")
    degrees = reprojected(POINTS.target, NEW, "EPSG:4150")
    assert "target CRS" in refusal(control(target=degrees), TARGET_CRS=None)
    assert "P1" in refusal(control(sd=[-1.0] + [0.01] * 99), SIGMA_FIELD="sd")
    assert "area" in refusal(control(), AREA=polygon_layer([[(0, 0), (1, 0), (0, 1)]], OLD))
    pairs = wkt_layer("MultiPoint", ["MultiPoint((0 0),(1 1))"], OLD, e=[1.0], n=[2.0])
    assert "more than one vertex" in refusal(pairs)
    (tmp_path / "cut.terrafit").write_bytes(b"PK\x03\x04")
    assert "cut.terrafit" in run.refused("floes", MODEL=tmp_path / "cut.terrafit")


def test_a_source_typed_far_away_stretches_neither_grid_nor_floes(run, tmp_path):
    source = POINTS.source + np.outer(np.arange(100) == 5, (5.4e6, 0))
    files = {"OUTPUT_MODEL": tmp_path / "m.terrafit", "DERIVATIVE": tmp_path / "d.tif"}
    out = run("distortion", INPUT=control(source), **FIELDS, **files)
    assert "P6" in out.warnings and np.ptp(read_raster(out["DERIVATIVE"]).x) < 11_000
    assert 2 <= run("floes", MODEL=out["OUTPUT_MODEL"])["FLOE_COUNT"] <= 4


def test_cancelling_keeps_the_older_file(run, tmp_path):
    older = tmp_path / "d.tif"
    older.write_text("older")
    assert not run.attempt(
        "distortion", cancel_at=55, INPUT=control(), DERIVATIVE=older, **FIELDS
    ).ok
    assert older.read_text() == "older" and [path.name for path in tmp_path.iterdir()] == ["d.tif"]


def test_floes_tile_the_valid_area_and_hold_the_right_points(run, tmp_path):
    run("distortion", INPUT=control(), OUTPUT_MODEL=tmp_path / "m.terrafit", **FIELDS)
    out = run("floes", load=True, MODEL=tmp_path / "m.terrafit")
    floes = read_features(out.layer("OUTPUT"))
    shapes, outline = floes["geometry"], load_model(tmp_path / "m.terrafit").model.outline
    whole = QgsGeometry.fromPolygonXY([[QgsPointXY(*corner) for corner in outline]])
    assert out["FLOE_COUNT"] == 3 and all(shape.isGeosValid() for shape in shapes)
    assert floes["area"] == pytest.approx([shape.area() for shape in shapes])
    assert floes["area"].sum() == pytest.approx(whole.area(), rel=1e-9)
    assert QgsGeometry.unaryUnion(shapes).area() == pytest.approx(whole.area(), rel=1e-9)
    holds = np.array([[s.contains(QgsPointXY(*xy)) for s in shapes] for xy in POINTS.source])
    true = TRUTH.floe_of(POINTS.source)
    assert sum(np.bincount(true[column]).max() for column in holds.T) >= 90
    assert run("floes", MODEL=tmp_path / "m.terrafit", THRESHOLD=0.5)["FLOE_COUNT"] == 1


def test_movement_from_dates_in_two_spellings(run, tmp_path):
    old = POINTS.source[:40]
    velocity = (0.1, -0.2) + 0.05 * np.sin(old / 3000)
    xy = np.vstack([old, old + 2 * velocity, old[:2]])
    times = ["2019-01-01"] * 40 + ["31.12.2020 12:00"] * 40 + [None, "2019-01-01"]
    layer = point_layer(xy, OLD, nr=[*range(40), *range(40), 0, 99], t=times)
    given = {"INPUT": layer, "ID_FIELD": "nr", "TIME_FIELD": "t"}
    files = {"VELOCITY": "v.tif", "DERIVATIVE": "d.tif", "OUTPUT_MODEL": "m.terrafit"}
    out = run("movement", TIME_UNIT=1, **given, **{k: tmp_path / v for k, v in files.items()})
    rows = read_features(out["OUTPUT"])
    assert "no time" in out.warnings and "one time only: 99" in out.warnings
    assert vectors(rows, "vel") == pytest.approx(velocity)
    assert vectors(rows, "disp") == pytest.approx(2 * velocity)
    parts = sum(vectors(rows, name) for name in ("shift", "signal", "noise"))
    assert parts == pytest.approx(velocity)
    assert read_raster(out["VELOCITY"]).at(old, band=2) == pytest.approx(velocity[:, 1], abs=0.002)
    slope = np.hypot(*np.cos(old / 3000).T) * 0.05 / 3000 * 1e6
    assert read_raster(out["DERIVATIVE"]).at(old) == pytest.approx(slope, abs=3)
    moved = load_model(out["OUTPUT_MODEL"]).model.forward(old)
    assert moved - old == pytest.approx(2 * velocity, abs=0.001)
    assert run("movement", **given)["SHIFT_X"] == pytest.approx(out["SHIFT_X"] / 365.25, rel=0.02)
    given["INPUT"] = point_layer(xy, OLD, nr=range(82), t=["03/04/2019"] * 82)
    assert "ambiguous" in run.refused("movement", **given)


def test_columbia_glacier(run, shared_data, tmp_path):
    address = shared_data("glacier-markers/markers.csv").as_uri()
    layer = QgsVectorLayer(f"{address}?xField=x&yField=y&crs=EPSG:32606", "m", "delimitedtext")
    files = {"VELOCITY": tmp_path / "v.tif", "REPORT": tmp_path / "r.html"}
    out = run("movement", load=True, INPUT=layer, ID_FIELD="marker", TIME_FIELD="t", **files)
    rows = read_features(out.layer("OUTPUT"))
    # Marker 2 went 89.0 m in the 18.55 days between its first and its last position.
    assert rows["speed"][0] == pytest.approx(89.0 / 18.55, rel=0.05)
    assert len(rows["speed"]) == 15 and not rows["outlier"].any()
    mapped = read_raster(out["VELOCITY"]).at(rows["xyz"][:, :2])
    assert mapped == pytest.approx(rows["speed"], abs=0.7)
    assert "could not be drawn" not in (tmp_path / "r.html").read_text(encoding="utf-8")
