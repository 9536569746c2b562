"""Every algorithm, present and future, against bad input and failures."""

import html
import math
import re
from pathlib import Path

import pytest

from terrafit.jobs.run import Run
from terrafit.tests.examples import (
    NAMES,
    ORIGIN,
    algorithm_named,
    inputs_of,
    is_required,
    survey,
    with_geometry,
)
from terrafit.tests.layers import polygon_layer

WITH_REPORTS = "change crossvalidate deformation dem distortion movement register warpedkriging"


@pytest.fixture(params=NAMES)
def name(request):
    return request.param


def older_outputs(name, folder):
    paths = {
        output.name(): folder / f"{output.name()}.{output.defaultFileExtension()}"
        for output in algorithm_named(name).destinationParameterDefinitions()
    }
    for path in paths.values():
        path.write_text("older")
    return paths


def assert_untouched(folder):
    assert {path.read_bytes() for path in folder.iterdir()} <= {b"older"}


def assert_plain(message):
    assert "Traceback" not in message and len(message.split()) >= 5, message


def test_it_is_described_in_the_shared_way(qgis_app, name):
    algorithm = algorithm_named(name)
    assert algorithm.displayName() and len(algorithm.shortHelpString()) > 100
    for definition in algorithm.parameterDefinitions():
        assert re.fullmatch("[A-Z][A-Z_0-9]*", definition.name()) and definition.description()
        if definition.type() in ("enum", "number", "distance") and is_required(definition):
            assert definition.checkValueIsAcceptable(definition.defaultValue()), definition.name()
    outputs = algorithm.destinationParameterDefinitions()
    assert outputs and not any(map(is_required, outputs[1:]))


@pytest.mark.parametrize(
    "bad_layer",
    [
        lambda: survey(rows=slice(0)),
        lambda: survey(rows=slice(1)),
        lambda: survey(rows=[0] * 12),
        lambda: with_geometry("None", [None] * 5),
        lambda: with_geometry("Point", [None] * 5),
        lambda: with_geometry("LineString", ["LineString(2600020 1200020, 2600030 1200030)"]),
        lambda: polygon_layer([ORIGIN + [(20, 20), (30, 20), (20, 30)]]),
    ],
    ids=["empty", "one point", "one place", "table", "no geometry", "line", "polygon"],
)
def test_a_bad_layer_gets_a_result_or_a_plain_message(run, examples, tmp_path, name, bad_layer):
    example, _ = examples.of(name)
    for definition in inputs_of(name, "source", "vector"):
        layer = bad_layer()
        outputs = older_outputs(name, tmp_path)
        outputs.pop("REPORT", None)  # slow to draw
        outcome = run.attempt(name, **{**example, definition.name(): layer}, **outputs)
        if outcome.ok:
            numbers = [value for value in outcome.values() if isinstance(value, float)]
            assert outcome.warnings or all(map(math.isfinite, numbers)), definition.name()
            is_points = algorithm_named(name).parameterDefinition(f"{definition.name()}_FILES")
            assert not (is_points and layer.featureCount() == 0), "it ran on no points"
        else:
            assert_plain(outcome.error)
            assert_untouched(tmp_path)


@pytest.mark.parametrize(
    "content", [None, b"", b"\x00\x01 no survey"], ids=["missing", "empty", "junk"]
)
def test_a_bad_file_is_named(run, examples, tmp_path, name, content):
    example, _ = examples.of(name)
    path = tmp_path / "strange é.las"
    if content is not None:
        path.write_bytes(content)
    for definition in inputs_of(name, "file", "multilayer", "source", "vector", "raster"):
        key = definition.name()
        parameters = {**example, key: [path] if definition.type() == "multilayer" else path}
        if key.endswith("_FILES"):
            parameters.pop(key[: -len("_FILES")], None)
        elif key == "MODEL" and not is_required(definition):
            parameters.pop("INPUT", None)
        message = run.refused(name, **parameters)
        assert path.name in message or key in message, key


def test_an_output_that_cannot_be_written_is_found_first(run, examples, tmp_path, name):
    example, _ = examples.of(name)
    for output in algorithm_named(name).destinationParameterDefinitions():
        path = tmp_path / "no such folder" / f"a.{output.defaultFileExtension()}"
        outcome = run.attempt(name, **example, **{output.name(): path})
        assert not outcome.ok and outcome.log == outcome.error
        assert str(path) in outcome.error and "folder does not exist" in outcome.error
    assert not list(tmp_path.iterdir())


def test_an_output_that_is_an_input_is_refused(run, examples, name):
    example, _ = examples.of(name)
    output = algorithm_named(name).destinationParameterDefinitions()[0].name()
    for path in (value for value in example.values() if isinstance(value, Path)):
        before = path.read_bytes()
        assert "also an input" in run.refused(name, **example, **{output: path})
        assert path.read_bytes() == before


@pytest.mark.parametrize("percent", [0, 30])
def test_a_cancel_leaves_older_outputs_whole(run, examples, tmp_path, name, percent):
    example, refusal = examples.of(name)
    if percent and refusal:
        pytest.skip(f"the made-up input does not suit {name}: {refusal}")
    outputs = older_outputs(name, tmp_path)
    assert "Cancelled" in run.refused(name, cancel_at=percent, **example, **outputs)
    assert_untouched(tmp_path)
    assert len(list(tmp_path.iterdir())) == len(outputs)


def test_a_cell_size_a_thousand_times_too_small_is_refused(run, examples):
    gridded = [name for name in NAMES if algorithm_named(name).parameterDefinition("CELL_SIZE")]
    assert gridded
    for name in gridded:
        example, refusal = examples.of(name)
        outputs = algorithm_named(name).destinationParameterDefinitions()
        rasters = {o.name(): "TEMPORARY_OUTPUT" for o in outputs if o.type() == "rasterDestination"}
        message = run.refused(name, **example, **rasters, CELL_SIZE=0.001)
        assert "cell size of at least" in message or message == refusal, name


@pytest.mark.parametrize("name", WITH_REPORTS.split())
def test_a_report_repeats_every_warning_of_the_log(run, examples, tmp_path, name, monkeypatch):
    perform = Run.perform
    monkeypatch.setattr(Run, "perform", lambda r, job: r.work.warn("A <doubt>.") or perform(r, job))
    outcome = run(name, **examples.of(name)[0], REPORT=tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    verdict = page.partition('<div class="verdict">')[2].partition("</div>")[0]
    assert "A <doubt>." in outcome.feedback.warnings
    assert all(verdict.count(html.escape(text)) == 1 for text in outcome.feedback.warnings)
