"""A run in QGIS: its layers, CRSs and styles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsWkbTypes,
)

from ..core.arrays import Integers
from ..core.errors import InputError
from ..core.work import Work
from ..jobs import run
from ..jobs.crs import Crs, Frame
from ..jobs.grid_planning import bounds_of, outline
from ..jobs.gridding import Bounds, GridPlan, RasterWriter
from ..jobs.shapes import Shapes
from .geodesy import QgisGeodesy, qgis_crs
from .outputs import Outputs, Style
from .projections import GdalProjections
from .rasters import read_raster_points
from .sinks import Sink, column, features_of, with_fields
from .table import Table
from .values import Values, layer_file


class Run(Values, run.Run[Table]):
    geodesy: QgisGeodesy

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        work: Work,
        cleanup: ExitStack,
    ) -> None:
        Values.__init__(self, algorithm, parameters, context)
        run.Run.__init__(self, work, QgisGeodesy(context.transformContext()), read_raster_points)
        self.feedback = feedback
        self.outputs = Outputs(self, work, cleanup)

    def crs(self, name: str) -> Crs:
        if not self.given(name):
            return Crs()
        return self.geodesy.of(self.algorithm.parameterAsCrs(self.parameters, name, self.context))

    def table(self, name: str) -> Table | None:
        if not self.given(name):
            return None
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise InputError(f"'{self.label(name)}' cannot be opened. Choose a vector layer.")
        crs = self.geodesy.of(source.sourceCrs())
        return Table(source, crs if crs.is_known else self.crs("CRS"), self._reading)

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

    def old_wkt(self, crs: Crs) -> str:
        return GdalProjections().old_wkt(crs)

    def wants(self, name: str) -> bool:
        return self.outputs.wants(name)

    def output_path(self, name: str) -> Path | None:
        return self.outputs.path(name)

    def final_path(self, name: str) -> Path | None:
        return self.outputs.final_path(name)

    def style(self, name: str, style: Style | None) -> None:
        self.outputs.style(name, style)

    def raster(
        self,
        name: str,
        plan: GridPlan,
        bands: Sequence[str] | None = None,
        style: Style | None = None,
        dtype: str = "float32",
    ) -> RasterWriter | None:
        self.style(name, style)
        return self.outputs.raster(name, plan.grid, plan.frame.crs, bands or [""], dtype)

    def sink(
        self,
        name: str,
        fields: QgsFields,
        wkb_type: Any,
        crs: QgsCoordinateReferenceSystem,
        style: Style | None = None,
    ) -> Sink | None:
        self.style(name, style)
        return self.outputs.sink(name, fields, wkb_type, crs)

    def write_features(
        self,
        name: str,
        geometry: Shapes | None,
        columns: Mapping[str, Any],
        crs: Crs,
        style: Style | None = None,
        source: Table | None = None,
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
        self.style(name, style)
        sink = self.outputs.sink(name, fields, wkb_type, qgis_crs(crs), new_ids=repeats)
        if sink is not None:
            sink.add(features_of(geometry, values, source, indices))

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
