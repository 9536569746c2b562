"""Velocities of marked points, against a simulated slide."""

from types import SimpleNamespace

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.frames.movement import fit_movement
from terrafit.core.frames.tracks import fit_tracks
from terrafit.core.work import Work

MARKERS = np.random.default_rng(0).uniform(0, 1000, (60, 2))


def slide(xy, radius=250):
    return (0.002, -0.001) + np.exp(-(((xy - 500) / radius) ** 2).sum(axis=1))[:, None] * (0, -0.03)


def survey(visits, velocity, seed=1):
    random = np.random.default_rng(seed)
    marker = np.repeat(np.arange(60), visits)
    times = 1970 + random.uniform(0, 15, len(marker)) + np.tile(np.linspace(0, 35, visits), 60)
    xy = MARKERS[marker] + (times - 1970)[:, None] * velocity[marker]
    return marker, times, xy + random.normal(0, 0.01, xy.shape)


def test_tracks_are_straight_line_fits_with_honest_standard_deviations():
    marker, times, xy = survey(6, slide(MARKERS))
    tracks = fit_tracks(marker, times, xy)
    for k in (0, 33):
        slope, start = np.polyfit(times[marker == k] - tracks.first[k], xy[marker == k], 1)
        assert tracks.velocity[k] == pytest.approx(slope) and tracks.start[k] == pytest.approx(
            start
        )
    errors = (tracks.velocity - slide(MARKERS)) / tracks.sd[:, None]
    assert errors.std() == pytest.approx(1, abs=0.2)
    assert not tracks.blunders.any()


@pytest.mark.parametrize("visits", [2, 3, 6])
def test_the_field_is_found_from_uneven_times_in_any_order(visits):
    marker, times, xy = survey(visits, slide(MARKERS))
    movement = fit_movement(marker.astype(str), times, xy)
    places = np.random.default_rng(2).uniform(200, 800, (300, 2))
    error = movement.velocity(places) - slide(places)
    assert np.sqrt(np.mean(error**2)) < 0.001  # of up to 0.03
    assert np.mean(np.hypot(*error.T) < 2.45 * movement.model.sd(places) / movement.period) > 0.9
    backwards = fit_movement(marker.astype(str)[::-1], times[::-1], xy[::-1])
    assert backwards.velocity(places) == pytest.approx(movement.velocity(places), abs=1e-9)


@pytest.mark.parametrize("visits", [2, 6])
def test_a_small_slide_in_stable_ground_is_not_taken_for_blunders(visits):
    sliding = np.argsort(np.hypot(*(MARKERS - 500).T))[:5]
    velocity = np.zeros((60, 2))
    velocity[sliding] = (0.03, 0.01)
    marker, times, xy = survey(visits, velocity)
    movement = fit_movement(marker.astype(str), times, xy)
    assert not movement.model.outliers[sliding].any()
    assert movement.velocity(MARKERS[sliding]) == pytest.approx(velocity[sliding], abs=0.006)


@pytest.mark.parametrize("visits", [2, 3, 6])
def test_a_mistyped_position_spoils_nothing(visits):
    marker, times, xy = survey(visits, slide(MARKERS))
    xy[5 * visits + 1, 0] += 100
    warnings = []
    log = SimpleNamespace(advance=float, info=str, warn=warnings.append)
    movement = fit_movement(marker.astype(str), times, xy, work=Work(log))
    assert movement.velocity(MARKERS) == pytest.approx(slide(MARKERS), abs=0.004)
    assert len(warnings) == 1 and ": 5" in warnings[0]


def test_markers_seen_once_do_not_count():
    with pytest.raises(InputError, match="at least 5 markers"):
        fit_movement([str(k) for k in range(60)], np.arange(60.0), MARKERS)


def test_the_shift_is_the_mean_velocity_also_of_a_smooth_field():
    velocity = 0.05 + 0.03 * np.sin(MARKERS / 330)
    marker, times, xy = survey(3, velocity)
    movement = fit_movement(marker.astype(str), times, xy)
    assert movement.shift == pytest.approx(velocity.mean(axis=0), abs=2e-4)
    assert movement.shift + movement.signal == pytest.approx(velocity, abs=0.001)


def test_copies_of_rows_count_once():
    marker, times, xy = survey(2, slide(MARKERS))
    once, twice = (
        fit_movement(marker.astype(str)[rows], times[rows], xy[rows])
        for rows in (np.arange(120), np.arange(240) // 2)
    )
    assert twice.model.noise == pytest.approx(once.model.noise)
