from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.gp.dense import DenseKriging
from terrafit.core.gp.kernels import Matern
from terrafit.core.gp.trend import Trend
from terrafit.core.points import Points
from terrafit.core.registration.fitting import register
from terrafit.core.registration.ground import NEIGHBOURS, Ground, Texture
from terrafit.core.registration.sampling import shuffled
from terrafit.core.registration.settings import Mode, RegistrationSettings
from terrafit.core.registration.simulation import Displacement, simulate_pair
from terrafit.core.work import SERIAL, Work

RIGID = Displacement(horizontal_bend=0, vertical_bend=0)
COUNT = 2000


def xyz(points):
    return np.column_stack([points.xy, points.z])


def errors(result, pair):
    return result.transformation.forward(xyz(pair.moving)) - pair.truth


def rms(vectors):
    return np.sqrt((vectors**2).sum(axis=1).mean())


def deviations(result, points):
    return np.sqrt(np.einsum("nii->ni", result.transformation.covariance(xyz(points))))


def surveys_of(ground, count=COUNT, shift=(1.0, -0.7, 0.4), noise=0.03, seed=0):
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 100, (2, count, 2))
    z = ground(xy[..., 0], xy[..., 1]) + random.normal(0, noise, (2, count))
    return Points(xy[0], z[0]), Points(xy[1] + shift[:2], z[1] + shift[2])


def hills(x, y):
    return 3 * np.sin(x / 7) * np.cos(y / 9) + np.sin((x + 2 * y) / 5)


@pytest.fixture(scope="module")
def bent():
    pair = simulate_pair(0, COUNT)
    return pair, register(pair.fixed, pair.moving)


def test_the_ground_is_universal_kriging_with_its_slope():
    points = np.random.default_rng(0).normal(size=(NEIGHBOURS, 3))
    places = np.array([[0.1, 0.2], [-0.4, 0.3]])
    heights = Ground(points, Texture(2.0, 1.0, 0.01)).at(places)
    dense = DenseKriging(points[:, :2], points[:, 2], Matern.single(1, 2, 1.5), 0.01, Trend.PLANE)
    mean, variance = dense.predict(places)
    slope = [dense.predict(places + d)[0] - dense.predict(places - d)[0] for d in 1e-5 * np.eye(2)]
    np.testing.assert_allclose(heights.height, mean, atol=1e-3)
    np.testing.assert_allclose(heights.slope, np.transpose(slope) / 2e-5, atol=2e-3)
    scale = heights.variance / (variance + 0.01)
    assert scale[0] == pytest.approx(scale[1], rel=1e-3)


def test_a_bend_is_removed(bent):
    pair, result = bent
    assert not result.transformation.is_rigid and not result.warnings
    assert rms(errors(result, pair)) < 0.2  # the best rigid motion leaves 0.5
    held = result.details.held_out
    assert result.rmse_after < 0.8 * held.rmse(held.rigid) < 0.8 * result.rmse_before
    assert result.changed_share == 0 and result.transformation.covers(pair.moving.xy).all()


def test_the_intervals_hold_over_seeds():
    held = []
    for seed in range(1, 6):
        pair = simulate_pair(seed, 1200)
        result = register(pair.fixed, pair.moving)
        held.append(np.abs(errors(result, pair)) < 1.96 * deviations(result, pair.moving))
    assert 0.88 < np.mean(held) < 0.99


def test_a_rigid_pair_gets_a_rigid_answer_unless_told_otherwise():
    pair = simulate_pair(1, COUNT, RIGID)
    result = register(pair.fixed, pair.moving)
    assert result.transformation.is_rigid and rms(errors(result, pair)) < 0.06
    result = register(pair.fixed, pair.moving, RegistrationSettings(Mode.NONRIGID))
    assert not result.transformation.is_rigid and rms(errors(result, pair)) < 0.08


def test_the_rigid_mode_warns_of_the_bend_that_it_leaves(bent):
    pair, _ = bent
    result = register(pair.fixed, pair.moving, RegistrationSettings(Mode.RIGID))
    assert result.transformation.is_rigid and "are bent" in " ".join(result.warnings)


@pytest.mark.parametrize(("share", "depth"), [(0.15, 1.0), (0.15, 0.5), (0.3, -1.0)])
def test_a_landslide_is_found_and_stays(share, depth):
    pair = simulate_pair(0, COUNT, Displacement(slide=share, depth=depth))
    result = register(pair.fixed, pair.moving)
    assert abs(errors(result, pair)[pair.changed, 2].mean()) < 0.1
    assert result.changed_share == pytest.approx(share, abs=0.05)
    assert np.median(result.details.changed.height_change) == pytest.approx(-depth, abs=0.1)
    middle = pair.truth[pair.changed, :2].mean(axis=0)
    assert np.hypot(*(result.details.changed.squares.mean(axis=(0, 1)) - middle)) < 8


def test_stable_ground_keeps_a_gentle_change_that_would_pass_for_a_bend():
    fixed, moving = surveys_of(hills)
    sunk = np.clip((moving.xy[:, 0] - 45) / 55, 0, 1) ** 2
    moving = replace(moving, z=moving.z - sunk)
    result = register(fixed, moving, stable=lambda xy: xy[:, 0] < 40)
    shifts = result.transformation.forward(xyz(moving)) - xyz(moving)
    np.testing.assert_allclose(shifts.mean(axis=0), [-1, 0.7, -0.4], atol=0.05)
    assert (
        result.rmse_after
        < 0.1
        < result.details.held_out.rmse(result.details.held_out.after, everywhere=True)
    )
    with pytest.raises(InputError, match="stable ground holds 0 fixed"):
        register(fixed, moving, stable=lambda xy: xy[:, 0] > 1e4)


def test_a_far_start_gives_the_same_result(bent):
    pair, near = bent
    far = simulate_pair(0, COUNT, Displacement(shift=20 * near.details.spacing, lift=30, turn=3))
    assert rms(errors(register(far.fixed, far.moving), far)) < 1.2 * rms(errors(near, pair))


def test_a_tilt_and_a_small_survey_within_a_large_one():
    fixed, moving = surveys_of(hills, 8000)
    moving = moving.take((np.abs(moving.xy - 40) < 15).all(axis=1))
    tilted = replace(moving, z=moving.z + 0.03 * (moving.xy[:, 0] - 40))
    moved = register(fixed, tilted).transformation.forward(xyz(tilted))
    assert rms(moved - xyz(moving) + [1, -0.7, 0.4]) < 0.08


def test_row_order_and_threads_change_nothing_and_a_false_origin_hardly(bent):
    pair, result = bent
    order, expected = np.random.default_rng(1).permutation(COUNT), errors(result, pair)
    with ThreadPoolExecutor(2) as pool:
        work = Work(executor=pool, workers=2)
        again = register(pair.fixed.take(order), pair.moving.take(order[::-1]), work=work)
    np.testing.assert_allclose(errors(again, pair), expected, atol=1e-9)

    fixed, moving = (replace(points, xy=points.xy + 1e7) for points in (pair.fixed, pair.moving))
    moved = register(fixed, moving).transformation.forward(xyz(moving)) - [1e7, 1e7, 0]
    assert (np.abs(moved - pair.truth - expected) < 0.1 * deviations(result, pair.moving)).all()


def test_birds_repeats_and_a_stray_point_do_no_harm(bent):
    pair, result = bent
    birds = 30.0 * (np.arange(COUNT) % 50 == 0)
    stray = Points([[5e5, -3e5]], [0.0])
    fixed, moving = (
        Points.joined([replace(points, z=points.z + birds), points.take(slice(1, 40)), stray])
        for points in (pair.fixed, pair.moving)
    )
    assert rms(errors(register(fixed, moving), pair)) < 1.5 * rms(errors(result, pair))


def test_repeats_are_averaged():
    points, _ = surveys_of(hills, 100)
    twice = Points.joined([points, replace(points, z=points.z + 2)])
    table = shuffled(twice, "fixed", 0, SERIAL)
    np.testing.assert_allclose(np.sort(table[:, 2]), np.sort(points.z + 1))


def test_stated_deviations_keep_poor_points_from_counting():
    fixed, moving = surveys_of(hills)
    poor = np.arange(COUNT) % 2 == 0
    moving = Points(moving.xy, moving.z + 0.08 * poor, np.where(poor, 5.0, 0.03))
    shifts = register(fixed, moving).transformation.forward(xyz(moving)) - xyz(moving)
    assert shifts[:, 2].mean() == pytest.approx(-0.4, abs=0.015)  # unweighted, it is -0.44


@pytest.mark.parametrize(
    ("ground", "noise"),
    [(lambda x, y: 0 * x + 5, 0.03), (lambda x, y: 0 * x + 5, 0), (lambda x, y: 0.2 * x, 0.03)],
    ids=["noisy", "one value", "a sloping plane"],
)
def test_flat_ground_fixes_no_horizontal_shift_and_says_so(ground, noise):
    fixed, moving = surveys_of(ground, noise=noise)
    result = register(fixed, moving)
    shifts = result.transformation.forward(xyz(moving)) - xyz(moving)
    assert np.abs(shifts[:, :2]).max() < 0.3 and deviations(result, moving)[:, :2].min() > 3
    assert result.rmse_after <= 2 * noise + 1e-6 and "flat" in " ".join(result.warnings)


def test_ridges_fix_the_shift_across_them_only():
    fixed, moving = surveys_of(lambda x, y: 2 * np.sin(x / 6))
    result = register(fixed, moving)
    shift = (result.transformation.forward(xyz(moving)) - xyz(moving)).mean(axis=0)
    sd = deviations(result, moving).mean(axis=0)
    assert shift[0] == pytest.approx(-1, abs=0.05) and abs(shift[1]) < 1
    assert sd[0] < 0.2 and sd[1] > 3 and "one direction" in " ".join(result.warnings)


def test_a_survey_stays_where_it_is_on_its_own_copy():
    fixed, _ = surveys_of(hills, 800)
    assert rms(register(fixed, fixed).transformation.forward(xyz(fixed)) - xyz(fixed)) < 0.01


def test_different_ground_is_not_passed_off_as_a_fit():
    assert register(simulate_pair(1, 1200).fixed, simulate_pair(2, 1200).moving).warnings


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda p: replace(p, xy=p.xy + 110), "do not overlap"),
        (lambda p: replace(p, xy=p.xy + 1e6), "do not overlap"),
        (lambda p: p.take(slice(20)), "at least 60 are needed"),
        (lambda p: p.take(slice(0)), "at least 60 are needed"),
        (lambda p: replace(p, xy=p.xy[:, [0, 0]]), "lie on one line"),
    ],
)
def test_what_cannot_be_registered_is_refused(spoil, message):
    fixed, moving = surveys_of(hills, 500)
    with pytest.raises(InputError, match=message):
        register(fixed, spoil(moving))
