"""The `change` algorithm in real QGIS, against volumes known in closed form."""

import numpy as np
import pytest
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem

from terrafit.core.registration.lattice import Lattice
from terrafit.core.registration.model import registration_of, widened
from terrafit.core.registration.warp import Warp
from terrafit.formats.model_file import save_model
from terrafit.formats.points.writing import write_points
from terrafit.tests.layers import point_layer, polygon_layer, read_features, read_raster

ORIGIN = np.array([2_600_000.0, 1_200_000.0])
HEAP, PIT = 2 * np.pi * 3**2 * 2.0, 2 * np.pi * 2.5**2 * 1.0
MEMORY = "TEMPORARY_OUTPUT"


def bell(xy, centre, width):
    return np.exp(-0.5 * ((xy - centre) ** 2).sum(axis=1) / width**2)


def survey(seed, changed=False, relief=1.0, count=700):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 1, (count, 2)) * (50, 30)
    z = 500 + relief * (np.sin(xy[:, 0] / 6) * np.cos(xy[:, 1] / 7) + 0.1 * xy[:, 0])
    z += changed * (2 * bell(xy, (13, 15), 3) - bell(xy, (37, 15), 2.5))
    return np.column_stack([xy + ORIGIN, z + random.normal(0, 0.02, count)])


def box(west, east):
    return ORIGIN + [(west, 3), (east, 3), (east, 27), (west, 27)]


@pytest.fixture
def pair(qgis_app):
    return {"BEFORE": point_layer(survey(0)), "AFTER": point_layer(survey(1, True))}


def test_every_output(run, pair, tmp_path):
    rings = [box(1, 25), box(25, 49), box(1, 49), box(40, 60), box(200, 210)]
    outcome = run(
        "change",
        **pair,
        ZONES=polygon_layer(rings, label=["<b>heap", "pit", "both", "edge", "away"]),
        VARIANCE=tmp_path / "variance.tif",
        SIGNIFICANT=tmp_path / "significant.tif",
        FALSE_DISCOVERY=True,
        VOLUMES=MEMORY,
        REPORT=tmp_path / "report.html",
    )
    rows = read_features(outcome.layer("VOLUMES"))
    assert (np.abs(rows["net"][:2] - [HEAP, -PIT]) < 3 * rows["net_sd"][:2]).all()
    assert rows["net"][2] == pytest.approx(rows["net"][:2].sum())
    assert rows["fill"][:4] - rows["cut"][:4] == pytest.approx(rows["net"][:4])
    assert rows["covered"] == pytest.approx([1, 1, 1, 0.5, 0], abs=0.03) and np.isnan(
        rows["net"][4]
    )
    assert "2 of 5 zones are not wholly covered" in outcome.warnings
    assert outcome["VOLUME"] == pytest.approx(HEAP - PIT, abs=3 * outcome["VOLUME_SD"])
    # 2 cm of noise, averaged over the 540 points of each survey in 1,152 square metres
    assert rows["net_sd"][2] == pytest.approx(1152 * 0.02 * np.sqrt(2 / 540), rel=0.5)

    signs, variance = (read_raster(outcome[name]) for name in ("SIGNIFICANT", "VARIANCE"))
    assert signs.at(ORIGIN + [(13, 15), (37, 15)]).tolist() == [1, -1]
    assert np.nanmean(signs.values[:5] != 0) < 0.03
    assert rows["net_sd"][2] > 2 * np.sqrt(np.nansum(variance.values)) * variance.cell_size**2
    html = (tmp_path / "report.html").read_text()
    assert "&lt;b&gt;heap" in html and "gain is significant" in html and "could not be" not in html


def test_a_volume_does_not_depend_on_the_cell_size(run, pair):
    zone = polygon_layer([box(1, 25)])
    coarse, fine = (run("change", **pair, ZONES=zone, CELL_SIZE=size) for size in (10, 0.4))
    assert coarse["VOLUME"] == pytest.approx(fine["VOLUME"], abs=0.3)
    assert coarse["VOLUME_SD"] == pytest.approx(fine["VOLUME_SD"], rel=0.15)


def test_a_stockpile_on_a_level_or_a_design_surface(run):
    pile = {"AFTER": point_layer(survey(1, True, relief=0)), "ZONES": polygon_layer([box(1, 25)])}
    level = run("change", **pile, BASE_LEVEL=500)
    assert level["VOLUME"] == pytest.approx(HEAP, abs=3 * level["VOLUME_SD"])
    ramp = point_layer(np.column_stack([box(1, 25), [500, 499, 499, 500]]))
    design = run("change", **pile, BEFORE=ramp, DESIGN=True)
    assert design["VOLUME"] - level["VOLUME"] == pytest.approx(24 * 24 / 2, rel=1e-3)
    assert design["VOLUME_SD"] == pytest.approx(level["VOLUME_SD"], rel=0.01)
    zero = run("change", **pile, BASE_LEVEL=0)
    assert zero["VOLUME"] - level["VOLUME"] == pytest.approx(500 * 24 * 24)


SHIFT = np.array([0.8, -0.4, 0.3])


def shift_model(path, sd):
    """A registration that shifts, with independent errors in east, north and height."""
    origin = np.r_[ORIGIN + (25, 15), 500]
    local = np.random.default_rng(0).uniform(-30, 30, (50, 3))
    warp = Warp.rigid(np.eye(3), SHIFT, Lattice.over(local[:, :2], 25))
    factor = np.diag([*sd, 0, 0, 0])
    registration = widened(registration_of(origin, warp, factor, local), local + origin, 30)
    crs = QgsCoordinateReferenceSystem("EPSG:2056").toWkt()
    save_model(path, registration, crs=crs)
    return path


@pytest.mark.parametrize("unregistered", ["AFTER", "BEFORE", None])
def test_a_registration_is_applied_once_and_its_error_is_carried(run, tmp_path, unregistered):
    clouds = {"BEFORE": survey(0), "AFTER": survey(1, True)}
    layers = {n: point_layer(xyz - SHIFT * (n == unregistered)) for n, xyz in clouds.items()}
    outcome = run(
        "change",
        **layers,
        REGISTRATION=shift_model(tmp_path / "shift.terrafit", [0, 0.0, 0.05]),
        ZONES=polygon_layer([box(1, 25)]),
        VARIANCE=tmp_path / "variance.tif",
    )
    assert outcome["VOLUME"] == pytest.approx(HEAP, abs=4)
    assert outcome["VOLUME_SD"] == pytest.approx(0.05 * 24 * 24, rel=0.01)
    assert 0.05**2 < np.nanmin(read_raster(outcome["VARIANCE"]).values) < 0.055**2
    assert ("registered already" in outcome.log) == (unregistered is None)


def test_a_sideways_error_counts_by_the_slope(run, tmp_path):
    xyz = survey(0, relief=0)
    xyz[:, 2] += 0.3 * (xyz[:, 0] - ORIGIN[0])
    given = {
        "AFTER": point_layer(xyz),
        "BASE_LEVEL": 500,
        "ZONES": polygon_layer([box(1, 25)]),
        "REGISTRATION": shift_model(tmp_path / "shift.terrafit", [0.2, 0.2, 0]),
    }
    assert "cannot be told" in run.refused("change", **given)
    outcome = run("change", **given, REGISTRATION_MOVES=3)
    assert outcome["VOLUME_SD"] == pytest.approx(0.3 * 0.2 * 24 * 24, rel=0.03)


def test_only_the_shared_ground_is_compared_in_one_crs(run):
    before = survey(0)
    west = before[before[:, 0] < ORIGIN[0] + 25]
    shifted = "+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +ellps=bessel +x_0="
    outcome = run(
        "change",
        BEFORE=point_layer(west, crs=f"PROJ:{shifted}2600000"),
        AFTER=point_layer(survey(1, True) - (1000, 0, 0), crs=f"PROJ:{shifted}2599000"),
        VOLUMES=MEMORY,
    )
    change = read_raster(outcome["OUTPUT"])
    assert change.at(ORIGIN + (13, 15)) == pytest.approx(2, abs=0.1)
    assert np.isnan(change.at(ORIGIN + (37, 15)))
    assert read_features(outcome.layer("VOLUMES"))["net"].tolist() == [outcome["VOLUME"]]


def test_other_height_systems_are_named(run, tmp_path):
    for name, code in (("a.las", 5728), ("b.las", 5729)):
        system = osr.SpatialReference()
        system.SetFromUserInput(f"EPSG:2056+{code}")
        write_points(tmp_path / name, [survey(0, count=60)], system.ExportToWkt())
    outcome = run("change", BEFORE_FILES=[tmp_path / "a.las"], AFTER_FILES=[tmp_path / "b.las"])
    assert "LN02" in outcome.warnings and "LHN95" in outcome.warnings


def test_what_cannot_be_compared_is_named(run, pair):
    for changes, words in [
        ({"BEFORE": None}, "neither is given"),
        ({"BASE_LEVEL": 3}, "not both"),
        ({"AFTER": point_layer(survey(1) + (900, 0, 0))}, "do not overlap"),
        ({"BEFORE": point_layer(survey(0)[:2]), "DESIGN": True}, "at least 3 vertices"),
        ({"ZONES": polygon_layer([box(200, 210)])}, "No zone lies"),
        ({"CONFIDENCE": 5}, "such as 0.95"),
    ]:
        assert words in run.refused("change", **{**pair, **changes})


def test_a_warning_says_which_survey_it_is_about(run, pair):
    xyz = survey(1)
    xyz[3, 2] += 5
    outcome = run("change", **{**pair, "AFTER": point_layer(xyz, name="June")}, CELL_SIZE=2)
    assert "The later survey, June: Flagged 1 of" in outcome.warnings
