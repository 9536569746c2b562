"""What the algorithms that test for change have in common."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..ui import styles

if TYPE_CHECKING:
    from ..processing_provider.run import Run


def parameters() -> list[p.Declared]:
    return [
        p.number(
            "CONFIDENCE",
            "Confidence",
            0.95,
            minimum=0.5,
            maximum=100,
            help="Of the significance test and the intervals, as 0.95 or as 95.",
        ),
        p.flag(
            "FALSE_DISCOVERY",
            "Control the false discovery rate",
            help="A map tests many cells at once, and at 0.95 one unchanged cell in 20 is marked. "
            "With this, at most one marked cell in 20 is unchanged, on average.",
        ),
        p.choice(
            "BLUNDERS",
            "Points that their neighbours contradict",
            ["Flag them", "Flag and down-weight them"],
            help="Down-weight them if they are errors, but not if they are real.",
            advanced=True,
        ),
        p.seed(),
    ]


def raster_outputs(label: str) -> list[p.Declared]:
    return [
        p.raster_output("OUTPUT", label),
        p.raster_output("VARIANCE", "Variance", optional=True),
        p.raster_output("SIGNIFICANT", "Significant (-1, 0, 1)", optional=True),
    ]


def style(run: Run, styled: Callable[[styles.Style], styles.Style] = lambda style: style) -> None:
    run.style("OUTPUT", styled(styles.diverging))
    run.style("VARIANCE", styled(styles.variance))
    run.style("SIGNIFICANT", styled(styles.significance))
