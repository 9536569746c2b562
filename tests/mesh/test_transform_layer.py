import numpy as np
import pytest
from qgis.core import NULL, QgsWkbTypes

from terrafit.benchmarks.mesh_peers import by_proj
from terrafit.core.mesh.model import TriangleMesh
from terrafit.tests.layers import point_layer, polygon_layer, read_features, wkt_layer
from terrafit.tests.mesh.fields import (
    OFFSET,
    SQUARE,
    box,
    by_hand,
    distances,
    lattice_mesh,
    places,
    saved_mesh,
)

OLD = "EPSG:21781"
A, B, C, D = "600100 200100", "601500 200050", "602900 200900", "601200 202500"


def vertices(geometry):
    return np.array([(at.x(), at.y(), at.z(), at.m()) for at in geometry.vertices()])


@pytest.mark.parametrize(
    "wkt",
    [
        f"PointZM({A} 5 6)",
        f"MultiPointM(({A} 1),({B} 2))",
        f"MultiLineStringZ(({A} 1,{B} 2),({C} 3,{D} 4))",
        f"CompoundCurveZM(CircularStringZM({A} 1 2,{B} 3 4,{C} 5 6),({C} 5 6,{D} 7 8))",
        f"MultiSurface(CurvePolygon(CompoundCurve(CircularString({A},{B},{C}),({C},{D},{A}))))",
        f"Polygon(({A},{C},{B},{D},{A}))",  # crosses itself
    ],
)
def test_every_geometry_type_goes_there_and_back(run, mesh_file, wkt):
    layer = wkt_layer(
        wkt.partition("(")[0], [wkt, None], OLD, note=["=1+1 <b>", None], number=[7, 8]
    )
    before = vertices(read_features(layer)["geometry"][0])
    outcome = run("transform", INPUT=layer, MODEL=mesh_file)
    moved = outcome.layer("OUTPUT")
    first, second = moved.getFeatures()
    assert moved.crs().authid() == "EPSG:2056"
    assert first.attributes()[1:] == ["=1+1 <b>", 7] and second.attributes()[1:] == [NULL, 8]
    assert first.geometry().wkbType() == layer.wkbType() and second.geometry().isEmpty()
    after = vertices(first.geometry())
    assert distances(after, by_hand(lattice_mesh(), before)).max() < 1e-7
    np.testing.assert_array_equal(after[:, 2:], before[:, 2:])
    assert "1 feature without geometry" in outcome.log
    back = run("transform", INPUT=moved, MODEL=mesh_file, INVERSE=True).layer("OUTPUT")
    assert back.crs().authid() == OLD
    assert distances(vertices(next(back.getFeatures()).geometry()), before).max() < 1e-7


@pytest.mark.parametrize("joined", [True, False])
def test_neighbours_stay_neighbours_also_where_only_one_has_a_vertex(run, mesh_file, joined):
    rings = [box(100, 100, 3900, 1500), box(100, 1500, 1700, 3000), box(1700, 1500, 3900, 3000)]
    outcome = run(
        "transform", INPUT=polygon_layer(rings, OLD), MODEL=mesh_file, JOIN_NEIGHBOURS=joined
    )
    long, left, right = read_features(outcome["OUTPUT"])["geometry"]
    assert left.touches(right)
    assert (long.intersection(left).length() == pytest.approx(1600, abs=2)) == joined
    assert (long.touches(left) and long.touches(right)) or not joined
    assert len(vertices(long)) == 5 + joined
    changes = np.array([long.area(), left.area(), right.area()]) - [
        3800 * 1400,
        1600 * 1500,
        2200 * 1500,
    ]
    assert outcome["AREA_CHANGE"] == pytest.approx(np.abs(changes).max(), abs=0.01)
    assert f"area is {changes[np.abs(changes).argmax()]:+.1f}"[:-2] in outcome.log


def test_an_added_vertex_has_z_and_m_between_its_neighbours(run, mesh_file):
    shapes = [
        "PolygonZM((600000 200000 0 0,600400 200000 4 8,600000 200400 0 0,600000 200000 0 0))",
        "PolygonZM((600300 200100 9 9,600400 200400 9 9,600100 200300 9 9,600300 200100 9 9))",
    ]
    outcome = run("transform", INPUT=wkt_layer("PolygonZM", shapes, OLD), MODEL=mesh_file)
    found = vertices(read_features(outcome["OUTPUT"])["geometry"][0])[:, 2:]
    assert found.tolist() == [[0, 0], [4, 8], [3, 6], [1, 2], [0, 0], [0, 0]]


def test_outside_is_never_silent(run, distortion, distortion_file, tmp_path):
    xy = np.array([SQUARE.mean(axis=0), SQUARE[0] - 5000])
    given = {"INPUT": point_layer(xy, OLD, number=[1, 2]), "MODEL": distortion_file}
    (tmp_path / "old.gpkg").write_text("older")
    assert "595000, 195000 is outside" in run.refused(
        "transform", OUTPUT=tmp_path / "old.gpkg", **given
    )
    assert (tmp_path / "old.gpkg").read_text() == "older"

    outcome = run("transform", OUTSIDE=1, **given)
    features = read_features(outcome["OUTPUT"])
    assert "trend only" in outcome.warnings and outcome["OUTSIDE_COUNT"] == 1
    assert distances(features["xyz"][1:], distortion.trend_only(xy[1:]))[0] < 1e-8
    assert features["sigma_x"][0] == pytest.approx(np.sqrt(distortion.covariance(xy)[0, 0, 0]))
    assert features["sigma_y"][0] >= distortion.noise / 2 and np.isnan(features["sigma_x"][1])

    outcome = run("transform", OUTSIDE=2, REJECTED=tmp_path / "rejected.gpkg", **given)
    assert (
        read_features(outcome["OUTPUT"])["number"].tolist() == [1]
        and "left out" in outcome.warnings
    )
    assert read_features(outcome["REJECTED"])["xyz"][:, :2].tolist() == xy[1:].tolist()
    assert outcome.layer("REJECTED").crs().authid() == OLD


def test_the_usual_slips_are_named(run, mesh_file):
    def message(xy, crs):
        return run.refused("transform", INPUT=point_layer(xy, crs), MODEL=mesh_file)

    assert "Turn INVERSE on" in message(places(3) + OFFSET, "EPSG:2056")
    assert "INVERSE on" in message(places(3) + OFFSET, None)
    assert "swapped" in message(places(3)[:, ::-1], OLD)


def test_a_layer_in_another_crs_is_brought_to_the_start_aloud(run, mesh_file):
    xy = places(5, inset=10)
    degrees = by_proj(
        "+proj=pipeline +step +inv +proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 "
        "+x_0=600000 +y_0=200000 +ellps=bessel +step +proj=unitconvert +xy_in=rad +xy_out=deg",
        xy,
    )
    outcome = run("transform", INPUT=point_layer(degrees, "EPSG:4149"), MODEL=mesh_file)
    assert "first brings it into CH1903 / LV03" in outcome.warnings
    assert (
        distances(read_features(outcome["OUTPUT"])["xyz"], by_hand(lattice_mesh(), xy)).max() < 1e-5
    )


def test_without_a_target_crs_a_far_result_is_not_labelled_with_the_old_one(run, tmp_path):
    given = {"INPUT": point_layer(places(3), OLD)}
    far = saved_mesh(tmp_path / "far.terrafit", lattice_mesh(), "", "")
    unlabelled = run("transform", MODEL=far, OUTPUT=tmp_path / "far.shp", **given)
    assert not unlabelled.layer("OUTPUT").crs().isValid() and "has none" in unlabelled.warnings
    assert (
        run("transform", MODEL=far, TARGET_CRS="EPSG:2056", **given).layer("OUTPUT").crs().authid()
        == "EPSG:2056"
    )
    mesh = lattice_mesh()
    near = saved_mesh(
        tmp_path / "near.terrafit",
        TriangleMesh(mesh.source, mesh.target - OFFSET, mesh.triangles),
        "",
        "",
    )
    assert run("transform", MODEL=near, **given).layer("OUTPUT").crs().authid() == OLD


def test_heights_move_where_the_transformation_has_them(run, tmp_path):
    model = saved_mesh(tmp_path / "m.terrafit", lattice_mesh(height_shifts=np.full(25, 0.5)))
    layer = point_layer(np.column_stack([places(2), [400, 500]]), OLD)
    assert read_features(run("transform", INPUT=layer, MODEL=model)["OUTPUT"])["xyz"][
        :, 2
    ] == pytest.approx([400.5, 500.5])
    flat = run("transform", INPUT=point_layer(places(2), OLD), MODEL=model).layer("OUTPUT")
    assert not QgsWkbTypes.hasZ(flat.wkbType())


def test_an_empty_layer_gives_an_empty_layer(run, distortion_file):
    for kind in ("Point", "Polygon"):
        assert (
            run("transform", INPUT=wkt_layer(kind, [], OLD), MODEL=distortion_file)["WRITTEN_COUNT"]
            == 0
        )
