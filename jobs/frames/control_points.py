"""From a table's rows to control points: joining, excluding, and saying what was left out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats, Integers
from ...core.errors import InputError
from ...core.frames.control import ControlPoints
from ...core.frames.model import DistortionModel, Errors
from ...core.wording import listed
from ...core.work import Work
from ..crs import Crs


@dataclass(frozen=True, eq=False)
class Chosen:
    """Control points, and the row of their table that each comes from."""

    points: ControlPoints
    rows: Integers

    def take(self, keep: Flags) -> Chosen:
        return Chosen(self.points.take(keep), self.rows[keep])


@dataclass(frozen=True, eq=False)
class Checked:
    """The check points inside a model's valid area, and their errors."""

    chosen: Chosen
    errors: Errors


def joined_targets(
    ids: Sequence[str], target_ids: Sequence[str], target_xy: Floats, name: str, work: Work
) -> Floats:
    """Each id's coordinates in the table `name`; NaN where it has none, or several."""
    places: dict[str, set[tuple[float, ...]]] = {}
    for key, xy, finite in zip(target_ids, target_xy.tolist(), np.isfinite(target_xy).all(axis=1)):
        if key and finite:
            places.setdefault(key, set()).add(tuple(xy))
    if not places.keys() & set(ids):
        raise InputError(
            f"No id ({listed(ids, 3)}) has a partner in {name} ({listed(target_ids, 3)}). Choose "
            "the field that names the points alike in both layers."
        )
    torn = sorted(key for key in set(ids) if len(places.get(key, ())) > 1)
    if torn:
        work.warn(f"These ids stand at several places in {name}, so none is used: {listed(torn)}.")
    single = {key: found.pop() for key, found in places.items() if len(found) == 1}
    return np.array([single.get(key, (np.nan, np.nan)) for key in ids])


def warn_of_spare_targets(
    ids: Sequence[str], target_ids: Sequence[str], name: str, work: Work
) -> None:
    spare = sorted(set(target_ids) - set(ids) - {""})
    if spare:
        work.warn(f"{name}: {len(spare):,} ids have no partner in the old frame: {listed(spare)}.")


def complete_rows(
    name: str, ids: Sequence[str], source: Floats, target: Floats, sigma: Floats | None, work: Work
) -> Chosen:
    """The rows with coordinates in both frames. One without an id is named by its number."""
    names = [key or f"row {row + 1}" for row, key in enumerate(ids)]
    keep = np.ones(len(names), dtype=bool)
    for fault, xy in (("no geometry", source), ("no partner or no target coordinates", target)):
        lost = np.flatnonzero(keep & ~np.isfinite(xy).all(axis=1))
        if len(lost):
            named = listed([names[row] for row in lost])
            work.warn(f"{name}: {len(lost):,} of {len(names):,} left out: {fault} ({named}).")
        keep[lost] = False
    rows = np.flatnonzero(keep)
    if not len(rows):
        raise InputError(f"No point of {name} has coordinates in both frames. Check the target.")
    kept_ids, kept_sigma = tuple(names[row] for row in rows), None if sigma is None else sigma[rows]
    return Chosen(ControlPoints(source[rows], target[rows], kept_ids, kept_sigma), rows)


def without_ids(chosen: Chosen, typed: str, work: Work) -> Chosen:
    """Ids are separated by commas, semicolons or, unless an id holds them, spaces."""
    known, wanted = set(chosen.points.ids), set()
    for item in map(str.strip, re.split(r"[,;\n]", typed)):
        wanted.update([item] if item in known else item.split())
    if wanted - known:
        work.warn(
            f"These ids cannot be excluded, since no usable control point has them: "
            f"{listed(sorted(wanted - known))}. The ids in use look like "
            f"{listed(chosen.points.ids, 3)}."
        )
    excluded = np.array([key in wanted for key in chosen.points.ids])
    if excluded.any():
        work.info(f"Excluded as asked: {chosen.points.named(excluded)}.")
    return chosen.take(~excluded)


def within(chosen: Chosen, inside: Flags, work: Work) -> Chosen:
    if not inside.any():
        raise InputError("No control point lies in the area. Check its polygons and their CRS.")
    work.info(f"{inside.sum():,} of {len(inside):,} control points lie in the area.")
    return chosen.take(inside)


def metres_per_unit(crs: Crs) -> float | None:
    """None for degrees, as `DistortionSettings` has it."""
    if crs.is_geographic and crs.unit_size != 1:
        raise InputError(f"{crs.name} is in {crs.unit}. Reproject the layer to degrees or metres.")
    return None if crs.is_geographic else crs.unit_size


def assumed_target_crs(points: ControlPoints, source: Crs, work: Work) -> Crs:
    """Stands in for an unnamed target CRS: one with the unit that the coordinates suggest."""
    old, new = (
        np.median(np.abs(xy - np.median(xy, axis=0))) for xy in (points.source, points.target)
    )
    could_be_degrees = (np.median(np.abs(points.target), axis=0) <= (360, 90)).all()
    if source.is_known and not source.is_geographic and could_be_degrees and new < old / 20_000:
        raise InputError("The target coordinates seem to be degrees. Choose the target CRS.")
    stand_in = Crs(unit=source.unit, unit_size=source.unit_size, is_geographic=source.is_geographic)
    if source.is_geographic and not could_be_degrees:
        stand_in = Crs(unit="m")
    if source.is_known:
        work.warn(
            f"No target CRS is chosen. The target coordinates are taken to be in {stand_in.unit}, "
            "and the model cannot tell transformed layers their CRS."
        )
    return stand_in


def checked(model: DistortionModel, checks: Chosen, work: Work) -> Checked | None:
    """None if no check point lies in the valid area."""
    covered = model.covers(checks.points.source)
    if not covered.all():
        work.warn(
            f"{(~covered).sum():,} of {len(covered):,} check points lie outside the model's valid "
            f"area, and are left out: {checks.points.named(~covered)}."
        )
    if not covered.any():
        return None
    checks = checks.take(covered)
    used = np.isin(checks.points.source @ (1, 1j), model.control_points.source @ (1, 1j))
    if used.any():
        work.warn(
            f"These check points are also control points, so their errors flatter the model: "
            f"{checks.points.named(used)}."
        )
    return Checked(checks, model.errors_at(checks.points))
