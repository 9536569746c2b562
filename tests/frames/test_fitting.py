"""Fitting: every choice, blunders, and control points as users bring them."""

from dataclasses import replace

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.frames.checks import check_noise
from terrafit.core.frames.control import ControlPoints
from terrafit.core.frames.fitting import fit_distortion
from terrafit.core.frames.floes import find_floes
from terrafit.core.frames.settings import AlphaMethod, BasisKind, DistortionSettings, TrendKind
from terrafit.core.frames.simulation import simulate_floes
from terrafit.core.work import Work

RANDOM = np.random.default_rng(5)
SOURCE, FRESH = RANDOM.uniform(0, 5000, (90, 2)), RANDOM.uniform(500, 4500, (200, 2))
NOISE = RANDOM.normal(0, 0.004, SOURCE.shape)


def true_target(xy):
    return xy + 0.05 * np.sin(xy[:, ::-1] / 700 + (0, 1))


POINTS = ControlPoints(SOURCE, true_target(SOURCE) + NOISE)


class Log(list):
    def advance(self, fraction):
        assert 0 <= fraction <= 1

    info = warn = list.append


def fit(points=POINTS, **settings):
    log = Log()
    return fit_distortion(points, DistortionSettings(**settings), Work(log)), "\n".join(log)


def error(model):
    return np.sqrt(np.mean((model.forward(FRESH) - true_target(FRESH)) ** 2))


def changed(name, row, value):
    coordinates = getattr(POINTS, name).copy()
    coordinates[row] = value
    return replace(POINTS, **{name: coordinates})


@pytest.mark.parametrize("basis", BasisKind)
def test_every_basis_finds_the_signal_and_can_pass_through_the_points(basis):
    limit = 0.009 if basis in (BasisKind.LINEAR, BasisKind.QUADRATIC) else 0.004
    assert error(fit(basis=basis)[0]) < limit  # the signal is 0.035
    exact, log = fit(basis=basis, exact=True)
    assert np.abs(exact.forward(SOURCE) - POINTS.target).max() < 1e-5, log
    assert error(exact) < 1.5 * limit


@pytest.mark.parametrize("method", list(AlphaMethod)[:-1])
def test_every_method_finds_the_noise(method):
    points = replace(POINTS, sigma=np.full(len(POINTS), 0.004))
    model, _ = fit(points, basis=BasisKind.CUBIC, alpha_method=method)
    assert model.noise == pytest.approx(0.004, rel=0.5)
    assert error(model) < 0.005
    if method is AlphaMethod.MOROZOV:
        assert np.sqrt(np.mean(model.decomposition.noise**2)) == pytest.approx(0.004, rel=0.03)


def test_doubtful_choices_of_alpha_are_pointed_out():
    assert "flat" not in fit(alpha_method=AlphaMethod.GCV, basis=BasisKind.CUBIC)[1]
    no_noise = ControlPoints(SOURCE, true_target(SOURCE))
    assert "flat" in fit(no_noise, alpha_method=AlphaMethod.GCV, basis=BasisKind.CUBIC)[1]
    assert "leave-one-out error is" in fit(alpha=100)[1]
    assert "stands in" in fit(alpha_method=AlphaMethod.MOROZOV)[1]
    in_millimetres = replace(POINTS, sigma=np.full(len(POINTS), 4.0))
    assert "unit" in fit(in_millimetres, alpha_method=AlphaMethod.MOROZOV)[1]
    with pytest.raises(InputError, match="none is given"):
        fit(alpha_method=AlphaMethod.MANUAL)


def test_a_wide_quadratic_spline_is_refused_with_a_width_that_works():
    with pytest.raises(InputError, match="not positive definite") as refusal:
        fit(basis=BasisKind.QUADRATIC, width=4000)
    width = float(str(refusal.value).split("Use a width of ")[1].split()[0])
    assert error(fit(basis=BasisKind.QUADRATIC, width=width)[0]) < 0.01


@pytest.mark.parametrize(
    ("trend", "matrix", "expected"),
    [
        (TrendKind.SIMILARITY, [[0, -2], [2, 0]], [1e6, 324_000]),
        (TrendKind.RIGID, [[0, 1], [-1, 0]], [-324_000]),
        (TrendKind.AFFINE, [[1.1, 0.2], [-0.3, 0.6]], [1e5, 2e5, -3e5, -4e5]),
        (TrendKind.TRANSLATION, np.eye(2), []),
    ],
)
def test_trend_parameters_lie_within_their_standard_deviations(trend, matrix, expected):
    centre = SOURCE.mean(axis=0)
    target = (SOURCE - centre) @ np.transpose(matrix) + centre + (2e6, -30) + NOISE
    model, _ = fit(ControlPoints(SOURCE, target), trend=trend)
    assert len(model.trend.parameters()) == 2 + len(expected)
    for parameter, truth in zip(model.trend.parameters(), [2e6, -30, *expected]):
        assert abs(parameter.value - truth) < 3 * parameter.sd < 5


def test_without_a_trend_the_signal_fades_unless_the_frames_are_far_apart():
    model, _ = fit(trend=TrendKind.NONE)
    assert error(model) < 0.004
    assert model.forward(FRESH + 1e6) == pytest.approx(FRESH + 1e6, abs=1e-6)
    far, log = fit(replace(POINTS, target=POINTS.target + 1e6), trend=TrendKind.NONE)
    assert "translation" in log and far.rmse < 0.015


@pytest.mark.parametrize("frame", ["source", "target"])
@pytest.mark.parametrize("slip", [0.08, 1, 1000, 2e6])
def test_a_typing_error_is_flagged_and_spoils_nothing(frame, slip):
    model, log = fit(changed(frame, 7, getattr(POINTS, frame)[7] + (slip, 0)))
    assert np.flatnonzero(model.outliers).tolist() == [7] and "neighbours: 8." in log
    assert error(model) < 0.0035
    assert model.noise == pytest.approx(0.004, rel=0.25)
    assert np.ptp(model.outline, axis=0).max() < 7000


def test_a_flagged_blunder_keeps_its_weight_if_asked():
    points = changed("target", 7, POINTS.target[7] + (0.5, 0))
    light, heavy = (fit(points, down_weight_blunders=choice)[0] for choice in (True, False))
    assert (heavy.outliers == light.outliers).all() and heavy.noise == light.noise
    assert light.decomposition.noise[7, 0] == pytest.approx(0.5, abs=0.02)
    assert heavy.decomposition.noise[7, 0] < 0.45


def test_swapped_east_and_north_are_named():
    shifted = replace(POINTS, target=POINTS.target + (2e6, 1e6))
    mirrored = replace(shifted, target=shifted.target[:, ::-1])
    with pytest.raises(InputError, match="swapped"):
        fit(mirrored)
    model, log = fit(mirrored, trend=TrendKind.AFFINE)
    assert "swapped" in log and model.rmse < 0.015
    assert "swapped in these points: 4." in fit(changed("target", 3, POINTS.target[3, ::-1]))[1]


def test_order_origin_and_copies_of_rows_do_not_matter():
    model, _ = fit()
    expected = model.forward(FRESH)
    assert (fit(POINTS.take(RANDOM.permutation(90)))[0].forward(FRESH) == expected).all()
    doubled, log = fit(POINTS.take(np.arange(180) // 2))
    assert doubled.forward(FRESH) == pytest.approx(expected, abs=1e-7)
    assert "90 control points repeat" in log and "more than once" in log
    far, _ = fit(ControlPoints(SOURCE + 1e7, POINTS.target + 1e7))
    assert far.forward(FRESH + 1e7) - 1e7 == pytest.approx(expected, abs=1e-5)


def test_one_source_with_two_targets_is_averaged_and_named():
    twin = ControlPoints(SOURCE[[*range(90), 4]], POINTS.target[[*range(90), 4]] + 0)
    twin.target[-1] += 0.006
    model, log = fit(twin, exact=True)
    assert "different targets in these points: 5, 91" in log
    assert model.forward(SOURCE[[4]])[0] == pytest.approx(POINTS.target[4] + 0.003, abs=1e-6)


def test_exact_holds_for_a_huge_signal_without_noise():
    target = SOURCE + 100 * np.sin(SOURCE / 2000)
    model, _ = fit(ControlPoints(SOURCE, target), exact=True)
    assert np.abs(model.forward(SOURCE) - target).max() < 1e-5


def test_close_pairs_neither_hide_noise_nor_make_the_model_swing():
    source = np.vstack([SOURCE, SOURCE[:40] + 0.03])
    sharing = np.vstack([POINTS.target, POINTS.target[:40] + 0.03])
    assert fit(ControlPoints(source, sharing))[0].noise == pytest.approx(0.004, rel=0.25)
    sharing[90:, 0] += 0.3  # as along Geneva's border, where such pairs mark a step
    model, _ = fit(ControlPoints(source, sharing))
    assert model.rmse < 0.2 and model.w.max() < 4


def test_a_fold_is_named():
    source = np.vstack([SOURCE, SOURCE[0] + (0.04, 0)])
    target = np.vstack([POINTS.target, POINTS.target[0] - (0.04, 0)])
    assert "folds over near these points" in fit(ControlPoints(source, target), exact=True)[1]
    assert "folds" not in fit(ControlPoints(source, target))[1]


def test_stated_standard_deviations_weigh_the_points():
    sigma = np.where(np.arange(90) % 3, 0.004, 0.1)
    noisy = ControlPoints(SOURCE, true_target(SOURCE) + NOISE * sigma[:, None] / 0.004)
    model, _ = fit(replace(noisy, sigma=sigma))
    assert error(model) < 0.005 < error(fit(noisy)[0])
    assert not model.outliers.any()


def test_too_few_points_a_line_and_no_distortion_at_all():
    with pytest.raises(InputError, match="at least 5"):
        fit(POINTS.take(np.arange(4)))
    line = np.outer(np.linspace(0, 5000, 40), (0.6, 0.8))
    on_line = ControlPoints(line, true_target(line))
    model, _ = fit(on_line)
    assert model.rmse < 0.003 and model.covers(line).all()
    with pytest.raises(InputError, match="one line"):
        fit(on_line, trend=TrendKind.AFFINE)
    meridian = line * (0, 1)
    assert fit(ControlPoints(meridian, meridian))[0].forward(meridian) == pytest.approx(meridian)
    for shift in (0, 1234.5):
        for method in (AlphaMethod.AUTOMATIC, AlphaMethod.GCV):
            model, _ = fit(ControlPoints(SOURCE, SOURCE + shift), alpha_method=method)
            assert model.forward(FRESH) == pytest.approx(FRESH + shift, abs=1e-8)
            assert not model.outliers.any() and check_noise(model) is None
    assert len(find_floes(model).shifts) == 1


@pytest.mark.parametrize("count", [5, 12])
def test_circles_hold_with_a_handful_of_points(count):
    held = []
    for seed in range(20):
        random = np.random.default_rng(seed)
        xy = random.uniform(0, 1500, (count + 20, 2))
        points = ControlPoints(xy, true_target(xy) + random.normal(0, 0.004, xy.shape))
        model, _ = fit(points.take(np.arange(count)))
        held.append(model.errors_at(points.take(np.arange(count, count + 20))).coverage)
    assert np.mean(held) > 0.88


def test_the_checks_pass_sound_noise_and_each_can_fail():
    names = "normality", "azimuths", "chi_squared", "signs"
    model = fit_distortion(simulate_floes(200, seed=4).control_points)

    def failed(noise):
        errors = replace(model.left_out, vectors=noise, sd=np.ones(200))
        checks = check_noise(replace(model, left_out=errors))
        return {name for name in names if not getattr(checks, name).passed}

    white = np.random.default_rng(0).normal(size=(200, 2))
    assert failed(white) == set()
    assert {"normality", "chi_squared"} <= failed(
        white * np.where(np.arange(200) % 4, 1, 6)[:, None]
    )
    assert "azimuths" in failed(white * (1, 3))
    assert "signs" in failed(white + 1.5 * np.sin(model.control_points.source / 1000))


def test_floes_and_their_shifts_are_found():
    truth = simulate_floes(seed=1)
    source = truth.control_points.source
    model = fit_distortion(truth.control_points)
    floes = find_floes(model)
    found, true = floes.floe_of(source), truth.floe_of(source)
    assert len(floes.shifts) == len(truth.shifts) and floes.point_counts.sum() == 300
    best = np.array([np.bincount(true[found == k + 1]).argmax() for k in range(len(truth.shifts))])
    assert np.mean(best[found - 1] == true) > 0.95
    for k, shift in enumerate(floes.shifts):
        own = source[found == k + 1]
        signal = truth.true_target(own) - model.trend_only(own)
        assert shift == pytest.approx(signal.mean(axis=0), abs=0.003)
    assert len(find_floes(model, threshold=1).shifts) == 1


@pytest.mark.parametrize("trend", [TrendKind.SIMILARITY, TrendKind.RIGID, TrendKind.TRANSLATION])
def test_under_a_very_smooth_signal_the_trend_alone_still_fits_the_points(trend):
    def smooth(xy):
        return xy + 0.05 * np.sin(xy / 1700)

    points = ControlPoints(SOURCE, smooth(SOURCE) + NOISE / 2, tuple(map(str, range(90))))
    model = fit_distortion(points, DistortionSettings(trend=trend))
    assert np.abs(model.trend_only(FRESH) - smooth(FRESH)).max() < 0.05
    assert np.abs(model.forward(FRESH) - smooth(FRESH)).max() < 0.003
