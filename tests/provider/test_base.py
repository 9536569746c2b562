"""What the base class promises every algorithm, shown on one that only copies its input."""

import os

import numpy as np
import pyproj
import pytest
from osgeo import gdal, ogr
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer

from terrafit.core.errors import InputError
from terrafit.jobs import shapes
from terrafit.processing_provider import execution
from terrafit.processing_provider import parameters as p
from terrafit.processing_provider.algorithm import Algorithm
from terrafit.processing_provider.parameters import surveys
from terrafit.tests.layers import point_layer, polygon_layer, read_features, read_raster, saved
from terrafit.ui import styles

ORIGIN = np.array([2_600_000.0, 1_200_000.0])


class Copy(Algorithm):
    """Writes its points, and a raster of each cell's own east and north in the plane."""

    NAME = TITLE = "copy"
    last_step = None
    raster_style = staticmethod(styles.relief)
    point_style = staticmethod(styles.arrows("dx", "dy"))

    def declare(self):
        return [
            *surveys.points(),
            *surveys.grid(),
            p.raster_output("OUTPUT", "Raster"),
            p.vector_output("POINTS", "Points", optional=True),
            p.report(),
            p.number_output("COUNT", "Count"),
        ]

    def compute(self, run):
        survey = run.points()
        xy, frame = survey.points.xy, survey.frame
        plan = run.grid(frame, xy, bands=2)
        raster = run.raster("OUTPUT", plan, ["east", "north"], "float64")
        run.style("OUTPUT", self.raster_style)
        run.style("POINTS", self.point_style)
        plan.write(lambda cells: [cells.spread(cells.xy.T)], [raster], run.work)
        z = survey.points.z
        columns = {"z": z, "dx": z / 100, "dy": np.where(z > 9, np.nan, 0.1), "high": z > 5}
        geometry = shapes.points(frame.from_plane(xy))
        table = run.table("INPUT")
        source = table if table is not None and len(table) == len(z) else None
        run.write_features("POINTS", geometry, columns, frame.crs, source=source)
        if run.wants("REPORT"):
            run.output_path("REPORT").write_text(repr(run.arguments()))
        if Copy.last_step:
            Copy.last_step(run)
        return {"COUNT": np.int64(len(z))}


def lattice(step=10.0):
    x, y = np.meshgrid(np.arange(11.0), np.arange(7.0))
    return np.column_stack([x.ravel() * step + ORIGIN[0], y.ravel() * step + ORIGIN[1], x.ravel()])


@pytest.fixture
def layer(qgis_app):
    return point_layer(lattice(), name="<b>a</b>", z=np.arange(77), label=["=1+1"] * 77)


def test_values_stand_at_cell_centres_in_a_tiled_compressed_file(run, layer):
    outcome = run(Copy(), INPUT=layer, CELL_SIZE=0.25)
    raster = read_raster(outcome["OUTPUT"])
    assert raster.bands.shape == (2, 240, 400) and raster.names == ["east", "north"]
    assert raster.x[0] == ORIGIN[0] + 0.125 and raster.crs.authid() == "EPSG:2056"
    np.testing.assert_array_equal(raster.bands, np.meshgrid(raster.x, raster.y))
    info = gdal.Info(outcome["OUTPUT"])
    assert "Block=256x240" in info and "COMPRESSION=DEFLATE" in info
    assert outcome["COUNT"] == 77 and "POINTS" not in outcome


@pytest.mark.parametrize(
    "target", ["TEMPORARY_OUTPUT", "memory:", "é a.gpkg", "a.shp", "bare", "a.gml"]
)
def test_features_keep_their_fields_wherever_they_go(run, layer, tmp_path, target):
    target = target if target in ("TEMPORARY_OUTPUT", "memory:") else tmp_path / target
    outcome = run(Copy(), INPUT=layer, POINTS=target, OUTPUT="TEMPORARY_OUTPUT", load=True)
    written = outcome.layer("POINTS")
    columns = read_features(written)
    np.testing.assert_array_equal(columns["xyz"][:, :2], lattice()[:, :2])
    np.testing.assert_array_equal(columns["z"], lattice()[:, 2])
    np.testing.assert_array_equal(columns["z_1"], np.arange(77))
    assert np.isnan(columns["dy"]).sum() == 7 and set(columns["label"]) == {"=1+1"}
    assert "times true length" in written.renderer().legendSymbolItems()[0].label()
    assert outcome.layer("OUTPUT").renderer().type() == "singlebandpseudocolor"
    assert not [name for name in os.listdir(tmp_path) if name.startswith(".")]


def test_a_temporary_layer_of_data_without_a_crs_has_none(run, qgis_app):
    outcome = run(Copy(), INPUT=point_layer(lattice(), crs=None), POINTS="TEMPORARY_OUTPUT")
    assert not outcome.layer("POINTS").crs().isValid()


def test_a_table_joins_the_inputs_geopackage_but_never_replaces_the_input(run, layer, tmp_path):
    path = saved(layer, tmp_path / "site.gpkg")
    table = f"ogr:dbname='{path}' table=\"{{}}\" (geom)".format
    assert "also an input" in run.refused(Copy(), INPUT=path, POINTS=path)
    assert "also an input" in run.refused(Copy(), INPUT=path, POINTS=table("site"))
    run(Copy(), INPUT=f"{path}|layername=site", POINTS=table("new"))
    counts = {each.GetName(): len(each) for each in ogr.Open(str(path))}
    assert counts == {"site": 77, "new": 77}


@pytest.mark.parametrize("extension", ["img", "ers"])
def test_the_extension_chooses_the_raster_format(run, layer, tmp_path, extension):
    path = tmp_path / f"out.{extension}"
    run(Copy(), INPUT=layer, OUTPUT=path)
    assert gdal.Open(str(path)).GetDriver().ShortName == {"img": "HFA", "ers": "ERS"}[extension]
    assert not list(tmp_path.glob("*.tif"))


def test_a_format_that_cannot_hold_heights_is_refused(run, layer, tmp_path):
    assert ".tif" in run.refused(Copy(), INPUT=layer, OUTPUT=tmp_path / "out.png")


def refuse(run):
    raise InputError("No good.")


def exhaust(run):
    raise MemoryError


@pytest.mark.parametrize(
    ("last_step", "message"),
    [
        (refuse, "No good."),
        (exhaust, "memory"),
        (lambda run: run.context.feedback().cancel(), "Cancelled"),
    ],
)
def test_a_late_failure_leaves_older_files_whole(
    run, layer, tmp_path, monkeypatch, last_step, message
):
    outputs = {"OUTPUT": "a.tif", "POINTS": "a.gpkg", "REPORT": "a.html"}
    outputs = {name: tmp_path / file for name, file in outputs.items()}
    for path in outputs.values():
        path.write_text("older")
    monkeypatch.setattr(Copy, "last_step", last_step)
    outcome = run.attempt(Copy(), INPUT=layer, load=True, **outputs)
    assert not outcome.ok and message in outcome.error and "Traceback" not in outcome.error
    assert [path.read_text() for path in tmp_path.iterdir()] == ["older"] * 3
    assert not outcome.context.layersToLoadOnCompletion()


def test_a_fault_of_our_own_is_a_short_message(run, layer, monkeypatch):
    describe = execution.describe_fault
    monkeypatch.setattr(Copy, "last_step", lambda run: 1 / 0)
    with pytest.raises(ZeroDivisionError) as caught:
        run(Copy(), INPUT=layer)
    message = describe(caught.value)
    assert "ZeroDivisionError at " in message and "\n" not in message


def test_statistics_and_overviews_of_an_older_raster_go(run, layer, tmp_path):
    for name in ("a.tif", "a.tif.aux.xml", "a.tif.ovr"):
        (tmp_path / name).write_text("older")
    run(Copy(), INPUT=layer, OUTPUT=tmp_path / "a.tif")
    assert os.listdir(tmp_path) == ["a.tif"]


def test_only_selected_features_are_read(run, layer, tmp_path):
    QgsProject.instance().addMapLayer(layer)
    layer.selectByExpression("z < 33")
    selected = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    assert run(Copy(), INPUT=selected, REPORT=tmp_path / "a.html")["COUNT"] == 33
    assert "(selected features)" in (tmp_path / "a.html").read_text()


def test_degrees_are_worked_in_metres_and_come_back(run, qgis_app):
    xyz = lattice(0.001) - (*ORIGIN, 0) + (7.4, 46.9, 0)
    outcome = run(Copy(), INPUT=point_layer(xyz, "EPSG:4326"), POINTS="memory:", CELL_SIZE=0.0005)
    raster = read_raster(outcome["OUTPUT"])
    assert raster.crs.authid() == "EPSG:4326" and "stereographic" in outcome.log
    true = pyproj.Geod(ellps="WGS84").inv(raster.x[1], raster.y[1], raster.x[-2], raster.y[-2])[2]
    apart = raster.bands[:, 1, 1] - raster.bands[:, -2, -2]
    assert np.hypot(*apart) == pytest.approx(true, rel=1e-6)
    back = read_features(outcome.layer("POINTS"))["xyz"]
    np.testing.assert_allclose(back[:, :2], xyz[:, :2], rtol=0, atol=1e-10)


def test_mask_and_extent_may_be_in_another_crs(run, layer):
    corners = ORIGIN + [(20, 10), (60, 10), (60, 40), (20, 40)]
    old = np.transpose(
        pyproj.Transformer.from_crs(2056, 4150, always_xy=True).transform(*corners.T)
    )
    masked = read_raster(
        run(Copy(), INPUT=layer, CELL_SIZE=1, MASK=polygon_layer([old], "EPSG:4150"))["OUTPUT"]
    )
    assert np.isfinite(masked.values).sum() == 40 * 30
    extent = f"{old[0, 0]},{old[2, 0]},{old[0, 1]},{old[2, 1]} [EPSG:4150]"
    cut = read_raster(run(Copy(), INPUT=layer, CELL_SIZE=1, EXTENT=extent)["OUTPUT"])
    np.testing.assert_allclose([cut.x[0], cut.y[0]] - ORIGIN, (20, 40), atol=1)


@pytest.mark.parametrize(
    ("raster_style", "point_style"),
    [
        (styles.variance, styles.graduated("z")),
        (styles.diverging, styles.graduated(("dx", "dy"), diverging=True)),
        (styles.significance, styles.categories("label")),
        (styles.sequential, styles.outline()),
    ],
)
def test_styles_apply(run, layer, monkeypatch, raster_style, point_style):
    monkeypatch.setattr(Copy, "raster_style", staticmethod(raster_style))
    monkeypatch.setattr(Copy, "point_style", staticmethod(point_style))
    outcome = run(Copy(), INPUT=layer, POINTS="memory:", load=True)
    assert outcome.layer("OUTPUT").renderer().type() in ("singlebandpseudocolor", "paletted")
    plain = QgsVectorLayer("Point", "", "memory")
    assert outcome.layer("POINTS").renderer().dump() != plain.renderer().dump()
