"""A report, built up piece by piece. All text is escaped: there is no way to pass HTML in."""

from __future__ import annotations

import base64
import html
import itertools
import numbers
import os
import re
import shlex
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np

from ...formats.opening import PathLike
from ...formats.safe_output import safe_output
from ...formats.version import writer_name
from .drawing import Draw, can_draw, png_of
from .findings import Finding, Level
from .theme import STYLE_SHEET
from .wording import MISSING, number

MAX_ROWS = 500

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_LOOKS_NUMERIC = re.compile(r"[-+−±<>]? ?[\d∞][\d\u202f.,e±+ -]*(?: ?\S{1,5})?|–|")
_NO_PLOTS = (
    "The plots are missing because the Python package matplotlib is not installed. Install it "
    "(Windows: python3-matplotlib in the OSGeo4W setup; Debian and Ubuntu: apt install "
    "python3-matplotlib; elsewhere: pip install matplotlib), then run again."
)


class Report:
    def __init__(self, title: str, subtitle: str = "") -> None:
        self._title, self._subtitle = title, subtitle
        self._headline = ""
        self._findings: list[Finding] = []
        self._parts: list[str] = []
        self._told_of_plots = False

    def verdict(self, headline: str, findings: Iterable[Finding] = ()) -> None:
        """What a reader who reads nothing else must know. It comes first, the worst on top."""
        self._headline = headline
        self._findings += findings

    def warn(self, warnings: Iterable[str]) -> None:
        """Add the log's warnings to the verdict: the report is read long after the log is gone."""
        self._findings += [Finding(Level.CHECK, text) for text in warnings]

    def key_figures(self, figures: Iterable[tuple[str, Any]]) -> None:
        """A row of labelled values."""
        cards = (_tag("dt", label) + _tag("dd", _cell(value)) for label, value in figures)
        self._parts.append(f"<dl>{''.join(f'<div>{card}</div>' for card in cards)}</dl>")

    def section(self, title: str, lead: str = "") -> None:
        self._parts.append(_tag("h2", title))
        if lead:
            self.paragraph(lead)

    def paragraph(self, text: str) -> None:
        self._parts.append(_tag("p", text))

    def finding(self, finding: Finding) -> None:
        self._parts.append(_finding(finding))

    def code(self, text: str) -> None:
        self._parts.append(_tag("pre", text))

    def table(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[Any]],
        caption: str = "",
        highlight: int | None = None,
    ) -> None:
        """Floats get three significant digits. `highlight` is the index of a row."""
        remaining = iter(rows)
        cells = [[_cell(value) for value in row] for row in itertools.islice(remaining, MAX_ROWS)]
        if more := sum(1 for _ in remaining):
            caption += f" Only the first {MAX_ROWS} of {MAX_ROWS + more} rows are shown."
        kinds = [
            "number" if all(map(_LOOKS_NUMERIC.fullmatch, column[1:])) else ""
            for column in itertools.zip_longest(header, *cells, fillvalue="")
        ]

        def line(tag: str, texts: Sequence[str], marked: bool = False) -> str:
            start = '<tr class="highlight">' if marked else "<tr>"
            return start + "".join(_tag(tag, *pair) for pair in zip(texts, kinds)) + "</tr>"

        body = "\n".join(line("td", row, index == highlight) for index, row in enumerate(cells))
        self._parts.append(
            f'<div class="table"><table>{_tag("caption", caption) if caption else ""}'
            f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table></div>"
        )

    def plot(
        self, draw: Draw, caption: str, wide: bool = False, projection: str | None = None
    ) -> None:
        """`draw` is given a matplotlib Axes. Plots that are not `wide` stand two abreast."""
        if not can_draw():
            if not self._told_of_plots:
                self.finding(Finding(Level.NOTE, _NO_PLOTS))
            self._told_of_plots = True
            return
        try:
            picture = base64.b64encode(png_of(draw, wide, projection)).decode()
        except Exception as error:  # a plot is never worth the result of a long run
            warnings.warn(f"A plot could not be drawn: {error!r}", RuntimeWarning, stacklevel=2)
            self.finding(Finding(Level.NOTE, f"A plot could not be drawn ({error}): {caption}"))
            return
        self._parts.append(
            f'<figure class="{"wide" if wide else "narrow"}">'
            f'<img alt="{html.escape(caption)}" src="data:image/png;base64,{picture}">'
            f"{_tag('figcaption', caption)}</figure>"
        )

    def signature(self) -> None:
        """Lines to fill in by hand."""
        lines = "".join(_tag("span", label) for label in ("Place and date", "Name", "Signature"))
        self._parts.append(f'<div class="signature">{lines}</div>')

    def settings(self, settings: Mapping[str, Any], algorithm: str = "") -> None:
        """The parameters by name and, given the algorithm's id, a command that repeats the run."""
        given = {
            name: [_setting(item) for item in _items(value)]
            for name, value in settings.items()
            if _items(value)
        }
        self.section("Settings", "What is not listed was left empty or chosen from the data.")
        self.table(["Parameter", "Value"], [(name, ", ".join(v)) for name, v in given.items()])
        if algorithm:
            quote = (lambda text: f'"{text}"') if os.name == "nt" else shlex.quote
            words = (quote(f"--{name}={item}") for name in given for item in given[name])
            self.paragraph("To repeat the run, add the outputs that you want (--OUTPUT=…) to this:")
            self.code(" ".join(["qgis_process run", algorithm, *words]))

    def html(self) -> str:
        body = []
        for plots, parts in itertools.groupby(self._parts, lambda p: p.startswith("<figure")):
            joined = "\n".join(parts)
            body.append(f'<div class="plots">{joined}</div>' if plots else joined)
        made = f"Made by {writer_name()} on {datetime.now():%Y-%m-%d at %H:%M}."
        return "\n".join(
            [
                '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
                f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
                '<meta name="viewport" content="width=device-width, initial-scale=1">',
                f"{_tag('title', self._title)}<style>{STYLE_SHEET}</style></head><body>",
                f"<header>{_tag('h1', self._title)}{_tag('p', self._subtitle)}</header>",
                self._verdict(),
                *body,
                f"{_tag('footer', made)}</body></html>\n",
            ]
        )

    def _verdict(self) -> str:
        if not (self._headline or self._findings):
            return ""
        ordered = sorted(dict.fromkeys(self._findings), key=lambda f: list(Level).index(f.level))
        lines = [_tag("p", self._headline, "headline"), *map(_finding, ordered)]
        return f'<div class="verdict">{"".join(lines)}</div>'

    def write(self, path: PathLike) -> None:
        with safe_output(path) as aside:
            aside.write_text(self.html(), encoding="utf-8", errors="replace")


def _tag(name: str, text: str, kind: str = "") -> str:
    start = f'{name} class="{kind}"' if kind else name
    return f"<{start}>{html.escape(str(text))}</{name}>"


def _finding(finding: Finding) -> str:
    content = _tag("b", finding.level.value) + _tag("span", finding.text)
    return f'<p class="finding {finding.level.name.lower()}">{content}</p>'


def _cell(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        return number(float(value), 0 if isinstance(value, numbers.Integral) else None)
    return MISSING if value is None else str(value)


def _items(value: Any) -> list[Any]:
    items = value if isinstance(value, (list, tuple)) else [value]
    return [item for item in items if item is not None and str(item)]


def _setting(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
