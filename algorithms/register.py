"""Lay one survey on another."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Register(Algorithm):
    NAME = "register"
    TITLE = "Register one survey on another"
    GROUP = Group.REGISTRATION
    TAGS = "icp, align, co-registration, drone, uav, lidar, point cloud, dsm, doming, nonrigid"
    HELP = """
        Lays the moving survey on the fixed one: removes its shift, tilt and turn and, if the data
        show one, a smooth bend such as the dome of a drone survey. Choose a layer or files (LAS,
        LAZ, text, a DSM raster) for each and press Run. They must overlap, but may start many
        point spacings and some degrees apart.

        The fit uses the ground points of LAS and LAZ files, and then every point is moved, with
        its attributes. For a large cloud, skip the layer and write a LAZ file. Of lines and
        polygons the vertices are taken; lines do not act as breaklines.

        Ground that has really changed, such as a landslide, is found and left out of the fit, so
        the change stays. Gentle change as wide as half the site cannot be told from a bend: if
        you expect that, draw polygons on the ground that is stable.

        The vectors hold the shift (dx, dy, dz) and its standard deviations. Flat ground fixes no
        horizontal shift, and they then say so. The model file moves other layers, rasters and
        files in the same way, and carries the uncertainty into a change between two surveys.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *surveys.point_pair("FIXED", "Fixed survey", "MOVING", "Moving survey"),
            p.choice(
                "MODE",
                "Kind of motion",
                ["automatic", "rigid", "nonrigid"],
                help="Automatic adds a bend only if the data clearly show one.",
            ),
            p.layer(
                "STABLE",
                "Stable ground",
                p.POLYGON,
                optional=True,
                help="Drawn on the fixed survey. Only the ground inside is fitted on.",
            ),
            p.choice(
                "METHOD",
                "Method",
                ["automatic", "windowed likelihood"],
                help="The windowed likelihood of Wiens et al. (2021) is slower and less accurate.",
                advanced=True,
            ),
            *_window_parameters(),
            p.seed(),
            p.vector_output("OUTPUT", "Registered points", optional=True),
            p.file_output(
                "OUTPUT_FILE",
                "Registered points as a file",
                "LAZ files (*.laz);;LAS files (*.las);;CSV files (*.csv)",
                optional=True,
                by_default=False,
            ),
            p.vector_output("VECTORS", "Shifts", optional=True),
            p.vector_output("CHANGED", "Changed ground", p.POLYGON, optional=True),
            p.output_model(),
            p.report(),
            p.number_output("RMSE_BEFORE", "Misfit in height before, at held-out stable points"),
            p.number_output("RMSE_AFTER", "Misfit in height after, at held-out stable points"),
            p.number_output("CHANGED_SHARE", "Share of the common ground that has changed"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.registration.register import register

        run.style("OUTPUT", styles.specks)
        run.style("VECTORS", styles.arrows("dx", "dy", label="Horizontal shift"))
        run.style("CHANGED", styles.graduated("dz", diverging=True))
        return register(run)


def _window_parameters() -> list[p.Declared]:
    unset = "Not set: from the data."
    return [
        p.integer(
            "WINDOWS", "Windows: number along the longer side", minimum=2, help=unset, advanced=True
        ),
        p.number(
            "OVERLAP", "Windows: overlap, as a share", 0.5, minimum=0, maximum=0.9, advanced=True
        ),
        p.integer("SUBSAMPLE", "Windows: points of each survey", 100, minimum=10, advanced=True),
        p.choice(
            "SMOOTHER",
            "Windows: smoothing",
            ["thin-plate spline", "Gaussian process"],
            advanced=True,
        ),
        p.number(
            "SHIFT_PENALTY", "Windows: penalty on shifts (λ)", minimum=0, help=unset, advanced=True
        ),
        p.number(
            "TURN_PENALTY", "Windows: penalty on turns (κ)", minimum=0, help=unset, advanced=True
        ),
        p.number(
            "SHIFT_BOUND",
            "Windows: largest shift, in CRS units",
            minimum=0,
            help=unset,
            advanced=True,
        ),
        p.number(
            "TURN_BOUND",
            "Windows: largest turn, in degrees",
            45,
            minimum=0,
            maximum=180,
            advanced=True,
        ),
    ]
