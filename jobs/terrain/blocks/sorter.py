"""Which files a large survey needs, and the sample that its kernel is fitted on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.points import Points
from ....core.work import SERIAL, Work
from ....formats.points.reading import FileHeader, PointFile, ReadOptions, file_kind, read_header
from ...crs import Crs, Frame, Geodesy
from ...grid_planning import outline
from ...survey import Source, Survey, into_frame, leading_crs, source_of
from .sorting import SortedFile, by_lot, sort_file
from .store import PointStore, box_around, corners, grown, overlap
from .team import Team

_FILES_AT_ONCE = 16
_POINTS_IN_PATCH = 20_000
_BYTES_A_POINT = {"raster": 2, "ply": 12, "text": 16}
_NO_POINTS = Points(np.empty((0, 2)), np.empty(0))


def most_points(paths: Sequence[Path]) -> int:
    """A generous guess of what the files hold, without reading them."""
    return sum(
        read_header(path).count or path.stat().st_size // _BYTES_A_POINT.get(file_kind(path), 20)
        for path in paths
    )


@dataclass(eq=False)
class Sorter:
    """Sorts those of `paths` into `folder` that turn out to be needed.

    `fallback` is the CRS of files that name none.
    """

    paths: Sequence[Path]
    options: ReadOptions
    fallback: Crs
    geodesy: Geodesy
    folder: Path
    team: Team
    _headers: dict[Path, FileHeader] = field(default_factory=dict)
    _sorted: dict[Path, SortedFile] = field(default_factory=dict)
    _logged: set[Path] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._headers = {path: read_header(path) for path in self.paths}

    @property
    def count(self) -> int:
        """Of the usable points in the files sorted so far."""
        return sum(file.count for file in self._usable())

    def sort_enough(self, count: int, work: Work) -> None:
        """Files from all over the survey, until they hold more than `count` points.

        The choice does not depend on the extent, so neither does the kernel.
        """
        ranked = sorted(self._headers, key=lambda p: (self._headers[p].bounds or (), p.name))
        golden = np.argsort(np.arange(len(ranked)) * (math.sqrt(5) - 1) / 2 % 1)
        for start in range(0, len(ranked), _FILES_AT_ONCE):
            some = [ranked[k] for k in golden[start : start + _FILES_AT_ONCE]]
            done = min(self.count / count, 1)
            self._sort(some, work.part(done, min(done + len(some) / len(ranked), 1)))
            if self.count > count:
                break

    def sort_near(self, box: Floats | None, frame: Frame, work: Work) -> None:
        """The files that may reach into a box in the plane; all if there is none."""

        def is_needed(header: FileHeader) -> bool:
            if box is None or header.bounds is None:
                return True
            crs = self.geodesy.describe(header.crs)
            edge = frame.to_plane(outline(header.bounds), crs if crs.is_known else self.fallback)
            return bool(overlap(box_around(edge), box))

        self._sort([path for path, header in self._headers.items() if is_needed(header)], work)
        if spared := len(self._headers) - len(self._sorted):
            work.info(f"{spared:,} of {len(self._headers):,} files lie far away, and are not read.")

    def frame(self, work: Work) -> Frame:
        sources = []
        for file in self._usable():
            xy = corners(file.pieces["box"]).mean(axis=1)
            sources.append(self._source(file, Points(xy, np.zeros(len(xy))), SERIAL))
        crs = leading_crs(sources)
        alike = [source for source in sources if source.crs == crs]
        return into_frame(alike, None, self.geodesy, work)[0].frame

    def store(self, frame: Frame, work: Work) -> PointStore:
        """The files sorted so far. What there is to say of each is logged once."""
        usable, systems = self._usable(), []
        for file in (self._sorted[path] for path in self._headers if path in self._sorted):
            log = work.quiet() if file.source in self._logged else work
            self._logged.add(file.source)
            for is_warning, line in file.log:
                (log.warn if is_warning else log.info)(line)
            if file in usable:
                source = self._source(file, _NO_POINTS, log)
                systems.append(into_frame([source], frame, self.geodesy, log)[0].crs)
            else:
                log.warn(f"{file.source} is left out: unlike others, it has no ground points.")
        return PointStore.of(usable, systems, frame)

    def sample(self, store: PointStore) -> Survey:
        """Patches at full density, since the kernel is decided at the shortest distances."""
        frame, files = store.frame, self._usable()
        systems = (crs for _, crs in store.files.values())
        drawn = np.vstack([frame.to_plane(file.drawn, crs) for file, crs in zip(files, systems)])
        patches: list[Points] = []
        discs: list[tuple[Floats, float]] = []
        for centre in by_lot(drawn):
            patch, radius = _nearest(store, centre)
            for other, reach in discs:
                patch = patch.take(_distance(patch, other) > reach)
            patches.append(patch)
            discs.append((centre, radius))
        others = f" and {len(self.paths) - 1} more" if len(self.paths) > 1 else ""
        return Survey(self.paths[0].name + others, Points.joined(patches), frame, frame.crs)

    def _sort(self, paths: Sequence[Path], work: Work) -> None:
        fresh = [path for path in paths if path not in self._sorted]
        task = partial(sort_file, self.folder, self.options)
        found = self.team.map(task, [path.absolute() for path in fresh], work)
        self._sorted.update(zip(fresh, found))

    def _usable(self) -> list[SortedFile]:
        files = [self._sorted[path] for path in self._headers if path in self._sorted]
        if self.options.classes is None and any(file.is_ground for file in files):
            return [file for file in files if not file.is_unclassified]
        return files

    def _source(self, file: SortedFile, points: Points, work: Work) -> Source:
        read = PointFile(file.source, points, file.crs, {}, file.in_degrees)
        return source_of(read, self.fallback, self.geodesy, work)


def _distance(points: Points, centre: Floats) -> Floats:
    return np.hypot(*(points.xy - centre).T)


def _nearest(store: PointStore, centre: Floats) -> tuple[Points, float]:
    """A patch of points about one of the survey's places, and its radius."""
    wanted, spot = min(_POINTS_IN_PATCH, len(store)), np.tile(centre, 2)
    boxes = store.pieces["box"]
    radius = max(float(np.quantile((boxes[:, 2:] - boxes[:, :2]).max(axis=1), 0.1)) / 4, 1e-6)
    while math.isfinite(radius):
        points = store.read(grown(spot, radius))
        distance = _distance(points, centre)
        if (distance <= radius).sum() >= wanted:
            radius = float(np.partition(distance, wanted - 1)[wanted - 1])
            return points.take(distance <= radius), radius
        radius *= 1.5
    raise InputError(f"The sorted points are damaged. Delete {store.files[0][0].parent}.")
