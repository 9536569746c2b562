"""No release loses an id, a parameter, an output, a field or a flag, or reorders choices."""

import configparser
import re
from itertools import zip_longest
from pathlib import Path

import pytest

from terrafit.cli.commands import COMMANDS
from terrafit.tests.examples import NAMES, algorithm_named, is_required, survey
from terrafit.tests.layers import read_features, read_raster

CONTRACT = configparser.ConfigParser()
CONTRACT.optionxform = str
CONTRACT.read(Path(__file__).parents[1] / "data" / "contract.ini", encoding="utf-8")
NEEDED_FOR_OUTPUTS = {"distortion": "CHECK_POINTS", "warpedkriging": "POINTS"}


def items(text):
    return " ".join(text.split()).split(", ")


def breaches(algorithm, promised):
    """Names that are lost or not yet promised, and choices that are out of place."""
    definitions = {each.name(): each for each in algorithm.parameterDefinitions()}
    written = {name for name, each in definitions.items() if each.isDestination()}
    inputs = {name: each for name, each in definitions.items() if name not in written}
    offered = {
        "takes": set(inputs),
        "needs": {n for n, e in inputs.items() if is_required(e) and e.defaultValue() is None},
        "writes": written,
        "returns": {each.name() for each in algorithm.outputDefinitions()} - written,
    }
    found = []
    for key, names in offered.items():
        found += sorted(set(promised.get(key, "").split()) ^ names)
    for name in (name for name, each in inputs.items() if each.type() == "enum"):
        pairs = zip_longest(items(promised.get(name, "?")), inputs[name].options(), fillvalue="?")
        for index, (words, label) in enumerate(pairs):
            if not re.search(rf"\b{re.escape(words)}\b", label, re.IGNORECASE):
                found.append(f"{name}={index}")
    return found


def test_the_contract_names_every_algorithm_and_command(qgis_app):
    provider = qgis_app.processingRegistry().providerById("terrafit")
    names = {each.name() for each in provider.algorithms()}
    assert names | {f"terrafit {each.name}" for each in COMMANDS} == set(CONTRACT.sections())


@pytest.mark.parametrize("name", NAMES)
def test_an_algorithm_keeps_its_promises(qgis_app, name):
    assert breaches(algorithm_named(name), CONTRACT[name]) == []


def test_a_lost_name_or_swapped_choices_are_noticed(qgis_app):
    promised = {**CONTRACT["register"], "MODE": "automatic, nonrigid, rigid, more"}
    promised["takes"] += " GONE"
    assert breaches(algorithm_named("register"), promised) == ["GONE", "MODE=1", "MODE=2", "MODE=3"]


@pytest.mark.parametrize("name", [n for n in NAMES if any(" of " in key for key in CONTRACT[n])])
def test_outputs_keep_their_fields_and_bands(run, examples, tmp_path, name):
    promised = {
        key.split()[-1]: (key, text) for key, text in CONTRACT[name].items() if " of " in key
    }
    paths = {
        output: tmp_path / f"{output}.{'tif' if key.startswith('bands') else 'gpkg'}"
        for output, (key, _) in promised.items()
    }
    more = {NEEDED_FOR_OUTPUTS[name]: survey(seed=3)} if name in NEEDED_FOR_OUTPUTS else {}
    run(name, **examples.of(name)[0], **more, **paths)
    for output, (key, text) in promised.items():
        if key.startswith("bands"):
            assert [band.split(" (")[0] for band in read_raster(paths[output]).names] == items(text)
        else:
            assert set(text.split()) <= set(read_features(paths[output])), output


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_a_command_keeps_its_flags_and_their_words(command):
    promised = {key: text.split() for key, text in CONTRACT[f"terrafit {command.name}"].items()}
    assert set(promised.pop("flags")) == {option.flag for option in command.options}
    assert promised == {each.flag: list(each.choices) for each in command.options if each.choices}
