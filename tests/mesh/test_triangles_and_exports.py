import json
from pathlib import Path

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsPointXY,
)
from scipy.spatial import Delaunay

from terrafit.benchmarks.mesh_peers import by_proj
from terrafit.core.ellipsoid import metres_per_degree
from terrafit.core.mesh.model import TriangleMesh
from terrafit.formats.model_file import load_model
from terrafit.formats.transformations.reading import read_transformation
from terrafit.formats.transformations.tinshift import write_tinshift
from terrafit.tests.layers import read_features
from terrafit.tests.mesh.fields import OFFSET, SQUARE, distances, lattice_mesh, places, saved_mesh


def valid_places(model, count=20_000):
    xy = np.random.default_rng(3).uniform(model.outline.min(0), model.outline.max(0), (count, 2))
    return np.vstack([xy[model.covers(xy)], model.control_points.source])


def test_triangles_hold_the_tolerance_and_say_how_well(run, distortion, distortion_file, tmp_path):
    outputs = {"ELLIPSES": tmp_path / "ellipses.gpkg", "OUTPUT_MODEL": tmp_path / "mesh.terrafit"}
    outcome = run("triangles", MODEL=distortion_file, TOLERANCE=0.01, load=True, **outputs)
    stored, fresh = load_model(outcome["OUTPUT_MODEL"]), valid_places(distortion)
    worst = distances(stored.model.forward(fresh), distortion.forward(fresh)).max()
    assert stored.model.covers(fresh).all() and "2056" in stored.target_crs
    triangles, ellipses = (read_features(outcome.layer(name)) for name in ("OUTPUT", "ELLIPSES"))
    assert worst <= triangles["max_error"].max() == outcome["MAX_ERROR"] <= 0.01
    assert outcome["MISSED_COUNT"] == 0 and triangles["min_angle"].min() > 19.9
    assert all(t.contains(e) for t, e in zip(triangles["geometry"], ellipses["geometry"]))
    assert "exaggerated" in outcome.layer("ELLIPSES").renderer().ranges()[0].label()
    assert outcome.layer("OUTPUT").crs().authid() == "EPSG:21781"


def test_on_control_points_the_log_names_the_triangles_that_miss(run, distortion_file):
    outcome = run("triangles", MODEL=distortion_file, TOLERANCE=0.01, VERTICES=1, load=True)
    triangles = read_features(outcome["OUTPUT"])
    assert (
        0
        < outcome["MISSED_COUNT"]
        == (triangles["max_error"] > 0.01).sum()
        == (triangles["within"] == 0).sum()
    )
    assert (
        f"worst first: {triangles['triangle'][triangles['max_error'].argmax()]:.0f}"
        in outcome.warnings
    )
    rules = outcome.layer("OUTPUT").renderer().rootRule().children()
    assert [rule.label() for rule in rules] == ["triangle", "misses the tolerance"]
    assert all(name.startswith("LFP ") for name in triangles["vertex_2"])


def test_the_wrong_kind_of_model_or_tolerance_is_refused(run, mesh_file, distortion_file):
    assert "Import triangles" in run.refused("triangles", MODEL=mesh_file)
    assert "Lay out triangles" in run.refused("importtriangles", INPUT_FILE=distortion_file)
    assert "above zero" in run.refused("triangles", MODEL=distortion_file, TOLERANCE=0)
    assert "Cancelled" in run.refused("triangles", MODEL=distortion_file, cancel_at=10)


@pytest.mark.parametrize("degrees", [False, True])
def test_imported_triangles_stay_and_show_a_known_strain(run, tmp_path, degrees):
    mesh, turn = lattice_mesh(), np.radians(2 / 3600)
    local = (mesh.source - SQUARE[0]) / 100
    moved = local * [1 + 30e-6, 1 + 10e-6] @ [[1, -turn], [turn, 1]]
    origin, scales = ([9, 60], metres_per_degree(np.array(60.0))) if degrees else (SQUARE[0], 1)
    crs = ("EPSG:4258", "EPSG:4273") if degrees else ("EPSG:21781", "EPSG:21781")
    write_tinshift(
        tmp_path / "mesh.json",
        TriangleMesh(origin + local / scales, origin + moved / scales, mesh.triangles),
        *crs,
    )
    outcome = run(
        "importtriangles",
        INPUT_FILE=tmp_path / "mesh.json",
        OUTPUT_MODEL=tmp_path / "m.terrafit",
        load=True,
    )
    triangles = read_features(outcome.layer("OUTPUT"))
    assert (load_model(outcome["OUTPUT_MODEL"]).model.triangles == mesh.triangles).all()
    for field, value in (("scale", 20), ("strain", 20), ("rotation", 2), ("azimuth", 90)):
        assert triangles[field] == pytest.approx(value, abs=0.01)


@pytest.mark.parametrize(("form", "suffix"), [(0, ".json"), (1, ".gsb")])
def test_proj_and_qgis_apply_an_export_within_the_tolerance(
    run, distortion, distortion_file, tmp_path, form, suffix
):
    path = tmp_path / f"Bümpliz 03 to 95{suffix}"
    outcome = run(
        "exporttransformation", MODEL=distortion_file, FORMAT=form, TOLERANCE=0.005, OUTPUT=path
    )
    fresh = valid_places(distortion)
    moved = by_proj(outcome["PIPELINE"], fresh)
    worst = distances(moved, distortion.forward(fresh)).max()
    assert worst <= 0.005 and 0.9 * worst <= outcome["MAX_ERROR"] <= 0.005
    assert distances(by_proj(outcome["PIPELINE"], moved, inverse=True), fresh).max() < 1e-4

    old, new = map(QgsCoordinateReferenceSystem, ("EPSG:21781", "EPSG:2056"))
    context = QgsCoordinateTransformContext()
    context.addCoordinateOperation(old, new, outcome["PIPELINE"], False)
    there = QgsCoordinateTransform(old, new, context).transform(QgsPointXY(*fresh[0]))
    back = QgsCoordinateTransform(new, old, context).transform(there)
    assert [*there, *back] == pytest.approx([*moved[0], *fresh[0]], abs=1e-4)


def test_ntv2_follows_a_local_kink_with_a_finer_grid(run, tmp_path):
    source = np.vstack([SQUARE, SQUARE.mean(axis=0) + [[0, 0], [-30, -20], [30, -20], [0, 40]]])
    triangles = Delaunay(source - SQUARE[0]).simplices
    target = source + OFFSET
    target[4] += [0.08, -0.05]
    mesh = TriangleMesh(source, target, triangles)
    outcome = run(
        "exporttransformation",
        MODEL=saved_mesh(tmp_path / "m.terrafit", mesh),
        FORMAT=1,
        TOLERANCE=0.002,
        OUTPUT="TEMPORARY_OUTPUT",
    )
    fresh = np.vstack([source, places(2000), places(20_000, inset=1950)])
    moved = by_proj(outcome["PIPELINE"], fresh)
    assert distances(moved, mesh.forward(fresh)).max() <= 0.002
    assert distances(by_proj(outcome["PIPELINE"], moved, inverse=True), fresh).max() < 1e-4
    assert outcome["OUTPUT"].endswith(".gsb") and Path(outcome["OUTPUT"]).stat().st_size < 2e6


@pytest.mark.parametrize(
    ("crs", "target_crs", "origin", "size", "shift"),
    [
        ("EPSG:4258", "EPSG:4273", (9, 60), 1e-5, (0.005, -0.0004)),  # degrees
        ("EPSG:26743", "EPSG:2227", (1.5e6, 4.5e5), 1, (4_561_370, 1_640_410)),  # feet, west
        ("EPSG:2393", "EPSG:3067", (3.4e6, 6.7e6), 1, (-3_000_130, -2810)),  # north first
        ("EPSG:27572", "EPSG:27572", (6e5, 2.2e6), 1, (1, 2)),  # the meridian of Paris
    ],
)
def test_ntv2_between_other_kinds_of_crs(run, tmp_path, crs, target_crs, origin, size, shift):
    lattice = lattice_mesh(2, height=0.03)
    source, target = (
        origin + (xy - SQUARE[0]) * size for xy in (lattice.source, lattice.target - OFFSET)
    )
    mesh = TriangleMesh(source, target + shift, lattice.triangles)
    outcome = run(
        "exporttransformation",
        MODEL=saved_mesh(tmp_path / "m.terrafit", mesh, crs, target_crs),
        FORMAT=1,
        TOLERANCE=0.01,
    )
    fresh = origin + (places(2000) - SQUARE[0]) * size
    scales = 1 if size == 1 else metres_per_degree(np.array(60.0))
    assert (
        np.hypot(*((by_proj(outcome["PIPELINE"], fresh) - mesh.forward(fresh)) * scales).T).max()
        <= 0.01
    )


def test_a_mesh_is_exported_exactly(run, mesh_file):
    mesh, xy = lattice_mesh(), places(500)
    tinshift = run("exporttransformation", MODEL=mesh_file, OUTPUT="TEMPORARY_OUTPUT")
    assert distances(by_proj(tinshift["PIPELINE"], xy), mesh.forward(xy)).max() < 1e-7
    document = json.loads(Path(tinshift["OUTPUT"]).read_text())
    assert (document["input_crs"], document["output_crs"]) == ("EPSG:21781", "EPSG:2056")
    fineltra = run("exporttransformation", MODEL=tinshift["OUTPUT"], FORMAT=2)
    again = read_transformation(fineltra["OUTPUT"]).model
    assert (
        np.abs(again.target - mesh.target).max() < 1e-9
        and (again.triangles == mesh.triangles).all()
    )
    assert (tinshift["MAX_ERROR"], fineltra["MAX_ERROR"], fineltra["PIPELINE"]) == (0, 0, "")


def test_exports_that_cannot_be_right_are_refused(run, tmp_path):
    def message(form, crs, target_crs, **extras):
        model = saved_mesh(tmp_path / "m.terrafit", lattice_mesh(**extras), crs, target_crs)
        return run.refused("exporttransformation", MODEL=model, FORMAT=form)

    assert "needs the CRS of both" in message(1, "EPSG:21781", "")
    model = saved_mesh(tmp_path / "fine.terrafit", lattice_mesh(30))
    assert "No NTv2 grid" in run.refused(
        "exporttransformation", MODEL=model, FORMAT=1, TOLERANCE=1e-6
    )
    assert "half a degree" in message(1, "EPSG:21781", "EPSG:21781")
    assert "not degrees" in message(2, "EPSG:4258", "EPSG:4273")
    assert "heights" in message(2, "", "", height_shifts=np.ones(25))
