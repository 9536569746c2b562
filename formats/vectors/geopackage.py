"""Replacing the geometries in a copy of a GeoPackage, by SQLite alone.

Feature ids, attributes, tables, views, styles, relations and metadata are never rewritten.
"""

from __future__ import annotations

import sqlite3
import struct
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import InputError
from ...core.work import SERIAL, Work
from ..opening import PathLike, open_input
from ..safe_output import safe_output

_ENVELOPE_BYTES = {0: 0, 1: 32, 2: 48, 3: 48, 4: 64}
_EMPTY, _EXTENDED = 0b10000, 0b100000
_BATCH = 20_000
_FIRST_OWN_ID = 100_000


@dataclass(frozen=True)
class Layer:
    """A table of features. `crs` is WKT, or empty; a `view` has no rows of its own."""

    name: str
    column: str
    srs_id: int
    crs: str
    view: bool


class GeoPackage:
    """An open copy, in one transaction."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def layers(self) -> list[Layer]:
        if not self._exists("gpkg_geometry_columns"):
            return []
        rows = self._database.execute(
            "SELECT g.table_name, g.column_name, g.srs_id, s.organization, "
            "s.organization_coordsys_id, s.definition FROM gpkg_geometry_columns g "
            "LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id) ORDER BY g.rowid"
        ).fetchall()
        return [
            Layer(name, column, srs_id, _crs_text(srs_id, *crs), not self._exists(name))
            for name, column, srs_id, *crs in rows
        ]

    def rasters(self) -> list[str]:
        query = "SELECT table_name FROM gpkg_contents WHERE data_type IN (?, ?)"
        return [row[0] for row in self._database.execute(query, ("tiles", "2d-gridded-coverage"))]

    def read(self, layer: Layer) -> tuple[list[int], list[bytes]]:
        """The ids and well-known binary of the features that have a geometry."""
        rows = self._run("SELECT rowid, {column} FROM {table} WHERE {column} NOT NULL", layer)
        ids, blobs = [], []
        for row, blob in rows:
            sound = isinstance(blob, bytes) and len(blob) > 8 and blob[:2] == b"GP"
            if not sound or blob[3] & _EXTENDED or blob[3] >> 1 & 7 not in _ENVELOPE_BYTES:
                raise InputError(
                    f"Feature {row} of the layer '{layer.name}' has no standard GeoPackage "
                    "geometry. Repair or delete it."
                )
            ids.append(row)
            blobs.append(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :])
        return ids, blobs

    def register_crs(self, name: str, code: str, wkt: str) -> int:
        """The id of a CRS, which is added if it is new. `code` is such as EPSG:2056, or empty."""
        authority, _, number = code.partition(":")
        table = self._database.execute(
            "SELECT srs_id, upper(organization) || ':' || organization_coordsys_id, definition "
            "FROM gpkg_spatial_ref_sys"
        ).fetchall()
        for srs_id, its_code, definition in table:
            if its_code == code.upper() or definition == wkt:
                return int(srs_id)
        taken = {row[0] for row in table}
        new_id = max(_FIRST_OWN_ID, max(taken, default=0) + 1)
        if not number.isdecimal():
            authority, number = "NONE", str(new_id)
        elif int(number) not in taken:
            new_id = int(number)
        # With the extension for WKT 2 there is one more column that must be filled.
        present = self._database.execute("PRAGMA table_info(gpkg_spatial_ref_sys)").fetchall()
        extended = any(column[1] == "definition_12_063" for column in present)
        self._database.execute(
            "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
            "organization_coordsys_id, definition, definition_12_063) "
            "VALUES (?, ?, ?, ?, ?, 'undefined')"
            if extended
            else "INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, "
            "organization_coordsys_id, definition) VALUES (?, ?, ?, ?, ?)",
            (name, new_id, authority, int(number), wkt),
        )
        return new_id

    def write(
        self,
        layer: Layer,
        ids: Sequence[int],
        blobs: Sequence[bytes],
        bounds: Floats,
        kept: Flags,
        srs_id: int,
        work: Work = SERIAL,
    ) -> None:
        """New geometries with their `bounds` (west, east, south, north; NaN if empty).

        Features that are not `kept` are deleted.
        """
        rows = list(zip(ids, blobs, bounds.tolist(), kept.tolist()))
        dropped = [(row,) for row, _, _, keep in rows if not keep]
        self._run_all("DELETE FROM {table} WHERE rowid = ?", layer, dropped, work.part(0, 0))
        updates = [(_header(srs_id, box) + blob, row) for row, blob, box, keep in rows if keep]
        update = "UPDATE {table} SET {column} = ? WHERE rowid = ?"
        self._run_all(update, layer, updates, work.part(0, 0.5))
        placed = kept & np.isfinite(bounds[:, 0])
        index = f"rtree_{layer.name}_{layer.column}"
        if self._exists(index):
            boxes = [(row, *box) for (row, _, box, _), good in zip(rows, placed) if good]
            self._run("DELETE FROM {index}", layer)
            self._run_all(
                "INSERT INTO {index} VALUES (?, ?, ?, ?, ?)", layer, boxes, work.part(0.5, 1)
            )
        if dropped and self._exists("gpkg_ogr_contents"):
            self._database.execute(
                "UPDATE gpkg_ogr_contents SET feature_count = feature_count - ? "
                "WHERE lower(table_name) = lower(?)",
                (len(dropped), layer.name),
            )
        self.describe(layer, srs_id, bounds[placed])

    def describe(self, layer: Layer, srs_id: int, bounds: Floats) -> None:
        """Set a layer's CRS, and its extent from its features' bounds."""
        extent = [None] * 4
        if len(bounds):
            extent = [*bounds[:, ::2].min(axis=0).tolist(), *bounds[:, 1::2].max(axis=0).tolist()]
        self._database.execute(
            "UPDATE gpkg_geometry_columns SET srs_id = ? WHERE table_name = ?", (srs_id, layer.name)
        )
        self._database.execute(
            "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?, srs_id = ?, "
            "last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now') "
            "WHERE lower(table_name) = lower(?)",
            (*extent, srs_id, layer.name),
        )

    def _exists(self, table: str) -> bool:
        query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND lower(name) = lower(?)"
        return self._database.execute(query, (table,)).fetchone() is not None

    def _run(self, template: str, layer: Layer) -> sqlite3.Cursor:
        return self._database.execute(_statement(template, layer))

    def _run_all(self, template: str, layer: Layer, rows: Sequence[Any], work: Work) -> None:
        for start in range(0, len(rows), _BATCH):
            work.advance(start / len(rows))
            self._database.executemany(_statement(template, layer), rows[start : start + _BATCH])


@contextmanager
def edited_copy(source: PathLike, target: PathLike, work: Work = SERIAL) -> Iterator[GeoPackage]:
    """A copy of `source`, which becomes `target` if the block succeeds.

    Triggers are lifted meanwhile: the spatial index's call functions that plain SQLite lacks, and
    a user's own would change attributes.
    """
    with open_input(source) as file:
        if file.read(15) != b"SQLite format 3":
            raise InputError(f"{source} is not a GeoPackage. Choose another file.")
    with safe_output(target) as aside:
        try:
            with closing(sqlite3.connect(aside, isolation_level=None)) as database:
                _copy(source, database, work)
                database.execute("PRAGMA journal_mode = MEMORY")
                database.execute("BEGIN")
                query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
                triggers = database.execute(query).fetchall()
                for name, _ in triggers:
                    database.execute(f"DROP TRIGGER {_quoted(name)}")
                yield GeoPackage(database)
                for _, definition in triggers:
                    database.execute(definition)
                database.execute("COMMIT")
        except sqlite3.Error as error:
            raise InputError(
                f"{source} cannot be rewritten as {Path(target).name}: {error}. Check that it is "
                "a whole GeoPackage, and that the disk has room."
            ) from error


def _copy(source: PathLike, copy: sqlite3.Connection, work: Work) -> None:
    """Through SQLite, so that edits which still wait in a write-ahead log come along."""
    with closing(sqlite3.connect(source)) as original:
        original.execute("PRAGMA query_only = ON")
        original.execute("SELECT count(*) FROM gpkg_contents")  # fails if locked; backup would wait
        original.backup(
            copy, pages=10_000, progress=lambda _, left, total: work.advance(1 - left / total)
        )


def _crs_text(srs_id: int, organization: str | None, number: int, definition: str | None) -> str:
    if srs_id in (0, -1, 99999):  # undefined, by the standard and by GDAL
        return ""
    if (organization or "").upper() == "EPSG":
        return f"EPSG:{number}"
    return "" if definition in (None, "undefined") else str(definition)


def _header(srs_id: int, box: list[float]) -> bytes:
    if box[0] != box[0]:
        return struct.pack("<2sBBi", b"GP", 0, 1 | _EMPTY, srs_id)
    if box[0] == box[1] and box[2] == box[3]:
        return struct.pack("<2sBBi", b"GP", 0, 1, srs_id)
    return struct.pack("<2sBBi4d", b"GP", 0, 0b11, srs_id, *box)


def _statement(template: str, layer: Layer) -> str:
    index = f"rtree_{layer.name}_{layer.column}"
    return template.format(
        table=_quoted(layer.name), column=_quoted(layer.column), index=_quoted(index)
    )


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
