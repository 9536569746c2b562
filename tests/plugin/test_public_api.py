"""What docs/python.md promises holds. Its rows may gain names, and never lose one."""

import inspect
import os
import re
import shutil
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

from terrafit import core, formats

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs" / "python.md").read_text("utf-8")
ROWS = [line.split(" | ") for line in MANUAL.splitlines() if line.startswith("| `")]
PUBLIC = {name: getattr(part, name) for part in (core, formats) for name in part.__all__}
RELEASED = """Cancelled ControlPoints DeformationModel DeformationSettings DistortionModel
    DistortionSettings Grid InputError PeriodSurface PointFile Points Prediction Progress
    Registration RegistrationResult RegistrationSettings Stations StoredModel Surface TerrainModel
    TerrainSettings Transformation TriangleMesh WarpedModel WarpingSettings Work fit_deformation
    fit_distortion fit_terrain fit_warped_kriging load_model read_points register save_model
    update_terrain"""


def python_of(text):
    return "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The names that the manual's examples leave behind."""
    names, before = {}, Path.cwd()
    os.chdir(tmp_path_factory.mktemp("manual"))
    try:
        exec(python_of(MANUAL), names)
        np.savetxt("points.xyz", np.eye(3))
        names["file"] = formats.read_points("points.xyz")
    finally:
        os.chdir(before)
    return names


def assert_keeps(owner, promise):
    """`a.b` exists; `a(x, y)` still takes x and y in that order, and needs nothing more."""
    name, _, arguments = promise.rstrip(")").partition("(")
    found = attrgetter(name)(owner)
    if arguments:
        promised = arguments.split(", ")
        taken = [p for p in inspect.signature(found).parameters.values() if p.name != "self"]
        assert [p.name for p in taken[: len(promised)]] == promised
        assert all(p.default is not p.empty for p in taken[len(promised) :])


def test_every_public_name_is_kept_and_in_the_manual():
    assert set(RELEASED.split()) <= set(PUBLIC)
    assert [name for name in PUBLIC if not re.search(rf"`{name}\b", MANUAL)] == []


def test_calls_keep_their_arguments():
    calls = [row[0].strip("| `") for row in ROWS if "(" in row[0]]
    assert len(calls) >= 21
    for call in calls:
        assert_keeps(core if re.match(r"\w+", call)[0] in core.__all__ else formats, call)


def test_results_keep_their_members(made):
    examples = {
        "Surface": [made["terrain"], core.PeriodSurface(made["kriging"], 0)],
        "Transformation": [made["distortion"], made["result"].transformation, core.TriangleMesh],
        "TriangleMesh": [core.TriangleMesh(np.eye(3, 2), np.eye(3, 2), [[0, 1, 2]])],
        "Registration": [made["result"].transformation],
        "Grid": [core.Grid.covering(0, 0, 1, 1, 1)],
        "Points": [made["terrain"].points],
        "ControlPoints": [made["distortion"].control_points],
        "Stations": [made["kriging"].stations],
        "Progress": [core.Progress],
    }
    results = {row[0].strip("| `"): row[1] for row in ROWS if "(" not in row[0]}
    assert len(results) >= 17
    for name, members in results.items():
        owners = examples.get(name) or [v for v in made.values() if isinstance(v, PUBLIC[name])]
        assert owners, name
        for owner in owners:
            for member in re.findall("`(.*?)`", members):
                assert_keeps(owner, member)


@pytest.mark.parametrize(
    "row", [row for row in ROWS if "Settings(" in row[0]], ids=lambda r: r[0][3:12]
)
def test_choices_are_given_in_words_and_a_wrong_word_is_refused(row):
    settings = PUBLIC[re.search(r"\w+", row[0])[0]]
    for name, words in (choice.split(": ") for choice in row[1].split("; ")):
        listed = re.findall('"(.*?)"', words)
        assert words.startswith("None") or getattr(settings(), name).value == listed[0]
        for word in listed:
            needed = {"alpha": 0.1} if word == "manual" else {}
            assert getattr(settings(**{name: word}, **needed), name).value == word
        with pytest.raises(core.InputError, match=f"Choose one of .*{listed[-1]}"):
            settings(**{name: "typo"})


def test_the_manuals_examples_find_their_truth(made):
    x, y = np.array([[50, 50], [60, 40]]).T
    assert made["heights"].mean == pytest.approx(3 * np.sin(x / 9) * np.cos(y / 7), abs=0.15)
    assert made["stored"].model.predict([50, 50]).mean == pytest.approx(made["heights"].mean[0])
    true_place = 2500 + np.array([2e6, 1e6]) + 0.05 * np.sin(2500 / 1500)
    assert made["moved"][0] == pytest.approx(true_place, abs=0.01)
    assert made["aligned"][0] == pytest.approx([50, 50, 0], abs=0.05)
    assert made["change"].mean[0, 0] == pytest.approx(0.1, abs=0.03)
    assert made["change"].variance.shape == (1, 1)
    by_period = made["by_period"]
    assert (by_period.low < by_period.mean).all() and (by_period.mean < by_period.high).all()
    assert by_period.mean.shape == (12, 1) and made["first_period"].shape == (10, 1)


def test_places_with_heights_are_not_read_as_other_places(made):
    for predict in (
        made["terrain"].predict,
        made["kriging"].predict,
        lambda xy: made["deformation"].predict(xy, [1]),
    ):
        with pytest.raises(core.InputError, match="x and y only"):
            predict(np.ones((4, 3)))


def test_the_readmes_example_runs(shared_data, tmp_path, monkeypatch):
    shutil.copy(shared_data("lidar-topography/Topography.las"), tmp_path / "survey.las")
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(python_of((ROOT / "README.md").read_text("utf-8")), names)
    assert names["prediction"].mean == pytest.approx(names["points"].z[:3], abs=0.6)
