"""A sliding slope: new place = old place + shift + signal + noise; the paper's equation 13."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..wording import listed
from ..work import SERIAL, Work
from .charts import chart_for
from .control import ControlPoints
from .fitting import fit_trusting
from .model import DistortionModel
from .network import FEWEST_POINTS, Trust
from .settings import DistortionSettings, TrendKind
from .tracks import Tracks, fit_tracks


@dataclass(frozen=True, eq=False)
class Movement:
    """`model` carries a place through the whole `period`, from the first to the last time.

    Its control points are the markers, in the order of `tracks`. Dividing any of its lengths by
    the period gives a rate.
    """

    model: DistortionModel
    tracks: Tracks
    period: float

    @property
    def shift(self) -> Floats:
        """The mean velocity of the field at the markers.

        Not the model's trend: under a smooth signal that can lie beyond every marker's velocity.
        """
        return self.velocity(self.model.control_points.source).mean(axis=0)

    @property
    def signal(self) -> Floats:
        """How the field's velocity at each marker differs from the `shift`."""
        signal = self.model.decomposition.signal
        return (signal - signal.mean(axis=0)) / self.period

    def velocity(self, xy: Floats) -> Floats:
        """The shift plus the signal, at these places."""
        return (self.model.trend.shift + self.model.signal_at(xy)) / self.period


def fit_movement(
    ids: Sequence[str],
    times: Floats,
    xy: Floats,
    settings: DistortionSettings | None = None,
    work: Work = SERIAL,
) -> Movement:
    """From a row a measurement. Of the `settings`, the trend and the target's unit are fixed."""
    settings = settings or DistortionSettings()
    settings = replace(settings, trend=TrendKind.TRANSLATION, target_unit=settings.source_unit)
    if xy.shape != (len(ids), 2) or times.shape != (len(ids),):
        raise InputError("Each measurement needs one id, one time and two coordinates.")
    if not (np.isfinite(xy).all() and np.isfinite(times).all()):
        raise InputError("Some times or coordinates are not finite. Leave those measurements out.")
    names, marker = np.unique(np.array(ids, dtype=str), return_inverse=True)
    distinct = np.unique(np.column_stack([marker, times, xy]), axis=0, return_index=True)[1]
    if len(distinct) < len(marker):  # or they would pass for positions that confirm each other
        work.info(f"{len(marker) - len(distinct):,} duplicate rows count once.")
        marker, times, xy = marker[distinct], times[distinct], xy[distinct]
    order = np.argsort(np.char.str_len(names), kind="stable")  # puts 9 before 10
    names, marker = names[order], np.argsort(order)[marker]
    visits = np.unique(np.column_stack([marker, times]), axis=0)[:, 0].astype(np.int64)
    repeated = np.bincount(visits, minlength=len(names)) > 1
    if repeated.sum() < FEWEST_POINTS:
        raise InputError(
            f"A movement needs at least {FEWEST_POINTS} markers that were each measured at two "
            f"different times, but {repeated.sum()} of {len(names):,} were. Check the id and the "
            "time field."
        )
    if not repeated.all():
        work.warn(
            f"{(~repeated).sum():,} of {len(names):,} markers left out, as measured at one time "
            "only: "
            f"{listed(names[~repeated].tolist())}."
        )
    if len(visits) < len(marker):
        work.info(f"{len(marker) - len(visits):,} measurements repeat a marker at the same time.")
    kept = repeated[marker]
    names, marker = names[repeated], (np.cumsum(repeated) - 1)[marker[kept]]
    chart = chart_for(xy[kept], settings.source_unit, settings.source_unit or 1.0, "layer's")
    tracks = fit_tracks(marker, times[kept], chart.to_plane(xy[kept]))
    if tracks.blunders.any():
        work.warn(
            f"{tracks.blunders.sum():,} positions lie far off their marker's track, and are left "
            f"out. Markers: {listed(names[np.unique(marker[tracks.blunders])].tolist())}."
        )
    period = float(tracks.last.max() - tracks.first.min())
    source, target = tracks.start, tracks.start + period * tracks.velocity
    points = ControlPoints(chart.from_plane(source), chart.from_plane(target), tuple(names))
    sigma = None if np.isnan(tracks.sd).any() else period * tracks.sd
    if sigma is None and tracks.leverage.max() > 1.5 * tracks.leverage.min():
        # With two positions each, only the field can tell the noise; short spans get more of it.
        noise = fit_trusting(points, settings, Trust(groups=True), work.part(0, 0).quiet()).noise
        sigma = noise / np.sqrt(tracks.leverage * np.mean(1 / tracks.leverage))
    # A velocity that several positions agree on is real, however unlike its neighbours' it is.
    erratic = tracks.scatter > max(10 * np.median(tracks.scatter), 1e-4)
    confirmed = (tracks.count > 2) & ~erratic
    if erratic.any():
        work.warn(
            "These markers scatter far more about a steady track than the others, and have less "
            f"weight: {points.named(erratic)}. Look for a wrong position or a change of speed."
        )
    trust = Trust(confirmed, groups=True, sigma=bool(np.median(tracks.count) > 3))
    model = fit_trusting(replace(points, sigma=sigma), settings, trust, work)
    return Movement(model, tracks, period)
