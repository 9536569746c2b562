"""Try an algorithm as a user would: the ZIP in a clean profile of the QGIS desktop, under Xvfb.

    python scripts/desktop.py dem INPUT=points.gpkg Z_FIELD=z VARIANCE=TEMPORARY_OUTPUT

opens the dialog with these values, presses Run, and leaves screenshots of the dialog, its log, the
window and each output layer. A list of files is given by repeating its name. Needs `xvfb` and
`xauth` from apt.

    python scripts/desktop.py tour [STEP ...]

does so for every algorithm and example model, or for these steps of desktop_tour.py, on the
sample data.
"""

from __future__ import annotations

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from build_zip import ROOT, build
from desktop_tour import TOUR

SETTINGS = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
plugin_installer\\checkOnStart=false
[PythonPlugins]
processing=true
"""


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("algorithm", help="such as dem")
    parser.add_argument("values", nargs="*", metavar="NAME=VALUE")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "desktop")
    parser.add_argument("--timeout", type=float, default=600, help="in seconds")
    parser.add_argument("--lang", default="en_US", help="QGIS's language, such as de")
    arguments = parser.parse_intermixed_args()

    folder = arguments.folder.resolve() / arguments.algorithm
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    touring = arguments.algorithm == "tour"
    if touring:
        steps = {label: TOUR[label].split() for label in arguments.values or TOUR}
    else:
        steps = {"": [arguments.algorithm, *arguments.values]}
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        (home / "settings.ini").write_text(SETTINGS)
        order = {
            "steps": steps,
            "zip": str(build(home / "terrafit.zip")),
            "folder": str(folder),
        }
        environment = {
            **os.environ,
            "TERRAFIT_ORDER": json.dumps(order),
            "QT_QPA_PLATFORM": "xcb",
            "XDG_CONFIG_HOME": str(home),  # Qt keeps some settings outside the profile
            "PYTHONPATH": sysconfig.get_path("purelib"),  # laspy, but not this checkout
        }
        command = [
            *("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1100x24"),
            *("qgis", "--nologo", "--noversioncheck", "--profiles-path", str(home)),
            *("--lang", arguments.lang, "--globalsettingsfile", str(home / "settings.ini")),
            *("--code", str(Path(__file__).resolve().with_name("desktop_driver.py"))),
        ]
        with open(folder / "qgis.txt", "w") as console:
            qgis = subprocess.Popen(
                command,
                cwd=folder if touring else None,
                env=environment,
                stdout=console,
                stderr=console,
                start_new_session=True,
            )
            try:
                qgis.wait(arguments.timeout)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(qgis.pid, signal.SIGTERM)
    for step in (folder / label for label in steps):
        if (step / "log.txt").exists():
            print((step / "log.txt").read_text())
        print(*sorted(step.glob("*")), sep="\n")
        if not (step / "results.json").exists():
            print((folder / "qgis.txt").read_text())
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
