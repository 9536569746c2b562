"""The algorithm reference and the translations keep up with the algorithms."""

import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from terrafit.processing_provider.translation import FOLDER, read_translations

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
TRANSLATIONS = runpy.run_path(str(SCRIPTS / "translations.py"))

IN_A_FRESH_QGIS = """
import json, os, sys
from qgis.core import QgsApplication, QgsSettings
app = QgsApplication([], False)
if sys.argv[1] == "desktop":
    app.setTranslation(sys.argv[2])
else:
    QgsSettings().setValue("locale/overrideFlag", True)
    QgsSettings().setValue("locale/userLocale", sys.argv[2])
from terrafit.algorithms.register import Register
algorithm = Register().create()
label, mode = (algorithm.parameterDefinition(name) for name in ("FIXED", "MODE"))
texts = [algorithm.id(), label.description(), mode.options()[1], algorithm.shortHelpString()[:10]]
print(json.dumps(texts), flush=True)
os._exit(0)
"""


@pytest.fixture
def provider(qgis_app):
    return qgis_app.processingRegistry().providerById("terrafit")


@pytest.fixture(params=TRANSLATIONS["LANGUAGES"])
def translated(request):
    return read_translations(FOLDER / f"terrafit_{request.param}.ts")


def test_the_reference_is_current(provider):
    script = runpy.run_path(str(SCRIPTS / "reference.py"))
    is_current = script["TARGET"].read_text(encoding="utf-8") == script["reference"](provider)
    assert is_current, "run `make docs`"


def test_nearly_every_text_is_translated(provider, translated):
    """A new label may wait for its translation, but not many."""
    texts = TRANSLATIONS["english_texts"](provider)
    assert {"Run…", "Matérn", "Fixed survey", "Getting started"} <= set(texts)
    missing = [text for text in texts if text not in translated]
    assert len(missing) <= 0.05 * len(texts), missing


def test_a_translation_keeps_numbers_file_patterns_and_field_names(translated):
    literal = re.compile(r"\d+(?:\.\d+)?|\*\.\w+|;;|\b[a-z]+_\w+|'[a-z]+'(?!\w)")
    for english, text in translated.items():
        assert not [word for word in literal.findall(english) if word not in text], english


@pytest.mark.parametrize(
    "way, locale, expected",
    [
        ("desktop", "de_CH", ["Feste Aufnahme: Layer", "Starr", "Legt die b"]),
        ("desktop", "fr", ["Levé fixe: couche", "Rigide", "Pose le le"]),
        ("settings", "it_CH", ["Rilievo fisso: layer", "Rigido", "Sovrappone"]),
        ("desktop", "ja", ["Fixed survey: layer", "Rigid", "Lays the m"]),
    ],
)
def test_labels_follow_the_language_of_qgis(tmp_path, way, locale, expected):
    home = dict.fromkeys(("XDG_CONFIG_HOME", "QGIS_CUSTOM_CONFIG_PATH"), str(tmp_path))
    command = [sys.executable, "-c", IN_A_FRESH_QGIS, way, locale]
    printed = subprocess.check_output(command, env={**os.environ, **home})
    assert json.loads(printed) == ["register", *expected]


def test_refreshing_keeps_translations_and_marks_new_texts(tmp_path):
    path, refresh = tmp_path / "a.ts", TRANSLATIONS["refresh"]
    assert refresh(path, "de", ["Gone", "A < B & C"]) == 2
    tree = ElementTree.parse(path)
    for translation, text in zip(tree.iter("translation"), ("Fort", "Ä < B & C")):
        translation.text, translation.attrib = text, {}
    tree.write(path, "utf-8")
    assert refresh(path, "de", ["New", "A < B & C"]) == 1
    assert read_translations(path) == {"A < B & C": "Ä < B & C"}
