"""Fitting and predicting, against textbook kriging and simulated truth."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from scipy.stats import norm

from terrafit.core.errors import Cancelled, InputError
from terrafit.core.warping.covariance import Covariance
from terrafit.core.warping.field import Field
from terrafit.core.warping.fitting import fit_warped_kriging
from terrafit.core.warping.pictures import ellipses, pair_dispersions, warped_grid
from terrafit.core.warping.realisations import PeriodSurface, Simulator
from terrafit.core.warping.scale import Scale, Transform
from terrafit.core.warping.settings import WarpingSettings, WarpMethod
from terrafit.core.warping.simulation import simulate_network
from terrafit.core.warping.stations import Stations
from terrafit.core.warping.summary import warnings_about
from terrafit.core.work import Work

NONE = WarpMethod.NONE


def fit(xy, values, covariates=None, **settings):
    stations = Stations.from_table(xy, values, covariates=covariates)
    return fit_warped_kriging(stations, WarpingSettings(**settings))


def rms(values):
    return np.sqrt(np.nanmean(values**2))


def cover(at, truth):
    return np.mean(((at.low <= truth) & (truth <= at.high))[np.isfinite(truth)])


@cache
def swirled():
    network = simulate_network(11, layout="grid", extra=200)
    return network, fit(network.xy[:121], network.values[:, :121])


def test_kriging_with_gaps_is_the_textbook_formula():
    network = simulate_network(0, 15, 6, gaps=0.3, extra=4)
    xy, values, terms = network.xy, network.values[:, :15], np.ones((19, 1))
    values[0], values[1] = 1.0, values[2]
    covariance = Covariance.first_guess(xy, 1)
    field = Field(xy[:15], terms[:15], values, covariance, np.zeros(15))
    (mean, variance), (error, spread) = field.predict(xy[15:], terms[15:]), field.leave_one_out()
    joint = covariance.of_stations(xy, terms)

    def textbook(row, seen, target):
        weights = np.linalg.solve(joint[np.ix_(seen, seen)], joint[seen, target])
        return weights @ row[seen], joint[target, target] - weights @ joint[seen, target]

    for period, row in enumerate(values):
        seen = np.flatnonzero(np.isfinite(row))
        ours = mean[period, 2], variance[period, 2] + covariance.nugget
        assert ours == pytest.approx(textbook(row, seen, 17))
        ours = row[seen[0]] - error[period, seen[0]], spread[period, seen[0]]
        assert ours == pytest.approx(textbook(row, seen[1:], seen[0]))


def test_a_swirl_is_predicted_nearly_as_well_as_by_the_true_model():
    network, model = swirled()
    truth, values = network.covariance, network.values
    best = values[:, :121] @ np.linalg.solve(truth[:121, :121], truth[:121, 121:])
    at = model.predict(network.xy[121:])
    assert rms(at.mean - values[:, 121:]) < 1.01 * rms(best - values[:, 121:])
    assert 0.93 < cover(at, values[:, 121:]) < 0.97
    plain = fit(network.xy[:121], values[:, :121], warp=NONE)
    ours, theirs = (rms(m.covariance(network.xy) - truth) for m in (model, plain))
    assert ours < theirs / 2


def test_the_warp_draws_the_dispersions_closer_to_a_curve():
    pairs = pair_dispersions(swirled()[1])
    before, after = (
        np.corrcoef(np.exp(-distance / 0.25), pairs.dispersion)[0, 1] ** 2
        for distance in (pairs.distance, pairs.warped_distance)
    )
    assert after > before + 0.1


@pytest.mark.parametrize("warp", [WarpMethod.B_SPLINE, WarpMethod.THIN_PLATE])
def test_the_published_methods_find_a_swirl(warp):
    network = simulate_network(0, 49, 400, "grid")
    model, plain = (fit(network.xy, network.values, warp=w, knots=5) for w in (warp, NONE))
    ours, theirs = (rms(m.covariance(network.xy) - network.covariance) for m in (model, plain))
    assert ours < 0.7 * theirs


def test_a_folded_thin_plate_map_is_announced_and_marked():
    network = simulate_network(0, 25, 5, nugget=2.0)
    model = fit(network.xy, network.values, warp=WarpMethod.THIN_PLATE, knots=5)
    assert "folds over itself" in " ".join(warnings_about(model))
    assert any(warped_grid(model).folds)


@pytest.mark.parametrize("seed", range(4))
def test_a_twisted_clustered_network_does_not_fold(seed):
    network = simulate_network(seed, 20, 200, "clustered", turn=6.0, nugget=0.3 * (seed % 2))
    warp = WarpMethod.AUTOMATIC if seed else WarpMethod.B_SPLINE
    assert fit(network.xy, network.values, warp=warp).field.covariance.warp.smallest_jacobian() > 0


@pytest.mark.parametrize("periods", [1, 2, 3, 9, 100])
def test_stationary_data_get_no_warp_and_honest_intervals(periods):
    network = simulate_network(periods, 80, periods, turn=0, nugget=0.1, gaps=0.1, extra=400)
    model = fit(network.xy[:80], network.values[:, :80])
    assert model.validation.chosen == 0
    assert 0.89 < cover(model.predict(network.xy[80:]), network.values[:, 80:]) < 0.99


def test_ellipses_show_a_known_stretch():
    network = simulate_network(0, 60, 200, turn=0)
    turn = np.radians(30)
    along, across = np.array([np.sin(turn), np.cos(turn)]), np.array([np.cos(turn), -np.sin(turn)])
    found = ellipses(fit(1000 * network.xy @ [3 * along, across], network.values))
    assert np.median(found.azimuth) == pytest.approx(30, abs=3)
    assert np.median(found.major) == pytest.approx(750 * np.log(2), rel=0.2)
    assert np.median(found.minor) == pytest.approx(250 * np.log(2), rel=0.2)
    offsets = found.rings[0] - found.centres[0]
    distance = np.hypot(offsets @ along / 3, offsets @ across)
    assert np.exp(-distance / 250) == pytest.approx(found.correlation, abs=0.05)


def test_means_spreads_and_a_covariate_are_interpolated():
    network = simulate_network(2, 60, 80, turn=0, gaps=0.1, extra=100)
    height = np.random.default_rng(0).uniform(0, 2000, 160)
    spread = np.exp(2 * network.xy[:, 0] - 1)
    values = 15 - 0.0065 * height + 3 * network.xy[:, 1] + spread * network.values
    model = fit(network.xy[:60], values[:, :60], {"height": height[:60]}, warp=NONE)
    at = model.predict(network.xy[60:], height[60:, None])
    assert rms((at.mean - values[:, 60:]) / spread[60:]) < 0.7
    for side in (network.xy[60:, 0] < 0.3, network.xy[60:, 0] > 0.7):
        inside = np.abs(at.mean - values[:, 60:]) < 1.96 * np.sqrt(at.observation_variance)
        assert 0.9 < inside[:, side].sum() / np.isfinite(values[:, 60:][:, side]).sum() < 0.99
    with pytest.raises(InputError, match="1 covariates"):
        model.predict(network.xy)


def test_a_station_that_misses_every_summer_is_not_taken_for_cold():
    network = simulate_network(0, 30, 48, turn=0)
    season = 20 * np.sin(np.arange(48) * np.pi / 6)
    values = network.values + season[:, None]
    gappy = np.where((season > 0)[:, None] & (np.arange(30) == 7), np.nan, values)
    at = fit(network.xy, gappy, warp=NONE).predict(network.xy[7:8])
    assert abs(np.mean((at.mean[:, 0] - values[:, 7])[season > 0])) < 0.5


def test_calm_and_stormy_periods_each_get_their_own_variance():
    network = simulate_network(0, 60, 40, turn=0, extra=100)
    values = network.values * np.tile([1, 5], 20)[:, None]
    at = fit(network.xy[:60], values[:, :60], warp=NONE).predict(network.xy[60:])
    scores = (at.mean - values[:, 60:]) / np.sqrt(at.observation_variance)
    assert 0.6 < rms(scores[::2]) < 1.2
    assert 0.8 < rms(scores[1::2]) < 1.2


@pytest.mark.parametrize(
    "scale",
    [Scale(Transform.SQUARE_ROOT), Scale(Transform.LOGARITHM), Scale(Transform.LOGARITHM, 0.7)],
)
@pytest.mark.parametrize("mean", [-0.5, 0.3, 2.0])
def test_moments_are_those_of_quadrature(scale, mean):
    values = scale.back(mean + 0.6 * norm.ppf((np.arange(400_000) + 0.5) / 400_000))
    moments = scale.moments(np.array(mean), np.array(0.36))
    assert moments == pytest.approx((values.mean(), values.var()), rel=3e-3)


@pytest.mark.parametrize("transform", [Transform.SQUARE_ROOT, Transform.LOGARITHM])
def test_rain_with_dry_days_stays_positive_and_unbiased(transform):
    network = simulate_network(0, 60, 60, turn=0, nugget=0.05, extra=100)
    rain = np.maximum(network.values + 0.7, 0) ** 2
    rain[::10] = 0
    model = fit(network.xy[:60], rain[:, :60], warp=NONE, transform=transform)
    at = model.predict(network.xy[60:])
    assert at.low.min() >= 0
    assert at.mean.mean() == pytest.approx(rain[:, 60:].mean(), rel=0.1)
    assert at.mean[::10].mean() < 0.05
    assert 0.92 < cover(at, rain[:, 60:]) < 0.98
    assert not len(model.blunders)
    with pytest.raises(InputError, match="negative"):
        fit(network.xy, network.values, transform=transform)


@pytest.mark.parametrize("transform", [Transform.NONE, Transform.SQUARE_ROOT])
def test_simulations_have_the_predicted_mean_and_variance(transform):
    network = simulate_network(3, 40, 8, nugget=0.05, gaps=0.2, extra=30)
    values = (network.values + 5 + network.xy[:, 0]) ** 2
    model = fit(network.xy[:40], values[:, :40], transform=transform, warp=NONE)
    surface = PeriodSurface(model, 3)
    draws, at = surface.simulate(network.xy, 1500), surface.predict(network.xy)
    assert np.abs((draws.mean(axis=0) - at.mean) / np.sqrt(at.variance)).max() < 0.12
    assert draws.var(axis=0) == pytest.approx(at.variance, rel=0.2)


def test_a_simulation_is_the_same_in_pieces_and_on_threads():
    network, model = swirled()
    xy = np.random.default_rng(0).uniform(size=(2500, 2))
    whole = Simulator(model, 2, seed=5, periods=np.s_[:2])(xy)
    again = Simulator(model, 2, seed=5, periods=np.s_[:2])
    assert again(xy[7:9]) == pytest.approx(whole[..., 7:9], abs=1e-4)
    with ThreadPoolExecutor(2) as pool:
        assert np.array_equal(again(xy, work=Work(executor=pool, workers=2)), whole)
    assert rms(Simulator(model, 2, seed=6, periods=np.s_[:2])(xy) - whole) > 0.3


def test_row_order_place_and_units_do_not_matter():
    network = simulate_network(4, 50, 60, gaps=0.05, extra=20)
    xy, values, targets = 1e4 * network.xy[:50], network.values[:, :50], 1e4 * network.xy[50:]
    at, order = fit(xy, values).predict(targets), np.random.default_rng(0).permutation(50)
    assert np.array_equal(fit(xy[order], values[:, order]).predict(targets).mean, at.mean)
    moved = (fit(xy + 1e7, 1e-6 * values + 1).predict(targets + 1e7).mean - 1) * 1e6
    assert np.abs((moved - at.mean) / np.sqrt(at.variance)).max() < 0.1


@pytest.mark.parametrize("periods", [1, 30])
def test_gross_errors_are_flagged_and_do_not_spoil_the_fit(periods):
    network = simulate_network(5, 60, periods, turn=0)
    xy, spoilt = network.xy, network.values.copy()
    spoilt[0, [3, 40]] += 300, -80
    clean, model = fit(xy, network.values, warp=NONE), fit(xy, spoilt, warp=NONE)
    assert not len(clean.blunders)
    assert sorted(model.stations.values[tuple(model.blunders.T)]) == sorted(spoilt[0, [3, 40]])
    assert model.validation.accuracy.rmse == pytest.approx(clean.validation.accuracy.rmse, rel=0.1)
    assert model.predict(xy[3:4]).mean[0, 0] > 100
    assert abs(fit(xy, spoilt, warp=NONE, down_weight_blunders=True).predict(xy).mean).max() < 5


@pytest.mark.parametrize(("factor", "offset"), [(25.4, 0), (1, 273.15)])
def test_a_station_in_another_unit_is_flagged_whole(factor, offset):
    network = simulate_network(5, 50, 20, turn=0, extra=50)
    values = network.values[:, :50].copy()
    values[:, 7] = factor * values[:, 7] + offset
    model = fit(network.xy[:50], values, warp=NONE, down_weight_blunders=True)
    assert model.stations.values[tuple(model.blunders.T)].tolist() == values[:, 7].tolist()
    assert rms(model.predict(network.xy[50:]).mean - network.values[:, 50:]) < 0.7


@pytest.mark.parametrize("periods", [1, 10])
def test_a_summit_that_its_height_explains_is_no_gross_error(periods):
    network, height = simulate_network(5, 40, periods), np.r_[4000, np.arange(39.0)]
    model = fit(network.xy, network.values - 0.02 * height, {"height": height}, warp=NONE)
    assert not len(model.blunders)


@pytest.mark.parametrize("warp", list(WarpMethod))
@pytest.mark.parametrize("values", [[7.5], [0.0] * 6, [1.0, 2.0, 3.0, 4.0, 5.0, 9.0]])
def test_one_value_everywhere_gives_that_value(values, warp):
    xy = simulate_network(0, 7).xy
    at = fit(xy, np.outer(values, np.ones(7)), warp=warp).predict(xy + 0.05)
    assert at.mean == pytest.approx(np.outer(values, np.ones(7)), abs=1e-5)
    assert 0 <= at.variance.min() <= at.variance.max() < 1e-6


def test_stations_on_a_line():
    xy = np.outer(np.linspace(0, 1, 20), [1, 0])
    values = np.cumsum(np.random.default_rng(0).normal(size=(30, 20)), axis=1)
    at = fit(xy, values).predict(np.array([xy[4:6].mean(axis=0), [0.25, 0.5]]))
    assert at.mean[:, 0] == pytest.approx(values[:, 4:6].mean(axis=1), abs=0.5)
    assert (at.variance[:, 1] > 3 * at.variance[:, 0]).all()
    with pytest.raises(InputError, match="one line"):
        fit(xy, values, warp=WarpMethod.THIN_PLATE)


@pytest.mark.parametrize("periods", [2, 12])
def test_an_empty_period_is_announced_and_unsure(periods):
    network = simulate_network(0, 20, periods)
    network.values[1] = np.nan
    model = fit(network.xy, network.values)
    assert "No station has a value in these periods: 2." in " ".join(warnings_about(model))
    variance = model.predict(network.xy).variance
    assert variance[1].min() > 2 * variance[0].max()


def test_unusable_networks_are_refused_with_the_cause():
    network = simulate_network(0, 8, 8)
    with pytest.raises(InputError, match="5 or more different places, and has 4"):
        fit(network.xy[[0, 1, 2, 3] * 2], network.values)
    with pytest.raises(InputError, match="combine the times"):
        fit(network.xy, np.where(np.eye(8), 1, np.nan))
    with pytest.raises(InputError, match="height is the same"):
        fit(network.xy, network.values, {"height": np.full(8, 0.1)})
    with pytest.raises(InputError, match="at most 5,000"):
        fit(np.arange(12_000).reshape(-1, 2), np.ones(6000))
    with pytest.raises(InputError, match="2 to 30 knots"):
        WarpingSettings(knots=1)


def test_a_fit_can_be_cancelled_midway():
    class Stopping:
        info = warn = [].append

        def advance(self, fraction):
            if fraction > 0.3:
                raise Cancelled

    with pytest.raises(Cancelled):
        fit_warped_kriging(swirled()[1].stations, work=Work(Stopping()))
