"""The `terrafit` command against QGIS, in blocks, after faults, and on 30 M points.

Run it with QGIS's Python. `--command` is a `terrafit` that is installed with Dask elsewhere.
"""

from __future__ import annotations

import os
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np

from ..formats.points.writing import write_points
from ..tests.layers import read_raster
from . import build_folder, data_folder, in_child, parser, print_table
from .blocks_support import Installed, finished
from .deformation_speed import run_in_qgis

PARTS = ("product", "blocks", "memory")
DENSITY, TILE_SIDE = 10, 500
HEADER = ["Run", "Cells that differ in being filled", "Heights: largest difference (m)"]
HEADER += ["cells over 1e-6", "Variance: largest difference (m²)"]


def difference(folder: Path, one: str, other: str) -> list:
    (a, b), (u, v) = (
        [read_raster(folder / f"{name}{end}.tif").values for name in (one, other)]
        for end in ("", "-variance")
    )
    over = f"{int((np.abs(a - b) > 1e-6).sum()):,} of {int(np.isfinite(a).sum()):,}"
    unlike = int((np.isnan(a) != np.isnan(b)).sum())
    return [unlike, float(np.nanmax(np.abs(a - b))), over, float(np.nanmax(np.abs(u - v)))]


def variance(name: str) -> list[str]:
    return ["--variance", f"{name}-variance.tif"]


def outputs(name: str) -> list[str]:
    return ["-o", f"{name}.tif", *variance(name)]


def product(terrafit: Installed, data: Path) -> None:
    rows, folder = [], terrafit.folder
    for case in ("lidar-topography", "lidar-bcts"):
        files = sorted(map(str, (data / case).glob("*.la[sz]")))
        paths = {"OUTPUT": f"{folder}/qgis.tif", "VARIANCE": f"{folder}/qgis-variance.tif"}
        in_child(run_in_qgis, "dem", {"INPUT_FILES": files, "CELL_SIZE": 1, **paths})
        terrafit("dem", *files, "--cell-size", 1, *outputs("command"))
        rows.append([case, *difference(folder, "qgis", "command")])
    print_table(HEADER, rows, "The command against QGIS")


def blocks(terrafit: Installed, data: Path) -> None:
    tiles = [*sorted((data / "lidar-bcts").glob("*.laz")), "--cell-size", 1]
    small = [*tiles, "--block-points", 20_000]
    large = [*small, "--memory-points", 100_000]
    terrafit("dem", *tiles, *outputs("memory"))
    terrafit("dem", *small, *outputs("small"))
    terrafit("dem", *large, *outputs("large"))
    terrafit("dem", *large, "--block-points", 1_000_000, *outputs("one"))
    stopped = terrafit.until_blocks_are_done(3, "resumed.tif", *large, *variance("resumed"))
    stopped.kill()
    finished(stopped)
    terrafit("dem", *large, *outputs("resumed"))
    with terrafit.cluster() as (address, workers):
        on_dask = "--scheduler", address
        terrafit("dem", *small, *on_dask, *outputs("small-dask"))
        terrafit("dem", *large, *on_dask, *outputs("dask"))
        run = terrafit.until_blocks_are_done(3, "killed.tif", *large, *on_dask, *variance("killed"))
        workers[0].kill()
        finished(run).check_returncode()
    pairs = {
        "Fits in memory: blocks on threads, against no blocks": ("small", "memory"),
        "Fits in memory: blocks on two Dask workers, against no blocks": ("small-dask", "memory"),
        "From disk: two Dask workers, against threads": ("dask", "large"),
        "From disk: a worker killed, against threads": ("killed", "large"),
        "From disk: killed and resumed, against threads": ("resumed", "large"),
        "From disk: blocks with margins, against one block": ("large", "one"),
        "From disk (kernel from a sample), against in memory": ("large", "memory"),
    }
    rows = [[label, *difference(terrafit.folder, *pair)] for label, pair in pairs.items()]
    print_table(HEADER, rows, "The four lidar-bcts tiles")


def ground(x, y):
    hills = 30 * np.sin(x / 310) * np.cos(y / 270) + 3 * np.sin(x / 41 + y / 67)
    return 500 + hills + 0.3 * np.sin(x / 3.1) * np.sin(y / 4.3)


def simulated_tiles(count: int) -> list[Path]:
    each, paths = DENSITY * TILE_SIDE**2, []
    for number in range(-(-count // each)):
        paths.append(build_folder() / f"blocks-tile-{number}.laz")
        if not paths[-1].exists():
            rng = np.random.default_rng(number)
            xy = (rng.random((each, 2)) + divmod(number, 3)) * TILE_SIDE
            xy = xy[np.argsort(xy[:, 1] // 1 * TILE_SIDE + xy[:, 0])]  # in scan lines
            z = ground(*xy.T) + rng.normal(0, 0.03, each)
            write_points(paths[-1], [np.column_stack([xy + (2.6e6, 1.2e6), z])])
    return paths


def memory(terrafit: Installed, count: int, cell_size: float) -> None:
    tiles = simulated_tiles(count)
    options = "--crs", "EPSG:2056", "--cell-size", cell_size, "--report", "report.html"
    kernel = "--kernel", "matern"  # as on real ground; these sine waves would choose a slower one
    start = time.perf_counter()
    run = terrafit.start(
        "dem", *tiles, *options, *kernel, *outputs("big"), stdout=None, stderr=None
    )
    _, status, usage = os.wait4(run.pid, 0)
    seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    if status:
        raise SystemExit("The run failed.")
    dem, points = read_raster(terrafit.folder / "big.tif"), len(tiles) * DENSITY * TILE_SIDE**2
    errors = dem.values - ground(*np.meshgrid(dem.x - 2.6e6, dem.y - 1.2e6))
    row = [f"{points:,}", f"{np.isfinite(errors).sum():,}", usage.ru_maxrss / 1024, seconds, cpu]
    print_table(
        [
            "Points",
            "Cells",
            "Peak memory (MB)",
            "Time (s)",
            "CPU (s)",
            "RMSE against the truth (m)",
        ],
        [[*row, float(np.sqrt(np.nanmean(errors**2)))]],
        f"Simulated LAZ tiles, {DENSITY} points a m², cells of {cell_size:g} m",
    )


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--command", default=shutil.which("terrafit"), type=Path)
    options.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    options.add_argument("--points", type=int, default=30_000_000)
    options.add_argument("--cell-size", type=float, default=8)
    given = options.parse_args()
    if given.command is None:
        options.error("name an installed terrafit with --command")
    with tempfile.TemporaryDirectory() as folder:
        terrafit = Installed(given.command.absolute().parent, Path(folder))
        if "product" in given.only:
            product(terrafit, data_folder(given.data))
        if "blocks" in given.only:
            blocks(terrafit, data_folder(given.data))
        if "memory" in given.only:
            memory(terrafit, given.points, given.cell_size)


if __name__ == "__main__":
    main()
