import sqlite3
from contextlib import closing

import numpy as np
import pytest
from osgeo import ogr, osr

from terrafit.formats.points.reading import iter_coordinates, read_header
from terrafit.formats.points.writing import write_points
from terrafit.jobs.moving.frame_change import code_of
from terrafit.tests.mesh.fields import by_hand, distances, lattice_mesh, places

ARC = (
    "COMPOUNDCURVE (CIRCULARSTRING (600100 200500,600180 200100,600900 200500),"
    "(600900 200500,600100 200500))"
)
LAYERS = {
    'Parzellen "alt"': (ogr.wkbCurvePolygon, [f"CURVEPOLYGON ({ARC})", None]),
    "Grenzpunkte": (
        ogr.wkbPoint25D,
        ["POINT Z (600100 200500 512)", "POINT Z (590000 200000 1)", "POINT Z EMPTY"],
    ),
    "Eigentümer": (ogr.wkbNone, [None]),
}


def query(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


@pytest.fixture
def cadastre(tmp_path):
    path, crs = tmp_path / "Kataster ä.gpkg", osr.SpatialReference()
    crs.ImportFromEPSG(21781)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    for name, (kind, shapes) in LAYERS.items():
        layer = package.CreateLayer(name, crs, kind)
        layer.CreateField(ogr.FieldDefn("note", ogr.OFTString))
        for row, wkt in enumerate(shapes):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetFID(10 * row + 5)
            feature["note"] = f"=1+{row}"
            if wkt:
                feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
            layer.CreateFeature(feature)
    layer = package = None
    query(
        path,
        "CREATE TRIGGER stamp AFTER UPDATE ON Grenzpunkte "
        "BEGIN UPDATE Eigentümer SET note = 'x'; END",
    )
    return path


def test_a_geopackage_moves_whole_and_keeps_all_else(run, mesh_file, cadastre):
    before = cadastre.read_bytes()
    outcome = run(
        "transformfile", INPUT_FILE=cadastre, MODEL=mesh_file, OUTSIDE=2, OUTPUT="TEMPORARY_OUTPUT"
    )
    output = outcome["OUTPUT"]
    assert cadastre.read_bytes() == before and output.endswith(".gpkg")
    assert outcome["OUTSIDE_COUNT"] == 1 and "Grenzpunkte: 1 feature" in outcome.warnings
    for statement in (
        "SELECT name, sql FROM sqlite_master ORDER BY name",
        "SELECT * FROM Eigentümer",
    ):
        assert query(output, statement) == query(cadastre, statement)
    assert query(output, "SELECT fid, note FROM Grenzpunkte") == [(5, "=1+0"), (25, "=1+2")]
    assert query(output, "PRAGMA foreign_key_check") == []

    package = ogr.Open(output)
    parcels, points = (package.GetLayerByName(name) for name in list(LAYERS)[:2])
    assert points.GetFeatureCount() == 2 and points.GetSpatialRef().GetAuthorityCode(None) == "2056"
    point, parcel = points.GetFeature(5), parcels.GetFeature(5)
    x, y, z = point.geometry().GetPoint()
    assert distances([[x, y]], by_hand(lattice_mesh(), np.array([[600100, 200500]])))[0] < 1e-7
    assert z == 512 and parcel.geometry().HasCurveGeometry(True)
    assert parcel.geometry().GetGeometryRef(0).GetGeometryRef(0).GetPoint_2D(0) == (x, y)
    assert parcels.GetExtent() == pytest.approx(parcel.geometry().GetEnvelope(), abs=1e-3)
    parcels.SetSpatialFilterRect(2_600_490, 1_199_950, 2_600_510, 1_200_000)  # only the arc's belly
    assert [feature.GetFID() for feature in parcels] == [5]


def test_a_geopackage_that_fails_leaves_the_older_output(run, mesh_file, cadastre, tmp_path):
    given = {"INPUT_FILE": cadastre, "MODEL": mesh_file, "OUTPUT": tmp_path / "out.gpkg"}
    given["OUTPUT"].write_text("older")
    assert "outside" in run.refused("transformfile", **given)
    assert "Cancelled" in run.refused("transformfile", cancel_at=20, OUTSIDE=1, **given)
    assert "also an input" in run.refused("transformfile", **{**given, "OUTPUT": cadastre})
    cadastre.write_bytes(cadastre.read_bytes()[:20_000])
    assert cadastre.name in run.refused("transformfile", **given)
    assert given["OUTPUT"].read_text() == "older" and not list(tmp_path.glob(".terrafit*"))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_an_ltop_file_keeps_its_encoding_and_line_ends(run, mesh_file, tmp_path, encoding):
    text = f"$$PK Fixpunkte\r\n{'Höhe 1':32}  600000.000  200000.000    532.120\r\n"
    (tmp_path / "in.koo").write_bytes(text.encode(encoding))
    run("transformfile", INPUT_FILE=tmp_path / "in.koo", MODEL=mesh_file, OUTPUT=tmp_path / "out")
    moved = "{:.4f}{:.4f}".format(*lattice_mesh().target[0])
    assert (tmp_path / "out.koo").read_bytes() == text.replace(
        "  600000.000  200000.000", moved
    ).encode(encoding)


@pytest.mark.parametrize("name", ["cloud.las", "cloud.csv"])
def test_point_files_move_and_count_what_is_left_out(run, mesh_file, tmp_path, name):
    xyz = np.column_stack([places(50), np.arange(50.0)]).round(3)
    xyz[7, 0] = 590_000
    write_points(tmp_path / name, [xyz], "EPSG:21781")
    outcome = run(
        "transformfile",
        INPUT_FILE=tmp_path / name,
        MODEL=mesh_file,
        OUTSIDE=2,
        OUTPUT="TEMPORARY_OUTPUT",
    )
    moved, kept = np.vstack(list(iter_coordinates(outcome["OUTPUT"]))), np.delete(xyz, 7, axis=0)
    assert (outcome["WRITTEN_COUNT"], outcome["OUTSIDE_COUNT"]) == (49, 1)
    assert distances(moved, by_hand(lattice_mesh(), kept)).max() < 1e-3
    assert moved[:, 2] == pytest.approx(kept[:, 2])
    if name.endswith(".las"):
        crs = read_header(outcome["OUTPUT"]).crs
        assert "EPSG:2056" in (crs, code_of(crs))
    else:
        assert "All of" in run.refused(
            "transformfile", INPUT_FILE=outcome["OUTPUT"], MODEL=mesh_file, OUTSIDE=2
        )
