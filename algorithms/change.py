"""Two surveys to their difference, where it is significant, and volumes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import significance, surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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
            *surveys.point_pair("BEFORE", "Earlier survey", "AFTER", "Later survey"),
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
            *surveys.grid(),
            *significance.settings(),
            *significance.raster_outputs("Change (later minus earlier)"),
            p.vector_output("VOLUMES", "Volumes", p.POLYGON, optional=True),
            p.report(),
            p.number_output("VOLUME", "Net volume"),
            p.number_output("VOLUME_SD", "Standard deviation of the net volume"),
            p.number_output("CUT", "Cut volume"),
            p.number_output("FILL", "Fill volume"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.change.change import change

        run.style("OUTPUT", styles.diverging)
        run.style("VARIANCE", styles.variance)
        run.style("SIGNIFICANT", styles.significance)
        run.style("VOLUMES", styles.outline())
        return change(run)
