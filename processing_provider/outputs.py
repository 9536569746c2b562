"""A run's outputs in QGIS: files, tables in memory or in a database, and their styles."""

from __future__ import annotations

import re
from collections.abc import Sequence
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
from ..core.work import Work
from ..formats.safe_output import check_writable, refuse_overwriting
from ..jobs.gridding import GridPlan
from ..jobs.outputs import Outputs
from ..ui.stacking import Stack
from ..ui.styles import Style
from .rasters import GdalRasterWriter, raster_driver
from .sinks import Sink
from .values import Values


class QgisOutputs(Outputs):
    def __init__(self, values: Values, work: Work, cleanup: ExitStack) -> None:
        super().__init__(work, cleanup)
        self._values, self._context = values, values.context
        self._tables: set[str] = set()  # in memory or in a database
        self._table_ids: dict[str, str] = {}
        self._styles: dict[str, Style] = {}

    def check(self) -> None:
        """Find where each output goes, and refuse now what would fail or do harm later."""
        inputs = self._values.input_files()
        for definition in self._values.algorithm.destinationParameterDefinitions():
            name = definition.name()
            if self._values.given(name):
                self._resolve(definition, inputs)
        self._check_files(path for path, _ in inputs)
        for name, path in self.files.items():
            if self._values.algorithm.parameterDefinition(name).type() == "rasterDestination":
                raster_driver(path)

    def wants(self, name: str) -> bool:
        return name in self.files or name in self._tables

    def style(self, name: str, style: Style | None) -> None:
        if style is not None:
            self._styles[name] = style

    def raster(
        self, name: str, plan: GridPlan, bands: Sequence[str], dtype: str
    ) -> GdalRasterWriter | None:
        path = self.path(name)
        if path is None:
            return None
        return self._keep(GdalRasterWriter(path, plan.grid, plan.frame.crs, bands, dtype))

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
            self._table_ids[name] = identifier
            in_memory = self._context.temporaryLayerStore().mapLayer(identifier)
            if in_memory is not None and path is None:
                # Its own copy would end with this thread, and for none older versions take WGS 84.
                in_memory.setCrs(crs)
            return created

        label = path.name if path else f"'{definition.description()}'"
        return self._keep(Sink(label, create, path, self._work.part(0, 0)))

    def close(self) -> None:
        """Tables come last, since they cannot be taken back."""
        self._writers.sort(key=lambda writer: isinstance(writer, Sink) and not writer.is_file)
        super().close()

    def publish(self) -> dict[str, str]:
        """Once the files are in place: have QGIS style what it loads, and say where each is."""
        self._remove_stale_sidecars()
        written = {**self._table_ids, **{name: str(self.files[name]) for name in self._aside}}
        self._do_not_load([name for name in self.files if name not in written])
        stack = Stack()
        for position, output in enumerate(self._values.algorithm.destinationParameterDefinitions()):
            identifier = written.get(output.name(), "")
            if self._context.willLoadLayerOnCompletion(identifier):
                details = self._context.layerToLoadOnCompletionDetails(identifier)
                details.setPostProcessor(_Styler(self._styles.get(output.name()), stack, position))
        return written

    def withdraw(self) -> None:
        """After a failure, keep QGIS from loading an older file as if it were the result."""
        self._do_not_load(list(self.files))

    def _do_not_load(self, names: list[str]) -> None:
        paths = {self.files[name] for name in names}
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
            self.files[name] = Path(path)
            return
        # QGIS loads the layer by this text, which must be the one that is returned.
        layer = QgsProcessingOutputLayerDefinition(
            str(Path(target)), value.destinationProject if wrapped else None
        )
        layer.destinationName = value.destinationName if wrapped else ""
        if target == QgsProcessing.TEMPORARY_OUTPUT:
            layer.sink = QgsProperty.fromValue(str(Path(definition.generateTemporaryDestination())))
        path = QgsProcessingParameters.parameterAsOutputLayer(definition, layer, self._context)
        self.files[name] = Path(path)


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
