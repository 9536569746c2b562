"""Input for any algorithm, made up from the types and the shared names of its parameters."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsApplication, QgsProcessingParameterDefinition

from terrafit.tests.layers import point_layer, saved, wkt_layer, write_raster
from terrafit.tests.running import Runner

NAMES = sorted(path.stem for path in Path(__file__).parents[1].glob("algorithms/[!_]*.py"))
ORIGIN = np.array([2_600_000.0, 1_200_000.0])
FIELDS = {
    "Z_FIELD": "z",
    "ID_FIELD": "id",
    "TIME_FIELD": "time",
    "TARGET_X": "target_x",
    "TARGET_Y": "target_y",
}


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
