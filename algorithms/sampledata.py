"""Simulated data to try each job on."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..jobs.sampledata import SampleLayer
    from ..processing_provider.run import QgisRun


class SampleData(Algorithm):
    NAME = "sampledata"
    TITLE = "Sample data"
    GROUP = Group.START
    TAGS = "example, demo, tutorial, simulated, test data"
    HELP = """
        Makes simulated data to try a job on. Nothing in it was measured, and the log says what
        a result should find.

        Terrain: run 'Terrain model (DEM) from points'. The second layer holds check points.

        Reference frames: run 'Distortion between two frames' with the fields new_east and
        new_north, and EPSG:2056 as the new frame. The second layer holds parcels to transform.

        Registration and change: run 'Register one survey on another' with the first layer as the
        fixed survey and the second as the moving one, then 'Change and volumes between two
        surveys'.

        Deformation: run 'Deformation over several epochs' with the time field 'date'.

        Station data: run 'Warped kriging of station data' with the fields day_01 to day_40.

        Marked points: run 'Movement of marked points' with the fields 'id' and 'date'.
    """

    def declare(self) -> list[p.Declared]:
        kinds = [
            "Terrain",
            "Reference frames",
            "Registration and change",
            "Deformation",
            "Station data",
            "Marked points",
        ]
        return [
            p.choice("KIND", "Job", kinds),
            p.seed(),
            p.vector_output("OUTPUT", "Simulated data"),
            p.vector_output(
                "SECOND", "Second layer, if the job has one", p.ANY_GEOMETRY, optional=True
            ),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.sampledata import sampledata

        for name, layer in sampledata(run).items():
            run.style(name, _style(layer, name))
        return {}


def _style(sample: SampleLayer, output: str) -> styles.Style:
    def style(layer: Any) -> None:
        layer.setName(sample.name)
        if output == "OUTPUT" and "height" in sample.columns:
            styles.graduated("height")(layer)
        else:
            styles.outline("#25604f" if output == "OUTPUT" else "#e2622b")(layer)

    return style
