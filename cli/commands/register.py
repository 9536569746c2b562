"""`terrafit register`"""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import options as o

if TYPE_CHECKING:
    from ...jobs.run import Numbers
    from ..run import CommandRun

_EXAMPLES = """
terrafit register fixed.laz moving.laz -o moved.laz --report report.html
terrafit register 2023.tif 2024.tif --stable rock.gpkg --output-model shift.terrafit
terrafit register --fixed lidar/*.laz --moving drone.laz --mode rigid -o moved.laz
"""


def _compute(run: CommandRun) -> Numbers:
    from ...jobs.registration.register import register
    from ..layers import LAYER_SUFFIXES

    if Path(run.text("OUTPUT")).suffix.lower() not in LAYER_SUFFIXES:
        run.outputs.rename("OUTPUT", "OUTPUT_FILE")
    return register(run)


def _windows() -> list[o.Option]:
    number, integer = partial(o.number, least=0, advanced=True), partial(o.integer, advanced=True)
    return [
        integer("WINDOWS", "windows: number along the longer side", least=2),
        number("OVERLAP", "windows: overlap, as a share", 0.5, most=0.9),
        integer("SUBSAMPLE", "windows: points of each survey", 100, least=10),
        o.choice(
            "SMOOTHER", "windows: smoothing", "thin-plate-spline gaussian-process", advanced=True
        ),
        number("SHIFT_PENALTY", "windows: penalty on shifts"),
        number("TURN_PENALTY", "windows: penalty on turns"),
        number("SHIFT_BOUND", "windows: largest shift, in CRS units"),
        number("TURN_BOUND", "windows: largest turn, in degrees", 45, most=180),
    ]


COMMAND = o.Command(
    name="register",
    summary="Lay one survey on another: remove its shift, tilt, turn and bend.",
    usage="FIXED MOVING -o moved.laz",
    examples=_EXAMPLES,
    bare=["FIXED", "MOVING"],
    compute=_compute,
    options=[
        *o.point_pair("FIXED", "the fixed survey", "MOVING", "the moving survey"),
        o.choice("MODE", "the kind of motion", "automatic rigid nonrigid"),
        o.layer("STABLE", "polygons of stable ground; only that is fitted on"),
        o.choice("METHOD", "the method", "automatic windowed-likelihood", advanced=True),
        *_windows(),
        o.SEED,
        o.file_output("OUTPUT", "every moving point, moved: LAZ, LAS, CSV or a layer"),
        o.file_output("OUTPUT_FILE", "the same as LAZ, LAS or CSV, if -o names a layer"),
        o.vector_output("VECTORS", "the shifts, with their standard deviations"),
        o.vector_output("CHANGED", "ground that has changed, and is left out of the fit"),
        o.OUTPUT_MODEL,
        o.REPORT,
    ],
)
