"""Maps of change that the reports on two surveys and on several epochs share."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.change.maps import Overview
from .. import plots
from ..drawing import Draw
from ..findings import Finding, Level
from ..wording import percent

_CLASS_COLOURS = ("#b2182b", "#e4e7ea", "#2166ac")


def level_text(overview: Overview) -> str:
    return f"{100 * overview.test.confidence:g} %"


def change_map(overview: Overview, band: int, label: str) -> Draw:
    """On one scale for all bands, with a line around what is significant."""

    def draw(axes: Any) -> None:
        plots.raster_map(overview.mean[band], overview.grid.bounds, label, diverging=True)(axes)
        sizes = np.abs(overview.mean[np.isfinite(overview.mean)])
        reach = (float(np.percentile(sizes, 99.5)) if len(sizes) else 0.0) or 1.0
        axes.images[0].set_clim(-reach, reach)
        step = max(overview.grid.shape) // 400 + 1
        marked = np.abs(overview.signs[band, ::step, ::step]) == 1
        if min(marked.shape) > 1 and marked.any() and not marked.all():
            x, y = overview.grid.x[::step], overview.grid.y[::step]
            axes.contour(x, y, marked, [0.5], colors="#333333", linewidths=0.35)

    return draw


def significance_map(overview: Overview, band: int) -> Draw:
    def draw(axes: Any) -> None:
        from matplotlib.colors import ListedColormap

        west, south, east, north = overview.grid.bounds
        colours = {"cmap": ListedColormap(_CLASS_COLOURS), "vmin": -1.5, "vmax": 1.5}
        place = {"extent": (west, east, south, north), "interpolation": "nearest"}
        image = axes.imshow(overview.signs[band], **colours, **place)
        bar = axes.figure.colorbar(image, ax=axes, ticks=[-1, 0, 1], aspect=28, pad=0.02)
        bar.ax.set_yticklabels(["lower", "not significant", "higher"], rotation=90, va="center")
        plots.as_map(axes)

    return draw


def chance_finding(overview: Overview) -> Finding:
    """How much of what is marked may be marked by chance."""
    chance = percent(1 - overview.test.confidence, 1)
    if overview.test.false_discovery:
        text = (
            f"The false discovery rate is held: on average under {chance} of the marks are false."
        )
    else:
        text = (
            f"Each cell is tested by itself, so up to about {chance} of unchanged ground is marked "
            "by chance. Control the false discovery rate to clear such marks."
        )
    return Finding(Level.NOTE, text)
