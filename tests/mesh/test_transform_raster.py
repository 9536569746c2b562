import numpy as np
import pytest
from osgeo import gdal

from terrafit.core.moving.mover import Mover
from terrafit.core.moving.resampling import Resampling, on_cells
from terrafit.core.work import SERIAL
from terrafit.jobs.moving.rasters import Layout, Raster, moved_blocks, output_layout
from terrafit.tests.layers import read_raster, write_raster
from terrafit.tests.mesh.fields import lattice_mesh, saved_mesh

OLD = "EPSG:21781"


def ground(x, y):
    return 500 + 20 * np.sin((x - 600_000) / 90) + 0.05 * (y - 200_000)


def dem(path, west=600_500, north=202_000, shape=(60, 600), size=5.0, void=None, **more):
    x, y = np.meshgrid(
        west + size * (np.arange(shape[1]) + 0.5), north - size * (np.arange(shape[0]) + 0.5)
    )
    values = ground(x, y)
    if void is not None:
        values[20:30, 20:30] = void
    return write_raster(path, values, west, north, size, OLD, **more)


def origins(raster, mesh):
    x, y = np.meshgrid(raster.x, raster.y)
    return mesh.inverse(np.column_stack([x.ravel(), y.ravel()])).T.reshape(2, *x.shape)


@pytest.mark.parametrize(("method", "limit"), [(0, 0.7), (1, 0.012), (2, 0.004), (3, 0.012)])
def test_each_cell_has_the_value_of_its_origin(run, tmp_path, method, limit):
    mesh = lattice_mesh(height=5)
    model = saved_mesh(tmp_path / "m.terrafit", mesh)
    moved = read_raster(
        run("transformraster", INPUT=dem(tmp_path / "in.tif"), MODEL=model, RESAMPLING=method)[
            "OUTPUT"
        ]
    )
    x, y = origins(moved, mesh)
    inner = (np.abs(x - 602_000) < 1490) & (np.abs(y - 201_850) < 140)
    assert np.abs(moved.values - ground(x, y))[inner].max() < limit
    assert np.isnan(moved.values[np.abs(y - 201_850) > 150.1]).all()
    assert moved.crs.authid() == "EPSG:2056" and moved.cell_size == pytest.approx(5, rel=0.01)


@pytest.mark.parametrize("nodata", [-9999, None])
def test_voids_neither_grow_nor_leak(run, mesh_file, tmp_path, nodata):
    outcome = run(
        "transformraster",
        INPUT=dem(tmp_path / "in.tif", void=-9999, nodata=nodata),
        MODEL=mesh_file,
        RESAMPLING=2,
    )
    moved = read_raster(outcome["OUTPUT"])
    assert np.isfinite(moved.values).sum() == 60 * 600 - 100 and np.nanmin(moved.values) > 500
    assert moved.cell_size == 5 and moved.x[0] % 5 == 2.5
    assert ("-9999 is taken as nodata" in outcome.warnings) == (nodata is None)
    back = read_raster(
        run("transformraster", INPUT=outcome["OUTPUT"], MODEL=mesh_file, INVERSE=True)["OUTPUT"]
    )
    assert back.crs.authid() == OLD
    assert back.at([[602_002.5, 201_852.5]])[0] == pytest.approx(
        ground(602_002.5, 201_852.5), abs=0.01
    )


def test_cells_outside_follow_the_rule(run, mesh_file, tmp_path):
    given = {"INPUT": dem(tmp_path / "in.tif", west=599_900, shape=(10, 50)), "MODEL": mesh_file}
    outcome = run("transformraster", **given)
    assert (
        np.isfinite(read_raster(outcome["OUTPUT"]).values).sum() == 300
        and "200 cells" in outcome.warnings
    )
    assert (
        np.isfinite(read_raster(run("transformraster", OUTSIDE=1, **given)["OUTPUT"]).values).sum()
        == 500
    )
    assert "reaches outside" in run.refused("transformraster", OUTSIDE=0, **given)
    assert "No cell" in run.refused(
        "transformraster", INPUT=dem(tmp_path / "far.tif", west=5e5), MODEL=mesh_file
    )
    assert not list(tmp_path.glob(".terrafit*"))


@pytest.mark.parametrize(("bands", "suffix"), [(1, "tif"), (3, "tif"), (4, "tif"), (1, "img")])
def test_maps_and_photos_keep_their_type_and_colours(run, mesh_file, tmp_path, bands, suffix):
    dataset = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "map.tif"), 20, 20, bands)
    dataset.SetGeoTransform((601_000, 0.8, 0.6, 202_000, 0.6, -0.8))  # turned
    pattern = np.random.default_rng(0).choice([0, 200], (bands, 20, 20)).astype(np.uint8)
    pattern[3:] = 255
    dataset.WriteRaster(0, 0, 20, 20, pattern.tobytes())
    if bands == 1:
        colours = gdal.ColorTable()
        colours.SetColorEntry(200, (10, 20, 30, 255))
        dataset.GetRasterBand(1).SetColorTable(colours)
    meanings = [dataset.GetRasterBand(n + 1).GetColorInterpretation() for n in range(bands)]
    dataset = None
    output = run(
        "transformraster",
        INPUT=tmp_path / "map.tif",
        MODEL=mesh_file,
        OUTPUT=tmp_path / f"out.{suffix}",
    )["OUTPUT"]
    dataset, values = gdal.Open(output), read_raster(output).values
    assert dataset.GetRasterBand(1).DataType == gdal.GDT_Byte
    assert [dataset.GetRasterBand(n + 1).GetColorInterpretation() for n in range(bands)] == meanings
    assert np.isfinite(values).sum() == pytest.approx(400, abs=8)
    assert (len(np.unique(values[np.isfinite(values)])) == 2) == (bands == 1)
    if bands == 1:
        assert dataset.GetRasterBand(1).GetColorTable().GetColorEntry(200) == (10, 20, 30, 255)


def test_heights_move_unless_told_otherwise(run, tmp_path):
    given = {
        "INPUT": write_raster(
            tmp_path / "in.tif", np.full((9, 9), 400.0), 601_000, 202_000, 1, OLD
        ),
        "MODEL": saved_mesh(tmp_path / "m.terrafit", lattice_mesh(height_shifts=np.full(25, 0.25))),
    }
    for heights, expected in ((True, 400.25), (False, 400)):
        values = read_raster(run("transformraster", HEIGHTS=heights, **given)["OUTPUT"]).values
        assert values[np.isfinite(values)] == pytest.approx(expected)


def test_a_tilted_surface_goes_where_its_points_go():
    class Tilt:
        moves_heights = True
        angle, centre = 0.03, np.array([600_200, 200_200, 500])
        matrix = np.array(
            [[np.cos(angle), 0, np.sin(angle)], [0, 1, 0], [-np.sin(angle), 0, np.cos(angle)]]
        )

        def forward(self, xyz, work=None, matrix=matrix):
            solid = np.column_stack([xyz, np.full(len(xyz), 500)])[:, :3]
            return (self.centre + (solid - self.centre) @ matrix)[:, : xyz.shape[1]]

        def inverse(self, xyz, work=None):
            return self.forward(xyz, matrix=self.matrix.T)

        def covers(self, xyz, inverse=False):
            return np.ones(len(xyz), dtype=bool)

    old = Layout(np.array([600_000.0, 200_400]), np.diag([2.0, -2.0]), 200, 200)
    values = ground(*np.moveaxis(old.places(*np.meshgrid(range(200), range(200))), 2, 0))[None]

    def read(window):
        part = values[:, window[1] : window[1] + window[3], window[0] : window[0] + window[2]]
        return part, np.isfinite(part)

    raster = Raster("dem", old, read, (values.min(), values.max()))
    new = output_layout(raster, Mover(Tilt()))
    (block,) = moved_blocks(raster, new, Mover(Tilt()), Resampling.CUBIC, SERIAL)
    rows, columns = np.mgrid[5:195, 5:195].reshape(2, -1)
    back = Tilt().inverse(
        np.column_stack([new.places(columns, rows), block.values[0, rows, columns]])
    )
    assert np.abs(back[:, 2] - ground(back[:, 0], back[:, 1])).max() < 1e-4


@pytest.mark.parametrize("bend", [0, 1e-5, 1e-2])
def test_the_lattice_is_fine_enough(bend):
    def kinked(columns, rows):
        return (columns + bend * np.abs(rows - 0.7 * columns - 13.3))[:, None]

    rows, columns = np.indices((70, 130)).reshape(2, -1)
    assert np.abs(on_cells(kinked, (70, 130)).reshape(-1, 1) - kinked(columns, rows)).max() < 0.005
