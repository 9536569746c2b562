"""`terrafit change`"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import options as o

if TYPE_CHECKING:
    from ...jobs.run import Numbers
    from ..run import CommandRun

_EXAMPLES = """
terrafit change 2023.laz 2024.laz -o change.tif --significant sure.tif --report report.html
terrafit change 2023.tif 2024.tif --registration shift.terrafit -o change.tif
terrafit change --after pile.laz --base-level 412.5 --zones piles.gpkg -o h.tif --volumes v.gpkg
"""


def _compute(run: CommandRun) -> Numbers:
    from ...jobs.change.change import change

    return change(run)


COMMAND = o.Command(
    name="change",
    summary="Find the change and the volumes between two surveys.",
    usage="BEFORE AFTER -o change.tif",
    examples=_EXAMPLES,
    bare=["BEFORE", "AFTER"],
    compute=_compute,
    options=[
        *o.point_pair("BEFORE", "the earlier survey", "AFTER", "the later survey"),
        o.number("BASE_LEVEL", "a height, in place of the earlier survey"),
        o.flag("DESIGN", "the earlier survey is a design surface, without an error"),
        o.file("REGISTRATION", "the model file of `terrafit register`"),
        o.choice(
            "REGISTRATION_MOVES",
            "which survey the registration moves",
            "whichever-fits later earlier neither",
            advanced=True,
        ),
        o.layer("ZONES", "polygons, each of which gets a row of volumes"),
        *o.grid(),
        o.number("CONFIDENCE", "of the test and the intervals", 0.95, least=0.5, most=100),
        o.flag("FALSE_DISCOVERY", "control the share of marked cells that are unchanged"),
        o.blunders(),
        o.SEED,
        o.raster_output("OUTPUT", "the change, later minus earlier", required=True),
        o.raster_output("VARIANCE", "its variance"),
        o.raster_output("SIGNIFICANT", "-1, 0 and 1 for sunk, unchanged and risen"),
        o.vector_output("VOLUMES", "cut, fill and net volume, with standard deviations"),
        o.REPORT,
    ],
)
