"""Every point of the moving survey, laid on the fixed one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.registration.model import widened
from ...core.registration.result import RegistrationResult
from ...core.work import SERIAL, Work
from ...formats.points.chunks import Chunk, read_chunks
from ...formats.points.reading import file_kind, read_header
from ...formats.points.rewriting import can_merge, merge_las
from ...formats.points.writing import LAS_SUFFIXES, write_points, write_table
from ...formats.text.columns import Columns
from ..crs import Crs
from ..survey import Survey

MOST_FEATURES = 5_000_000

_TABLE_SUFFIXES = (".csv", ".txt", ".xyz")


@dataclass(frozen=True, eq=False)
class MovingPart:
    """A part of the moving survey: all points of the file at `path`, or else those of `survey`.

    `attributes` then hold a value for each of the survey's points.
    """

    survey: Survey
    path: Path | None = None
    attributes: Mapping[str, np.ndarray] | None = None

    @staticmethod
    def of_file(survey: Survey, path: Path) -> MovingPart:
        return MovingPart(survey, None if file_kind(path) == "raster" else path)

    @property
    def count(self) -> int:
        return (read_header(self.path).count if self.path else None) or len(self.survey.points)


def check_outputs(parts: Sequence[MovingPart], as_layer: bool, file: Path | None) -> None:
    """Refuse before the fit what could not be written after it."""
    if file and file.suffix.lower() not in LAS_SUFFIXES + _TABLE_SUFFIXES:
        raise InputError(
            f"The registered points cannot be written as {file.name}. End the name with .laz, "
            ".las or .csv. To move a raster, save the model and use 'Transform a raster'."
        )
    count = sum(part.count for part in parts)
    if as_layer and count > MOST_FEATURES:
        raise InputError(
            f"The moving survey has {count:,} points, and a layer takes at most "
            f"{MOST_FEATURES:,}. Skip the layer (OUTPUT) and write a LAZ file (OUTPUT_FILE)."
        )


class MovedCloud:
    """Every point of the moving survey on the fixed one, in order and in the user's CRS.

    Trees and roofs may stand beyond the ground that was fitted on, so the valid area of `model`
    grows to hold whatever has been moved.
    """

    def __init__(
        self, parts: Sequence[MovingPart], result: RegistrationResult, columns: Columns | None
    ) -> None:
        self._parts, self._columns, self._margin = parts, columns, result.details.spacing
        self.model, self.frame = result.transformation, parts[0].survey.frame

    @property
    def crs(self) -> Crs:
        return self.frame.crs if self.frame.crs.is_known else self._parts[0].survey.crs

    def attribute_kinds(self) -> dict[str, str]:
        """The attributes of all parts, with NumPy's kind of each; text where the parts differ."""
        kinds: dict[str, str] = {}
        for part in self._parts:
            first = next(read_chunks(part.path, self._columns)).attributes if part.path else None
            for name, values in (first or part.attributes or {}).items():
                kind = values.dtype.kind.replace("u", "i")
                kinds[name] = kind if kinds.get(name, kind) == kind else "O"
        return kinds

    def chunks(self, work: Work) -> Iterator[Chunk]:
        count = len(self._parts)
        for k, part in enumerate(self._parts):
            own, points = work.part(k / count, (k + 1) / count), part.survey.points
            if part.path is None:
                whole = Chunk(np.column_stack([points.xy, points.z]), dict(part.attributes or {}))
                for piece in whole.pieces():
                    yield Chunk(self._from_plane(piece.xyz, own), piece.attributes)
                continue
            # What the file's reader has to say was logged when the fit read it.
            for chunk in read_chunks(part.path, self._columns, own.quiet()):
                for piece in chunk.pieces():
                    yield Chunk(self._from_file(part, own, piece.xyz), piece.attributes)

    def write(self, path: Path, work: Work) -> None:
        """As LAS, LAZ or CSV, by the extension."""
        if path.suffix.lower() not in LAS_SUFFIXES:
            write_table(path, list(self.attribute_kinds()), self.chunks(work))
            return
        wkt = self.frame.geodesy.old_wkt(self.crs)
        files = [part.path for part in self._parts if part.path]
        if len(files) == len(self._parts) and can_merge(files):
            moves = [partial(self._from_file, part, work) for part in self._parts]
            keeps_crs = all(part.survey.crs == self.crs for part in self._parts)
            merge_las(
                files, moves, path, None if keeps_crs and read_header(files[0]).crs else wkt, work
            )
            return
        if self.attribute_kinds():
            work.warn(
                f"{path.name} holds coordinates only. Attributes pass into LAS only from LAS files "
                "of one point format; a CSV file or the layer keeps them all."
            )
        write_points(path, (chunk.xyz for chunk in self.chunks(work)), wkt)

    def _from_file(self, part: MovingPart, work: Work, xyz: Floats) -> Floats:
        crs = part.survey.crs
        factor = self.frame.admit(part.survey.name, crs, SERIAL, with_heights=True)
        return self._from_plane(self.frame.to_plane(xyz, crs) * [1, 1, factor], work)

    def _from_plane(self, xyz: Floats, work: Work) -> Floats:
        self.model = widened(self.model, xyz, self._margin)
        return self.frame.from_plane(self.model.forward(xyz, work.part(0, 0).quiet()))
