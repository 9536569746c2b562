from __future__ import annotations

import io
import json
import sys
import zipfile
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.points import Points
from terrafit.formats import models
from terrafit.formats.model_file import is_model_file, load_model, save_model
from terrafit.formats.models.checks import checked_array
from terrafit.formats.models.records import from_record, to_record

CONTENT = {
    "xy": np.asfortranarray(np.arange(6.0).reshape(3, 2)),
    "names": np.array(["Zürich", "<b>"]),
    "nested": [{"flags": np.array([True, False]), "none": np.empty((0, 3), np.int32)}],
    "range": float("inf"),
}


@pytest.fixture
def saved(tmp_path, monkeypatch):
    (tmp_path / "toy.py").write_text(
        "MODEL, VERSION = dict, 2\n"
        "def encode(model): return model\ndef decode(content, version): return content"
    )
    monkeypatch.setattr(models, "__path__", [*models.__path__, str(tmp_path)])
    monkeypatch.setattr(models, "KINDS", ("toy",))
    path = tmp_path / "modèle 1.terrafit"
    save_model(path, CONTENT, crs="WKT", settings={"SEED": np.int64(3), "INPUT": [Path("a.las")]})
    yield path
    del sys.modules[f"{models.__name__}.toy"]


def repack(path, members=(), **changes):
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    files["model.json"] = json.dumps({**json.loads(files["model.json"]), **changes})
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in {**files, **dict(members)}.items():
            archive.writestr(name, data)


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


def test_a_model_comes_back_as_it_was_saved(saved):
    stored = load_model(saved, kinds=["toy"])
    np.testing.assert_equal(stored.model, CONTENT)
    assert (stored.kind, stored.crs, stored.projection) == ("toy", "WKT", "")
    assert stored.settings == {"SEED": 3, "INPUT": ["a.las"]}
    assert is_model_file(saved)
    save_model(again := saved.with_name("again"), stored.model, crs="WKT", settings=stored.settings)
    assert again.read_bytes() == saved.read_bytes()


def test_what_is_no_model_is_not_saved(tmp_path):
    with pytest.raises(InputError, match="A Points cannot be saved"):
        save_model(tmp_path / "a.terrafit", Points([[1, 2]], [3]))
    assert not list(tmp_path.iterdir())


def test_numpy_alone_can_read_the_arrays(saved):
    with np.load(saved) as arrays:
        np.testing.assert_array_equal(arrays["arrays/0"], CONTENT["xy"])


@pytest.mark.parametrize(
    "change", [{"format_version": 2}, {"kind_version": 3}, {"kind": "os"}, {"kind": "__init__"}]
)
def test_a_newer_file_asks_for_an_update(saved, change):
    repack(saved, **change)
    with pytest.raises(InputError, match="Update the plugin"):
        load_model(saved)


def test_another_kind_is_named(saved):
    with pytest.raises(InputError, match="holds a toy model. Choose a terrain model"):
        load_model(saved, kinds=["terrain"])


def test_a_file_cut_anywhere_is_named(saved):
    data = saved.read_bytes()
    for length in range(0, len(data), 37):
        saved.write_bytes(data[:length])
        with pytest.raises(InputError, match="modèle 1.terrafit"):
            load_model(saved)


@pytest.mark.parametrize(
    ("members", "changes", "message"),
    [
        ({"arrays/0.npy": npy(np.array([{}], object))}, {}, "other than numbers"),
        ({"arrays/0.npy": npy(np.ones(1)).replace(b"(1,), }   ", b"(9999,), }")}, {}, "as long"),
        ({"arrays/0.npy": bytes(2**26)}, {}, "would unpack"),
        ({"model.json": "[" * 100_000}, {}, "damaged"),
        ({"model.json": "[]"}, {}, "not a terrafit model"),
        ({}, {"content": [{"$array": "arrays/0.npy"}] * 2}, "twice"),
        ({}, {"crs": 5}, "wrong type"),
    ],
    ids=["objects", "length", "bomb", "depth", "foreign", "repeated", "type"],
)
def test_a_strange_file_is_refused(saved, members, changes, message):
    repack(saved, members, **changes)
    with pytest.raises(InputError, match=message):
        load_model(saved)


def test_a_file_with_a_changed_byte_is_refused(saved):
    saved.write_bytes(saved.read_bytes().replace(np.float64(5).tobytes(), np.float64(6).tobytes()))
    with pytest.raises(InputError, match="bytes have changed"):
        load_model(saved)


class Trend(Enum):
    PLANE = "plane"


@dataclass(frozen=True)
class Rough:
    scale: float


@dataclass(frozen=True)
class Smooth:
    width: float


@dataclass(frozen=True)
class Fit:
    kernels: tuple[Rough | Smooth, ...]
    trend: Trend
    origin: tuple[float, float]
    points: Points | None = None
    count: int = 0
    exact: bool = False
    cache: object = field(default=None, init=False)


def test_dataclasses_survive_as_records():
    fit = Fit((Smooth(np.float64(2)), Rough(1)), Trend.PLANE, (1.0, 2.0), count=50.0, exact=1)
    assert from_record(Fit, json.loads(json.dumps(to_record(fit)))) == fit
    points = Points([[1, 2]], [3])
    restored = from_record(Fit, to_record(Fit((), Trend.PLANE, (0, 0), points))).points
    assert (restored.xy.tolist(), restored.sigma) == ([[1, 2]], None)


@pytest.mark.parametrize(
    "change",
    [
        {"trend": "cubic"},
        {"origin": [1.0]},
        {"origin": ["1", "2"]},
        {"count": True},
        {"counts": 1},
        {"points": {"xy": [[1, 2]], "z": [3], "sigma": None}},
        {"kernels": [{"scale": 1.0, "width": 1.0}]},
    ],
)
def test_a_record_that_does_not_fit_is_refused(change):
    with pytest.raises(ValueError):
        from_record(Fit, {**to_record(Fit((), Trend.PLANE, (0, 0))), **change})


@pytest.mark.parametrize("array", [np.array([[0, 3]]), np.array([0, 1]), np.zeros((1, 2)), None])
def test_arrays_are_checked(array):
    assert checked_array(np.array([[0, 2]]), (None, 2), "i", below=3).shape == (1, 2)
    with pytest.raises(ValueError):
        checked_array(array, (None, 2), "i", below=3)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_numbers_that_are_not_finite_are_refused(value):
    with pytest.raises(ValueError, match="not finite"):
        checked_array(np.array([1.0, value]), (2,))
