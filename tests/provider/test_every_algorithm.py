"""Every algorithm, present and future, against bad input and failures.

Inputs are made up from the types and the shared names of its parameters.
"""

import itertools
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsApplication, QgsProcessingParameterDefinition

from terrafit.tests.layers import point_layer, polygon_layer, saved, wkt_layer, write_raster
from terrafit.tests.running import Runner

NAMES = sorted(path.stem for path in Path(__file__).parents[2].glob("algorithms/[!_]*.py"))
ORIGIN = np.array([2_600_000.0, 1_200_000.0])
FIELDS = {
    "Z_FIELD": "z",
    "ID_FIELD": "id",
    "TIME_FIELD": "time",
    "TARGET_X": "target_x",
    "TARGET_Y": "target_y",
}


@pytest.fixture(params=NAMES)
def name(request):
    return request.param


def heights(x, y):
    return 500 + 4 * np.sin(x / 13) * np.cos(y / 17) + 2 * np.sin((x + y) / 9)


def survey(epochs=1, rows=slice(None), seed=0):
    """Eighty marks that are also control points, measured in each epoch."""
    noise = np.random.default_rng(seed + 1).normal(0, 0.01, (80 * epochs, 5))
    time = np.repeat(np.arange(epochs), 80)
    local = np.tile(np.random.default_rng(seed).uniform(0, 60, (80, 2)), (epochs, 1))
    local += 0.05 * time[:, None] + noise[:, :2]
    z = heights(*local.T) + 0.1 * time + noise[:, 2]
    target = ORIGIN + local + 0.05 * np.sin(local / 20) + noise[:, 3:]
    fields = {"z": z, "id": np.tile(np.arange(80), epochs), "time": 2020 + time}
    fields.update(target_x=target[:, 0], target_y=target[:, 1])
    xyz = np.column_stack([ORIGIN + local, z])
    return point_layer(xyz[rows], **{field: values[rows] for field, values in fields.items()})


def with_geometry(kind, geometries):
    count = len(geometries)
    return wkt_layer(kind, geometries, **{f: np.arange(1.0, count + 1) for f in FIELDS.values()})


def algorithm_named(name):
    return QgsApplication.processingRegistry().algorithmById(f"terrafit:{name}")


def is_required(definition):
    return not definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional


def inputs_of(name, *types):
    return [each for each in algorithm_named(name).parameterDefinitions() if each.type() in types]


class Examples:
    """Input with which each algorithm runs, found by trying the files that others have made."""

    def __init__(self, folder):
        self._folder, self._found = folder, {}
        x, y = np.meshgrid(np.arange(2.0, 60, 4), np.arange(58.0, 0, -4))
        self._raster = write_raster(folder / "a.tif", heights(x, y), *(ORIGIN + (0, 60)), 4)
        table = np.column_stack([x.ravel(), y.ravel(), heights(x, y).ravel()]) + (*ORIGIN, 0)
        np.savetxt(folder / "a.csv", table[np.abs(x - 30).ravel() + np.abs(y - 30).ravel() < 20])
        corners = ORIGIN + [(-99, -99), (300, -99), (-99, 300)]
        mesh = {
            "file_type": "triangulation_file",
            "format_version": "1.0",
            "transformed_components": ["horizontal"],
            "vertices_columns": ["source_x", "source_y", "target_x", "target_y"],
            "triangles_columns": ["idx_vertex1", "idx_vertex2", "idx_vertex3"],
            "vertices": np.hstack([corners, corners + 0.1]).tolist(),
            "triangles": [[0, 1, 2]],
        }
        (folder / "a.json").write_text(json.dumps(mesh))
        self._files = [folder / "a.csv", folder / "a.json"]

    def of(self, name):
        """The parameters, and the refusal that they meet if no example was accepted."""
        if name not in self._found:
            files = [each.name() for each in inputs_of(name, "file") if is_required(each)]
            for other in NAMES if files else ():
                if not any(map(is_required, inputs_of(other, "file"))):
                    self.of(other)
            self._found[name] = self._search(name, files)
        parameters, refusal = self._found[name]
        return dict(parameters), refusal

    def _search(self, name, files):
        parameters, model = self._layers(name), self._folder / f"{name}.terrafit"
        saves = algorithm_named(name).parameterDefinition("OUTPUT_MODEL") is not None
        with pytest.MonkeyPatch.context() as monkeypatch:
            run = Runner(self._folder, monkeypatch)
            for chosen in itertools.product(self._files, repeat=len(files)):
                parameters.update(zip(files, chosen))
                outcome = run.attempt(
                    name, **parameters, **({"OUTPUT_MODEL": model} if saves else {})
                )
                if outcome.ok:
                    break
            run.close()
        if model.exists():
            self._files.append(model)
        return parameters, outcome.error

    def _layers(self, name):
        algorithm, parameters = algorithm_named(name), {}
        epochs = 3 if algorithm.parameterDefinition("TIME_FIELD") else 1
        for seed, definition in enumerate(inputs_of(name, "source", "vector")):
            key = definition.name()
            if (
                is_required(definition)
                or key == "INPUT"
                or algorithm.parameterDefinition(f"{key}_FILES")
            ):
                parameters[key] = saved(
                    survey(epochs, seed=seed), self._folder / f"{name}_{key}.gpkg"
                )
        for definition in inputs_of(name, "field"):
            if definition.name() in FIELDS or is_required(definition):
                parameters[definition.name()] = FIELDS.get(definition.name(), "z")
        for definition in filter(is_required, inputs_of(name, "raster")):
            parameters[definition.name()] = self._raster
        return parameters


@pytest.fixture(scope="module")
def examples(qgis_app, tmp_path_factory):
    return Examples(tmp_path_factory.mktemp("examples"))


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
