import struct
import sys

import numpy as np
import pytest

from terrafit.core.errors import Cancelled, InputError
from terrafit.formats.las.dimensions import dimensions_of
from terrafit.formats.las.header import read_las_header
from terrafit.formats.points.reading import (
    ReadOptions,
    iter_coordinates,
    parse_classes,
    read_header,
    read_point_files,
)
from terrafit.formats.points.rewriting import rewrite_points
from terrafit.formats.points.writing import write_points

laspy = pytest.importorskip("laspy")

LAYOUTS = [("1.1", 0), ("1.1", 1), ("1.2", 2), ("1.2", 3), ("1.3", 4), ("1.3", 5), ("1.4", 1)]
LAYOUTS += [("1.4", point_format) for point_format in range(6, 11)]
SHIFT = np.array([2e7, 1e6, 0.5])


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr("terrafit.formats.las.reader._CHUNK_POINTS", 128)


def random_cloud(path, version="1.4", point_format=6, classes=None, records=()):
    """Random bytes in every attribute, written by laspy."""
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales, header.offsets = np.array([0.001, 0.002, 0.01]), np.array([6e5, 2e5, -5.0])
    header.add_extra_dim(laspy.ExtraBytesParams("triple", "3u1"))
    header.add_extra_dim(laspy.ExtraBytesParams("echo", "i2", scales=[0.5], offsets=[3.0]))
    header.vlrs.extend([laspy.VLR("someone", 7, "kept", b"\1\2\3"), *records])
    rng, dtype = np.random.default_rng(point_format), header.point_format.dtype()
    points = np.frombuffer(bytearray(rng.bytes(300 * dtype.itemsize)), dtype)
    for axis in "XYZ":
        points[axis] = rng.integers(-(10**6), 10**6, 300)
    cloud = laspy.LasData(header, laspy.PackedPointRecord(points, header.point_format))
    if point_format >= 9:
        cloud.scanner_channel[:] = 1
    if classes is not None:
        cloud.classification = np.resize(classes, 300)
        cloud.withheld = np.arange(300) < 10
    if version == "1.4":
        cloud.evlrs = laspy.vlrs.vlrlist.VLRList([laspy.VLR("someone", 8, "long", bytes(70_000))])
    cloud.write(path)
    return path


def assert_read_as_by_laspy(path):
    cloud = laspy.read(path)
    with open(path, "rb") as file:
        names = tuple(dimensions_of(read_las_header(file, path)))
    unread = set(cloud.point_format.dimension_names) - {*names, *"XYZ", "triple"}
    assert all("wave" in name or name.endswith("_t") for name in unread)
    np.testing.assert_array_equal(np.vstack(list(iter_coordinates(path))), cloud.xyz)
    (read,) = read_point_files([path], ReadOptions(tuple(range(256)), attributes=names))
    kept = np.asarray(cloud.withheld) == 0
    np.testing.assert_array_equal(read.points.xy, cloud.xyz[kept, :2])
    np.testing.assert_array_equal(read.points.z, cloud.xyz[kept, 2])
    for name in names:
        np.testing.assert_array_equal(read.attributes[name], np.asarray(cloud[name])[kept], name)
    header = read_header(path)
    assert header.count == len(cloud)
    assert header.bounds == (*cloud.header.mins[:2], *cloud.header.maxs[:2])


def assert_moved_and_otherwise_equal(source, target):
    rewrite_points(source, target, lambda xyz: xyz + SHIFT)
    old, new = laspy.read(source), laspy.read(target)
    np.testing.assert_allclose(new.xyz, old.xyz + SHIFT, rtol=0, atol=1e-6)
    np.testing.assert_allclose([new.header.mins, new.header.maxs], [new.xyz.min(0), new.xyz.max(0)])
    for name in old.points.array.dtype.names[3:]:
        assert new.points.array[name].tobytes() == old.points.array[name].tobytes(), name

    def records(cloud):
        every = [*cloud.header.vlrs, *(cloud.header.evlrs or [])]
        return [(r.user_id, r.record_data_bytes()) for r in every if r.user_id != "copc"]

    assert records(new) == records(old)
    assert new.header.version == old.header.version


@pytest.mark.parametrize("suffix", [".las", ".laz"])
@pytest.mark.parametrize(("version", "point_format"), LAYOUTS)
def test_every_layout_is_read_and_rewritten(tmp_path, version, point_format, suffix):
    path = random_cloud(tmp_path / f"forêt 1{suffix}", version, point_format)
    assert_read_as_by_laspy(path)
    assert_moved_and_otherwise_equal(path, tmp_path / ("b.laz" if suffix == ".las" else "b.las"))


@pytest.mark.parametrize(("version", "point_format"), LAYOUTS)
def test_an_unmoved_file_is_the_same_byte_for_byte(tmp_path, version, point_format):
    path = random_cloud(tmp_path / "a.las", version, point_format)
    rewrite_points(path, tmp_path / "b.las", lambda xyz: xyz)
    assert (tmp_path / "b.las").read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    ("name", "crs"),
    [
        ("Example.las", "EPSG:26917"),
        ("Example.laz", "EPSG:26917"),
        ("example.copc.laz", 'PROJCS["NAD83'),
        ("extra_byte.las", "+proj=tmerc"),
        ("las14_pdrf6.laz", "COMPD_CS"),
        ("nocrs.las", ""),
        ("test_noepsg_043500_629205_IGN69.laz", ""),
    ],
)
def test_files_of_other_programs(shared_data, tmp_path, name, crs):
    path = shared_data("las-flavours") / name
    assert_read_as_by_laspy(path)
    assert read_header(path).crs[: len(crs) or None] == crs
    assert_moved_and_otherwise_equal(path, tmp_path / "moved.laz")


def test_ground_is_the_default_and_what_is_left_out_is_counted(tmp_path, log):
    mixed = random_cloud(tmp_path / "mixed.las", classes=[1] * 200 + [2] * 70 + [7, 18, 9] * 10)
    raw = random_cloud(tmp_path / "raw.las", classes=[0] * 280 + [7] * 20)

    def counts(paths, classes=""):
        files = read_point_files(paths, ReadOptions(parse_classes(classes)), log.work)
        return [len(file.points) for file in files]

    assert counts([mixed]) == [70]
    assert "10 withheld; 20 noise; 200 of classes 1, 9" in log.infos[0]
    assert (counts([raw]), counts([mixed], "2, 9"), counts([mixed], "all")) == ([270], [80], [270])
    assert not log.warnings
    assert (counts([raw, mixed]), counts([mixed, raw])) == ([0, 70], [70, 0])
    assert len(log.warnings) == 2
    with pytest.raises(InputError, match="Choose other classes"):
        counts([mixed], "6")
    with pytest.raises(InputError, match="0 to 255"):
        parse_classes("ground")


def test_plain_las_needs_no_package_and_laz_says_which(tmp_path, monkeypatch):
    plain, packed = random_cloud(tmp_path / "a.las"), random_cloud(tmp_path / "a.laz")
    for package in ("laspy", "lazrs"):
        monkeypatch.setitem(sys.modules, package, None)
    assert rewrite_points(plain, tmp_path / "b.las", lambda xyz: xyz).written == 300
    assert read_header(packed).count == 300
    with pytest.raises(InputError, match=r"a.laz is compressed.*pip install.*laspy\[lazrs\]"):
        read_point_files([packed])


@pytest.mark.parametrize("suffix", [".las", ".laz"])
@pytest.mark.parametrize("layout", [("1.2", 3), ("1.4", 6)])
def test_a_file_cut_anywhere_is_named(tmp_path, suffix, layout):
    path = random_cloud(tmp_path / f"cut{suffix}", *layout)
    data = path.read_bytes()
    for length in [*range(0, 1000, 53), *range(1000, len(data) - 8, 2111)]:
        path.write_bytes(data[:length])
        with pytest.raises(InputError, match=f"cut{suffix}"):
            read_point_files([path])


def test_waveforms_that_compression_would_harm_are_refused(tmp_path):
    cloud = laspy.read(random_cloud(tmp_path / "a.las", "1.4", 9))
    cloud.scanner_channel = np.arange(300) % 2
    cloud.write(tmp_path / "a.las")
    with pytest.raises(InputError, match="Write it as .las"):
        rewrite_points(tmp_path / "a.las", tmp_path / "b.laz", lambda xyz: xyz)


def test_too_many_points_are_refused_from_the_header(tmp_path):
    path = random_cloud(tmp_path / "a.laz", "1.2", 1)
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, 107, 4_000_000_000)
    path.write_bytes(data)
    with pytest.raises(InputError, match="at most 500,000,000"):
        read_point_files([path])


@pytest.mark.parametrize("lie", ["chunks", "layer"])
def test_sizes_that_would_exhaust_the_codec_are_refused(tmp_path, lie):
    path = random_cloud(tmp_path / "a.laz")
    header, data = laspy.read(path).header, bytearray(path.read_bytes())
    start = header.offset_to_point_data
    (table,) = struct.unpack_from("<q", data, start)
    place = table + 4 if lie == "chunks" else start + 8 + header.point_format.size + 4
    struct.pack_into("<I", data, place, 2**32 - 1)
    path.write_bytes(data)
    with pytest.raises(InputError, match="damaged") as raised:
        read_point_files([path])
    assert lie in str(raised.value.__cause__)


def geo_keys(keys):
    doubles = [value for value in keys.values() if isinstance(value, float)]
    entries = [(1, 1, 0, len(keys))] + [
        (key, 34736, 1, doubles.index(value)) if isinstance(value, float) else (key, 0, 1, value)
        for key, value in keys.items()
    ]
    return [
        laspy.VLR("LASF_Projection", 34735, "", np.array(entries, "<u2").tobytes()),
        laspy.VLR("LASF_Projection", 34736, "", np.array(doubles, "<f8").tobytes()),
    ]


@pytest.mark.parametrize(
    ("keys", "crs"),
    [
        ({1024: 1, 2048: 4150, 3072: 2056, 4096: 5728}, "EPSG:2056+5728"),
        ({1024: 2, 2048: 4326, 4096: 5030}, "EPSG:4326"),
        ({3072: 2227, 4096: 5103, 4099: 9003}, "EPSG:2227+6360"),
        ({1024: 1, 2048: 4326, 3072: 32767}, ""),
    ],
)
def test_geotiff_keys_give_codes(tmp_path, keys, crs):
    assert (
        read_header(random_cloud(tmp_path / "a.las", "1.2", 0, records=geo_keys(keys))).crs == crs
    )


def test_a_projection_spelled_out_in_keys_equals_its_epsg_twin(tmp_path):
    pyproj = pytest.importorskip("pyproj")
    keys = {2048: 4269, 3072: 32767, 3075: 8, 3076: 9003, 3078: 38 + 26 / 60, 3079: 37 + 4 / 60}
    keys.update({3084: -120.5, 3085: 36.5, 3086: 6561666.667, 3087: 1640416.667})
    crs = read_header(random_cloud(tmp_path / "a.las", "1.2", 0, records=geo_keys(keys))).crs
    np.testing.assert_allclose(pyproj.Proj(crs)(-122, 37.5), pyproj.Proj(2227)(-122, 37.5), 1e-9)


@pytest.mark.parametrize("wkt_version", ["WKT1_GDAL", "WKT2_2019"])
@pytest.mark.parametrize("layout", [("1.2", 1), ("1.4", 6)])
def test_a_new_crs_replaces_the_old(tmp_path, layout, wkt_version):
    pyproj = pytest.importorskip("pyproj")
    source = random_cloud(tmp_path / "a.las", *layout, records=geo_keys({3072: 21781, 4096: 5728}))
    target = tmp_path / "b.las"
    rewrite_points(source, target, lambda xyz: xyz, pyproj.CRS(2056).to_wkt(wkt_version))
    assert laspy.read(target).header.parse_crs().to_epsg() == 2056
    if layout[1] < 6:
        assert read_header(target).crs == "EPSG:2056+5728"
    rewrite_points(source, target, lambda xyz: xyz, "")
    assert read_header(target).crs == ""


def test_rejected_points_are_dropped_and_a_cancel_keeps_the_older_file(tmp_path):
    source, target = random_cloud(tmp_path / "a.las"), tmp_path / "b.laz"
    old = laspy.read(source)
    high = old.xyz[:, 2] > 0
    result = rewrite_points(source, target, lambda xyz: np.where(xyz[:, 2:] > 0, xyz, np.nan))
    assert (result.written, result.rejected) == (high.sum(), (~high).sum())

    def cancel(xyz):
        raise Cancelled

    with pytest.raises(Cancelled):
        rewrite_points(source, target, cancel)
    np.testing.assert_array_equal(laspy.read(target).intensity, old.intensity[high])
    assert rewrite_points(source, target, lambda xyz: xyz * np.nan).written == 0
    assert len(laspy.read(target)) == 0


@pytest.mark.parametrize("name", ["new.las", "new.laz", "new.csv"])
@pytest.mark.parametrize(("origin", "size", "error"), [(2.6e6, 900, 6e-5), (7.4, 0.01, 6e-10)])
def test_new_files_hold_their_points(tmp_path, name, origin, size, error):
    xyz = origin + np.random.default_rng(1).uniform(0, size, (50, 3))
    path = tmp_path / name
    assert write_points(path, [xyz[:0], xyz[:20], xyz[20:]]) == 50
    if name.endswith("csv"):
        assert path.read_text().startswith("x,y,z\n")
        found = np.loadtxt(path, delimiter=",", skiprows=1)
    else:
        found = laspy.read(path).xyz
    assert (np.abs(found - xyz) <= [error, error, 6e-5]).all()
