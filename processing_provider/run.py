"""A run in QGIS: its layers, CRSs and styles."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsWkbTypes,
)

from ..core.arrays import Integers
from ..core.errors import InputError
from ..core.work import Work
from ..formats.points.chunks import Chunk
from ..jobs import shapes
from ..jobs.crs import Crs, Frame
from ..jobs.grid_planning import bounds_of, outline
from ..jobs.gridding import Bounds
from ..jobs.run import Run
from ..jobs.shapes import Shapes
from ..ui.styles import Style
from .geodesy import QgisGeodesy, qgis_crs
from .outputs import QgisOutputs
from .rasters import read_raster_points
from .sinks import column, features_of, new_field, with_fields
from .table import QgisTable
from .values import Values, layer_file


class QgisRun(Values, Run[QgisTable]):
    outputs: QgisOutputs
    geodesy: QgisGeodesy

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        work: Work,
        cleanup: ExitStack,
    ) -> None:
        Values.__init__(self, algorithm, parameters, context)
        geodesy, outputs = QgisGeodesy(context.transformContext()), QgisOutputs(self, work, cleanup)
        Run.__init__(self, work, geodesy, outputs, read_raster_points)

    def crs(self, name: str) -> Crs:
        if not self.given(name):
            return Crs()
        return self.geodesy.of(self.algorithm.parameterAsCrs(self.parameters, name, self.context))

    def table(self, name: str) -> QgisTable | None:
        if not self.given(name):
            return None
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise InputError(f"'{self.label(name)}' cannot be opened. Choose a vector layer.")
        crs = self.geodesy.of(source.sourceCrs())
        return QgisTable(source, crs if crs.is_known else self.crs("CRS"), self._reading)

    def point_files(self, name: str = "INPUT") -> list[Path]:
        """The files of a group of points, with that of its point-cloud layer."""
        paths = self.files(f"{name}_FILES")
        if self.given(f"{name}_CLOUD"):
            cloud = self.layer(f"{name}_CLOUD")
            path = None if cloud is None else layer_file(cloud)[0]
            if cloud is None or path is None:
                raise InputError(
                    "The point-cloud layer is not a file on this computer. Export it as LAZ."
                )
            if getattr(cloud, "subsetString", str)():
                self.work.warn(f"The filter of {cloud.name()} is not applied; LAS classes are.")
            paths.append(path)
        return paths

    def style(self, name: str, style: Style | None) -> None:
        """How an output looks if QGIS loads it."""
        self.outputs.style(name, style)

    def write_features(
        self,
        name: str,
        geometry: Shapes | None,
        columns: Mapping[str, Any],
        crs: Crs,
        *,
        source: QgisTable | None = None,
        rows: Integers | Sequence[int] | None = None,
    ) -> None:
        if not self.wants(name):
            return
        added = {field: column(field, values) for field, values in columns.items()}
        kept = QgsFields() if source is None else source.fields
        fields = with_fields(kept, [field for field, _ in added.values()], self.work)
        values = {field: plain for field, (_, plain) in added.items()}
        if geometry is not None:
            wkb_type, count = QgsWkbTypes.Type(geometry.wkb_type), len(geometry.wkb)
        elif source is not None:
            wkb_type, count = source.wkb_type, len(source)
        else:
            wkb_type, count = QgsWkbTypes.Type.NoGeometry, len(next(iter(values.values())))
        indices = (np.arange(count) if rows is None else np.asarray(rows)).tolist()
        repeats = len(set(indices)) < len(indices) or (source is not None and source.repeats_fid)
        sink = self.outputs.sink(name, fields, wkb_type, qgis_crs(crs), new_ids=repeats)
        if sink is not None:
            sink.add(features_of(geometry, values, source, indices))

    def write_cloud(
        self, name: str, kinds: Mapping[str, str], chunks: Iterable[Chunk], crs: Crs
    ) -> None:
        fields = with_fields(QgsFields(), [new_field(*each) for each in kinds.items()], self.work)
        sink = self.outputs.sink(name, fields, QgsWkbTypes.Type.PointZ, qgis_crs(crs))
        if sink is None:
            return
        for chunk in chunks:
            rows = range(len(chunk.xyz))
            given = {field: column(field, values)[1] for field, values in chunk.attributes.items()}
            values = {field: given.get(field, [None] * len(rows)) for field in kinds}
            sink.add(features_of(shapes.points(chunk.xyz), values, None, rows))

    def _extent(self, frame: Frame) -> Bounds | None:
        if not self.given("EXTENT"):
            return None
        box = self.algorithm.parameterAsExtent(self.parameters, "EXTENT", self.context)
        bounds = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        if box.isEmpty() or not np.isfinite(bounds).all():
            raise InputError("The extent has no area. Give it as west, east, south, north.")
        # QGIS gives the project's CRS for an extent typed without one, which is the data's.
        value = self.parameters["EXTENT"]
        if isinstance(value, str) and value.count(",") == 3 and "[" not in value:
            return bounds
        crs = self.algorithm.parameterAsExtentCrs(self.parameters, "EXTENT", self.context)
        return bounds_of(frame.convert(outline(bounds), self.geodesy.of(crs), frame.crs))
