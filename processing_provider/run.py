"""What an algorithm reads its inputs from and writes its outputs to."""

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

from ..core.arrays import Floats, Integers
from ..core.errors import InputError
from ..core.work import Work
from ..formats.point_files import ReadOptions, parse_classes
from ..jobs import shapes
from ..jobs.area import Area
from ..jobs.crs import Crs, Frame
from ..jobs.grid_planning import GridSettings, bounds_of, outline, plan_grid
from ..jobs.gridding import Bounds, GridPlan, RasterWriter
from ..jobs.shapes import Shapes
from ..jobs.survey import Survey, chosen_columns, into_frame, joined, read_sources
from .geodesy import QgisGeodesy, qgis_crs
from .outputs import Outputs, Style
from .rasters import read_raster_points
from .sinks import Sink, column, features_of, with_fields
from .table import Table
from .values import Values, layer_file


class Run(Values):
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        work: Work,
        cleanup: ExitStack,
    ) -> None:
        super().__init__(algorithm, parameters, context)
        self.feedback, self.work = feedback, work
        self.geodesy = QgisGeodesy(context.transformContext())
        self.outputs = Outputs(self, work, cleanup)
        self._reading = work.part(0, 0.05)
        self._origins: dict[Survey, tuple[Table, Integers]] = {}

    def length(self, name: str, frame: Frame) -> float | None:
        """A length that is typed in the units of the CRS, in those of the plane."""
        typed = self.number(name)
        return None if typed is None else frame.length(typed)

    def crs(self, name: str) -> Crs:
        if not self.given(name):
            return Crs()
        return self.geodesy.of(self.algorithm.parameterAsCrs(self.parameters, name, self.context))

    def frame(self, crs: Crs, xy: Floats) -> Frame:
        """The frame for data at these places, named in the log."""
        return Frame.around(xy, crs, self.geodesy, self.work)

    def stored_frame(self, crs: str, plane: str = "") -> Frame:
        """The frame that a model file names."""
        return Frame.stored(crs, plane, self.geodesy)

    def table(self, name: str) -> Table | None:
        if not self.given(name):
            return None
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise InputError(f"'{self.label(name)}' cannot be opened. Choose a vector layer.")
        crs = self.geodesy.of(source.sourceCrs())
        return Table(source, crs if crs.is_known else self.crs("CRS"), self._reading)

    def required_table(self, name: str) -> Table:
        """A layer that must be given, and must have features."""
        table = self.table(name)
        if table is None or not len(table):
            raise InputError(
                f"'{self.label(name)}' has no features. Choose a layer that has some, and check "
                "its filter and 'Selected features only'."
            )
        return table

    def has_points(self, name: str = "INPUT") -> bool:
        return any(self.given(name + ending) for ending in ("", "_FILES", "_CLOUD"))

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

    def points(self, name: str = "INPUT", frame: Frame | None = None) -> Survey:
        """A group of points, in `frame` or else in a frame of their own."""
        return joined(self.surveys(name, frame))

    def surveys(self, name: str = "INPUT", frame: Frame | None = None) -> list[Survey]:
        """As `points`, but a survey for each file."""
        paths = self.point_files(name)
        if bool(paths) == self.given(name):
            fault = "both a layer and files are" if paths else "nothing is"
            raise InputError(
                f"For '{self.label(name).partition(':')[0]}', {fault} chosen. "
                f"Choose either a layer ({name}) or files ({name}_FILES)."
            )
        z_field, sigma_field = (
            self.text(f"{name}_{field}") or self.text(field) for field in ("Z_FIELD", "SIGMA_FIELD")
        )
        if not paths:
            return [self.table_points(self.required_table(name), z_field, sigma_field, frame)[0]]
        # Fields that a pair shares may be meant for its other survey, a layer.
        if name != "INPUT":
            z_field, sigma_field = self.text(f"{name}_Z_FIELD"), self.text(f"{name}_SIGMA_FIELD")
        options = ReadOptions(
            classes=parse_classes(self.text("CLASSES")),
            columns=chosen_columns(paths, self.text("COLUMNS"), z_field, sigma_field, self.work),
            read_raster=read_raster_points,
        )
        sources = read_sources(paths, options, self.crs("CRS"), self.geodesy, self._reading)
        return into_frame(sources, frame, self.geodesy, self.work)

    def table_points(
        self, table: Table, z_field: str, sigma_field: str = "", frame: Frame | None = None
    ) -> tuple[Survey, Integers]:
        """A layer's vertices as points, and the row that each comes from."""
        source, rows = table.source(z_field, sigma_field)
        (survey,) = into_frame([source], frame, self.geodesy, self.work)
        self._origins[survey] = table, rows
        return survey, rows

    def area(self, name: str, frame: Frame) -> Area | None:
        table = self.table(name)
        return None if table is None else table.area(frame)

    def zones(self, name: str, frame: Frame) -> tuple[Table, list[Area]] | None:
        """A layer of polygons, and an area for each feature."""
        if not self.given(name):
            return None
        table = self.required_table(name)
        return table, [Area(polygons) for polygons in table.polygons(frame)]

    def grid(
        self, frame: Frame, xy: Floats, spacing: float | None = None, bands: int = 1
    ) -> GridPlan:
        """The output grid for data at `xy`. Call it before fitting, to refuse early."""
        settings = GridSettings(
            cell_size=self.number("CELL_SIZE"),
            extent=self._extent(frame),
            mask=self.area("MASK", frame),
            max_distance=self.number("MAX_DISTANCE"),
        )
        return plan_grid(xy, frame, settings, self._reading, spacing, bands)

    def wants(self, name: str) -> bool:
        """Whether an output is asked for."""
        return self.outputs.wants(name)

    def output_path(self, name: str) -> Path | None:
        """Where to write a file. It takes its final place when the whole run has succeeded."""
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
        """A raster with a band for each name in `bands`, or None if the output is skipped."""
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
        """Write a vector output, unless it is skipped. NaN and None become NULL.

        With `source`, the fields of its `rows` (by default all) come first, and their geometry
        stays if none is given.
        """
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
        repeats = len(set(indices)) < len(indices)
        self.style(name, style)
        sink = self.outputs.sink(name, fields, wkb_type, qgis_crs(crs), new_ids=repeats)
        if sink is not None:
            sink.add(features_of(geometry, values, source, indices))

    def write_points(
        self,
        name: str,
        survey: Survey,
        rows: Integers,
        columns: Mapping[str, Any],
        style: Style | None = None,
    ) -> None:
        """Write some of a survey's points with their Z, and with their fields if they had any."""
        if self.wants(name):
            points, frame = survey.points.take(rows), survey.frame
            geometry = shapes.points(np.column_stack([frame.from_plane(points.xy), points.z]))
            table, features = self._origins.get(survey, (None, None))
            kept = None if features is None else features[rows]
            self.write_features(name, geometry, columns, frame.crs, style, table, kept)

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
