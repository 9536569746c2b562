"""For each parser, valid files to start from and what is tried with a changed one."""

from __future__ import annotations

import random
import struct
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from terrafit.core.mesh.model import TriangleMesh
from terrafit.formats.model_file import load_model
from terrafit.formats.models.archive import read_document, with_arrays, write_archive
from terrafit.formats.points.ltop import rewrite_ltop
from terrafit.formats.points.reading import read_point_files
from terrafit.formats.points.rewriting import rewrite_points
from terrafit.formats.points.writing import write_points
from terrafit.formats.text.lines import decode_text
from terrafit.formats.text.numbers import parse_numbers
from terrafit.formats.text.times import parse_times
from terrafit.formats.transformations.fineltra import write_fineltra
from terrafit.formats.transformations.reading import read_transformation
from terrafit.formats.transformations.tinshift import write_tinshift

MODELS = sorted((Path(__file__).resolve().parents[1] / "tests/data/models").glob("*.terrafit"))
XYZ = np.array([[6e5, 2e5, 400.5], [600100.25, 2e5, 401], [6e5, 200100.5, 399]])
ODD_NUMBERS = (0, -1, 1, 2, 10**9, 2**63 - 1, 0.0, -1.0, 1e-300, 1e300, np.nan, np.inf)


def saved(data: bytes, path: Path) -> Path:
    path.write_bytes(data)
    return path


def text_seeds(_: Path) -> Iterator[bytes]:
    yield b"x,y,z\n1.5,2,3\n4,5.25,6\n"
    yield "sep=;\r\nNr;Ost;Nord;Höhe\r\n\"a\nb\";2'600'000,1;1.200.000,2;3,5\r\n".encode("cp1252")
    yield "# note\n2\nId E [m] N [m] H\n1 2.5 3.5 4 a b\n2\t3.5 4.5 NULL\n".encode("utf-16")
    yield b"1 10.5 20.5 3\n2 11.5 21.5 4\nTotal 22 42 7\n"


def las_seeds(suffix: str, folder: Path) -> Iterator[bytes]:
    import laspy

    path = folder / f"seed{suffix}"
    for crs in ("EPSG:2056+5728", 'PROJCS["a",AUTHORITY["EPSG","2056"]]'):
        write_points(path, [XYZ], crs)
        yield path.read_bytes()
    for point_format in (0, 3, 5, 8, 10):
        cloud = laspy.create(point_format=point_format)
        cloud.add_extra_dim(laspy.ExtraBytesParams("echo", "i2", scales=[0.5], offsets=[1.0]))
        cloud.x, cloud.y, cloud.z = XYZ.T
        cloud.write(path)
        yield path.read_bytes()


def ply_seeds(_: Path) -> Iterator[bytes]:
    header = (
        "ply\nformat {} 1.0\nelement eye 1\nproperty uchar id\nelement vertex 1\nproperty float x\n"
        "property float y\nproperty double z\nelement face 0\nproperty list uchar int v\n"
        "end_header\n"
    )
    yield header.format("ascii").encode() + b"7\n1 2 3\n"
    yield header.format("binary_big_endian").encode() + struct.pack(">Bffd", 7, 1, 2, 3)


def try_points(suffix: str, data: bytes, folder: Path) -> None:
    path = saved(data, folder / f"input{suffix}")
    read_point_files([path])
    if suffix != ".ply":
        crs = "EPSG:2056" if len(data) % 2 else None
        rewrite_points(path, folder / f"output{suffix}", lambda xyz: xyz + 1e6, crs)


def value_seeds(_: Path) -> list[bytes]:
    return [b"2019-05-16T10:00:01.5+02:00|16.05.2019 3:04 PM|20190516|5/16/2019", b"1'234,5|1e3|"]


def try_values(data: bytes, _: Path) -> None:
    texts = data.decode(errors="replace").split("|")
    times = parse_times(texts)
    for value in times.values[np.isfinite(times.values)]:
        times.label(value)
    parse_numbers(texts)


def mesh_seeds(write: Any, folder: Path) -> list[bytes]:
    corners = np.vstack([XYZ[:, :2], [600100, 200100]])
    write(folder / "seed", TriangleMesh(corners, corners + 1, np.array([[0, 1, 2], [1, 3, 2]])))
    return [(folder / "seed").read_bytes()]


def try_mesh(data: bytes, folder: Path) -> None:
    use(read_transformation(saved(data, folder / "input")).model)


def ltop_seeds(_: Path) -> list[bytes]:
    return [f"$$PK a\r\n; b\n{'P 1':32}{6e5:12.4f}{2e5:12.4f}    400.123\n{'P 2':32}\n".encode()]


def try_ltop(data: bytes, _: Path) -> None:
    rewrite_ltop(decode_text(data, "input")[0], lambda xy: xy + 1e6)


def archive_seeds(folder: Path) -> list[bytes]:
    return [min(MODELS, key=lambda path: path.stat().st_size).read_bytes()]


def try_archive(data: bytes, folder: Path) -> None:
    load_model(saved(data, folder / "input"))


def try_model(data: bytes, folder: Path) -> None:
    """Checksums stop changed bytes at the door, so here they choose changes to the content."""
    chance = random.Random(data)
    tree = copied(unpacked(chance.choice(MODELS)))
    options = list(places(tree["content"] if chance.random() < 0.9 else tree))
    for holder, key in chance.sample(options, chance.choice((1, 1, 2))):
        holder[key] = changed(holder[key], chance)
    write_archive(folder / "input", tree)
    use(load_model(folder / "input").model)


@cache
def unpacked(path: Path) -> Any:
    with zipfile.ZipFile(path) as archive:
        return with_arrays(read_document(archive, path.stat().st_size), archive)


def copied(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: copied(value) for key, value in node.items()}
    return list(map(copied, node)) if isinstance(node, list) else node


def places(node: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(node, (dict, list)):
        for key in node if isinstance(node, dict) else range(min(len(node), 3)):
            yield node, key
            yield from places(node[key])


def changed(value: Any, chance: random.Random) -> Any:
    odd = chance.choice(ODD_NUMBERS)
    if isinstance(value, np.ndarray) and value.size and value.ndim:
        spoiled = value.copy()
        spoiled.flat[chance.choice((0, slice(None)))] = np.array(odd).astype(value.dtype)
        return chance.choice((spoiled, spoiled, value[:0], value[1:], value.T, value[None]))
    if isinstance(value, list):
        return chance.choice(([], value[1:], value * 2))
    return chance.choice((odd, odd, odd, None, "text"))


def use(model: Any) -> None:
    """What was accepted must also work."""
    if hasattr(model, "forward"):
        xy = np.asarray(getattr(model, "outline", XYZ))[:3, :2]
        model.covers(xy), model.covariance(xy), model.inverse(model.forward(xy))
    elif hasattr(model, "points") and hasattr(model, "predict"):
        model.predict(model.points.xy[:3])


TARGETS: dict[str, tuple[Any, Any]] = {
    "text": (text_seeds, partial(try_points, ".csv")),
    "las": (partial(las_seeds, ".las"), partial(try_points, ".las")),
    "laz": (partial(las_seeds, ".laz"), partial(try_points, ".laz")),
    "ply": (ply_seeds, partial(try_points, ".ply")),
    "values": (value_seeds, try_values),
    "archive": (archive_seeds, try_archive),
    "model": (lambda _: [b"seed"], try_model),
    "tinshift": (partial(mesh_seeds, write_tinshift), try_mesh),
    "fineltra": (partial(mesh_seeds, partial(write_fineltra, frames=("a", "b"))), try_mesh),
    "ltop": (ltop_seeds, try_ltop),
}
