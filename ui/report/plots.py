"""The plots that many reports share. Each function returns what `Report.plot` takes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import ndtri

from ...core.arrays import Flags, Floats
from .drawing import Draw, literal
from .theme import COLOURS, INK, MUTED, RULE
from .wording import number

_MAX_DOTS = 30_000
_MAX_ARROWS = 1500
_MAX_ELLIPSES = 400
_RADIUS_95 = math.sqrt(-2 * math.log(0.05))  # of a two-dimensional normal distribution


def raster_map(
    values: Floats,
    bounds: tuple[float, float, float, float],
    label: str,
    diverging: bool = False,
    hillshade: bool = False,
) -> Draw:
    """Rows run from north to south, NaN is blank, and `bounds` are west, south, east and north."""

    def draw(axes: Any) -> None:
        west, south, east, north = bounds
        step = max(values.shape) // 1200 + 1
        shown = np.asarray(values[::step, ::step], float)
        place = {"extent": (west, east, south, north), "interpolation": "nearest"}
        colours = _colour_scale(shown, diverging)
        if hillshade and not diverging:
            colours["cmap"] = _relief_colours()
        image = axes.imshow(shown, **place, **colours)
        if hillshade and min(shown.shape) > 1:
            axes.imshow(_shadows(shown, (east - west) / shown.shape[1]), **place)
        _colour_bar(axes, image, shown, label)
        as_map(axes)

    return draw


def point_map(
    xy: Floats,
    values: Floats | None = None,
    label: str = "",
    diverging: bool = False,
    marked: Flags | None = None,
) -> Draw:
    """Dots, coloured by `values`. The `marked` ones are ringed."""

    def draw(axes: Any) -> None:
        rows = _thinned(len(xy), _MAX_DOTS)
        look = {"s": float(np.clip(25_000 / max(len(rows), 1), 1.5, 30)), "linewidths": 0}
        if values is None:
            axes.scatter(*xy[rows].T, color=MUTED if len(rows) < 2000 else "#b9c2cb", **look)
        else:
            dots = axes.scatter(
                *xy[rows].T, c=values[rows], **look, **_colour_scale(values, diverging)
            )
            _colour_bar(axes, dots, values, label)
            if diverging:
                axes.set_facecolor("#e4e7ea")  # or dots near zero would vanish
        _ring(axes, xy, marked)
        as_map(axes)

    return draw


def histogram(values: Floats, label: str, normal_sd: float | None = None) -> Draw:
    """With `normal_sd`, under the normal curve about zero. Far values are counted in a corner."""

    def draw(axes: Any) -> None:
        finite = _finite(values)
        low, high = np.percentile(finite, [1, 99]) if len(finite) else (0.0, 0.0)
        low, high = low - 0.3 * (high - low), high + 0.3 * (high - low)
        if normal_sd:
            high = max(-low, high, 3.5 * normal_sd)
            low = -high
        elif len(finite):
            low, high = max(low, finite.min()), min(high, finite.max())
        if high - low <= 1e-9 * abs(high):
            low, high = low - 0.5, high + 0.5
        edges = np.linspace(low, high, int(np.clip(1.5 * len(finite) ** 0.5, 9, 61)) + 1)
        counts, _ = np.histogram(finite, edges)
        width = edges[1] - edges[0]
        axes.bar(edges[:-1], counts, width, align="edge", color=COLOURS[0], alpha=0.75)
        if normal_sd:
            x = np.linspace(low, high, 200)
            density = np.exp(-0.5 * (x / normal_sd) ** 2) / (normal_sd * math.sqrt(2 * math.pi))
            axes.plot(x, density * width * len(finite), color=COLOURS[1], label="normal curve")
            axes.legend(loc="upper right")
        if beyond := len(finite) - int(counts.sum()):
            _corner_note(axes, f"{number(beyond, 0)} beyond the axis")
        as_chart(axes, label, "Count")

    return draw


def calibration(standardised_residuals: Floats) -> Draw:
    """How many errors each interval holds, against how many it promises to."""

    def draw(axes: Any) -> None:
        sizes = np.sort(np.abs(_finite(standardised_residuals)))
        count = max(len(sizes), 1)
        promised = np.linspace(0, 1, 101)
        held = np.searchsorted(sizes, ndtri(0.5 + promised / 2), side="right") / count
        chance = 2 * np.sqrt(promised * (1 - promised) / count)
        band = (100 * np.clip(promised + sign * chance, 0, 1) for sign in (-1, 1))
        axes.fill_between(100 * promised, *band, color=RULE, linewidth=0)
        axes.plot([0, 100], [0, 100], color=MUTED, linewidth=1, linestyle="--", label="as promised")
        axes.plot(100 * promised, 100 * held, color=COLOURS[0], linewidth=2, label="found")
        at_95 = f"95 % interval: {100 * held[95]:.1f} %"
        axes.plot(95, 100 * held[95], "o", color=COLOURS[1], label=at_95)
        axes.set(xlim=(0, 101), ylim=(0, 101))
        axes.legend(loc="lower right")
        as_chart(axes, "Interval (%)", "Errors inside it (%)")

    return draw


def arrows(
    xy: Floats,
    shifts: Floats,
    unit: str,
    covariances: Floats | None = None,
    marked: Flags | None = None,
) -> Draw:
    """Enlarged `shifts` (n, 2) with a key, and the 95 % ellipses of `covariances` at their tips."""

    def draw(axes: Any) -> None:
        usable = np.flatnonzero(np.isfinite(shifts[:, :2]).all(axis=1))
        if not len(usable):
            point_map(xy)(axes)
            return
        rows = usable[_thinned(len(usable), _MAX_ARROWS if covariances is None else _MAX_ELLIPSES)]
        tails, vectors = xy[rows, :2], shifts[rows, :2]
        lengths = np.hypot(*vectors.T)
        typical = float(np.percentile(lengths, 90)) or float(lengths.max()) or 1.0
        if covariances is not None:
            variances, directions = np.linalg.eigh(np.nan_to_num(covariances[rows, :2, :2]))
            radii = _RADIUS_95 * np.sqrt(np.maximum(variances, 0))
            typical = max(typical, float(np.median(radii[:, 1])))
        extent = float(np.ptp(tails, axis=0).max()) or 1.0
        gain = extent * float(np.clip(1.2 / math.sqrt(len(rows)), 0.035, 0.12)) / typical
        look = {"angles": "xy", "scale_units": "xy", "scale": 1 / gain, "width": 0.003}
        field = axes.quiver(*tails.T, *vectors.T, color=INK, **look)
        key = float(f"{typical:.0e}")
        axes.quiverkey(field, 0.88, 1.03, key, literal(f"{key:g} {unit}"), labelpos="W")
        axes.set_title(" ")  # makes room for the key
        axes.update_datalim(tails + gain * np.clip(vectors, -2 * typical, 2 * typical))
        if covariances is not None:
            turn = np.linspace(0, 2 * math.pi, 33)
            outlines = (directions * radii[:, None, :]) @ np.array([np.cos(turn), np.sin(turn)])
            _outlines(axes, tails[:, :, None] + gain * (vectors[:, :, None] + outlines))
        _ring(axes, xy, marked)
        axes.autoscale_view()
        as_map(axes)

    return draw


def curves(
    x: Floats,
    lines: Mapping[str, Floats],
    x_label: str,
    y_label: str,
    bands: Mapping[str, tuple[Floats, Floats]] | None = None,
    dots: Mapping[str, tuple[Floats, Floats]] | None = None,
) -> Draw:
    """Named lines and bands over `x`, and named dots. Those of one name share a colour."""

    def draw(axes: Any) -> None:
        names = list({**lines, **(bands or {}), **(dots or {})})
        keys = []
        for index, name in enumerate(names):
            colour, drawn = COLOURS[index % len(COLOURS)], []
            if bands and name in bands:
                drawn += [axes.fill_between(x, *bands[name], color=colour, alpha=0.2, linewidth=0)]
            if name in lines:
                drawn += axes.plot(x, lines[name], color=colour, linewidth=1.8)
            if dots and name in dots:
                drawn += axes.plot(*dots[name], "o", color=colour, markersize=4)
            keys.append(tuple(drawn))
        if len(names) > 1:
            axes.legend(keys, [f" {name}" for name in names])  # "_name" would be hidden
        as_chart(axes, x_label, y_label)

    return draw


def as_map(axes: Any) -> None:
    """Equal scales, and coordinates written out in full."""
    axes.set_aspect("equal", adjustable="datalim")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=4)
    axes.tick_params(axis="y", labelrotation=90)
    for label in axes.get_yticklabels():
        label.set_verticalalignment("center")


def as_chart(axes: Any, x_label: str, y_label: str) -> None:
    """Labelled axes over a faint grid."""
    axes.set(xlabel=x_label, ylabel=y_label, axisbelow=True)
    axes.grid(color="#eef1f4")


def _finite(values: Floats) -> Floats:
    values = np.asarray(values, float)
    return values[np.isfinite(values)]


def _thinned(count: int, limit: int) -> np.ndarray:
    if count <= limit:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, limit, replace=False))


def _colour_scale(values: Floats, diverging: bool) -> dict[str, Any]:
    """A few extreme values must not use up the colours."""
    finite = _finite(values)
    low, high = np.percentile(finite, [1, 99]) if len(finite) else (0.0, 1.0)
    if diverging:
        reach = max(-low, high) or 1.0
        return {"cmap": "RdBu", "vmin": -reach, "vmax": reach}
    return {"cmap": "viridis", "vmin": low, "vmax": high}


def _relief_colours() -> Any:
    from matplotlib.colors import LinearSegmentedColormap

    steps = ["#4f9470", "#9cc487", "#ece5a8", "#d9ab76", "#b58a76", "#f4f0ec"]
    return LinearSegmentedColormap.from_list("relief", steps)


def _shadows(heights: Floats, cell_size: float) -> Floats:
    """A black veil that is thickest on slopes facing away from the north-west."""
    southward, eastward = np.gradient(heights, cell_size)
    slopes = _finite(np.hypot(southward, eastward))
    steep = float(np.percentile(slopes, 90)) if len(slopes) else 0.0
    facing = (southward + eastward) / (1.5 * max(steep, 1e-3))
    veil = np.zeros((*heights.shape, 4))
    veil[..., 3] = np.nan_to_num(0.45 * (0.5 - 0.5 * np.tanh(facing)) ** 1.5)
    return veil


def _colour_bar(axes: Any, coloured: Any, values: Floats, label: str) -> None:
    finite, (low, high) = _finite(values), coloured.get_clim()
    ends = ("neither", "min", "max", "both")[int((finite < low).any() + 2 * (finite > high).any())]
    bar = axes.figure.colorbar(coloured, ax=axes, label=label, extend=ends, aspect=28, pad=0.02)
    bar.formatter.set_useOffset(False)


def _ring(axes: Any, xy: Floats, marked: Flags | None) -> None:
    if marked is not None and len(places := xy[marked]):
        places = places[_thinned(len(places), _MAX_ARROWS)]
        size = 60 if len(places) < 50 else 20
        axes.scatter(*places[:, :2].T, size, facecolors="none", edgecolors=COLOURS[1], linewidths=1)


def _outlines(axes: Any, outlines: Floats) -> None:
    from matplotlib.collections import LineCollection

    lines = LineCollection(list(outlines.transpose(0, 2, 1)), colors=COLOURS[0], linewidths=0.6)
    axes.add_collection(lines, autolim=False)


def _corner_note(axes: Any, text: str) -> None:
    axes.text(0.02, 0.97, text, transform=axes.transAxes, va="top", color=MUTED, fontsize=8.5)
