"""What the plugin adds to the start of QGIS, and the size of its ZIP. Needs xvfb and xauth."""

from __future__ import annotations

import json
import os
import runpy
import subprocess
import tempfile
import zipfile
from pathlib import Path
from statistics import median

from terrafit.benchmarks import parser, print_table

SCRIPTS = Path(__file__).resolve().parents[1] / "scripts"
SETTINGS = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[PythonPlugins]
processing=true
"""

# QGIS runs this once its window is up.
ON_START = """
import json, os, time
from qgis.core import QgsApplication
now = time.time()
provider = QgsApplication.processingRegistry().providerById("terrafit")
profiler = QgsApplication.profiler()
own = sum(profiler.profileTime(f"{stage}/terrafit") for stage in profiler.childGroups())
with open(os.environ["TERRAFIT_TIMES"], "w") as file:
    json.dump([now, own, provider is not None], file)
os._exit(0)
"""


def start_qgis(home: Path, enabled: bool, language: str) -> tuple[float, float]:
    """Seconds until the window is up, and those that QGIS's profiler counts for the plugin."""
    settings = home / "settings.ini"
    settings.write_text(f"{SETTINGS}terrafit={str(enabled).lower()}\n")
    times = home / "times.json"
    times.unlink(missing_ok=True)
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", "TERRAFIT_TIMES": str(times)}
    environment.update(PYTHONPATH="", PATH=os.defpath, XDG_RUNTIME_DIR=str(home))
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    options = ["--nologo", "--noversioncheck", "--lang", language, "--profiles-path", home]
    options += ["--globalsettingsfile", settings, "--code", home / "on_start.py"]
    # The clock is read inside xvfb-run, so that the start of the X server does not count.
    command = ["xvfb-run", "-a", "sh", "-c", 'date +%s.%N; exec qgis "$@"', "qgis", *options]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    end, own, loaded = json.loads(times.read_text())
    if not loaded == enabled == (own > 0):
        raise SystemExit(f"Enabled: {enabled}, loaded: {loaded}, in {own} s.\n{done.stderr}")
    return end - float(done.stdout.split()[0]), own


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--runs", type=int, default=5)
    arguments.add_argument("--lang", default="de", help="a translation adds to the time")
    chosen = arguments.parse_args()
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        built = runpy.run_path(str(SCRIPTS / "build_zip.py"))["build"](home / "terrafit.zip")
        with zipfile.ZipFile(built) as archive:
            archive.extractall(home / "profiles/default/python/plugins")
        (home / "on_start.py").write_text(ON_START)
        start_qgis(home, True, chosen.lang)  # makes the profile, and compiles the plugin
        runs = [
            [start_qgis(home, enabled, chosen.lang) for enabled in (False, True)]
            for _ in range(chosen.runs)
        ]
        kilobytes = built.stat().st_size / 1000
    without, total = ([pair[side][0] for pair in runs] for side in (0, 1))
    own = [pair[1][1] for pair in runs]
    series = {
        "start without the plugin (s)": without,
        "start with it (s)": total,
        "the plugin, by QGIS's profiler (s)": own,
        "that as a share of the rest of its start (%)": [
            100 * part / (whole - part) for part, whole in zip(own, total)
        ],
    }
    rows = [(label, median(each), min(each), max(each)) for label, each in series.items()]
    print_table(("", "median", "least", "most"), rows, "The start of QGIS")
    print(f"\nThe ZIP has {kilobytes:.0f} kB.")


if __name__ == "__main__":
    main()
