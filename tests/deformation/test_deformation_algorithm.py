"""The `deformation` algorithm in real QGIS."""

import numpy as np
import pytest

from terrafit.core.deformation.simulation import simulate_epochs
from terrafit.tests.layers import point_layer, polygon_layer, read_features, read_raster

ORIGIN = np.array([2_600_000.0, 1_200_000.0])
TRUTH = simulate_epochs(count=450, times=(0, 1, 2), side=40, noise=0.03)
XYZ = np.vstack([np.column_stack([s.xy + ORIGIN, s.z]) for s in TRUTH.surveys])
EPOCH = np.repeat([0, 1, 2], 450)
DATES = np.array(["2019-01-01", "11.01.2019", "2019-01-21 00:00"])
PEAK = ORIGIN + 20.25
RISE = TRUTH.deformation(PEAK[None] - ORIGIN, 2)[0]
MEMORY = "TEMPORARY_OUTPUT"


@pytest.fixture(autouse=True)
def small_lattices(monkeypatch):
    monkeypatch.setattr("terrafit.core.deformation.smooth._MOST_UNKNOWNS", 250)


def epochs(xyz=XYZ, times=EPOCH, **more):
    return {"INPUT": point_layer(xyz, t=times, **more), "TIME_FIELD": "t"}


def files(folder, names, parts=None):
    parts = parts or [XYZ[epoch == EPOCH] for epoch in range(3)]
    for name, part in zip(names, parts):
        np.savetxt(folder / name, part, "%.4f", ";", header="Ost;Nord;Höhe", comments="")
    return [folder / name for name in names]


@pytest.mark.parametrize("method", [0, 1])
def test_every_output(run, tmp_path, method):
    outcome = run(
        "deformation",
        **epochs(times=DATES[EPOCH], name="<b>=1+1"),
        PREDICT_TIMES="2019-01-16, 2019-01-01, 2019-01-21",
        METHOD=method,
        VARIANCE=tmp_path / "variance.tif",
        SIGNIFICANT=tmp_path / "significant.tif",
        POINTS=MEMORY,
        REGIONS=tmp_path / "régions é.gpkg",
        REPORT=tmp_path / "report.html",
        OUTPUT_MODEL=tmp_path / "model.terrafit",
    )
    moved, variance, signs = (
        read_raster(outcome[n]) for n in ("OUTPUT", "VARIANCE", "SIGNIFICANT")
    )
    assert moved.names == signs.names == ["2019-01-11", "2019-01-16", "2019-01-21"]
    series = [moved.at(PEAK, band)[0] for band in range(3)]
    assert series == pytest.approx(RISE * np.array([0.5, 0.75, 1]), abs=0.15)
    assert np.nanmin(variance.bands) > 0 and moved.crs.authid() == "EPSG:2056"
    expected = np.sign(moved.bands) * (moved.bands**2 > 1.959964**2 * variance.bands)
    assert np.nanmean(np.abs(signs.bands - expected)) < 1e-3

    points = read_features(outcome.layer("POINTS"))
    true = TRUTH.deformation(points["xyz"][:, :2] - ORIGIN, 1) * (points["epoch"] - 1)
    assert len(true) == 1350 and np.std(points["dz"] - true) < 0.04 and not points["dx"].any()
    regions = read_features(outcome["REGIONS"])
    assert regions["peak"][0] == pytest.approx(RISE, abs=0.15)
    assert regions["area"][0] == pytest.approx(regions["geometry"][0].area())
    html = outcome["REPORT"] and (tmp_path / "report.html").read_text()
    assert "has moved significantly" in html and "&lt;b&gt;=1+1" in html and "<b>=1" not in html
    assert "Kurtosis" in html and "could not be drawn" not in html

    west, south = ORIGIN + 15
    again = run(
        "deformation",
        MODEL=outcome["OUTPUT_MODEL"],
        CELL_SIZE=moved.cell_size / 3,
        EXTENT=f"{west},{west + 9},{south},{south + 9}",
        OUTPUT=tmp_path / "again.tif",
    )
    centre = [moved.x[20], moved.y[20]]
    assert read_raster(again["OUTPUT"]).at(centre, 1) == pytest.approx(
        moved.at(centre, 2), rel=1e-5
    )


def test_files_take_the_dates_in_their_names_in_any_order(run, tmp_path):
    paths = files(tmp_path, ["a 2019-01-01.csv", "b_20190111.csv", "c 2019_01_21.csv"])
    moved = read_raster(run("deformation", INPUT_FILES=paths[::-1], CRS="EPSG:2056")["OUTPUT"])
    assert moved.names == ["2019-01-11", "2019-01-21"]
    assert moved.at(PEAK, 1) == pytest.approx(RISE, abs=0.15)


def test_a_band_is_empty_where_its_epoch_has_no_points(run, tmp_path):
    parts = [XYZ[EPOCH == 0], XYZ[(EPOCH == 1) & (XYZ[:, 0] < PEAK[0])], XYZ[EPOCH == 2]]
    paths = files(tmp_path, ["a.csv", "b.csv", "c.csv"], parts)
    outcome = run("deformation", INPUT_FILES=paths, TIMES="0, 1, 2", PREDICT_TIMES="1.5, 3")
    east = [read_raster(outcome["OUTPUT"]).at(ORIGIN + (35, 20), band)[0] for band in range(4)]
    assert np.isnan(east).tolist() == [True, True, False, False]
    assert "no CRS" in outcome.warnings and "extrapolated" in outcome.warnings


def test_missing_times_and_repeats_are_counted(run):
    times = [None] * 3 + EPOCH[3:].tolist() + [2] * 6
    xyz = np.vstack([XYZ, XYZ[-4:], XYZ[-2:] + (0, 0, 0.01)])
    outcome = run("deformation", **epochs(xyz, times))
    assert "3 of 1,356 left out: no time" in outcome.warnings
    assert "4 points repeat another exactly" in outcome.log and "2 points repeat a" in outcome.log


def test_degrees(run):
    metres = np.array([111_319.5, 110_574.3])
    xyz = np.column_stack([(XYZ[:, :2] - ORIGIN) / metres + (9, 0), XYZ[:, 2]])
    outcome = run("deformation", **epochs(xyz, crs="EPSG:4326"), REGIONS=MEMORY)
    moved = read_raster(outcome["OUTPUT"])
    assert moved.crs.authid() == "EPSG:4326" and "local projection" in outcome.log
    assert moved.at(20.25 / metres + (9, 0), 1) == pytest.approx(RISE, abs=0.15)
    assert 200 < read_features(outcome.layer("REGIONS"))["area"][0] < 1200


def test_a_wall_has_a_front_view_and_vectors_on_the_map(run, tmp_path):
    x, y, z = (XYZ - (*ORIGIN, 0)).T
    wall = epochs(np.column_stack([ORIGIN[0] + x, ORIGIN[1] - z, y]))
    outcome = run("deformation", **wall, POINTS=MEMORY)
    moved, points = read_raster(outcome["OUTPUT"]), read_features(outcome.layer("POINTS"))
    assert not moved.crs.isValid() and "azimuth 17" in outcome.warnings.replace(
        "azimuth 18", "azimuth 17"
    )
    assert np.nanmax(moved.bands) == pytest.approx(RISE, abs=0.2)
    assert points["dy"].min() == pytest.approx(-RISE, abs=0.2)
    mask = polygon_layer([ORIGIN + [(0, 0), (9, 0), (0, -9)]])
    assert "mask" in run.refused("deformation", **wall, MASK=mask)


def test_what_is_wrong_with_the_times_is_named(run, tmp_path):
    paths = files(tmp_path, ["a.csv", "b.csv", "c.csv"])
    for parameters, words in [
        ({"INPUT": point_layer(XYZ, t=EPOCH)}, "Its fields are: t"),
        (epochs(times=np.arange(1350)), "1,350 different times"),
        (epochs(times=np.array(["03/04/2019", "03/05/2019", "03/06/2019"])[EPOCH]), "ambiguous"),
        ({**epochs(), "PREDICT_TIMES": "2019-01-05"}, "plain numbers"),
        ({**epochs(), "PREDICT_TIMES": "-1"}, "before it"),
        ({**epochs(), "PREDICT_TIMES": "3", "METHOD": 1}, "only between epochs"),
        ({"INPUT_FILES": paths, "TIMES": "0, 1"}, "3 files and 2 times"),
    ]:
        assert words in run.refused("deformation", **parameters)


def test_the_style_is_centred_and_shows_the_last_epoch(run):
    from qgis.core import QgsRasterLayer

    from terrafit.ui import styles
    from terrafit.ui.styles.rasters import band_ranges

    layer = QgsRasterLayer(run("deformation", **epochs())["OUTPUT"])
    styles.over_time(styles.diverging, [17_907, 17_917], 2)(layer)
    renderer = layer.renderer()
    assert renderer.usesBands() == [2]
    assert renderer.classificationMin() == -renderer.classificationMax() < -1
    styles.over_time(styles.significance, None, 2)(layer)
    assert layer.renderer().usesBands() == [2]
    ranges = band_ranges([17_907, 17_917])
    days = [[end.toString("yyyy-MM-dd") for end in (r.begin(), r.end())] for r in ranges.values()]
    assert days == [["2019-01-11", "2019-01-21"], ["2019-01-21", "2019-01-31"]]
    if hasattr(layer.temporalProperties(), "bandForTemporalRange"):
        assert layer.temporalProperties().bandForTemporalRange(layer, ranges[1]) == 1
