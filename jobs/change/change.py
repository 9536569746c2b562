"""Two surveys to their difference, where it is significant, and volumes."""

from __future__ import annotations

from collections.abc import Sequence

from ...core.change.significance import SignificanceTest
from ...core.errors import InputError
from ...ui.report.change.volumes import change_report
from ..gridding import GridPlan
from ..run import Run
from ..table import Table
from . import measuring as job
from .maps import ChangeRasters


def change(run: Run) -> dict[str, float]:
    test = significance_test(run)
    pair = _read_pair(run)
    frame = pair.after.frame
    table, zones = run.zones("ZONES", frame) or (None, [])
    plan = run.grid(frame, pair.after.points.xy, pair.spacing)

    settings = job.ChangeSettings(
        test, run.choice("BLUNDERS") == 1, run.seed, run.number("MAX_DISTANCE")
    )
    rasters = change_rasters(run, plan)
    found = job.measure_change(pair, plan, zones, settings, rasters, run.work.part(0.1, 0.95))

    columns = job.volume_columns(found)
    if table is None:
        run.write_features("VOLUMES", job.outline(plan), columns, frame.crs)
    else:
        run.write_features("VOLUMES", None, columns, table.crs, source=table)
    if path := run.output_path("REPORT"):
        names = [] if table is None else _zone_names(table)
        change_report(found, pair.title, names, frame.unit, run.arguments()).write(path)
    total = found.total
    return {
        "VOLUME": total.net,
        "VOLUME_SD": total.net_sd,
        "CUT": total.cut,
        "FILL": total.fill,
    }


def significance_test(run: Run) -> SignificanceTest:
    return SignificanceTest.typed(run.number("CONFIDENCE") or 0.95, run.flag("FALSE_DISCOVERY"))


def change_rasters(run: Run, plan: GridPlan, bands: Sequence[str] | None = None) -> ChangeRasters:
    return ChangeRasters(
        run.raster("OUTPUT", plan, bands or ["change"]),
        run.raster("VARIANCE", plan, bands or ["variance"]),
        run.raster("SIGNIFICANT", plan, bands or ["significant"], dtype="int16"),
    )


def _read_pair(run: Run) -> job.Pair:
    level = run.number("BASE_LEVEL")
    if (level is not None) == run.has_points("BEFORE"):
        raise InputError(
            "Give either an earlier survey (BEFORE or BEFORE_FILES) or a base level (BASE_LEVEL), "
            + ("since neither is given." if level is None else "not both.")
        )
    path = run.file("REGISTRATION")
    registration, frame = job.open_registration(path, run.geodesy) if path else (None, None)
    if level is None:
        before = run.points("BEFORE", frame)
        pair = job.Pair(before, run.points("AFTER", before.frame), run.flag("DESIGN"))
    else:
        pair = job.Pair(level, run.points("AFTER", frame))
    if registration is None:
        return pair
    which = job.MOVED[run.choice("REGISTRATION_MOVES")]
    return job.registered(pair, registration, which, run.work.part(0.05, 0.1))


def _zone_names(table: Table) -> list[str]:
    """By their number, and by their first field that holds text."""
    field = next((name for name in table.field_names if not table.is_numeric(name)), None)
    texts = table.texts(field) if field else [""] * len(table)
    return [f"{row}: {text}" if text else str(row) for row, text in enumerate(texts, start=1)]
