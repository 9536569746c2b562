"""Surveys beyond memory: margins, files, resuming, and a real Dask cluster."""

import json
import os
import shutil
import socket

import laspy
import numpy as np
import pytest

from terrafit.benchmarks.blocks_support import Installed, finished
from terrafit.formats.points.writing import write_points
from terrafit.tests.ground import NOISE, ORIGIN, surveyed, true_height
from terrafit.tests.layers import point_layer, polygon_layer, read_features, read_raster, saved

SIDE, POND, LAKE = 200, (60, 60, 10), (150, 150, 70)
FITTING = [
    "--kernel",
    "matern",
    "--smoothness",
    "2.5",
    "--training-points",
    "1000",
    "--crs",
    "EPSG:2056",
]
FROM_DISK = [*FITTING, *["--cell-size", "1", "--memory-points", "5000", "--block-points", "2500"]]


def survey():
    xyz = surveyed(12_000, side=SIDE)
    xyz = xyz[np.hypot(*(xyz[:, :2] - ORIGIN - POND[:2]).T) > POND[2]]
    xyz[0] = *(ORIGIN + (128.2, 72.1)), 600  # beside the corner of four blocks
    return xyz


@pytest.fixture(scope="module")
def tiles(tmp_path_factory):
    folder, xyz = tmp_path_factory.mktemp("tiles"), survey()
    quarter = ((xyz[:, :2] - ORIGIN) // (SIDE / 2)) @ (1, 2)
    for number in range(4):
        write_points(folder / f"{number}.laz", [xyz[quarter == number]])
    return sorted(folder.iterdir())


@pytest.fixture(scope="module")
def reference(programs, tiles, tmp_path_factory, qgis_app):
    """The folder of an undisturbed run on threads, and its numbers."""
    folder = tmp_path_factory.mktemp("reference")
    saved(point_layer(surveyed(40, seed=1, side=SIDE)), folder / "checks.gpkg")
    outputs = [
        "-o",
        "dem.tif",
        "--variance",
        "v.tif",
        "--flagged",
        "f.gpkg",
        "--report",
        "r.html",
        "--json",
    ]
    words = *tiles, *FROM_DISK, "--check-points", "checks.gpkg", "--blunders", "flag", *outputs
    return folder, json.loads(Installed(programs, folder)("dem", *words).stdout)


def assert_same(path, other):
    np.testing.assert_allclose(read_raster(path).values, read_raster(other).values, 0, 1e-6)


def test_blocks_from_disk_are_right_and_say_what_their_figures_are(reference):
    folder, numbers = reference
    dem, variance = read_raster(folder / "dem.tif"), read_raster(folder / "v.tif")
    places = surveyed(3000, seed=2, side=SIDE)[:, :2] // 1 + 0.5
    errors = dem.at(places) - true_height(places)
    assert np.isfinite(dem.values).all() and np.median(np.abs(errors)) < NOISE / 2
    assert (errors**2 < 1.96**2 * variance.at(places)).mean() > 0.9
    assert (read_features(folder / "f.gpkg")["z_meas"] == 600).sum() == 1
    assert numbers["CHECK_RMSE"] == pytest.approx(NOISE, rel=0.5)
    assert "figures from a sample" in (folder / "r.html").read_text()
    assert not list(folder.glob("*.terrafit-blocks"))


def test_blocks_leave_no_seam_whatever_the_files_and_their_order(terrafit, reference, tmp_path):
    write_points(tmp_path / "all.laz", [np.random.default_rng(0).permutation(survey())])
    terrafit("dem", "all.laz", *FROM_DISK, "--block-points", 10**6, "-o", "one.tif")
    one, many = (
        read_raster(path).values for path in (tmp_path / "one.tif", reference[0] / "dem.tif")
    )
    np.testing.assert_allclose(one[4:-4, 4:-4], many[4:-4, 4:-4], rtol=0, atol=1e-4)
    np.testing.assert_allclose(one, many, rtol=0, atol=0.01)


@pytest.mark.parametrize("how, status", [("kill", -9), ("terminate", 130)])
def test_a_stopped_run_resumes(how, status, terrafit, tiles, reference, tmp_path):
    copies = [shutil.copy(tile, tmp_path) for tile in tiles]
    (tmp_path / "dem.tif").write_text("an older file")
    process = terrafit.until_blocks_are_done(2, "dem.tif", *copies, *FROM_DISK)
    getattr(process, how)()
    stopped = finished(process)
    assert stopped.returncode == status and "Traceback" not in stopped.stderr
    assert (tmp_path / "dem.tif").read_text() == "an older file"
    done = len(terrafit.blocks_of("dem.tif"))
    if how == "kill":
        log = terrafit("dem", *copies, *FROM_DISK, "-o", "dem.tif").stderr
        assert f"an earlier run has done {done}." in log
        assert_same(tmp_path / "dem.tif", reference[0] / "dem.tif")
        return
    # A file that was mended in the meantime voids what was made of it.
    cloud = laspy.read(copies[0])
    cloud.z = cloud.z + 0.5
    cloud.write(copies[0])
    assert "earlier run" not in terrafit("dem", *copies, *FROM_DISK, "-o", "dem.tif").stderr
    place = ORIGIN + (20.5, 20.5)
    assert read_raster(tmp_path / "dem.tif").at(place) - true_height(place) == pytest.approx(
        0.5, 0.2
    )


def test_dask_gives_the_same_raster_even_if_a_worker_dies(terrafit, tiles, reference, tmp_path):
    terrafit("dem", *tiles, *FITTING, "-o", "memory.tif")
    with terrafit.cluster() as (address, workers):
        log = terrafit(
            "dem",
            *tiles,
            *FITTING,
            "--scheduler",
            address,
            "--block-points",
            2500,
            "-o",
            "small.tif",
        )
        assert "2 workers" in log.stderr
        words = *tiles, *FROM_DISK, "--scheduler", address
        process = terrafit.until_blocks_are_done(1, "dem.tif", *words)
        workers[0].kill()
        assert process.poll() is None
        done = finished(process)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    assert_same(tmp_path / "small.tif", tmp_path / "memory.tif")
    assert_same(tmp_path / "dem.tif", reference[0] / "dem.tif")


def test_a_scheduler_that_does_not_answer_is_named(refused, tiles, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "0.3s")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert address in refused("dem", *tiles, "-o", "dem.tif", "--scheduler", address)


def test_only_the_files_near_a_mask_are_read(terrafit, tmp_path, qgis_app):
    for number in range(40):
        xyz = surveyed(400, seed=number, side=20) + (2000 * number, 0, 0)
        write_points(tmp_path / f"{number:02}.laz", [xyz])
    ring = ORIGIN + np.array([[2, 2], [18, 2], [2, 18], [2, 2]]) + (2000 * 3, 0)
    saved(polygon_layer([ring]), tmp_path / "mask.gpkg")
    with open(tmp_path / "08.laz", "rb+") as file:  # its header still reads, but not its points
        file.seek(-1500, os.SEEK_END)
        file.write(bytes(1500))
    log = terrafit("dem", "*.laz", *FROM_DISK, "--mask", "mask.gpkg", "-o", "dem.tif").stderr
    assert "23 of 40 files lie far away" in log and "03.laz" in log and "08.laz" not in log
    dem, place = read_raster(tmp_path / "dem.tif"), ORIGIN + (5.5, 5.5)
    assert dem.at(place + (6000, 0)) == pytest.approx(true_height(place), abs=2 * NOISE)
    assert np.isnan(dem.values[0, -1])


def test_text_in_degrees_with_a_lake(terrafit, tmp_path):
    xyz = surveyed(16_000, side=300)
    xyz = xyz[np.hypot(*(xyz[:, :2] - ORIGIN - LAKE[:2]).T) > 1.5 * LAKE[2]]
    table = np.column_stack([(xyz[:, :2] - ORIGIN) / 111_195 + (7, 0), xyz[:, 2]])
    np.savetxt(tmp_path / "a.csv", table, "%.9f", ",", header="lon,lat,h", comments="")
    words = "a.csv", *FROM_DISK, "--crs", "EPSG:4326", "--cell-size", 2e-5, "--block-points", 6000
    terrafit("dem", *words, "-o", "open.tif")
    terrafit("dem", *words, "--max-distance", 0.002, "-o", "filled.tif")
    dem = read_raster(tmp_path / "open.tif")
    xy = (np.stack(np.meshgrid(dem.x, dem.y), -1) - (7, 0)) * 111_195
    from_shore = np.hypot(*(xy - LAKE[:2]).T).T - 1.5 * LAKE[2]
    assert np.isnan(dem.values[from_shore < -12]).all()
    errors = (dem.values.ravel() - true_height(xy.reshape(-1, 2) + ORIGIN))[from_shore.ravel() > 0]
    assert np.nanmedian(np.abs(errors)) < NOISE and np.isnan(errors).sum() <= 4  # the corners
    assert np.isfinite(read_raster(tmp_path / "filled.tif").values).all()


def test_only_the_ground_is_taken_if_any_file_has_some(terrafit, refused, tiles, tmp_path):
    cloud = laspy.read(tiles[0])
    cloud.classification[:] = 2
    cloud.classification[:500], cloud.z[:500] = 5, cloud.z[:500] + 20
    cloud.write(tmp_path / "ground.laz")
    words = "dem", tiles[1], "ground.laz", *FROM_DISK, "--memory-points", 1000, "-o", "dem.tif"
    assert "unlike others, it has no ground points" in terrafit(*words).stderr
    dem = read_raster(tmp_path / "dem.tif")
    assert dem.values.shape == (100, 100) and np.nanmax(dem.values) < 512
    assert "model file holds its points" in refused(*words, "--output-model", "m.terrafit")
