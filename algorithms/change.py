"""Two surveys to their difference, where it is significant, and volumes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _significance

if TYPE_CHECKING:
    from ..jobs.change import Pair
    from ..processing_provider.run import Run
    from ..processing_provider.table import Table


class Change(Algorithm):
    NAME = "change"
    TITLE = "Change and volumes between two surveys"
    GROUP = Group.CHANGE
    TAGS = "volume, cut, fill, stockpile, dod, difference, erosion, m3c2, level of detection"
    HELP = """
        Subtracts an earlier survey from a later one, marks where the difference is significant,
        and gives cut, fill and net volume with their standard deviations. The surveys need not
        share any point. Of lines and polygons the vertices are taken; lines do not act as
        breaklines.

        For a stockpile, give a base level or a design surface in place of the earlier survey,
        and the pile's outline as a zone.

        With zones there is a row of volumes for each, and the net volume is that of all zones
        together. A volume's standard deviation allows for the way that errors in neighbouring
        cells go together.

        An error common to a whole survey cannot be seen in its points. Register one survey on the
        other and give the registration's model file: it is applied, unless it has been already,
        and its error is carried into the variance and the volumes.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *p.point_pair("BEFORE", "Earlier survey", "AFTER", "Later survey"),
            p.number("BASE_LEVEL", "Base level, in place of the earlier survey"),
            p.flag(
                "DESIGN",
                "The earlier survey is a design surface",
                help="It is then exact: flat triangles between its vertices, without an error.",
            ),
            p.model("REGISTRATION", "Registration (model file)", optional=True),
            p.choice(
                "REGISTRATION_MOVES",
                "The registration moves",
                [
                    "Whichever survey then fits the other",
                    "The later survey",
                    "The earlier survey",
                    "Neither: it has been applied",
                ],
                advanced=True,
            ),
            p.layer("ZONES", "Zones for volumes", p.POLYGON, optional=True),
            *p.grid(),
            *_significance.parameters(),
            *_significance.raster_outputs("Change (later minus earlier)"),
            p.vector_output("VOLUMES", "Volumes", p.POLYGON, optional=True),
            p.report(),
            p.number_output("VOLUME", "Net volume"),
            p.number_output("VOLUME_SD", "Standard deviation of the net volume"),
            p.number_output("CUT", "Cut volume"),
            p.number_output("FILL", "Fill volume"),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        from ..jobs import change
        from ..ui.report.change import change_report

        test = _significance.test(run)
        pair = _read_pair(run)
        frame = pair.after.frame
        table, zones = run.zones("ZONES", frame) or (None, [])
        plan = run.grid(frame, pair.after.points.xy, pair.spacing)

        settings = change.ChangeSettings(
            test, run.choice("BLUNDERS") == 1, run.seed, run.number("MAX_DISTANCE")
        )
        rasters = _significance.rasters(run, plan)
        found = change.measure_change(
            pair, plan, zones, settings, rasters, run.work.part(0.1, 0.95)
        )

        columns, style = change.volume_columns(found), styles.outline()
        if table is None:
            run.write_features("VOLUMES", change.outline(plan), columns, frame.crs, style)
        else:
            run.write_features("VOLUMES", None, columns, table.crs, style, table)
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


def _read_pair(run: Run) -> Pair:
    from ..core.errors import InputError
    from ..jobs import change

    level = run.number("BASE_LEVEL")
    if (level is not None) == run.has_points("BEFORE"):
        raise InputError(
            "Give either an earlier survey (BEFORE or BEFORE_FILES) or a base level (BASE_LEVEL), "
            + ("since neither is given." if level is None else "not both.")
        )
    path = run.file("REGISTRATION")
    registration, frame = change.open_registration(path, run.geodesy) if path else (None, None)
    if level is None:
        before = run.points("BEFORE", frame)
        pair = change.Pair(before, run.points("AFTER", before.frame), run.flag("DESIGN"))
    else:
        pair = change.Pair(level, run.points("AFTER", frame))
    if registration is None:
        return pair
    which = change.MOVED[run.choice("REGISTRATION_MOVES")]
    return change.registered(pair, registration, which, run.work.part(0.05, 0.1))


def _zone_names(table: Table) -> list[str]:
    """By their number, and by their first field that holds text."""
    field = next((field.name() for field in table.fields if not field.isNumeric()), None)
    texts = table.texts(field) if field else [""] * len(table)
    return [f"{row}: {text}" if text else str(row) for row, text in enumerate(texts, start=1)]
