"""A distortion model to polygons of like signal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Floes(Algorithm):
    NAME = "floes"
    TITLE = "Floes: regions of like distortion"
    GROUP = Group.FRAMES
    TAGS = "schollen, regions, blocks, distortion, segmentation, cadastre, landslide"
    HELP = """
        Divides a distortion model's area into floes: regions that are shifted as one. Their borders
        follow the ridges of the derivative map, where the old network is under tension. The model
        file comes from 'Distortion between two frames' or from 'Movement of marked points'.

        Each polygon has the mean of the signal's smooth part (shift_x, shift_y, and their length
        shift), how far the signal departs from that (spread), its area, and its number of control
        points. The shifts are those left after the trend.

        A larger threshold gives fewer floes. The log states the one that was used.
    """

    def declare(self) -> list[p.Declared]:
        return [
            p.model(label="Distortion model file"),
            p.number(
                "THRESHOLD",
                "Least difference in shift between floes (not set: from the model)",
                minimum=0.0,
                help="A length in the units of the new frame, or in metres if that is in degrees. "
                "By default a little more than the model's own error.",
            ),
            p.vector_output("OUTPUT", "Floes", p.POLYGON),
            p.number_output("FLOE_COUNT", "Number of floes"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.frames.floes import floes
        from ..processing_provider.regions import region_polygons

        run.style("OUTPUT", styles.floes)
        return floes(run, region_polygons)
