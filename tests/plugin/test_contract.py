"""No release loses an id, a parameter or an output, or reorders choices."""

import configparser
import re
from pathlib import Path

import pytest

CONTRACT = configparser.ConfigParser()
CONTRACT.optionxform = str
CONTRACT.read(Path(__file__).parents[1] / "data" / "contract.ini", encoding="utf-8")


def breaches(algorithm, promised):
    definitions = {each.name(): each for each in algorithm.parameterDefinitions()}
    written = {name for name, each in definitions.items() if each.isDestination()}
    offered = {
        "takes": set(definitions) - written,
        "writes": written,
        "returns": {each.name() for each in algorithm.outputDefinitions()},
    }
    found = []
    for key, text in promised.items():
        if key in offered:
            found += sorted(set(text.split()) - offered[key])
            continue
        labels = definitions[key].options() if key in definitions else []
        for index, words in enumerate(text.split(", ")):
            label = labels[index] if index < len(labels) else ""
            if not re.search(rf"\b{re.escape(words)}\b", label, re.IGNORECASE):
                found.append(f"{key}={index}")
    return found


def test_the_contract_names_every_algorithm(qgis_app):
    provider = qgis_app.processingRegistry().providerById("terrafit")
    assert {each.name() for each in provider.algorithms()} == set(CONTRACT.sections())


@pytest.mark.parametrize("name", CONTRACT.sections())
def test_an_algorithm_keeps_its_promises(qgis_app, name):
    algorithm = qgis_app.processingRegistry().algorithmById(f"terrafit:{name}")
    assert breaches(algorithm, CONTRACT[name]) == []


def test_a_lost_name_or_swapped_choices_are_noticed(qgis_app):
    algorithm = qgis_app.processingRegistry().algorithmById("terrafit:register")
    promised = {"takes": "FIXED GONE OUTPUT", "MODE": "automatic, nonrigid, rigid, more"}
    assert breaches(algorithm, promised) == ["GONE", "OUTPUT", "MODE=1", "MODE=2", "MODE=3"]
