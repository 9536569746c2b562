"""`register` in QGIS on two large LAZ files, against reading and writing both with laspy."""

from __future__ import annotations

from pathlib import Path

import laspy
import numpy as np

from terrafit.benchmarks import build_folder, in_child, parser, print_table
from terrafit.core.arrays import Floats

_CORNER = np.array([2_600_000.0, 1_200_000.0, 0.0])
_SIZE = 1000.0
_STRIPS = 50


def _heights(x: Floats, y: Floats) -> Floats:
    return 500 + 9 * np.sin(x / 61) * np.cos(y / 47) + 0.6 * np.sin(x / 4.3 + 3 * np.sin(y / 11))


def _displacement(xyz: Floats) -> Floats:
    u, v = 2 * np.pi * xyz[:, :2].T / _SIZE
    return np.column_stack([1.5 + 0.5 * np.sin(v), 0.5 * np.cos(u), 0.5 + 0.3 * np.sin(u + v)])


def _strip(seed: int, number: int, count: int) -> Floats:
    """Points in the order of scan lines, as LAZ expects them."""
    random = np.random.default_rng([seed, number])
    x, y = random.uniform(0, _SIZE, count), (number + random.random(count)) * _SIZE / _STRIPS
    order = np.lexsort((x, y // 0.5))
    return np.column_stack([x, y, _heights(x, y) + random.normal(0, 0.03, count)])[order]


def write_survey(path: Path, count: int, moved: bool) -> None:
    header = laspy.LasHeader(point_format=6)
    header.offsets, header.scales = _CORNER, [0.001] * 3
    with laspy.open(path, "w", header=header) as file:
        for number in range(_STRIPS):
            xyz = _strip(moved, number, count // _STRIPS)
            records = laspy.ScaleAwarePointRecord.zeros(len(xyz), header=header)
            records.x, records.y, records.z = (_CORNER + xyz + moved * _displacement(xyz)).T
            records.classification[:] = 2
            records.intensity = np.random.default_rng(number).integers(0, 4096, len(xyz))
            records.gps_time = number * 10 + np.arange(len(xyz)) * 1e-5
            file.write_points(records)


def copy_with_laspy(paths: list[Path], target: Path) -> None:
    for path in paths:
        laspy.read(path).write(target)


def register_in_qgis(paths: list[Path], target: Path) -> None:
    from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback

    from terrafit.algorithms.register import Register

    application = QgsApplication([], False)
    application.initQgis()
    parameters = {
        "FIXED_FILES": [str(paths[0])],
        "MOVING_FILES": [str(paths[1])],
        "OUTPUT_FILE": str(target),
    }
    if not Register().create().run(parameters, QgsProcessingContext(), QgsProcessingFeedback())[1]:
        raise RuntimeError("register failed")


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--points", type=int, default=10_000_000)
    count = arguments.parse_args().points
    paths = [build_folder() / f"registration-{name}-{count}.laz" for name in ("fixed", "moving")]
    for moved, path in enumerate(paths):
        if not path.exists():
            write_survey(path, count, bool(moved))
    target = build_folder() / "registration-output.laz"
    runs = [in_child(task, paths, target) for task in (copy_with_laspy, register_in_qgis)]
    rows = [
        [name, run.seconds, run.seconds / runs[0].seconds, run.cpu_seconds, run.peak_megabytes]
        for name, run in zip(("laspy: read and write both", "register: fit and rewrite"), runs)
    ]
    print_table(["", "Seconds", "Ratio", "CPU seconds", "Peak MB"], rows, f"{count:,} points each")
    truth = _CORNER + np.vstack([_strip(True, k, count // _STRIPS) for k in range(_STRIPS)])
    error = np.sqrt(np.sum((laspy.read(target).xyz - truth) ** 2) / len(truth))
    print(f"\n3D RMS error of the written points: {error:.4f} m")


if __name__ == "__main__":
    main()
