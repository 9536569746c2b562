"""A distortion model to polygons of like signal."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.frames.floes import find_floes
from ...core.grid import Grid
from ...formats.model_file import load_model
from .. import shapes
from ..area import Area
from ..run import Numbers, Run
from .common import components

Tracer = Callable[[Grid, Integers, Floats], Mapping[int, list[list[Floats]]]]


def floes(run: Run, trace: Tracer) -> Numbers:
    """`trace` gives the rings of each label on a grid, cut to an outline."""
    stored = load_model(run.required_file("MODEL"), kinds=("distortion",))
    model, chart = stored.model, stored.model.source_chart

    found = find_floes(model, run.number("THRESHOLD") or None, run.work.part(0, 0.9))
    regions = trace(found.grid, found.labels, chart.to_plane(model.outline))
    rows = np.array(list(regions)) - 1
    run.work.info(
        f"{len(rows):,} floes, from the smooth part of the signal, with a threshold of "
        f"{found.threshold:.3g} {model.settings.unit}."
    )

    polygons = shapes.multipolygons(
        [[chart.from_plane(ring) for ring in polygon] for polygon in region]
        for region in regions.values()
    )
    columns = {
        "floe": np.arange(1, len(rows) + 1),
        **components("shift", found.shifts[rows]),
        "shift": np.hypot(*found.shifts[rows].T),
        "spread": found.spread[rows],
        "area": [Area(region).size for region in regions.values()],
        "points": found.point_counts[rows],
    }
    run.write_features("OUTPUT", polygons, columns, run.geodesy.describe(stored.crs))
    return {"FLOE_COUNT": len(rows)}
