"""What the algorithms that test for change ask alike."""

from __future__ import annotations

from .. import parameters as p


def settings() -> list[p.Declared]:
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
        p.blunders(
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
