"""The plugin's provider, in English and in a QGIS that has none of the user's settings."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def provider() -> Iterator[Any]:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", LC_ALL="C.UTF-8")
        os.environ.update(XDG_CONFIG_HOME=home, XDG_RUNTIME_DIR=home, QGIS_CUSTOM_CONFIG_PATH=home)
        from qgis.core import QgsApplication

        import terrafit

        application = QgsApplication([], False, home)
        application.initQgis()
        plugin = terrafit.classFactory(None)
        plugin.initProcessing()
        yield application.processingRegistry().providerById("terrafit")
        plugin.unload()
        application.exitQgis()
