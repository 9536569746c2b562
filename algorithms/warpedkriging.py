"""Maps of station data whose correlation changes across the region."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class WarpedKriging(Algorithm):
    NAME = "warpedkriging"
    TITLE = "Warped kriging of station data"
    GROUP = Group.STATIONS
    TAGS = "rain, gauge, weather, air quality, interpolation, nonstationary, anisotropy"
    HELP = """Maps rain, temperature or air quality from stations, with a band and a variance for
        each period. Stations along a valley agree over long distances, and across a ridge they do
        not. The map is warped until distance means the same everywhere, and kriged there.

        If the table has a row a station, choose its value fields, one for each period. If it has a
        row a station and time, choose the value field and the time field. Gaps are fine. A warp
        shows best in 30 or more stations and 20 or more periods.

        The automatic warp is used only if it predicts held-out stations better than ordinary
        kriging. The log and the report say which won, and by how much.

        For rain, choose the square root. For values that depend on height, give an elevation
        raster as the covariate."""

    def declare(self) -> list[p.Declared]:
        return [
            *_table_parameters(),
            p.choice(
                "TRANSFORM",
                "Transform",
                ["none", "square root", "logarithm"],
                help="For skewed values that cannot be negative. Results are in the values' units.",
            ),
            *_covariate_parameters("", "Covariate, such as height", advanced=False),
            p.choice(
                "WARP",
                "Warp",
                ["automatic", "none", "B-spline", "thin-plate spline"],
                help="The last two are the published methods, used whether or not they predict "
                "well. A thin-plate spline can fold.",
            ),
            p.integer(
                "KNOTS",
                "Knots along each side of the warp",
                minimum=2,
                maximum=30,
                advanced=True,
                help="By default from the number of stations.",
            ),
            *_covariate_parameters("_2", "Second covariate", advanced=True),
            p.blunders(
                "Gross errors",
                help="They never enter the fit. Down-weighted, they count as gaps in the maps too.",
                advanced=True,
            ),
            *surveys.grid(),
            p.layer("POINTS", "Points to predict at", p.POINT, optional=True),
            p.integer(
                "COUNT", "Simulations of each period", 1, minimum=1, maximum=200, advanced=True
            ),
            p.model(label="Model file, in place of the stations", optional=True, advanced=True),
            p.fallback_crs(),
            p.seed(),
            p.raster_output("OUTPUT", "Map"),
            p.raster_output("VARIANCE", "Variance", optional=True),
            p.vector_output("PREDICTIONS", "Predictions at the points", optional=True),
            p.raster_output("SIMULATIONS", "Simulations", optional=True, by_default=False),
            p.vector_output("WARPED_GRID", "Warped grid", p.LINE, optional=True, by_default=False),
            p.vector_output("ELLIPSES", "Ellipses of local correlation", p.POLYGON, optional=True),
            p.vector_output("FLAGGED", "Gross errors", optional=True, by_default=False),
            p.output_model(),
            p.report(),
            p.number_output("RMSE", "RMSE at held-out stations"),
            p.number_output("RMSE_STATIONARY", "RMSE of ordinary kriging at held-out stations"),
            p.number_output("COVERAGE", "Share of held-out values in their 95 % intervals"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.warping.warpedkriging import warpedkriging
        from ..processing_provider.raster_sampler import open_covariate

        run.style("OUTPUT", styles.sequential)
        run.style("VARIANCE", styles.variance)
        run.style("PREDICTIONS", styles.graduated("z_pred"))
        run.style("SIMULATIONS", styles.sequential)
        run.style("WARPED_GRID", styles.warped_grid)
        run.style("ELLIPSES", styles.outline())
        run.style("FLAGGED", styles.outline("#d7191c"))
        return warpedkriging(run, partial(open_covariate, run))


def _table_parameters() -> list[p.Declared]:
    return [
        p.layer(
            "INPUT", "Stations", p.POINT, optional=True, help="Rows at one place are one station."
        ),
        p.field("VALUE_FIELDS", "Value fields, one for each period", multiple=True, optional=True),
        p.field(
            "Z_FIELD",
            "or one value field",
            optional=True,
            help="Without a time field, there is a single period.",
        ),
        p.field("TIME_FIELD", "with its time field", optional=True, help="Dates or numbers."),
        p.choice(
            "PERIOD",
            "A period is",
            ["each time or field", "a number of days", "a calendar month", "a calendar year"],
            help="Value fields count as successive days, unless their names are dates.",
            advanced=True,
        ),
        p.integer("PERIOD_DAYS", "Number of days", 10, minimum=1, advanced=True),
        p.choice(
            "AGGREGATE",
            "A period's value is the",
            ["sum", "mean"],
            help="A sum needs every time of the period, and a mean three quarters of them.",
            advanced=True,
        ),
    ]


def _covariate_parameters(ending: str, label: str, advanced: bool) -> list[p.Declared]:
    return [
        p.raster(f"COVARIATE_RASTER{ending}", f"{label}: raster", optional=True, advanced=advanced),
        p.field(
            f"COVARIATE_FIELD{ending}",
            f"{label}: the stations' field",
            optional=True,
            help="Without it, the stations take the raster's values.",
            advanced=advanced,
        ),
    ]
