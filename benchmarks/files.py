"""Time and memory of reading and rewriting point files, beside laspy and NumPy."""

from __future__ import annotations

import resource
import struct
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terrafit.benchmarks import build_folder, in_child, parser, print_table
from terrafit.core.errors import InputError
from terrafit.formats.model_file import load_model
from terrafit.formats.points.reading import read_point_files
from terrafit.formats.points.rewriting import rewrite_points
from terrafit.formats.points.writing import write_points

SHIFT = np.array([2e6, 1e6, 0.0])


def scan_lines(count: int) -> Iterator[np.ndarray]:
    """Rolling ground, in the order in which a scanner meets it."""
    rng = np.random.default_rng(0)
    for start in range(0, count, 500_000):
        index = np.arange(start, min(start + 500_000, count))
        xy = 0.3 * np.column_stack(np.divmod(index, 3000)) + rng.normal(0, 0.05, (len(index), 2))
        z = 400 + 20 * np.sin(xy[:, 0] / 90) * np.cos(xy[:, 1] / 70)
        yield np.column_stack([xy + (6e5, 2e5), z]).round(3)


def read(path: Path) -> int:
    return len(read_point_files([path])[0].points)


def rewrite(path: Path) -> int:
    return rewrite_points(path, path.with_stem("moved"), lambda xyz: xyz + SHIFT).written


def laspy_read(path: Path) -> int:
    import laspy

    return len(laspy.read(path).xyz)


def laspy_copy(path: Path) -> None:
    import laspy

    laspy.read(path).write(path.with_stem("moved"))


def numpy_read(path: Path) -> int:
    return len(np.loadtxt(path, delimiter=",", skiprows=1))


def refused(path: Path) -> str:
    resource.setrlimit(resource.RLIMIT_AS, (2 * 2**30, 2 * 2**30))
    try:
        load_model(path) if path.suffix == ".terrafit" else read(path)
    except InputError:
        return "refused"
    return "READ"


def past_the_limits(folder: Path) -> dict[str, Path]:
    many, line, bomb = (folder / name for name in ("many.laz", "line.csv", "bomb.terrafit"))
    write_points(many, scan_lines(1000))
    data = bytearray(many.read_bytes())
    struct.pack_into("<Q", data, 247, 10**10)
    many.write_bytes(data)
    line.write_bytes(b"1.5 " * 25_000_000)
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("model.json", "{}")
        with archive.open("arrays/0.npy", "w") as member:
            member.writelines(bytes(2**20) for _ in range(1024))
    return {
        "LAZ of 10 billion points": many,
        "text line of 100 MB": line,
        "model that unpacks to 1 GB": bomb,
    }


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--points", type=int, default=10_000_000, help="a tenth for text")
    count = arguments.parse_args().points
    rows = []
    with tempfile.TemporaryDirectory(dir=build_folder()) as name:
        las, laz, plain, named = (Path(name, n) for n in ("a.las", "a.laz", "a.csv", "b.csv"))
        for path, points in ((las, count), (laz, count), (plain, count // 10)):
            write_points(path, scan_lines(points))
        lines = plain.read_text().replace(",", ";").replace(".", ",").splitlines()[1:]
        named.write_text("".join(f"P{row};{line}\n" for row, line in enumerate(lines)))
        cases = [
            ("LAS", las, count, (read, laspy_read, rewrite, laspy_copy)),
            ("LAZ", laz, count, (read, laspy_read, rewrite, laspy_copy)),
            ("CSV", plain, count // 10, (read, numpy_read, rewrite)),
            ("CSV, names and decimal commas", named, count // 10, (read,)),
        ]
        for label, path, points, jobs in cases:
            for job in jobs:
                run = in_child(job, path)
                what = job.__name__.replace("_", " ")
                rows.append((label, f"{points:,}", what, run.cpu_seconds, run.peak_megabytes))
        runs = {label: in_child(refused, p) for label, p in past_the_limits(Path(name)).items()}
    print_table(("File", "Points", "Job", "CPU (s)", "Peak (MB)"), rows)
    print_table(
        ("Under a 2 GB cap", "Answer", "Time (s)", "Peak (MB)"),
        [(label, run.result, run.seconds, run.peak_megabytes) for label, run in runs.items()],
    )


if __name__ == "__main__":
    main()
