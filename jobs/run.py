"""What a job reads its inputs from and writes its outputs to, in QGIS and in the command."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.errors import InputError
from ..core.work import Progress, Work
from ..formats.model_file import save_model
from ..formats.points.chunks import Chunk
from ..formats.points.reading import PointFile, ReadOptions, parse_classes
from ..ui.report.page import Report
from . import shapes
from .area import Area
from .crs import Crs, Frame, Geodesy
from .grid_planning import GridSettings, plan_grid
from .gridding import Bounds, GridPlan, RasterWriter
from .outputs import Outputs
from .shapes import Shapes
from .survey import Survey, chosen_columns, into_frame, joined, read_sources, warn_of_strays
from .table import Table

Numbers = Mapping[str, Any]  # what a job returns, by the outputs' names

_Table = TypeVar("_Table", bound=Table)
_Choice = TypeVar("_Choice")


class Run(ABC, Generic[_Table]):
    """A front end supplies the parameters' values, by their names in QGIS, and its files.

    A name that the algorithm does not declare reads as not given.
    """

    def __init__(
        self,
        work: Work,
        geodesy: Geodesy,
        outputs: Outputs,
        read_raster: Callable[[Path, Work], PointFile],
    ) -> None:
        self._log = _Remembering(work.progress)
        self.work = replace(work, progress=self._log)
        self.geodesy, self.outputs, self._read_raster = geodesy, outputs, read_raster
        self._reading = self.work.part(0, 0.05)
        self._origins: dict[Survey, tuple[_Table, Integers]] = {}

    @abstractmethod
    def given(self, name: str) -> bool:
        """Whether the user filled it in."""

    @abstractmethod
    def label(self, name: str) -> str: ...

    @abstractmethod
    def number(self, name: str) -> float | None: ...

    @abstractmethod
    def integer(self, name: str) -> int | None: ...

    @abstractmethod
    def flag(self, name: str) -> bool: ...

    @abstractmethod
    def choice(self, name: str) -> int: ...

    @abstractmethod
    def text(self, name: str) -> str: ...

    @abstractmethod
    def file(self, name: str) -> Path | None: ...

    @abstractmethod
    def crs(self, name: str) -> Crs: ...

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """The inputs by name, as `qgis_process` takes them to repeat the run."""

    @abstractmethod
    def table(self, name: str) -> _Table | None: ...

    @abstractmethod
    def point_files(self, name: str = "INPUT") -> list[Path]:
        """The files of a group of points."""

    @abstractmethod
    def _extent(self, frame: Frame) -> Bounds | None:
        """In the user's CRS."""

    @abstractmethod
    def write_features(
        self,
        name: str,
        geometry: Shapes | None,
        columns: Mapping[str, Any],
        crs: Crs,
        *,
        source: _Table | None = None,
        rows: Integers | Sequence[int] | None = None,
    ) -> None:
        """Write a vector output, unless it is skipped. NaN and None become NULL.

        With `source`, the fields of its `rows` (by default all) come first, and their geometry
        stays if none is given.
        """

    @abstractmethod
    def write_cloud(
        self, name: str, kinds: Mapping[str, str], chunks: Iterable[Chunk], crs: Crs
    ) -> None:
        """Write points with Z. `kinds` are NumPy's, for each attribute that a chunk may have."""

    def perform(self, job: Callable[[], Numbers]) -> dict[str, Any]:
        """Do the job and finish its outputs. Returns its numbers as Python's own types."""
        self.work.advance(0)
        try:
            numbers = job()
        except OSError as error:  # or it would be blamed on whichever output was opened last
            raise InputError(
                f"{error.filename or 'A file'} cannot be read or written: "
                f"{error.strerror or error}. Check that it is there, that the disk has room and "
                "that no other program holds it."
            ) from error
        self.work.advance(1)
        self.outputs.close()
        return {name: v.item() if isinstance(v, np.generic) else v for name, v in numbers.items()}

    @property
    def seed(self) -> int:
        return self.integer("SEED") or 0

    @property
    def down_weights_blunders(self) -> bool:
        return self.chosen("BLUNDERS", (False, True))

    def chosen(self, name: str, among: Iterable[_Choice]) -> _Choice:
        """`among` is in the order of the parameter's choices, as the core's enums are."""
        return list(among)[self.choice(name)]

    def texts(self, name: str) -> list[str]:
        """The names of several fields."""
        return [text for text in self.text(name).split(";") if text]

    def required_file(self, name: str) -> Path:
        path = self.file(name)
        if path is None:
            raise InputError(f"'{self.label(name)}' is empty. Choose a file.")
        return path

    def length(self, name: str, frame: Frame) -> float | None:
        """A length that is typed in the units of the CRS, in those of the plane."""
        typed = self.number(name)
        return None if typed is None else frame.length(typed)

    def frame(self, crs: Crs, xy: Floats) -> Frame:
        """The frame for data at these places, named in the log."""
        warn_of_strays("The input", xy, self.work)
        return Frame.around(xy, crs, self.geodesy, self.work)

    def optional_table(self, name: str) -> _Table | None:
        """A layer that must have features if it is given."""
        return self.required_table(name) if self.given(name) else None

    def required_table(self, name: str) -> _Table:
        """A layer that must be given, and must have features."""
        table = self.table(name)
        if table is None or not len(table):
            check = "" if table is None else f", and check {table.FILTERS}"
            raise InputError(
                f"'{self.label(name)}' has no features. Choose a layer that has some{check}."
            )
        return table

    def has_points(self, name: str = "INPUT") -> bool:
        return any(self.given(name + ending) for ending in ("", "_FILES", "_CLOUD"))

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
        if not paths:
            return [self.table_points(self.required_table(name), *self.fields(name), frame)[0]]
        options = self.read_options(name, paths)
        sources = read_sources(paths, options, self.crs("CRS"), self.geodesy, self._reading)
        return into_frame(sources, frame, self.geodesy, self.work)

    def fields(self, name: str) -> tuple[str, str]:
        """Of a layer of points: that of the heights, and that of their standard deviations."""
        z_field, sigma_field = (
            self.text(f"{name}_{field}") or self.text(field) for field in ("Z_FIELD", "SIGMA_FIELD")
        )
        return z_field, sigma_field

    def read_options(self, name: str, paths: Sequence[Path]) -> ReadOptions:
        # Fields that a pair shares may be meant for its other survey, a layer.
        own = "" if name == "INPUT" else f"{name}_"
        z_field, sigma_field = self.text(f"{own}Z_FIELD"), self.text(f"{own}SIGMA_FIELD")
        return ReadOptions(
            classes=parse_classes(self.text("CLASSES")),
            columns=chosen_columns(paths, self.text("COLUMNS"), z_field, sigma_field, self.work),
            read_raster=self._read_raster,
        )

    def table_points(
        self, table: _Table, z_field: str, sigma_field: str = "", frame: Frame | None = None
    ) -> tuple[Survey, Integers]:
        """A layer's vertices as points, and the row that each comes from."""
        source, rows = table.source(z_field, sigma_field)
        (survey,) = into_frame([source], frame, self.geodesy, self.work)
        self._origins[survey] = table, rows
        return survey, rows

    def area(self, name: str, frame: Frame) -> Area | None:
        table = self.table(name)
        return None if table is None else table.area(frame)

    def grid_settings(self, frame: Frame) -> GridSettings:
        return GridSettings(
            cell_size=self.number("CELL_SIZE"),
            extent=self._extent(frame),
            mask=self.area("MASK", frame),
            max_distance=self.number("MAX_DISTANCE"),
        )

    def grid(
        self, frame: Frame, xy: Floats, spacing: float | None = None, bands: int = 1
    ) -> GridPlan:
        """The output grid for data at `xy`. Call it before fitting, to refuse early."""
        return plan_grid(xy, frame, self.grid_settings(frame), self._reading, spacing, bands)

    def wants(self, name: str) -> bool:
        """Whether an output is asked for."""
        return self.outputs.wants(name)

    def output_path(self, name: str) -> Path | None:
        """Where to write a file. It takes its final place when the whole run has succeeded."""
        return self.outputs.path(name)

    def required_output(self, name: str) -> Path:
        path = self.output_path(name)
        if path is None:
            raise InputError(f"'{self.label(name)}' is empty. Name a file.")
        return path

    def raster(
        self, name: str, plan: GridPlan, bands: Sequence[str], dtype: str = "float32"
    ) -> RasterWriter | None:
        """A raster with a band for each name in `bands`, or None if the output is skipped."""
        return self.outputs.raster(name, plan, bands, dtype)

    def write_report(self, report: Report) -> None:
        """Write REPORT, with every warning that the run has logged."""
        report.warn(self._log.warnings)
        report.write(self.required_output("REPORT"))

    def write_model(self, model: Any, **systems: str) -> None:
        """Write OUTPUT_MODEL with this run's arguments, unless it is skipped.

        `systems` are its CRSs, as `save_model` takes them.
        """
        if path := self.output_path("OUTPUT_MODEL"):
            save_model(path, model, settings=self.arguments(), **systems)

    def write_points(
        self,
        name: str,
        survey: Survey,
        rows: Integers,
        columns: Mapping[str, Any],
    ) -> None:
        """Write some of a survey's points with their Z, and with their fields if they had any."""
        if self.wants(name):
            points, frame = survey.points.take(rows), survey.frame
            geometry = shapes.points(np.column_stack([frame.from_plane(points.xy), points.z]))
            table, features = self._origins.get(survey, (None, None))
            kept = None if features is None else features[rows]
            self.write_features(name, geometry, columns, frame.crs, source=table, rows=kept)


class _Remembering:
    """Passes a run's messages on, and keeps its warnings for the report."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self.warnings: list[str] = []

    def advance(self, fraction: float) -> None:
        self._progress.advance(fraction)

    def info(self, message: str) -> None:
        self._progress.info(message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        self._progress.warn(message)
