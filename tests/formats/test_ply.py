import struct

import pytest

from terrafit.core.errors import InputError
from terrafit.formats.points.reading import ReadOptions, read_point_files

VERTICES = [(9, 2600000.125, 1200000.5, 412.5), (7, 2600001.0, 1200002.25, -3.0)]


def ply(layout):
    header = (
        f"ply\r\nformat {layout} 1.0\r\ncomment a test\r\nelement camera 1\r\nproperty short id\r\n"
        "element vertex 2\r\nproperty uchar red\r\nproperty double x\r\nproperty float64 y\r\n"
        "property float z\r\nelement face 0\r\nproperty list uchar int corners\r\nend_header\r\n"
    ).encode()
    if layout == "ascii":
        return header + b"5\n" + "".join("{} {} {} {}\n".format(*v) for v in VERTICES).encode()
    order = "<" if "little" in layout else ">"
    return header + b"\0\0" + b"".join(struct.pack(order + "Bddf", *v) for v in VERTICES)


@pytest.mark.parametrize("layout", ["ascii", "binary_little_endian", "binary_big_endian"])
def test_vertices_are_read_and_a_cut_file_is_named(tmp_path, layout):
    path, data = tmp_path / "scan.ply", ply(layout)
    path.write_bytes(data)
    (file,) = read_point_files([path], ReadOptions(attributes=("red",)))
    assert list(zip(file.attributes["red"], *file.points.xy.T, file.points.z)) == VERTICES
    for length in range(0, len(data) - 5, 7):
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match="scan.ply"):
            read_point_files([path])


@pytest.mark.parametrize("count", [b"999999999999", b"-1", b"many"])
def test_an_impossible_count_is_refused(tmp_path, count):
    (path := tmp_path / "scan.ply").write_bytes(ply("ascii").replace(b"x 2", b"x " + count))
    with pytest.raises(InputError, match="damaged"):
        read_point_files([path])


def test_a_byte_order_mark_is_passed_over(tmp_path):
    properties = "".join(f"property float {axis}\n" for axis in "xyz")
    text = f"ply\nformat ascii 1.0\nelement vertex 1\n{properties}end_header\n1 2 3\n"
    (tmp_path / "a.txt").write_text(text, "utf-8-sig")
    assert read_point_files([tmp_path / "a.txt"])[0].points.z.tolist() == [3]
