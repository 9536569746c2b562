"""`terrafit distortion`"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from .. import options as o

if TYPE_CHECKING:
    from ...jobs.run import Numbers
    from ..run import CommandRun

_EXAMPLES = """
terrafit distortion control.csv --target-x e_new --target-y n_new \\
    --crs EPSG:21781 --target-crs EPSG:2056 -o residuals.gpkg --output-model frame.terrafit
terrafit distortion old.gpkg --target new.gpkg --id-field number -o residuals.gpkg \\
    --derivative tension.tif --report report.html
"""

_choice, _field = partial(o.choice, advanced=True), partial(o.field, advanced=True)
_number = partial(o.number, least=0, advanced=True)


def _compute(run: CommandRun) -> Numbers:
    from ...jobs.frames.distortion import distortion

    return distortion(run).numbers


COMMAND = o.Command(
    name="distortion",
    summary="Model how an old reference frame is distorted, from points known in two frames.",
    usage="CONTROL_POINTS --target-x FIELD --target-y FIELD -o residuals.gpkg",
    examples=_EXAMPLES,
    bare=["INPUT"],
    compute=_compute,
    options=[
        o.layer("INPUT", "the control points in the old frame"),
        o.text("COLUMNS", "of text files: old east,north, by name or number", shared=False),
        o.field("TARGET_X", "east in the new frame"),
        o.field("TARGET_Y", "north in the new frame"),
        o.layer("TARGET", "or the same points in the new frame"),
        o.field("ID_FIELD", "the points' ids"),
        o.crs("TARGET_CRS", "of the new frame"),
        o.text("EXCLUDE_IDS", "ids to leave out, separated by commas"),
        o.layer("CHECK_POINTS", "independent check points, in the old frame"),
        o.layer("AREA", "fit only inside these polygons"),
        o.flag("EXACT", "pass exactly through the control points"),
        _choice("TREND", "the trend", "similarity affine rigid translation none"),
        o.blunders(default=1),
        _choice(
            "BASIS",
            "the signal's basis function",
            "automatic linear quadratic cubic gaussian matern multiquadric",
        ),
        _number("WIDTH", "of the basis function, in CRS units (default: fitted)"),
        _choice(
            "ALPHA_METHOD",
            "how to choose the ratio of noise to signal",
            "automatic gcv cross-validation l-curve-curvature l-curve-distance morozov manual",
        ),
        _number("ALPHA", "that ratio, if chosen manually"),
        _field("SIGMA_FIELD", "each point's standard deviation"),
        _number("NOISE_SD", "or one for all points (default: estimated)"),
        _field("TARGET_ID_FIELD", "the ids in the new frame's layer"),
        _field("CHECK_TARGET_X", "the check points' east in the new frame"),
        _field("CHECK_TARGET_Y", "the check points' north in the new frame"),
        o.CRS,
        *o.grid(),
        o.flag("SQUARED", "square the derivative, to bring out its ridges", advanced=True),
        o.vector_output("OUTPUT", "residual, signal and noise at each point"),
        o.vector_output("SIGNAL_GRID", "the signal on a grid"),
        o.raster_output("DERIVATIVE", "the signal's derivative, in mm/km"),
        o.raster_output("ACCURACY", "the standard deviation of a transformed coordinate"),
        o.vector_output("CHECK_ERRORS", "the errors at the check points"),
        o.OUTPUT_MODEL,
        o.REPORT,
    ],
)
