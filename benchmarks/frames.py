"""Distortion models: accuracy, honesty, inversion, floes, blunders and speed."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..core.arrays import Floats
from ..core.frames.calibration import CIRCLE_95
from ..core.frames.fitting import fit_distortion
from ..core.frames.floes import find_floes
from ..core.frames.settings import AlphaMethod, BasisKind, DistortionSettings
from ..core.frames.simulation import simulate_floes
from ..core.work import SERIAL
from ..jobs.threads import threaded_work
from . import data_folder, parser, print_table, timed
from .frames_cases import (
    MORE_REGIONS,
    SWISS_REGIONS,
    case,
    delaunay_affine,
    folds,
    gdal_thin_plate,
    switzerland,
)

_PAPER = DistortionSettings(basis=BasisKind.CUBIC, alpha_method=AlphaMethod.GCV)


def _rms(errors: list[Floats]) -> float:
    return float(1000 * np.sqrt(2 * np.mean(np.vstack(errors) ** 2)))


def accuracy(data: Path, names: list[str], with_paper: bool) -> None:
    rows, gains = [], []
    for name in names:
        errors: list[list[Floats]] = [[], [], [], []]
        w, round_trip = [], 0.0
        for known, held in folds(case(name, data)):
            model = fit_distortion(known)
            found = model.errors_at(held)
            errors[0].append(held.target - delaunay_affine(known, held.source))
            errors[1].append(held.target - gdal_thin_plate(known, held.source))
            if with_paper:
                errors[2].append(held.target - fit_distortion(known, _PAPER).forward(held.source))
            errors[3].append(found.vectors)
            w.append(found.w)
            back = model.inverse(model.forward(held.source))
            round_trip = max(round_trip, 1000 * np.abs(back - held.source).max())
        scores = [_rms(found) if found else None for found in errors]
        gain = 100 * (1 - _rms(errors[3]) / min(_rms(errors[0]), _rms(errors[1])))
        gains += [gain] if name in {**SWISS_REGIONS, **MORE_REGIONS} else []
        held_share = 100 * np.mean(np.concatenate(w) <= CIRCLE_95)
        rows.append([name, *scores, f"{gain:.1f}", f"{held_share:.1f}", f"{round_trip:.0e}"])
    header = ["Case", "Delaunay affine", "GDAL thin plate", "Cubic B-spline, GCV", "terrafit"]
    header += ["Gain on the better peer (%)", "In 95 % circles (%)", "Round trip"]
    print_table(header, rows, "Ten-fold 2D RMS error, in mm")
    print(f"\nMean gain on the Swiss regions: {np.mean(gains):.1f} %")


def floes(seeds: range) -> None:
    right, counted, flagged, alarms = [], [], [], []
    for seed in seeds:
        truth = simulate_floes(seed=seed, blunders=5)
        model, source = fit_distortion(truth.control_points), truth.control_points.source
        found = find_floes(model)
        table = np.zeros((len(truth.shifts), len(found.shifts) + 1))
        np.add.at(table, (truth.floe_of(source), found.floe_of(source)), 1)
        right.append(table[linear_sum_assignment(-table)].sum() / len(source))
        counted.append(len(found.shifts) == len(truth.shifts))
        flagged.append(model.outliers[truth.blunders].mean())
        alarms.append(np.delete(model.outliers, truth.blunders).mean())
    rows = [
        ("Points in the right floe", 100 * np.mean(right), 100 * min(right)),
        ("Number of floes right", 100 * np.mean(counted), None),
        ("Blunders of ten sigma flagged", 100 * np.mean(flagged), 100 * min(flagged)),
        ("False alarms", 100 * np.mean(alarms), 100 * max(alarms)),
    ]
    print_table(["", "Mean (%)", "Worst (%)"], rows, f"{len(seeds)} simulated networks")


def speed(data: Path, scipy_places: int) -> None:
    """SciPy's time for a million places is scaled from fewer: it is the same for each."""
    from scipy.interpolate import RBFInterpolator

    points, random = switzerland(data), np.random.default_rng(0)
    places = points.source[random.integers(len(points), size=10**6)]
    places = places + random.normal(0, 1000, places.shape)
    with threaded_work(SERIAL.progress) as work:
        fit = timed(fit_distortion, points, None, work)
        move = timed(fit.result.forward, places, work)
    spline = timed(RBFInterpolator, points.source, points.target - points.source)
    spline_move = timed(spline.result, places[:scipy_places]).seconds * len(places) / scipy_places
    rows = [
        (name, ours, theirs, theirs / ours)
        for name, ours, theirs in (
            (f"Fit {len(points):,} points", fit.seconds, spline.seconds),
            ("Move 1 M vertices", move.seconds, spline_move),
            ("Both", fit.seconds + move.seconds, spline.seconds + spline_move),
        )
    ]
    print_table(["", "terrafit (s)", "SciPy thin plate (s)", "Ratio"], rows, "Switzerland")
    back = fit.result.inverse(move.result[:100_000])
    print(f"\nRound trip of 100,000 places: {1000 * np.abs(back - places[:100_000]).max():.0e} mm")


def all_outputs(data: Path) -> None:
    """The whole command, with the start of QGIS."""
    points = case("bern", data)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        plugins = folder / "profiles" / "default" / "python" / "plugins"
        plugins.mkdir(parents=True)
        (plugins / "terrafit").symlink_to(Path(__file__).resolve().parents[1])
        table = np.hstack([points.source, points.target])
        np.savetxt(folder / "p.csv", table, "%.3f", ",", header="x,y,e,n", comments="")
        layer = f"{(folder / 'p.csv').as_uri()}?xField=x&yField=y&crs=EPSG:21781"
        outputs = "OUTPUT=o.gpkg SIGNAL_GRID=g.gpkg DERIVATIVE=d.tif ACCURACY=a.tif REPORT=r.html"
        inputs = f"INPUT=delimitedtext://{layer} TARGET_X=e TARGET_Y=n TARGET_CRS=EPSG:2056"
        words = [f"--{word}" for word in f"{inputs} {outputs} OUTPUT_MODEL=m.terrafit".split()]
        environment = {
            **os.environ,
            "QGIS_CUSTOM_CONFIG_PATH": name,
            "QT_QPA_PLATFORM": "offscreen",
        }
        environment["PATH"] = os.defpath  # QGIS must find its own Python

        def qgis_process(*arguments: str) -> None:
            program = shutil.which("qgis_process.bin") or "qgis_process"  # Debian wraps it
            command = [program, *arguments]
            subprocess.run(command, cwd=name, env=environment, check=True, capture_output=True)

        qgis_process("plugins", "enable", "terrafit")
        seconds = timed(qgis_process, "run", "terrafit:distortion", *words).seconds
    print(f"\n300 points with all outputs, through qgis_process: {seconds:.1f} s")


def main() -> None:
    arguments = parser(__doc__)
    parts = ["accuracy", "regions", "floes", "speed", "outputs"]
    arguments.add_argument("--only", nargs="+", choices=parts, default=parts)
    arguments.add_argument("--seeds", type=int, default=30, help="simulated networks")
    arguments.add_argument("--scipy-places", type=int, default=20_000)
    options = arguments.parse_args()
    data = data_folder(options.data)
    if "accuracy" in options.only:
        accuracy(data, [*SWISS_REGIONS, "finland", "floes"], with_paper=True)
    if "regions" in options.only:
        accuracy(data, list(MORE_REGIONS), with_paper=False)
    if "floes" in options.only:
        floes(range(1000, 1000 + options.seeds))
    if "speed" in options.only:
        speed(data, options.scipy_places)
    if "outputs" in options.only:
        all_outputs(data)


if __name__ == "__main__":
    main()
