import json
from pathlib import Path

import numpy as np
import pytest

from terrafit.benchmarks.mesh_peers import by_proj, swiss_mesh, swiss_points
from terrafit.core.errors import InputError
from terrafit.core.mesh.model import TriangleMesh
from terrafit.formats.model_file import load_model
from terrafit.formats.points.ltop import rewrite_ltop
from terrafit.formats.transformations.fineltra import write_fineltra
from terrafit.formats.transformations.reading import read_transformation
from terrafit.formats.transformations.tinshift import write_tinshift
from terrafit.tests.mesh.fields import OFFSET, distances, lattice_mesh, places, saved_mesh

DATA = Path(__file__).parents[1] / "data"

FINELTRA = """\
Gemeinde Bümpliz
2 Dreiecke

      1A 1            B              Höhe           1995
      2A 1            Höhe           D              1995
      3A 1            B              D              1990 1995
-999
$$PK alt
A 1              600000.000  200000.000 1995
B                601000.000  200000.000 1995
Höhe             601000.000  201000.000 1995
D                600000.000  201000.000 1995
-999
$$PK neu
Höhe           2601000.30001201000.0400 1995
A 1             2600000.100 1200000.010 1995
B               2601000.200 1200000.020 1995
D               2600000.400 1201000.080 1995
-999
"""
LTOP = """\
$$PK Fixpunkte
; name                                east       north
Süd 1         LFP3                600500.000  200250.000    532.1200 x
Höhe                                                        601.0000
* second block
2                                  600100.25    200100.5
"""


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "mesh.dat").write_bytes(text.encode(encoding))
    return read_transformation(tmp_path / "mesh.dat")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (FINELTRA, "cp1252"),
        (FINELTRA.replace("      2A", "2    \x1f A"), "utf-8"),
        (FINELTRA.replace("\n", "\r\n"), "utf-8-sig"),
        (FINELTRA.replace("\n", "  \n\n"), "utf-16"),
        (FINELTRA.replace(".", ","), "utf-8"),
        (FINELTRA[: -len("-999\n")], "utf-8"),
        (FINELTRA.replace(" 600000.000  200000.000", "600'000.000 200’000.000"), "utf-8"),
    ],
)
def test_fineltra_as_people_save_it(tmp_path, text, encoding):
    stored = read(tmp_path, text, encoding)
    assert (stored.crs, stored.target_crs) == ("EPSG:21781", "EPSG:2056")
    assert stored.model.names == ("A 1", "B", "Höhe", "D")
    assert stored.model.triangles.tolist() == [[0, 1, 2], [0, 2, 3]]
    moved = stored.model.forward(np.array([[600_500.0, 200_250.0]]))[0]
    assert moved == pytest.approx([2_600_500.175, 1_200_250.02], abs=1e-8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FINELTRA[:-20], "cut off"),
        (FINELTRA[:300], "cut off"),
        (FINELTRA.replace("D               26", "E               26"), "no target.*'D'"),
        (
            FINELTRA.replace("B                60", "D                60"),
            "Line 12.*second position",
        ),
        (FINELTRA.replace("601000.000  200000", "6O1000.000  200000"), "Line 10"),
        (FINELTRA.replace("      2A 1            ", "2\tA 1\t"), "Line 5"),
        ("x,y\n1,2\n", "Choose a whole"),
        ('{"type": "FeatureCollection"}', "file_type"),
        ('{"file_type": "triangulation_file", ', "cut off"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, text, message):
    with pytest.raises(InputError, match=f"mesh.dat.*{message}"):
        read(tmp_path, text)


def test_fineltra_is_written_in_its_columns_and_counter_clockwise(tmp_path):
    mesh = read(tmp_path, FINELTRA).model
    clockwise = TriangleMesh(mesh.source, mesh.target, mesh.triangles[:, ::-1], mesh.names)
    write_fineltra(tmp_path / "out.dat", clockwise, ("LV03", "LV95"))
    lines = (tmp_path / "out.dat").read_text("cp1252").splitlines()
    assert [lines[3][a:b].strip() for a, b in ((0, 7), (7, 21), (22, 36), (37, 51))] == [
        "1",
        "A 1",
        "B",
        "Höhe",
    ]
    assert lines[3][52:56].isdecimal() and len(lines[3]) == 56
    assert [row for row, line in enumerate(lines) if line == "-999"] == [5, 11, 17]
    assert (lines[13][:14], lines[13][15:27], lines[13][27:39]) == (
        "A 1".ljust(14),
        " 2600000.100",
        " 1200000.010",
    )


def test_names_that_do_not_fit_fineltra_become_numbers(tmp_path):
    mesh = lattice_mesh(1, names=("a", "b", "c", "a name of great length"))
    assert write_fineltra(tmp_path / "out.dat", mesh, ("", "")).names == ("1", "2", "3", "4")


def test_proj_applies_a_tinshift_with_heights_as_we_do(tmp_path):
    mesh = lattice_mesh(height_shifts=np.linspace(0, 1, 25) ** 2)
    write_tinshift(tmp_path / "mesh.json", mesh)
    xyz = np.column_stack([places(200), np.full(200, 500.0)])
    truth = by_proj(f"+proj=tinshift +file={tmp_path / 'mesh.json'}", xyz)
    assert np.abs(mesh.forward(xyz) - truth).max() < 1e-7
    assert (
        read_transformation(tmp_path / "mesh.json").model.forward(xyz) == mesh.forward(xyz)
    ).all()


def test_tinshift_columns_go_by_name_and_bad_rows_are_named(tmp_path):
    document = {
        "file_type": "triangulation_file",
        "transformed_components": ["vertical"],
        "vertices_columns": ["name", "source_y", "source_x", "target_z", "source_z"],
        "vertices": [["a", 0, 0, 11, 10], ["b", 0, 4, 12, 10], ["c", 2, 0, 15, 10]],
        "triangles_columns": ["idx_vertex1", "idx_vertex2", "idx_vertex3"],
        "triangles": [[0, 1, 2]],
    }
    mesh = read(tmp_path, json.dumps(document)).model
    assert mesh.forward(np.array([[2.0, 1.0, 100.0]]))[0] == pytest.approx([2, 1, 103.5])
    with pytest.raises(InputError, match="Triangle 1 uses a vertex"):
        read(tmp_path, json.dumps({**document, "triangles": [[1, 2, 3]]}))
    document["vertices"][1][1] = None
    with pytest.raises(InputError, match="Row 2 of its vertices"):
        read(tmp_path, json.dumps(document))


def test_a_model_file_keeps_everything(tmp_path):
    mesh = lattice_mesh(1, names=tuple("abcd"), numbers=np.array([7, 3]), height_shifts=np.ones(4))
    again = load_model(saved_mesh(tmp_path / "mesh.terrafit", mesh)).model
    for name in ("source", "target", "triangles", "names", "numbers", "height_shifts"):
        assert np.array_equal(getattr(again, name), getattr(mesh, name))


def test_the_first_released_mesh_file_still_opens():
    moved = load_model(DATA / "models" / "mesh-1-plain.terrafit").model.forward(
        np.array([[600_500.0, 200_250.0]])
    )
    assert moved[0] == pytest.approx([2_600_500.175, 1_200_250.02], abs=1e-8)


def test_ltop_changes_east_and_north_alone():
    expected = LTOP.replace("  600500.000  200250.000", "2600500.00001200250.0000")
    expected = expected.replace("   600100.25    200100.5", "2600100.25001200100.5000")
    assert rewrite_ltop(LTOP, lambda xy: xy + OFFSET) == expected
    assert "600500.0000 200250.0000    532" in rewrite_ltop(expected, lambda xy: xy - OFFSET)
    assert "Süd" not in rewrite_ltop(LTOP, lambda xy: xy * [[np.nan], [1]])


@pytest.mark.parametrize(
    "line",
    [
        "Süd 1         LFP3                 600500.000  200250.000",
        "Süd 1         LFP3            600500.000  200250.000",
        "Süd 600500.000 200250.000",
        "Süd;600500.000;200250.000",
        "Süd\t600500\t200250",
        "$$EL ellipsoidal",
    ],
)
def test_ltop_lines_out_of_their_columns_are_refused(line):
    with pytest.raises(InputError, match="Line 7"):
        rewrite_ltop(LTOP + line, lambda xy: xy)


def test_switzerland_gives_swisstopo_s_values_also_through_fineltra(shared_data, tmp_path):
    official = swiss_mesh(shared_data("ch-chenyx06"))
    write_fineltra(tmp_path / "ch.dat", official, ("LV03", "LV95"))
    mesh = read_transformation(tmp_path / "ch.dat").model
    for name in ("source", "target", "triangles", "names", "numbers"):
        assert np.array_equal(getattr(mesh, name), getattr(official, name))
    _, old, new = swiss_points(shared_data("ch-chenyx06/check_points_bern.csv"))
    assert distances(mesh.forward(old), new).max() < 1e-5
    assert distances(mesh.inverse(new), old).max() < 1e-5


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("fi-ykj-etrs35fin/fi_nls_ykj_etrs35fin.json", 1e-5),
        ("no-ngo48-etrs89/no_kv_ETRS89NO_NGO48_TIN.json", 1e-10),
    ],
)
def test_official_tinshift_files_agree_with_proj(shared_data, name, limit):
    mesh = read_transformation(shared_data(name)).model
    xy = np.random.default_rng(0).uniform(mesh.source.min(0), mesh.source.max(0), (2000, 2))
    truth = by_proj(f"+proj=tinshift +file={shared_data(name)}", xy)
    inside = np.isfinite(truth[:, 0])
    assert (mesh.covers(xy) == inside).all() and 0.3 < inside.mean() < 0.9
    assert distances(mesh.forward(xy[inside]), truth[inside]).max() < limit
    assert distances(mesh.inverse(truth[inside]), xy[inside]).max() < limit
