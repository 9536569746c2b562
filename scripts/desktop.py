"""Try an algorithm as a user would: the ZIP in a clean profile of the QGIS desktop, under Xvfb.

    python scripts/desktop.py dem INPUT=points.gpkg Z_FIELD=z VARIANCE=TEMPORARY_OUTPUT

opens the dialog with these values, presses Run, and leaves screenshots of the dialog, its log, the
window and each output layer. A list of files is given by repeating its name. Needs `xvfb` and
`xauth` from apt.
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
    parser.add_argument("--timeout", type=float, default=300, help="in seconds")
    arguments = parser.parse_intermixed_args()

    folder = arguments.folder.resolve() / arguments.algorithm
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        (home / "settings.ini").write_text(SETTINGS)
        order = {
            "algorithm": f"terrafit:{arguments.algorithm}",
            "values": [value.split("=", 1) for value in arguments.values],
            "zip": str(build(home / "terrafit.zip")),
            "folder": str(folder),
        }
        environment = {
            **os.environ,
            "TERRAFIT_ORDER": json.dumps(order),
            "QT_QPA_PLATFORM": "xcb",
            "PYTHONPATH": sysconfig.get_path("purelib"),  # laspy, but not this checkout
        }
        command = [
            *("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1100x24"),
            *("qgis", "--nologo", "--noversioncheck", "--profiles-path", str(home)),
            *("--globalsettingsfile", str(home / "settings.ini")),
            *("--code", str(Path(__file__).resolve().with_name("desktop_driver.py"))),
        ]
        with open(folder / "qgis.txt", "w") as console:
            qgis = subprocess.Popen(
                command, env=environment, stdout=console, stderr=console, start_new_session=True
            )
            try:
                qgis.wait(arguments.timeout)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(qgis.pid, signal.SIGTERM)
    log = folder / "log.txt"
    print((log if log.exists() else folder / "qgis.txt").read_text())
    print(*sorted(folder.iterdir()), sep="\n")
    return 0 if (folder / "results.json").exists() else 1


if __name__ == "__main__":
    sys.exit(main())
