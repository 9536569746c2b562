"""Model files that were once written must open, whole and with the same numbers, for ever.

If one of these tests fails after a change to a class that a model holds, neither the files nor the
recorded answers may be touched: docs/model-format.md says what to do.
"""

import dataclasses
import importlib
import json
import re
import typing
import zipfile
from enum import Enum

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.formats import load_model, save_model
from terrafit.formats.models import KINDS
from terrafit.formats.models.archive import read_document, with_arrays, write_archive
from terrafit.formats.models.records import field_hints
from terrafit.tests.formats.kept_models import FOLDER, answers

NAMES = sorted(path.stem for path in FOLDER.glob("*.terrafit"))
RECORDED = json.loads((FOLDER / "answers.json").read_text("utf-8"))
# As shares of the largest value. Swiss coordinates keep 0.03 mm, and heights 0.5 mm.
TOLERANCES = {**dict.fromkeys(("moved", "trend", "back", "smooth"), 1e-11), "mean": 1e-6}


def codec(kind):
    return importlib.import_module(f"terrafit.formats.models.{kind}")


def document(path):
    with zipfile.ZipFile(path) as archive:
        return with_arrays(read_document(archive, path.stat().st_size), archive)


def objects(node):
    """Every JSON object in a document."""
    if isinstance(node, dict):
        yield node
    if isinstance(node, (dict, list)):
        for child in node.values() if isinstance(node, dict) else node:
            yield from objects(child)


def types_in(hint):
    """The dataclasses and enums that a hint allows."""
    if dataclasses.is_dataclass(hint) or (type(hint) is type(Enum)):
        return [hint]
    return [found for inner in typing.get_args(hint) for found in types_in(inner)]


def layout(cls, place, seen):
    """A line for each object that a model can hold, as the manual lists them."""
    if cls in seen:
        return [f"{place}: as {seen[cls]}"]
    seen[cls] = place
    if issubclass(cls, Enum):
        return [f"{place} = {' | '.join(sorted(member.value for member in cls))}"]
    lines = [f"{place}: {', '.join(sorted(field_hints(cls)))}"]
    for name, hint in sorted(field_hints(cls).items()):
        inner = f"{place}.{name}".removeprefix("content.")
        options = types_in(hint)
        for number, option in enumerate(options, start=1):
            lines += layout(option, f"{inner}({number})" if len(options) > 1 else inner, seen)
    return lines


def test_every_file_has_its_answers():
    assert sorted(RECORDED) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_kept_file_gives_its_recorded_answers(name):
    stored, recorded = load_model(FOLDER / f"{name}.terrafit"), RECORDED[name]
    assert {key: getattr(stored, key) for key in recorded["file"]} == recorded["file"]
    found = answers(stored.kind, stored.model, recorded["places"])
    for key, values in recorded["answers"].items():
        size = np.abs(np.array(values, float)).max(initial=0)
        tolerance = TOLERANCES.get(key, 1e-4) * size
        np.testing.assert_allclose(found[key], values, rtol=0, atol=tolerance, err_msg=key)


@pytest.mark.parametrize("name", NAMES)
def test_nothing_of_a_kept_file_is_lost_on_the_way_through_a_model(name, tmp_path):
    before = document(FOLDER / f"{name}.terrafit")
    assert name.startswith(f"{before['kind']}-{before['kind_version']}-")
    save_model(tmp_path / "again", load_model(FOLDER / f"{name}.terrafit").model)
    after = document(tmp_path / "again")
    if after["kind_version"] == before["kind_version"]:
        np.testing.assert_equal(after["content"], before["content"])


@pytest.mark.parametrize("kind", KINDS)
def test_every_object_that_a_model_can_hold_is_in_a_kept_file(kind):
    paths = FOLDER.glob(f"{kind}-{codec(kind).VERSION}-*.terrafit")
    kept = {frozenset(node) for path in paths for node in objects(document(path)["content"])}
    layout(codec(kind).MODEL, "content", seen := {})
    for cls in filter(dataclasses.is_dataclass, seen):
        assert frozenset(field_hints(cls)) in kept, cls
        for hint in field_hints(cls).values():
            options = set(filter(dataclasses.is_dataclass, types_in(hint)))
            keys = {frozenset(field_hints(option)) for option in options}
            assert len(keys) == len(options), "alternatives are told apart by their keys"


@pytest.mark.parametrize("kind", KINDS)
def test_the_manual_lists_every_key_and_choice(kind):
    manual = (FOLDER.parents[2] / "docs" / "model-format.md").read_text("utf-8")
    heading = f"### {kind}, version {codec(kind).VERSION}"
    listed = re.search(rf"{heading}\n.*?```text\n(.*?)```", manual, re.DOTALL)[1]
    assert listed.splitlines() == layout(codec(kind).MODEL, "content", {})


@pytest.mark.parametrize("kind", KINDS)
def test_a_key_under_another_name_never_passes(kind):
    content = document(min(FOLDER.glob(f"{kind}-1-*.terrafit")))["content"]
    for node in list(objects(content)):
        for key in list(node):
            node["renamed"] = node.pop(key)
            with pytest.raises((ValueError, KeyError), match=f"{key}|renamed"):
                codec(kind).decode(content, 1)
            node[key] = node.pop("renamed")


def test_a_setting_that_is_missing_is_not_given_its_default(tmp_path):
    tree = document(FOLDER / "distortion-1-degrees.terrafit")
    del tree["content"]["source_chart"]["centre"]
    write_archive(tmp_path / "a.terrafit", tree)
    with pytest.raises(
        InputError, match="a.terrafit is damaged: centre is missing in source_chart"
    ):
        load_model(tmp_path / "a.terrafit")
