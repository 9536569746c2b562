"""Run terrafit:dem through qgis_process, from the ZIP in a clean profile, and draw the result."""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import numpy as np
from build_zip import ROOT, build
from matplotlib.colors import LightSource, LinearSegmentedColormap
from matplotlib.figure import Figure
from osgeo import gdal

LAYER_SUFFIXES = (".gpkg", ".shp", ".geojson", ".fgb", ".dxf")
PICTURE_CELLS = 1200
# Debian 12's qgis_process is a wrapper that adds an option which the program itself rejects.
QGIS_PROCESS = "qgis_process.bin" if shutil.which("qgis_process.bin") else "qgis_process"


def install(home: Path) -> dict[str, str]:
    """Install the ZIP in a clean profile, and give the environment in which QGIS uses that."""
    with zipfile.ZipFile(build(home / "terrafit.zip")) as archive:
        archive.extractall(home / "profiles/default/python/plugins")
    environment = {
        **os.environ,
        "QGIS_CUSTOM_CONFIG_PATH": str(home),
        "QT_QPA_PLATFORM": "offscreen",
        "XDG_CONFIG_HOME": str(home),  # Qt keeps some settings outside the profile
        "XDG_RUNTIME_DIR": str(home),
        "PATH": f"/usr/bin:{os.environ['PATH']}",  # QGIS takes the first Python for its own
        "PYTHONPATH": sysconfig.get_path("purelib"),  # laspy, but not this checkout
    }
    enable = [QGIS_PROCESS, "plugins", "enable", "terrafit"]
    subprocess.run(enable, env=environment, check=True, stdout=subprocess.DEVNULL)
    return environment


def succeeds(algorithm: str, parameters: list[str], environment: dict[str, str]) -> bool:
    command = [QGIS_PROCESS, "run", f"terrafit:{algorithm}", "--", *parameters]
    print(*command, flush=True)
    return subprocess.run(command, env=environment).returncode == 0


def read(path: Path) -> tuple[np.ma.MaskedArray, float]:
    """A raster small enough to draw, and the size of its cells."""
    dataset = gdal.Open(str(path))
    step = -(-max(dataset.RasterXSize, dataset.RasterYSize) // PICTURE_CELLS)
    columns, rows = -(-dataset.RasterXSize // step), -(-dataset.RasterYSize // step)
    band = dataset.GetRasterBand(1)
    values = np.frombuffer(band.ReadRaster(buf_xsize=columns, buf_ysize=rows), np.float32)
    size = dataset.GetGeoTransform()[1] * step * (111_195 if is_in_degrees(dataset) else 1)
    return np.ma.masked_equal(values.reshape(rows, columns), band.GetNoDataValue()), size


def is_in_degrees(dataset: gdal.Dataset) -> bool:
    return bool(dataset.GetSpatialRef() and dataset.GetSpatialRef().IsGeographic())


def draw(folder: Path, title: str) -> None:
    (heights, size), (variance, _) = read(folder / "dem.tif"), read(folder / "variance.tif")
    shade = LightSource().hillshade(heights.filled(heights.mean()), 2, size, size)
    deviation = np.sqrt(variance)
    tints = ["#3f7f5f", "#86b378", "#dcdc9b", "#d4a96a", "#a3724f", "#f3eee8"]
    height = 1.0 + 4.8 * np.clip(heights.shape[0] / heights.shape[1], 0.4, 1.3)
    figure = Figure((12, height), layout="constrained")
    figure.suptitle(title, parse_math=False)
    left, right = figure.subplots(1, 2)
    figure.colorbar(left.imshow(heights, LinearSegmentedColormap.from_list("", tints)), shrink=0.8)
    left.imshow(
        np.dstack([np.zeros((*shade.shape, 3)), 0.6 * (1 - shade) * ~np.ma.getmaskarray(heights)])
    )
    top = np.quantile(deviation.compressed(), 0.995)
    figure.colorbar(right.imshow(deviation, "magma_r", vmin=0, vmax=top), shrink=0.8)
    for axes, label in ((left, "Height"), (right, "Standard deviation (the variance's root)")):
        axes.set(title=label, xticks=[], yticks=[])
    figure.savefig(folder / "demo.png", dpi=110)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--input", type=Path, help="a point file or layer; by default a sample")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "demo")
    parser.add_argument("options", nargs="*", metavar="NAME=VALUE")
    arguments = parser.parse_intermixed_args()
    gdal.UseExceptions()
    folder, options = arguments.folder.resolve(), arguments.options
    folder.mkdir(parents=True, exist_ok=True)
    survey = (arguments.input or folder / "simulated.gpkg").expanduser().resolve()
    source = "INPUT" if survey.suffix.lower() in LAYER_SUFFIXES else "INPUT_FILES"
    outputs = {"OUTPUT": "dem.tif", "VARIANCE": "variance.tif", "REPORT": "report.html"}
    targets = [f"{name}={folder / file}" for name, file in outputs.items()]
    with tempfile.TemporaryDirectory() as home:
        environment = install(Path(home))
        if not (arguments.input or succeeds("sampledata", [f"OUTPUT={survey}"], environment)):
            return 1
        if not succeeds("dem", [f"{source}={survey}", *options, *targets], environment):
            return 1
    draw(folder, survey.name)
    print(f"Picture: {folder / 'demo.png'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
