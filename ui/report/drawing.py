"""Turning a plot into a picture, without pyplot and without touching matplotlib's settings."""

from __future__ import annotations

import io
import threading
import warnings
from collections.abc import Callable
from typing import Any

from .theme import COLOURS, INK, MUTED, RULE

Draw = Callable[[Any], Any]

_LOCK = threading.Lock()  # figures share matplotlib's fonts and parsers
_NARROW, _WIDE, _DOTS_PER_INCH = (5.0, 3.8), (10.2, 5.4), 140


def can_draw() -> bool:
    try:
        import matplotlib.backends.backend_agg  # noqa: F401
    except ImportError:
        return False
    return True


def png_of(draw: Draw, wide: bool, projection: str | None) -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    with _LOCK:
        size = _WIDE if wide else _NARROW
        figure = Figure(size, dpi=_DOTS_PER_INCH, facecolor="white", constrained_layout=True)
        canvas = FigureCanvasAgg(figure)
        axes = figure.add_subplot(projection=projection)
        axes.set_prop_cycle(color=COLOURS)
        draw(axes)
        for each in figure.axes:
            _restyle(each)
        _keep_text_literal(figure)
        picture = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
            canvas.print_png(picture)
    return picture.getvalue()


def literal(text: object) -> str:
    """matplotlib would read what stands between dollar signs in a user's name as a formula."""
    return str(text).replace(r"\$", "$").replace("$", r"\$")


def _restyle(axes: Any) -> None:
    axes.tick_params(labelsize=8.5, color=MUTED, labelcolor=MUTED)
    for label in (axes.xaxis.label, axes.yaxis.label, axes.title):
        label.set(color=INK, fontsize=9.5)
    for spine in axes.spines.values():
        spine.set_edgecolor(RULE)
    if legend := axes.get_legend():
        legend.get_frame().set_edgecolor(RULE)
        for text in legend.get_texts():
            text.set_fontsize(8.5)


def _keep_text_literal(figure: Any) -> None:
    from matplotlib.category import StrCategoryFormatter
    from matplotlib.text import Text
    from matplotlib.ticker import FixedFormatter, FuncFormatter

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        names = axis.get_major_formatter()
        if isinstance(names, (FixedFormatter, FuncFormatter, StrCategoryFormatter)):
            axis.set_major_formatter(FuncFormatter(lambda x, i, names=names: literal(names(x, i))))
    for text in set(figure.findobj(Text)):
        text.set_text(literal(text.get_text()))
