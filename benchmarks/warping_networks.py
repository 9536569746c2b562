"""Real station networks for the warped kriging benchmarks.

All but the Irish wind come from the R packages fields, gstat and spacetime, through Rscript.
"""

from __future__ import annotations

import io
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from terrafit.core.arrays import Floats

# Each script leaves a table `t`: a row a station, with longitude, latitude, height and the periods.
_COLORADO = (
    'data(COmonthlyMet, package="fields"); y <- apply(CO.{}[84:103, , ], 3, function(m) c(t(m)));'
    "t <- cbind(as.matrix(CO.loc), CO.elev, t(y))[colMeans(is.na(y)) < 0.1, ]"
)
_SCRIPTS = {
    "ozone": 'data(ozone2, package="fields"); y <- ozone2$y;'
    "t <- cbind(ozone2$lon.lat, 0, t(y))[colSums(is.na(y)) <= 4, ]",
    "rain": _COLORADO.format("ppt"),
    "temperature": _COLORADO.format("tmax"),
    "dust": 'data(air, package="spacetime"); y <- air[, format(dates, "%Y") == "2005"];'
    "t <- cbind(stations@coords, 0, y)[rowMeans(is.na(y)) < 0.5, ]",
    "swiss rain": 'data(sic97, package="gstat"); p <- sic_full@coords / 111200;'
    "t <- cbind(p, 0, sic_full@data$rainfall)",
}
NAMES = ("wind", *_SCRIPTS)


@dataclass(frozen=True, eq=False)
class Network:
    degrees: Floats
    height: Floats
    values: Floats

    @property
    def xy(self) -> Floats:
        """Kilometres east and north."""
        return self.degrees * 111.2 * [np.cos(np.radians(self.degrees[:, 1].mean())), 1]


@cache
def load(name: str, data: Path) -> Network:
    """The values as measured; for the wind, square roots less the season."""
    if name == "wind":
        return _wind(data / "irish-wind")
    script = _SCRIPTS[name] + '; write.table(t, row.names=F, col.names=F, na="nan")'
    text = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
    table = np.loadtxt(io.StringIO(text.stdout))
    return Network(table[:, :2], table[:, 2], table[:, 3:].T)


def _wind(folder: Path) -> Network:
    days = np.loadtxt(folder / "daily_knots.csv", dtype=str, delimiter=",")
    stations = np.loadtxt(folder / "stations.csv", dtype=str, delimiter=",", skiprows=1)
    places = {row[0].strip('"'): row[-2:].astype(float) for row in stations}
    roots = np.sqrt(days[1:, 1:].astype(float))
    angle = np.outer(np.arange(len(roots)) * 2 * np.pi / 365.25, [1, 2, 3])
    waves = np.column_stack([np.sin(angle), np.cos(angle)])
    season = waves @ np.linalg.lstsq(waves, roots.mean(axis=1) - roots.mean(), rcond=None)[0]
    degrees = np.array([places[code] for code in days[0, 1:]])
    return Network(degrees, np.zeros(len(degrees)), roots - season[:, None])
