"""A run's outputs: checked first, written aside, and moved into place only on success."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsFields,
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameters,
    QgsProperty,
)

from ..core.errors import InputError
from ..core.grid import Grid
from ..core.work import Work
from ..formats.safe_output import check_writable, refuse_overwriting, safe_output, stale_sidecars
from ..jobs.crs import Crs
from ..ui.stacking import Stack
from .rasters import GdalRasterWriter, raster_driver
from .sinks import Sink
from .values import Values

Style = Callable[[QgsMapLayer], None]


class Outputs:
    """`cleanup` moves the files into place when it closes without an exception."""

    def __init__(self, values: Values, work: Work, cleanup: ExitStack) -> None:
        self._values, self._work, self._cleanup = values, work, cleanup
        self._context = values.context
        self._files: dict[str, Path] = {}
        self._tables: set[str] = set()  # in memory or in a database
        self._aside: dict[str, Path] = {}
        self._writers: list[GdalRasterWriter | Sink] = []
        self._styles: dict[str, Style] = {}
        self._written: dict[str, str] = {}
        self._stale: list[Path] = []

    def check(self) -> None:
        """Find where each output goes, and refuse now what would fail or do harm later."""
        inputs = self._values.input_files()
        for definition in self._values.algorithm.destinationParameterDefinitions():
            name = definition.name()
            if self._values.given(name):
                self._resolve(definition, inputs)
        refuse_overwriting(self._files.values(), [path for path, _ in inputs])
        for name, path in self._files.items():
            check_writable(path)
            if self._values.algorithm.parameterDefinition(name).type() == "rasterDestination":
                raster_driver(path)

    def wants(self, name: str) -> bool:
        return name in self._files or name in self._tables

    def final_path(self, name: str) -> Path | None:
        return self._files.get(name)

    def path(self, name: str) -> Path | None:
        if name in self._files and name not in self._aside:
            self._aside[name] = self._cleanup.enter_context(safe_output(self._files[name]))
            self._written[name] = str(self._files[name])
        return self._aside.get(name)

    def style(self, name: str, style: Style | None) -> None:
        if style is not None:
            self._styles[name] = style

    def raster(
        self, name: str, grid: Grid, crs: Crs, bands: Sequence[str], dtype: str
    ) -> GdalRasterWriter | None:
        path = self.path(name)
        if path is None:
            return None
        writer = GdalRasterWriter(path, grid, crs, bands, dtype)
        self._writers.append(writer)
        self._cleanup.callback(writer.abandon)
        return writer

    def sink(
        self,
        name: str,
        fields: QgsFields,
        wkb_type: Any,
        crs: QgsCoordinateReferenceSystem,
        new_ids: bool = False,
    ) -> Sink | None:
        if not self.wants(name):
            return None
        path = self.path(name)
        definition = self._values.algorithm.parameterDefinition(name)
        flags = QgsFeatureSink.SinkFlags()
        if new_ids:
            flags |= QgsFeatureSink.SinkFlag.RegeneratePrimaryKey

        def create() -> QgsFeatureSink:
            target = str(path) if path else self._values.parameters[name]
            created, identifier = QgsProcessingParameters.parameterAsSink(
                definition, target, fields, wkb_type, crs, self._context, flags
            )
            self._written.setdefault(name, identifier)
            in_memory = self._context.temporaryLayerStore().mapLayer(identifier)
            if in_memory is not None and path is None:
                # Its own copy would end with this thread, and for none older versions take WGS 84.
                in_memory.setCrs(crs)
            return created

        label = path.name if path else f"'{definition.description()}'"
        sink = Sink(label, create, path, self._work.part(0, 0))
        self._writers.append(sink)
        self._cleanup.callback(sink.abandon)
        return sink

    def close(self) -> None:
        """Finish writing. Tables come last, since they cannot be taken back."""
        for writer in sorted(self._writers, key=lambda w: isinstance(w, Sink) and not w.is_file):
            writer.close()
        for name, aside in self._aside.items():
            self._stale += stale_sidecars(self._files[name], aside)

    def publish(self) -> dict[str, str]:
        """Once the files are in place: have QGIS style what it loads, and say where each is."""
        for path in self._stale:
            try:
                path.unlink(missing_ok=True)
            except OSError:
                self._work.warn(f"{path} describes an older file. Delete it.")
        self._do_not_load([name for name in self._files if name not in self._written])
        stack = Stack()
        for position, output in enumerate(self._values.algorithm.destinationParameterDefinitions()):
            identifier = self._written.get(output.name(), "")
            if self._context.willLoadLayerOnCompletion(identifier):
                details = self._context.layerToLoadOnCompletionDetails(identifier)
                details.setPostProcessor(_Styler(self._styles.get(output.name()), stack, position))
        return dict(self._written)

    def withdraw(self) -> None:
        """After a failure, keep QGIS from loading an older file as if it were the result."""
        self._do_not_load(list(self._files))

    def _do_not_load(self, names: list[str]) -> None:
        paths = {self._files[name] for name in names}
        layers = self._context.layersToLoadOnCompletion()
        if any(Path(key) in paths for key in layers):
            kept = {key: details for key, details in layers.items() if Path(key) not in paths}
            self._context.setLayersToLoadOnCompletion(kept)

    def _resolve(self, definition: Any, inputs: list[tuple[Path, str]]) -> None:
        name, value = definition.name(), self._values.parameters[definition.name()]
        wrapped = isinstance(value, QgsProcessingOutputLayerDefinition)
        target = value.sink if wrapped else value
        if isinstance(target, QgsProperty):
            target = target.valueAsString(self._context.expressionContext())[0]
        if not target:
            return
        if definition.type() == "sink":
            in_provider = re.match(r"\w{2,}:", target) or target == QgsProcessing.TEMPORARY_OUTPUT
            if in_provider or (wrapped and value.useRemapping()):
                _check_table(target, inputs)
                self._tables.add(name)
                return
            if not Path(target).suffix:
                target = f"{target}.{definition.defaultFileExtension()}"
        if definition.type() == "fileDestination":
            path = QgsProcessingParameters.parameterAsFileOutput(definition, value, self._context)
            self._files[name] = Path(path)
            return
        # QGIS loads the layer by this text, which must be the one that is returned.
        layer = QgsProcessingOutputLayerDefinition(
            str(Path(target)), value.destinationProject if wrapped else None
        )
        layer.destinationName = value.destinationName if wrapped else ""
        if target == QgsProcessing.TEMPORARY_OUTPUT:
            layer.sink = QgsProperty.fromValue(str(Path(definition.generateTemporaryDestination())))
        path = QgsProcessingParameters.parameterAsOutputLayer(definition, layer, self._context)
        self._files[name] = Path(path)


def _check_table(target: str, inputs: list[tuple[Path, str]]) -> None:
    """A new table may join an input's GeoPackage, but not replace the input."""
    if not target.startswith("ogr:"):
        return
    uri = QgsDataSourceUri(target[len("ogr:") :])
    if not uri.database():
        return
    check_writable(uri.database())
    same_table = [path for path, table in inputs if table.lower() in ("", uri.table().lower())]
    try:
        refuse_overwriting([uri.database()], same_table)
    except InputError:
        raise InputError(
            f"The output table '{uri.table()}' in {uri.database()} is also an input. "
            "Choose another name for it."
        ) from None


class _Styler(QgsProcessingLayerPostProcessorInterface):
    _kept: list[_Styler] = []  # QGIS keeps only the C++ half alive

    def __init__(self, style: Style | None, stack: Stack, position: int) -> None:
        super().__init__()
        self._style, self._stack, self._position = style, stack, position
        self._kept.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: Any, feedback: Any) -> None:
        try:
            if self._style is not None:
                self._style(layer)
            self._stack.add(layer, self._position)
            layer.triggerRepaint()
        except Exception as error:  # the result matters more than its colours
            feedback.pushWarning(f"{layer.name()} is whole, but could not be styled: {error}")
