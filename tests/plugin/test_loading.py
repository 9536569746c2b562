"""The plugin as QGIS meets it: under any folder name, with or without SciPy."""

import json
import os
import runpy
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from qgis.core import QgsSettings
from qgis.PyQt.QtWidgets import QMenu

from terrafit.ui.menu import build_menu

ROOT = Path(__file__).resolve().parents[2]

WITHOUT_SCIPY = """
import importlib, json, sys
from qgis.core import *
app = QgsApplication([], False, sys.argv[1])
sys.modules["scipy"] = None
before = set(sys.modules)
plugin = importlib.import_module("renamed-main").classFactory(None)
plugin.initProcessing()
plugin.initProcessing()
algorithms = app.processingRegistry().providerById("terrafit").algorithms()
messages = []
for algorithm in algorithms:
    try:
        algorithm.processAlgorithm({}, QgsProcessingContext(), None)
    except QgsProcessingException as error:
        messages.append(str(error))
names = [algorithm.name() for algorithm in algorithms]
print(json.dumps([names, messages, sorted(set(sys.modules) - before)]), flush=True)
import os; os._exit(0)
"""


def test_a_renamed_plugin_loads_lightly_and_says_how_to_get_scipy(tmp_path):
    built = runpy.run_path(str(ROOT / "scripts" / "build_zip.py"))["build"](tmp_path / "a.zip")
    with zipfile.ZipFile(built) as archive:
        archive.extractall(tmp_path)
    (tmp_path / "terrafit").rename(tmp_path / "renamed-main")

    child = subprocess.run(
        [sys.executable, "-c", WITHOUT_SCIPY, tmp_path / "profile"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )

    assert child.returncode == 0, child.stderr
    names, messages, loaded = json.loads(child.stdout.splitlines()[-1])
    assert sorted(names) == sorted(path.stem for path in ROOT.glob("algorithms/[!_]*.py")), (
        child.stderr
    )
    assert len(messages) == len(names) and all("needs SciPy" in text for text in messages)
    heavy = ("numpy", "matplotlib", "laspy", "renamed-main.core", "renamed-main.jobs")
    assert not [module for module in loaded if module.startswith(heavy)]


def test_neither_the_tests_nor_their_children_share_the_users_settings(qgis_app):
    ask = "from qgis.PyQt.QtCore import QSettings; print(QSettings().fileName())"
    in_child = subprocess.check_output([sys.executable, "-c", ask], text=True)
    for file in (QgsSettings().fileName(), in_child):
        assert file.startswith(tempfile.gettempdir())


def test_the_menu_lists_every_algorithm(qgis_app):
    provider = qgis_app.processingRegistry().providerById("terrafit")
    menu = build_menu(provider, None)
    listed = [action.text() for group in menu.findChildren(QMenu) for action in group.actions()]
    assert sorted(listed) == sorted(f"{each.displayName()}…" for each in provider.algorithms())
    assert not any(each.icon().pixmap(16).isNull() for each in provider.algorithms())


def test_the_menu_offers_the_example_models_once(qgis_app):
    menu = build_menu(qgis_app.processingRegistry().providerById("terrafit"), None)
    examples = menu.actions()[-1].menu()
    examples.aboutToShow.emit()
    examples.aboutToShow.emit()
    assert [len(model.menu().actions()) for model in examples.actions()] == [2, 2]
