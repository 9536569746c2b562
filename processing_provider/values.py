"""The parameters of a run as Python values."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameters,
    QgsProviderRegistry,
)
from qgis.PyQt.QtCore import QVariant

from ..core.errors import InputError
from ..formats.opening import open_input

_LAYER_TYPES = ("source", "vector", "raster", "pointcloud")


class Values:
    """A name that the algorithm does not declare reads as not given."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context

    def given(self, name: str) -> bool:
        """Whether the user filled it in."""
        value = self.parameters.get(name)
        if value is None or self.algorithm.parameterDefinition(name) is None:
            return False
        if isinstance(value, QVariant):
            return not value.isNull()
        return not isinstance(value, (str, list)) or value not in ("", [], [""], [None])

    def label(self, name: str) -> str:
        return str(self.algorithm.parameterDefinition(name).description())

    def number(self, name: str) -> float | None:
        if not self._has_value(name):
            return None
        value = float(self.algorithm.parameterAsDouble(self.parameters, name, self.context))
        if not math.isfinite(value):
            raise InputError(f"'{self.label(name)}' is {value}. Give a finite number.")
        return value

    def integer(self, name: str) -> int | None:
        value = self.number(name)
        return None if value is None else round(value)

    def flag(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def choice(self, name: str) -> int:
        return int(self.algorithm.parameterAsEnum(self.parameters, name, self.context))

    def text(self, name: str) -> str:
        """Also the name of a field. Empty if there is none."""
        if not self._has_value(name):
            return ""
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context))

    def texts(self, name: str) -> list[str]:
        """The names of several fields."""
        read = getattr(self.algorithm, "parameterAsStrings", self.algorithm.parameterAsFields)
        return list(read(self.parameters, name, self.context)) if self.given(name) else []

    def file(self, name: str) -> Path | None:
        if not self.given(name):
            return None
        return Path(self.algorithm.parameterAsFile(self.parameters, name, self.context))

    def files(self, name: str) -> list[Path]:
        if not self.given(name):
            return []
        value = self.parameters[name]
        paths = []
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, QgsMapLayer):
                paths.append(layer_file(item)[0] or Path(item.source()))
            else:
                found = self.algorithm.parameterAsFileList({name: item}, name, self.context)
                paths += [Path(path) for path in found if path]
        return paths

    def layer(self, name: str) -> QgsMapLayer | None:
        if not self.given(name):
            return None
        value = self.parameters[name]
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source.valueAsString(self.context.expressionContext())[0]
        definition = self.algorithm.parameterDefinition(name)
        read = {
            "raster": QgsProcessingParameters.parameterAsRasterLayer,
            "pointcloud": QgsProcessingParameters.parameterAsPointCloudLayer,
        }.get(definition.type(), QgsProcessingParameters.parameterAsVectorLayer)
        return read(definition, {name: value}, self.context)

    def input_files(self) -> list[tuple[Path, str]]:
        """Every file that the run reads, with the table in it. Raises if one is missing."""
        found = []
        for definition in self.algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            if kind in _LAYER_TYPES and (layer := self.layer(name)) is not None:
                path, table = layer_file(layer)
                found += [(path, table)] if path else []
            elif kind in ("file", "multilayer"):
                for path in self.files(name) if kind == "multilayer" else [self.file(name)]:
                    if path is not None:
                        with open_input(path):
                            found.append((path, ""))
        return found

    def arguments(self) -> dict[str, Any]:
        """The inputs by name, as `qgis_process` takes them to repeat the run."""
        readers: dict[str, Any] = {
            "enum": self.choice,
            "boolean": self.flag,
            "number": self._plain_number,
            "multilayer": lambda name: [str(path) for path in self.files(name)],
            "field": lambda name: ";".join(self.texts(name)),
            "crs": self._crs_text,
            "extent": self._extent_text,
            **dict.fromkeys(_LAYER_TYPES, self._layer_text),
        }
        return {
            definition.name(): readers.get(definition.type(), self.text)(definition.name())
            for definition in self.algorithm.parameterDefinitions()
            if not definition.isDestination()
            and definition.name() != "THREADS"
            and self._has_value(definition.name())
        }

    def _has_value(self, name: str) -> bool:
        definition = self.algorithm.parameterDefinition(name)
        default = None if definition is None else definition.defaultValue()
        return self.given(name) or not (default is None or isinstance(default, QVariant))

    def _plain_number(self, name: str) -> float | None:
        value = self.number(name)
        return int(value) if value is not None and value.is_integer() else value

    def _crs_text(self, name: str) -> str:
        crs = self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        return str(crs.authid() or crs.toWkt())

    def _extent_text(self, name: str) -> str:
        box = self.algorithm.parameterAsExtent(self.parameters, name, self.context)
        code = self.algorithm.parameterAsExtentCrs(self.parameters, name, self.context).authid()
        edges = f"{box.xMinimum()},{box.xMaximum()},{box.yMinimum()},{box.yMaximum()}"
        return f"{edges} [{code}]" if code else edges

    def _layer_text(self, name: str) -> str:
        """Only a file's source is shown: that of a database can hold a password."""
        layer = self.layer(name)
        if layer is None:
            return self.text(name)
        text = layer.source() if layer_file(layer)[0] else layer.name()
        selected = getattr(self.parameters[name], "selectedFeaturesOnly", False)
        return f"{text} (selected features)" if selected else str(text)


def layer_file(layer: QgsMapLayer) -> tuple[Path | None, str]:
    """The file that a layer comes from, if any, and the name of its table there."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = parts.get("path")
    if not isinstance(path, str) or not Path(path).is_file():
        return None, ""
    table = parts.get("layerName")
    return Path(path), table if isinstance(table, str) else ""
