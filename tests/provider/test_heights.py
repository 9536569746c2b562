"""Heights in other units and systems than the rest of the data."""

from dataclasses import replace

import numpy as np
import pyproj
import pytest

from terrafit.formats.model_file import save_model
from terrafit.formats.points.writing import write_points
from terrafit.tests.layers import point_layer, read_features, read_raster
from terrafit.tests.mesh.fields import lattice_mesh

FOOT = 1200 / 3937
SITE = np.array([500_000.0, 4_400_000.0])  # on the central meridian of UTM zone 13
HEAP = 2 * np.pi * 3**2 * 2.0  # in m³
QUICK = {"KERNEL": 1, "SMOOTHNESS": 2.5}


def height(xy, heap=0.0):
    x, y = (xy - SITE).T
    bell = np.exp(-((x - 20) ** 2 + (y - 15) ** 2) / 18)
    return 500 + np.sin(x / 6) * np.cos(y / 7) + heap * bell


def cloud(path, crs, seed=0, heap=0.0):
    """Ground that is known in metres and UTM, as a file in `crs`."""
    random, system = np.random.default_rng(seed), pyproj.CRS(crs)
    xy = SITE + random.uniform(0, 1, (500, 2)) * (40, 30)
    z = height(xy, heap) + random.normal(0, 0.01, len(xy))
    z /= system.axis_info[2].unit_conversion_factor if system.is_compound else 1
    to_crs = pyproj.Transformer.from_crs(26913, crs.partition("+")[0], always_xy=True)
    write_points(path, [np.column_stack([*to_crs.transform(*xy.T), z])], system.to_wkt("WKT1_GDAL"))
    return [path]


@pytest.mark.parametrize(
    ("crs", "unit", "size"),
    [("EPSG:26913+6360", "US ft", FOOT), ("EPSG:2232+5703", "m", 1.0)],
)
def test_a_volume_is_in_the_cube_of_the_heights_unit(run, tmp_path, crs, unit, size):
    outcome = run(
        "change",
        BEFORE_FILES=cloud(tmp_path / "a.las", crs),
        AFTER_FILES=cloud(tmp_path / "b.las", crs, 1, 2.0),
    )
    assert outcome["VOLUME"] * size**3 == pytest.approx(HEAP, rel=0.02)
    assert f" {unit}³" in outcome.log


def test_a_dem_with_heights_in_feet_keeps_its_cells_in_metres(run, tmp_path):
    files, model = cloud(tmp_path / "a.las", "EPSG:26913+6360"), tmp_path / "a.terrafit"
    outcome = run("dem", INPUT_FILES=files, CELL_SIZE=2, OUTPUT_MODEL=model, **QUICK)
    dem = read_raster(outcome["OUTPUT"])
    cells = np.stack(np.meshgrid(dem.x, dem.y), axis=-1).reshape(-1, 2)
    assert dem.cell_size == 2
    assert np.nanmedian(np.abs(dem.values.ravel() * FOOT - height(cells))) < 0.01
    again = run("dem", MODEL=model, CELL_SIZE=2)
    np.testing.assert_allclose(read_raster(again["OUTPUT"]).values, dem.values)


def test_height_systems_are_compared_though_the_first_file_names_none(run, tmp_path):
    systems = "EPSG:26913", "EPSG:26913+5703", "EPSG:26913+5714"
    files = [cloud(tmp_path / f"{n}.las", crs, n)[0] for n, crs in enumerate(systems)]
    assert "systems differ: 2.las" in run("dem", INPUT_FILES=files, **QUICK).warnings
    compared = run("change", AFTER_FILES=files[:1], BEFORE_FILES=files[1:], CELL_SIZE=5)
    assert "systems differ: 2.las" in compared.warnings


def point_file(path, crs):
    write_points(path, [np.array([[600_100.0, 200_100, 5]])], pyproj.CRS(crs).to_wkt("WKT1_GDAL"))
    return path


def test_a_shift_in_metres_is_not_added_to_heights_in_feet(run, tmp_path):
    mesh, model = lattice_mesh(), tmp_path / "mesh.terrafit"
    rising = replace(mesh, height_shifts=np.ones(len(mesh.source)))
    save_model(model, rising, crs="EPSG:21781+5728", target_crs="EPSG:2056+5729")
    given = {"MODEL": model, "OUTPUT": tmp_path / "moved.las"}
    in_feet = point_file(tmp_path / "feet.las", "EPSG:21781+6360")
    assert "another unit" in run.refused("transformfile", INPUT_FILE=in_feet, **given)
    other = point_file(tmp_path / "other.las", "EPSG:21781+5729")
    assert "systems differ" in run("transformfile", INPUT_FILE=other, **given).warnings


def test_heights_that_pass_through_are_not_given_the_targets_system(run, tmp_path):
    model = tmp_path / "mesh.terrafit"
    save_model(model, lattice_mesh(), crs="EPSG:21781+5728", target_crs="EPSG:2056+5729")
    layer = point_layer([[600_100, 200_100, 5]], "EPSG:21781")
    moved = run("transform", INPUT=layer, MODEL=model).layer("OUTPUT")
    assert moved.crs().authid() == "EPSG:2056" and read_features(moved)["xyz"][0, 2] == 5
