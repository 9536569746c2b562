"""Two surveys to their difference, where it is significant, and volumes."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import numpy as np

from ...core.change.alignment import Moved
from ...core.change.volumes import Change
from ...core.errors import InputError
from ...core.registration.model import Registration
from ...formats.model_file import load_model
from ...ui.report.change.volumes import change_report
from .. import shapes
from ..area import Area
from ..crs import Frame, Geodesy
from ..gridding import GridPlan
from ..run import Numbers, Run
from ..table import Table
from .maps import change_rasters, significance_test
from .measuring import ChangeSettings, Pair, measure_change, registered

_MOVED: tuple[Moved | None, ...] = (None, "after", "before", "neither")


def change(run: Run) -> Numbers:
    test = significance_test(run)
    pair = _read_pair(run)
    frame = pair.after.frame
    table = run.optional_table("ZONES")
    zones = [] if table is None else [Area(polygons) for polygons in table.polygons(frame)]
    plan = run.grid(frame, pair.after.points.xy, pair.spacing)

    settings = ChangeSettings(test, run.down_weights_blunders, run.seed, run.number("MAX_DISTANCE"))
    rasters = change_rasters(run, plan)
    found = measure_change(pair, plan, zones, settings, rasters, run.work.part(0.1, 0.95))

    columns = _volume_columns(found)
    if table is None:
        run.write_features("VOLUMES", _outline(plan), columns, frame.crs)
    else:
        run.write_features("VOLUMES", None, columns, table.crs, source=table)
    if run.wants("REPORT"):
        names = [] if table is None else _zone_names(table)
        run.write_report(change_report(found, pair.title, names, frame.unit, run.arguments()))
    total = found.total
    return {
        "VOLUME": total.net,
        "VOLUME_SD": total.net_sd,
        "CUT": total.cut,
        "FILL": total.fill,
    }


def _read_pair(run: Run) -> Pair:
    level = run.number("BASE_LEVEL")
    if (level is not None) == run.has_points("BEFORE"):
        raise InputError(
            "Give either an earlier survey (BEFORE or BEFORE_FILES) or a base level (BASE_LEVEL), "
            + ("since neither is given." if level is None else "not both.")
        )
    path = run.file("REGISTRATION")
    registration, frame = _open_registration(path, run.geodesy) if path else (None, None)
    if level is None:
        before = run.points("BEFORE", frame)
        pair = Pair(before, run.points("AFTER", before.frame), run.flag("DESIGN"))
    else:
        pair = Pair(level, run.points("AFTER", frame))
    if registration is None:
        return pair
    which = run.chosen("REGISTRATION_MOVES", _MOVED)
    return registered(pair, registration, which, run.work.part(0.05, 0.1))


def _zone_names(table: Table) -> list[str]:
    """By their number, and by their first field that holds text."""
    field = next((name for name in table.field_names if not table.is_numeric(name)), None)
    texts = table.texts(field) if field else [""] * len(table)
    return [f"{row}: {text}" if text else str(row) for row, text in enumerate(texts, start=1)]


def _open_registration(path: Path, geodesy: Geodesy) -> tuple[Registration, Frame | None]:
    """With the frame that the surveys must be brought into, if it names one."""
    stored = load_model(path, kinds=("registration",))
    frame = Frame.stored(stored.crs, stored.projection, geodesy)
    return stored.model, frame if frame.crs.is_known else None


def _volume_columns(change: Change) -> dict[str, Any]:
    """A row a zone. A zone that the surveys do not cover gets no volume, rather than 0."""
    volumes, critical = change.zones or (change.total,), change.overview.test.critical
    columns: dict[str, Any] = {
        "area": [volume.area for volume in volumes],
        "covered": change.covered or [1.0],
    }
    for name in ("cut", "cut_sd", "fill", "fill_sd", "net", "net_sd"):
        columns[name] = [getattr(volume, name) if volume.area else math.nan for volume in volumes]
    net, sd = np.array(columns["net"]), np.array(columns["net_sd"])
    return {**columns, "net_low": net - critical * sd, "net_high": net + critical * sd}


def _outline(plan: GridPlan) -> shapes.Shapes:
    """The grid's rectangle, which stands for the zone where there are none."""
    west, south, east, north = plan.grid.bounds
    return shapes.polygons([np.array([(west, south), (east, south), (east, north), (west, north)])])
