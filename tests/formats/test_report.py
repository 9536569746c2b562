import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

import numpy as np
import pytest

from terrafit.ui.report import plots
from terrafit.ui.report.findings import Finding, Level, coverage_finding
from terrafit.ui.report.page import Report
from terrafit.ui.report.wording import number

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
NAME = '<i>"O\'Hara" & =1+1 $\\bad{$</i>'


class Page(HTMLParser):
    def __init__(self, report):
        super().__init__()
        self.tags, self.texts, self.pictures = set(), [], []
        self.feed(report.html())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.pictures += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_text_stays_text_and_the_verdict_comes_first(tmp_path):
    report = Report(NAME, NAME)
    report.section(NAME, NAME)
    report.key_figures([(NAME, NAME)])
    report.table([NAME], [[NAME]], NAME)
    report.settings({"Z_FIELD": NAME, "FILES": ["a b", "c"], "MASK": None}, "terrafit:dem")
    report.verdict("Sound.", [Finding(Level.GOOD, NAME), Finding(Level.BAD, "Worst.")])
    page = Page(report)
    assert "i" not in page.tags and page.texts.count(NAME) == 12
    assert page.texts.index("Worst.") < page.texts.index("Good") < page.texts.index("Settings")
    command = next(text for text in page.texts if text.startswith("qgis_process"))
    assert shlex.split(command)[3:] == [f"--Z_FIELD={NAME}", "--FILES=a b", "--FILES=c"]
    report.write(tmp_path / "é.html")
    assert "Sound." in (tmp_path / "é.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("count", [1, 200])
def test_every_plot_is_embedded_whatever_its_labels(count):
    pytest.importorskip("matplotlib")
    rng = np.random.default_rng(0)
    xy, values = rng.uniform(2.6e6, 2.7e6, (count, 2)), rng.normal(size=count) * (count > 1)
    draws = [
        plots.raster_map(np.outer(values, values), (0, 0, 9, 9), NAME, hillshade=True),
        plots.point_map(xy, values, NAME, diverging=True, marked=values > 1),
        plots.histogram(values, NAME, normal_sd=values.std()),
        plots.calibration(values),
        plots.arrows(xy, np.outer(values, [1, 2]), NAME, np.tile(np.eye(2), (count, 1, 1))),
        plots.curves(values, {NAME: values}, NAME, NAME, dots={"_b": (values, values)}),
        lambda axes: (axes.bar([NAME], [10]), axes.set_yscale("log")),
    ]
    report = Report("Plots")
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda draw: report.plot(draw, NAME), draws))
    assert [picture[:22] for picture in Page(report).pictures] == ["data:image/png;base64,"] * 7


def test_without_matplotlib_the_tables_stay(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    report = Report("Plain")
    for _ in range(2):
        report.plot(plots.calibration(np.ones(3)), "Calibration")
    report.table(["RMSE"], [[0.12345]] * 501)
    page = Page(report)
    assert report.html().count("pip install matplotlib") == 1 and not page.pictures
    assert page.texts.count("0.123") == 500 and "first 500 of 501" in report.html()


def test_a_failing_plot_is_reported_and_the_rest_is_kept():
    pytest.importorskip("matplotlib")
    report = Report("Broken")
    with pytest.warns(RuntimeWarning, match="ZeroDivision"):
        report.plot(lambda axes: 1 / 0, "Map")
    assert "could not be drawn" in report.html()


def test_numbers_are_rounded_for_reading():
    values = (0.012345, 0.9996, 1234.5678, 2600000.4, 0, 2e-9, np.nan)
    expected = ["0.0123", "1.00", "1235", "2\u202f600\u202f000", "0", "2.00e-09", "–"]
    assert [number(value) for value in values] == expected
    assert number(-0.0004, 3, "m") == "0.000 m"


@pytest.mark.parametrize(
    ("coverage", "count", "level"),
    [(0.94, 9999, "GOOD"), (0.91, 9999, "CHECK"), (0.8, 9999, "BAD"), (0.99, 9999, "NOTE")]
    + [(0.9, 40, "GOOD"), (0.5, 4, "NOTE")],
)
def test_coverage_is_judged_with_allowance_for_chance(coverage, count, level):
    assert coverage_finding(coverage, count).level.name == level
