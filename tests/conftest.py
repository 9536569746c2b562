"""Real QGIS for the tests, and the public data that some of them read."""

import os
import tempfile
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

# Qt's settings lie outside QGIS's profile, and hold the user's default datum transformations.
# They are moved before anything imports QGIS, and for child processes too.
_SETTINGS = tempfile.TemporaryDirectory(prefix="terrafit-settings-")
os.environ.update(XDG_CONFIG_HOME=_SETTINGS.name, QGIS_CUSTOM_CONFIG_PATH=_SETTINGS.name)
os.environ["LC_ALL"] = "C.UTF-8"  # labels in English

DATA = Path(os.environ.get("TERRAFIT_DATA") or Path(__file__).resolve().parents[2] / "shared/data")


@pytest.fixture(scope="session")
def shared_data():
    """`shared_data("folder/file")` is its path. The test is skipped where it is absent."""

    def find(name=""):
        if not (DATA / name).exists():
            pytest.skip(f"the public data set {name} is absent: set TERRAFIT_DATA to its folder")
        return DATA / name

    return find


@pytest.fixture(scope="session")
def qgis_app(tmp_path_factory):
    """QGIS with a clean profile, its own algorithms and the plugin's."""
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication, QgsProject

    import terrafit

    profile = str(tmp_path_factory.mktemp("profile"))
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = profile
    app = QgsApplication([], True, profile)
    app.initQgis()
    app.processingRegistry().addProvider(QgsNativeAlgorithms(app))
    plugin = terrafit.classFactory(None)
    plugin.initProcessing()
    yield app
    QgsProject.instance().clear()
    plugin.unload()
    app.exitQgis()


@pytest.fixture
def run(qgis_app, tmp_path, monkeypatch):
    """`run("dem", INPUT=layer)` gives an Outcome, and `run.refused(...)` the error message."""
    from terrafit.tests.running import Runner

    runner = Runner(tmp_path, monkeypatch)
    yield runner
    runner.close()


@pytest.fixture(scope="session")
def examples(qgis_app, tmp_path_factory):
    from terrafit.tests.examples import Examples

    return Examples(tmp_path_factory.mktemp("examples"))
