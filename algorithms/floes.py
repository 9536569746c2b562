"""A distortion model to polygons of like signal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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
            p.number_output("COUNT", "Number of floes"),
        ]

    def compute(self, run: Run) -> dict[str, float | None]:
        import numpy as np

        from ..core.frames.floes import find_floes
        from ..formats.model_file import load_model
        from ..jobs import shapes
        from ..jobs.area import Area
        from ..jobs.frames.signal import components
        from ..processing_provider.regions import region_polygons
        from ..ui import styles

        stored = load_model(run.required_file("MODEL"), kinds=("distortion",))
        model, chart = stored.model, stored.model.source_chart
        floes = find_floes(model, run.number("THRESHOLD") or None, run.work.part(0, 0.9))
        regions = region_polygons(floes.grid, floes.labels, chart.to_plane(model.outline))
        rows = np.array(list(regions)) - 1
        run.work.info(
            f"{len(rows):,} floes, from the smooth part of the signal, with a threshold of "
            f"{floes.threshold:.3g} {model.settings.unit}."
        )
        polygons = shapes.multipolygons(
            [[chart.from_plane(ring) for ring in polygon] for polygon in region]
            for region in regions.values()
        )
        columns = {
            "floe": np.arange(1, len(rows) + 1),
            **components("shift", floes.shifts[rows]),
            "shift": np.hypot(*floes.shifts[rows].T),
            "spread": floes.spread[rows],
            "area": [Area(region).size for region in regions.values()],
            "points": floes.point_counts[rows],
        }
        crs = run.stored_frame(stored.crs).crs
        run.write_features("OUTPUT", polygons, columns, crs, styles.floes)
        return {"COUNT": len(rows)}
