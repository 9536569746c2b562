"""Control points and check points from a run's layers."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ..crs import Crs, Frame
from ..run import Run
from ..table import Table
from .control_points import (
    Chosen,
    assumed_target_crs,
    complete_rows,
    joined_targets,
    warn_of_spare_targets,
    without_ids,
)


class ControlReader:
    """Reads control points and check points, whose targets are in fields or in another layer."""

    def __init__(self, run: Run, table: Table) -> None:
        self._run, self._table = run, table
        self._fields = [run.text("TARGET_X"), run.text("TARGET_Y")]
        self._id_field = run.text("ID_FIELD")
        self._partners = run.optional_table("TARGET")
        if self._partners is not None and any(self._fields):
            raise InputError("Both target fields and a target layer are chosen. Choose only one.")
        if self._partners is None and len(set(self._fields) - {""}) < 2:
            raise InputError(
                "The coordinates in the new frame are missing. Choose two different fields for "
                f"their east and north (of: {', '.join(table.field_names) or 'none'}), or a "
                "target layer and an id field."
            )
        if not self._id_field and table.has_field("id"):
            self._id_field = "id"
            run.work.info("The points are named by their field 'id'.")
        if self._partners is not None and not self._id_field:
            raise InputError("Choose the id field, by which the points find their targets.")

    def control_points(self) -> Chosen:
        run, table = self._run, self._table
        sigma = table.numbers(run.text("SIGMA_FIELD")) if run.text("SIGMA_FIELD") else None
        if noise := run.number("NOISE_SD"):
            sigma = np.full(len(table), noise) if sigma is None else np.nan_to_num(sigma, nan=noise)
        ids = self._ids(table)
        target = self._targets(table, self._fields)
        if self._partners is not None:
            checks = run.table("CHECK_POINTS")
            known = ids + (self._ids(checks) if checks else [])
            warn_of_spare_targets(known, self._partner_ids(), self._partners.name, run.work)
        chosen = complete_rows(table.name, ids, table.single_points(), target, sigma, run.work)
        return without_ids(chosen, run.text("EXCLUDE_IDS"), run.work)

    def check_points(self, table: Table, frame: Frame) -> Chosen:
        run, ids = self._run, self._ids(table)
        own = (run.text("CHECK_TARGET_X"), run.text("CHECK_TARGET_Y"))
        target = self._targets(table, [a or b for a, b in zip(own, self._fields)])
        frame.admit(table.name, table.crs, run.work)
        source = frame.convert(table.single_points(), table.crs, frame.crs)
        return complete_rows(table.name, ids, source, target, None, run.work)

    def target_crs(self, chosen: Chosen, source: Crs) -> Crs:
        given, work = self._run.crs("TARGET_CRS"), self._run.work
        if self._partners is not None and self._partners.crs.is_known:
            name, own = self._partners.name, self._partners.crs
            if given.is_known and given.horizontal_wkt != own.horizontal_wkt:
                work.warn(f"{name} says {own.name}, but its numbers are read as {given.name}.")
            given = given if given.is_known else own
        return given if given.is_known else assumed_target_crs(chosen.points, source, work)

    def _ids(self, table: Table) -> list[str]:
        required = table is self._table and self._id_field
        if required or (self._id_field and table.has_field(self._id_field)):
            return table.texts(self._id_field)
        return [str(row + 1) for row in range(len(table))]

    def _partner_ids(self) -> list[str]:
        field = self._run.text("TARGET_ID_FIELD") or self._id_field
        return [] if self._partners is None else self._partners.texts(field)

    def _targets(self, table: Table, fields: list[str]) -> Floats:
        if self._partners is None or any(fields):
            return np.column_stack([table.numbers(field) for field in fields])
        own, name = table.texts(self._id_field), self._partners.name
        places = self._partners.single_points()
        return joined_targets(own, self._partner_ids(), places, name, self._run.work)
