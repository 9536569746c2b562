import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.formats import read_points
from terrafit.formats.points.chunks import read_chunks
from terrafit.formats.points.reading import ReadOptions, iter_coordinates, read_point_files
from terrafit.formats.points.rewriting import rewrite_points
from terrafit.formats.points.writing import write_table
from terrafit.formats.text.columns import parse_columns

XYZ = np.array(
    [
        [2600000.12, 1200000.5, 412.345],
        [2600010.0, 1200003.25, 1413.5],
        [2600021.75, 1200017.0, -4.0],
        [2600032.5, 1200011.125, 415.25],
    ]
)


def table(row="{x},{y},{z}", header="x,y,z\n", number=str, end="\n"):
    lines = (
        row.format(i=i + 1, **{name: number(value) for name, value in zip("xyz", point)})
        for i, point in enumerate(XYZ.tolist())
    )
    return header + "".join(line + end for line in lines)


def comma(value):
    return str(value).replace(".", ",")


def grouped(separator, decimal="."):
    return lambda value: f"{value:_}".replace(".", decimal).replace("_", separator)


SEMICOLONS = {"row": "{x};{y};{z}", "header": "Ost;Nord;Höhe\n"}
FORMS = {
    "clean": table(),
    "no last line break": table().rstrip(),
    "semicolons": table(**SEMICOLONS),
    "tabs": table("{x}\t{y}\t{z}", "E\tN\tH\n"),
    "aligning tabs": table("{x}\t{y}\t{z}", "").replace("\t", "\t\t", 1),
    "spaces": table("  {x}   {y} {z} ", "X Y Z\n"),
    "commas and spaces": table("{x}, {y}, {z}", ""),
    "bars": table("{x}|{y}|{z}", ""),
    "decimal commas": table(**SEMICOLONS, number=comma),
    "decimal commas and spaces": table("{x} {y} {z}", "", comma),
    "quoted decimal commas": table('"{x}","{y}","{z}"', '"x","y","z"\n', comma),
    "apostrophes": table(number=grouped("'")),
    "curly apostrophes": table(**SEMICOLONS, number=grouped("’")),
    "German thousands": table(**SEMICOLONS, number=grouped(".", ",")),
    "French thousands": table(**SEMICOLONS, number=grouped("\u202f", ",")),
    "English thousands": table('"{x}","{y}","{z}"', number=grouped(",")),
    "exponents": table(number="{:.12E}".format),
    "CRLF": table(header="x,y,z\r\n", end="\r\n"),
    "CR": table(header="x,y,z\r", end="\r"),
    "title": table(header="Survey of 16.05.2019, sheet 3\n\nx,y,z\n"),
    "title without header": table("{x} {y} {z}", "Survey of the old quarry 2019 5\n"),
    "title of three words": table("{x} {y} {z}", "Point cloud export\n"),
    "comments": table(header='# made by a "tool\n// 1,2,3\nx,y,z\n') + "# end\n",
    "count": table("{x} {y} {z}", "4\n"),
    "commented header and count": table("{z},{x},{y}", "//Z,X,Y\n4\n"),
    "sep": table("{x};{y};{z}", "sep=;\nx;y;z\n"),
    "units line": table(header="x,y,z\nm,m,m\n"),
    "blank lines": table(header="\n\nx,y,z\n,,\n", end="\n\n") + "\x1a",
    "footer": table("{x} {y} {z}", "") + "Total 4 points\nEND\n",
    "row of totals": table("{i},{x},{y},{z}", "id,x,y,z\n") + "Total,10400064.37,4800031.9,2237\n",
    "stray null": table("{x},{y},{z},a", "x,y,z,note\n").replace(",a", ",a\0", 1),
    "trailing delimiter": table("{x};{y};{z};", "x;y;z\n"),
    "another order": table("{z},{y},{x}", "ALTITUDE,nord,Est\n"),
    "units": table(header="Easting (m),Northing [m],Elevation_m\n"),
    "units between spaces": table("{i} {y} {x} {z}", "Point ID N [m] E [m] H [m ü. M.]\n"),
    "GIS names": table("{i},{y},{x},{z},0.1", "fid,Y_COORD,POINT_X,z,sigma_z\n"),
    "suffixes": table("{y};{x};{z};1", "N_LV95;E_LV95;H_LN02;Code\n"),
    "unknown value": table("{i},{x},{y},{z}", "id,x,y,temp\n"),
    "unknown names": table(header="a,b,c\n"),
    "numbered": table("10{i} {x} {y} {z}", ""),
    "named": table("P {i}\t{x}\t{y}\t{z}", ""),
    "first id is text": table("{i},{x},{y},{z}", "").replace("1,", "A1,", 1),
    "colours": table("{x} {y} {z} 255 0 {i}", ""),
    "remarks": table("{i} {x} {y} {z} kerb", "").replace("kerb", "old iron pin", 1),
    "quoted remarks": table('"a, ""b""\n1,2,3",{x},{y},{z}', "note,x,y,z\n"),
    "inch marks": table('5" pipe,{x},{y},{z}', "note,x,y,z\n"),
}


def saved(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "relevé 1.csv"
    path.write_bytes(text.encode(encoding))
    return path


def read(path, columns="", **keywords):
    (file,) = read_point_files([path], ReadOptions(columns=parse_columns(columns)), **keywords)
    return np.column_stack([file.points.xy, file.points.z])


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_points(tmp_path, form):
    np.testing.assert_array_equal(read(saved(tmp_path, FORMS[form])), XYZ)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_rewritten(tmp_path, form):
    source, target = saved(tmp_path, FORMS[form]), tmp_path / "moved.csv"
    assert rewrite_points(source, target, lambda xyz: xyz).written == len(XYZ)
    assert target.read_bytes() == source.read_bytes()
    rewrite_points(source, target, lambda xyz: xyz + [0.0625, -1000, 2])
    np.testing.assert_allclose(read(target), XYZ + [0.0625, -1000, 2], rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_is_read_and_kept(tmp_path, encoding):
    source = saved(tmp_path, table("1;{z};{x};{y}", "Güte;Höhe;Ost;Nord\n", grouped("’")), encoding)
    np.testing.assert_array_equal(read(source), XYZ)
    rewrite_points(source, tmp_path / "copy.csv", lambda xyz: xyz)
    assert (tmp_path / "copy.csv").read_bytes() == source.read_bytes()


def test_the_log_names_the_columns_and_a_user_can_choose_others(tmp_path, log):
    path = saved(tmp_path, table("{i},{x},{y},{z},0.{i}", "id,Y,X,H,s\n"))
    read(path, work=log.work)
    assert 'east is column 3 ("X"), north is column 2 ("Y"), height is column 4' in log.infos[0]
    assert "swapped" in log.warnings[0]
    np.testing.assert_array_equal(read(path, "y, x, 4"), XYZ)
    options = ReadOptions(columns=parse_columns("2 3 4 s"), attributes=("id",))
    (file,) = read_point_files([path], options)
    assert file.points.sigma.tolist() == [0.1, 0.2, 0.3, 0.4]
    assert file.attributes["id"].tolist() == [1, 2, 3, 4]
    with pytest.raises(InputError, match='no single column "Q". Its columns are "id", "Y"'):
        read(path, "Y,X,Q")


def test_longitude_and_latitude_are_known_as_degrees(tmp_path):
    (file,) = read_point_files([saved(tmp_path, "Lat,Lon,alt\n46.9,7.4,540\n")])
    assert file.in_degrees and file.points.xy.tolist() == [[7.4, 46.9]]


def test_missing_values_are_left_out_and_counted(tmp_path, log):
    gaps = "".join(f"2600001,1200001,{gap}\n" for gap in ("", "NULL", "NaN", "-inf", "#N/A"))
    path = saved(tmp_path, table(header="x,y,z\n,,7\n") + gaps + "2600001,1200001\n")
    np.testing.assert_array_equal(read(path, work=log.work), XYZ)
    assert "left out 7 rows" in log.warnings[0]


def test_heights_that_stand_for_no_data_are_left_out(tmp_path, log):
    path = saved(tmp_path, table() + "2600001,1200001,-9999\n" * 2)
    np.testing.assert_array_equal(read(path, work=log.work), XYZ)
    assert "2 rows whose height -9999" in log.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("x,y,z\n", "no line with two or more numbers"),
        ("PK\x03\x04\0\0\x08\0xl/workbook", "not a text file"),
        (table() + "2600001,12OOOO1,5\n", 'line 6 .*column 2 .*"12OOOO1" is not a number'),
        ("26OOOO1,1200001,5\n" + table(header=""), "line 1 .* is not a number"),
        (table() + "2600001 1200001 5\n", "Line 6 .* does not fit"),
        (table() + "2600001,5,1200001,5,3\n", "Line 6 .* does not fit"),
        (table("{i} {x} {y} {z} 7", "") + "5 1200001.5 400.5 7\n", "Line 5 .* does not fit"),
        (table(**SEMICOLONS) + "2600001;1200001;1,234\n", "line 6 .* ambiguous"),
        (table(number=comma), "line 1 .* has 3 names, but the rows have 6"),
        (table(header="", number=comma), "commas both for decimals"),
        (table("{i} {x} {y} {z}", "x y z\n"), "3 names, but the rows have 4"),
        (table("{i} {x} {y}", ""), "without heights"),
        (table("{x},{y},1,2", "x,y,a,b\n"), 'numeric columns are "x", "y", "a", "b"'),
        (table("{x},{y},{x},{y},{z}", "e_old,n_old,e_new,n_new,h\n"), "several columns"),
        (table("1.5,2.5,{x},{y}", "area,length,cx,cy\n"), "clearly east and north"),
        (table() + '"open,1,2\n3,4,5\n', "line 6 .* never closed"),
        ("1 " * 2**21, "over a million characters"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_unclear_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as raised:
        read(saved(tmp_path, text))
    assert "relevé 1.csv" in str(raised.value)


@pytest.mark.parametrize("row", ["{:.3f} {:.3f} {:.3f}\r\n", '"a\nb",{:.3f},{:.3f},{:.3f}\n'])
def test_blocks_join_up_and_lines_are_counted_across_them(tmp_path, monkeypatch, row):
    monkeypatch.setattr("terrafit.formats.text.lines._BLOCK", 257)
    xyz = np.random.default_rng(0).uniform(0, 5000, (500, 3)).round(3)
    text = "".join(row.format(*point) for point in xyz)
    np.testing.assert_array_equal(np.vstack(list(iter_coordinates(saved(tmp_path, text)))), xyz)
    with pytest.raises(InputError, match=f"ine {500 * row.count(chr(10)) + 1} "):
        read(saved(tmp_path, text + row.replace("{:.3f}", "{}").format(1, 2, "x")))


def test_a_table_without_heights_is_rewritten_in_the_plane(tmp_path):
    source = saved(tmp_path, "id,x,y\n1,1000,2000\n")
    rewrite_points(source, tmp_path / "new.csv", lambda xy: xy + [1, 2])
    assert (tmp_path / "new.csv").read_text() == "id,x,y\n1,1001.0000,2002.0000\n"


def test_a_rewritten_table_changes_only_in_its_coordinates(tmp_path, log):
    source = saved(
        tmp_path,
        'Title\r\nNr;E;N;H;Note\r\n007; 600000,12 ;"200000,123456";412,30;"a;b"\r\n\r\n'
        "8;600010,5;200001;;=1+1\r\n9;700000,5;200001;5;out\r\n10;;;3;no place",
    )

    def move(xyz):
        xyz[:, :2] += np.where(xyz[:, :1] < 650_000, [2e6, 1e6], np.nan)
        return xyz

    result = rewrite_points(source, tmp_path / "new.csv", move, work=log.work)
    assert (result.written, result.rejected) == (2, 1)
    assert (tmp_path / "new.csv").read_bytes().decode() == (
        'Title\r\nNr;E;N;H;Note\r\n007; 2600000,1200 ;"1200000,123456";412,30;"a;b"\r\n\r\n'
        "8;2600010,5000;1200001,000000;;=1+1\r\n10;;;3;no place"
    )
    assert "1 row without a position" in log.warnings[0]
    with pytest.raises(InputError, match="also an input"):
        rewrite_points(source, source, move)


def test_the_public_reader_takes_columns_as_text(tmp_path):
    path = saved(tmp_path, table("{y},{x},{z},0.{i},{i}", "X,Y,H,sd,strip\n"))
    file = read_points(path, columns="Y,X,H,sd", attributes=["strip"])
    np.testing.assert_array_equal(np.column_stack([file.points.xy, file.points.z]), XYZ)
    assert file.points.sigma.tolist() == [0.1, 0.2, 0.3, 0.4]
    assert file.attributes["strip"].tolist() == [1, 2, 3, 4]


def test_a_height_that_stands_for_no_data_is_not_shifted(tmp_path):
    path = saved(tmp_path, table() + "2600040.5,1200020.5,-9999\n")
    rewrite_points(path, tmp_path / "moved.csv", lambda xyz: xyz + 0.25)
    assert (tmp_path / "moved.csv").read_text().endswith("2600040.7500,1200020.7500,-9999\n")
    np.testing.assert_array_equal(next(read_chunks(path)).xyz, XYZ)


@pytest.mark.parametrize("note, rows", [("Süd", 3), ("a" * 200, 6000)], ids=["pasted", "late"])
def test_windows_letters_in_a_utf8_file_spoil_nothing(tmp_path, note, rows):
    head = "x,y,z,note\n" + f"1.5,2.5,3.5,{note}\n" * rows
    (path := tmp_path / "a.csv").write_bytes(head.encode() + "4.5,5.5,6.5,Grün\n".encode("cp1252"))
    write_table(tmp_path / "b.csv", ["note"], read_chunks(path))
    lines = (tmp_path / "b.csv").read_text("utf-8").splitlines()
    assert lines[1].endswith(f",{note}") and lines[-1].endswith(",Grün")
    rewrite_points(path, tmp_path / "c.csv", lambda xyz: xyz)
    assert (tmp_path / "c.csv").read_bytes() == path.read_bytes()
