"""Two surveys to their difference and volumes, in the user's frame."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.change.alignment import Moved, moved, survey_to_move
from ...core.change.comparison import Comparison, Design, Difference
from ...core.change.significance import SignificanceTest
from ...core.change.volumes import Change, VolumeSums
from ...core.errors import InputError
from ...core.footprint import Footprint, point_spacing
from ...core.registration.model import Registration
from ...core.terrain.fitting import fit_terrain
from ...core.terrain.model import TerrainModel
from ...core.terrain.settings import TerrainSettings
from ...core.work import Work
from ...ui.report.change.volumes import volume_text
from ..area import Area
from ..grid_planning import GridSettings, plan_grid
from ..gridding import Cells, GridPlan
from ..survey import Survey
from .maps import ChangeRasters, write_change

_COARSEST_CELL = 0.75  # point spacings, for summing volumes
_MOVES = {
    "after": "The registration moves the later survey.",
    "before": "The registration moves the earlier survey.",
    "neither": "The surveys are registered already, so only the registration's error is added.",
}


@dataclass(frozen=True, eq=False)
class Pair:
    """`before` is a survey, the vertices of a design surface if `is_design`, or a base level."""

    before: Survey | float
    after: Survey
    is_design: bool = False
    registration: Registration | None = None

    @cached_property
    def spacing(self) -> float:
        """Of the denser survey."""
        surveyed = [self.after] if self.is_design else [self.after, self.before]
        return min(point_spacing(s.points.xy) for s in surveyed if isinstance(s, Survey))

    @property
    def title(self) -> str:
        before = self.before.name if isinstance(self.before, Survey) else f"level {self.before:g}"
        return f"{self.after.name} minus {before}"


@dataclass(frozen=True)
class ChangeSettings:
    """`max_distance` is the grid's, in the units of the user's CRS."""

    test: SignificanceTest = field(default_factory=SignificanceTest)
    down_weight_blunders: bool = False
    seed: int = 0
    max_distance: float | None = None


def registered(pair: Pair, registration: Registration, which: Moved | None, work: Work) -> Pair:
    """In one frame. Unless told `which` survey to move, the one that then fits the other."""
    before, after = pair.before, pair.after
    if which is None and isinstance(before, Survey) and not pair.is_design:
        which = survey_to_move(before.points, after.points, registration, work)
    if which == "after":
        after = replace(after, points=moved(after.points, registration, work))
    elif which == "before" and isinstance(before, Survey) and not pair.is_design:
        before = replace(before, points=moved(before.points, registration, work))
    elif which != "neither":
        raise InputError(
            "Without an earlier survey it cannot be told whether the registration has been "
            "applied. Under the advanced parameters, choose that it moves the later survey, or "
            "neither."
        )
    elif not registration.covers(after.points.xy[:: len(after.points) // 5000 + 1], True).any():
        raise InputError(
            "The surveys lie outside the area that the registration is valid for. Choose the "
            "registration that was made for them."
        )
    work.info(_MOVES[which])
    return Pair(before, after, pair.is_design, registration)


def measure_change(
    pair: Pair,
    plan: GridPlan,
    zones: Sequence[Area],
    settings: ChangeSettings,
    rasters: ChangeRasters,
    work: Work,
) -> Change:
    """Write the rasters, and sum the volumes: of each zone, or of everything without zones."""
    earlier = _earlier_cover(pair, plan, settings.max_distance)
    comparison = _fitted(pair, plan.frame.unit, settings, work.part(0, 0.35))
    sums = VolumeSums(comparison, len(zones) + 1, settings.seed, work.part(0.35, 0.45))
    finer = _finer(plan, pair, settings.max_distance, work.part(0.45, 0.45))

    def compared(cells: Cells, with_volumes: bool) -> tuple[Flags, Difference | None]:
        shared = np.ones(len(cells.xy), bool) if earlier is None else earlier.contains(cells.xy)
        if isinstance(comparison.before, Design):
            shared = np.isfinite(comparison.before.heights(cells.xy))
        if not shared.any():
            return shared, None
        xy = cells.xy[shared]
        difference = comparison.at(xy, cells.work.part(0, 0.3 if with_volumes else 1))
        if with_volumes:
            members = [np.flatnonzero(zone.contains(xy)) for zone in zones]
            # The total counts ground once, where zones overlap too.
            total = np.unique(np.concatenate(members)) if zones else np.arange(len(xy))
            sums.add(difference, cells.areas[shared], [total, *members], cells.work.part(0.3, 1))
        return shared, difference

    def task(cells: Cells) -> tuple[Floats, Floats]:
        shared, difference = compared(cells, with_volumes=finer is plan)
        mean, variance = np.full((2, 1, len(shared)), np.nan)
        if difference is not None:
            mean[0, shared], variance[0, shared] = difference.mean, difference.variance
        return mean, variance

    end = 1 if finer is plan else 0.55
    overview = write_change(plan, task, settings.test, rasters, work.part(0.45, end))
    if finer is not plan:
        for _ in finer.map(lambda cells: compared(cells, True), work.part(end, 1), in_turn=True):
            pass
    total, *volumes = sums.volumes()
    change = Change(comparison, overview, total, tuple(volumes), tuple(z.size for z in zones))
    _log(change, plan.frame.unit, work)
    return change


def _earlier_cover(pair: Pair, plan: GridPlan, max_distance: float | None) -> Footprint | None:
    if pair.is_design or not isinstance(pair.before, Survey):
        return None
    before, after = pair.before.points.xy, pair.after.points.xy
    cover = Footprint(before, plan.frame.length(max_distance) if max_distance else None)
    some_before, some_after = (xy[:: len(xy) // 50_000 + 1] for xy in (before, after))
    if not (cover.contains(some_after).any() or plan.footprint.contains(some_before).any()):
        raise InputError(
            f"{pair.before.name} and {pair.after.name} do not overlap, so nothing can be compared. "
            "Check that both are of the same place, and that each has its true CRS."
        )
    return cover


def _fitted(pair: Pair, unit: str, settings: ChangeSettings, work: Work) -> Comparison:
    terrain = TerrainSettings(
        down_weight_blunders=settings.down_weight_blunders, seed=settings.seed, unit=unit
    )

    def surface(survey: Survey, which: str, part: Work) -> TerrainModel:
        subject = f"The {which} survey, {survey.name}"
        work.info(f"{subject}:")
        try:
            return fit_terrain(survey.points, terrain, part.about(subject))
        except InputError as error:
            raise InputError(f"{subject}: {error}") from None

    before: TerrainModel | Design | float
    if not isinstance(pair.before, Survey):
        before = float(pair.before)
    elif pair.is_design:
        before = Design(pair.before.points)
    else:
        before = surface(pair.before, "earlier", work.part(0, 0.5))
    return Comparison(before, surface(pair.after, "later", work.part(0.5, 1)), pair.registration)


def _finer(plan: GridPlan, pair: Pair, max_distance: float | None, work: Work) -> GridPlan:
    """The plan with its cells cut up, if they are too coarse to sum a volume by."""
    size = plan.grid.cell_size
    parts = math.ceil(plan.frame.length(size) / (_COARSEST_CELL * pair.spacing))
    if parts <= 1:
        return plan
    settings = GridSettings(size / parts, plan.grid.bounds, plan.mask, max_distance)
    return plan_grid(pair.after.points.xy, plan.frame, settings, work.quiet(), pair.spacing)


def _log(change: Change, unit: str, work: Work) -> None:
    if not change.total.area:
        raise InputError(
            "No zone lies where both surveys have data. Check the zones and their CRS, the extent "
            "and the mask, or choose a smaller cell size."
        )
    if partly := sum(share < 0.95 for share in change.covered):
        work.warn(
            f"{partly:,} of {len(change.zones):,} zones are not wholly covered by both surveys. "
            "Their volumes are of the covered part alone: see the field 'covered'."
        )
    work.info(f"Net volume: {volume_text(change.total, change.overview.test, unit)}.")
