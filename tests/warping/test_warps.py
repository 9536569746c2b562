"""The maps, the likelihood and the scaling, against independent formulas."""

import itertools

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator
from scipy.optimize import approx_fprime, minimize
from scipy.spatial.distance import cdist, pdist
from scipy.stats import multivariate_normal

from terrafit.core.warping.covariance import Covariance
from terrafit.core.warping.dispersion import (
    dispersions,
    isotonic,
    nonmetric_scaling,
    spline_smoother,
    thin_plate_smoother,
)
from terrafit.core.warping.likelihood import Freedom, Posterior, Sample, misfit
from terrafit.core.warping.realisations import waves
from terrafit.core.warping.simulation import simulate_network, swirl
from terrafit.core.warping.warps import Lattice, SplineWarp, aligned, jacobians
from terrafit.core.work import SERIAL

LATTICE = Lattice(np.array([0.0, 0.0]), np.array([1.0, 0.6]), 4)


def random_warp(seed, size):
    random = np.random.default_rng(seed)
    return SplineWarp(LATTICE, random.normal(0, size, (16, 2)), np.array([[1.2, 0.3], [0.1, 0.9]]))


def test_the_spline_is_bilinear_between_its_knots():
    warp, xy = random_warp(0, 0.1), np.random.default_rng(1).uniform(0, 0.6, (50, 2))
    axes = np.linspace(0, 1, 4), np.linspace(0, 0.6, 4)
    shifts = RegularGridInterpolator(axes, warp.shifts.reshape(4, 4, 2))(xy)
    assert warp(xy) == pytest.approx((xy + shifts) @ warp.stretch)


@pytest.mark.parametrize("seed", range(20))
def test_the_corners_give_the_smallest_jacobian_in_the_whole_plane(seed):
    warp = random_warp(seed, 0.01 * (seed + 1))
    beside = [LATTICE.knots() + 1e-6 * np.array(s) for s in itertools.product((-1, 1), repeat=2)]
    places = np.vstack([*beside, np.random.default_rng(seed).uniform(-1, 2, (3000, 2))])
    sampled = np.linalg.det(jacobians(warp, places, 1e-8))
    assert warp.smallest_jacobian() == pytest.approx(sampled.min(), abs=1e-3)


def sample_with_covariate(stations):
    network = simulate_network(1, stations, 20, nugget=0.1)
    terms = np.column_stack([np.ones(stations), network.xy[:, 0] ** 2])
    scatter = network.values.T @ network.values / 20
    return network, Sample(network.xy, terms, scatter, 20, np.linspace(0, 0.1, stations))


@pytest.mark.parametrize(("stations", "step"), [(25, 0.5), (25, 8.0), (210, 0.5)])
def test_the_gradient_is_that_of_finite_differences(stations, step):
    _, sample = sample_with_covariate(stations)
    start = Covariance(SplineWarp.identity(sample.xy, 3), 1.0, 0.3, 1.0, 0.1, np.ones(2))
    posterior = Posterior(sample, start, Freedom(0.3, 0.4, trend=True))
    point = np.random.default_rng(0).normal(0, step, posterior.size)
    point[:8] *= 0.5 / step
    _, gradient, unfolded = posterior(point)
    assert unfolded == (step < 1)
    numeric = approx_fprime(point, lambda x: posterior(x)[0], 1e-6)
    assert gradient == pytest.approx(numeric, rel=1e-3, abs=1e-3)


def test_the_likelihood_is_the_gaussian_one():
    network, sample = sample_with_covariate(25)
    ours, textbook = [], []
    for seed in (0, 1):
        warp = random_warp(seed, 0.03)
        ours.append(misfit(sample, Covariance(warp, 0.8, 0.3, 1.3, 0.2, np.array([0.5, 0.1]))))
        matrix = 0.8 * np.exp(-((cdist(warp(sample.xy), warp(sample.xy)) / 0.3) ** 1.3))
        matrix += sample.terms @ np.diag([0.5, 0.1]) @ sample.terms.T + np.diag(0.2 + sample.known)
        textbook.append(-multivariate_normal(cov=matrix).logpdf(network.values).sum())
    assert np.diff(ours) == pytest.approx(np.diff(textbook))


def test_dispersions_are_variances_of_differences():
    values = np.random.default_rng(0).normal(size=(30, 5))
    assert dispersions(values.T @ values / 30) == pytest.approx(pdist(values.T) ** 2 / 30)


def test_isotonic_regression_is_constrained_least_squares():
    random = np.random.default_rng(0)
    values, weights = np.arange(12) / 4 + random.normal(size=12), random.uniform(1, 5, 12)
    rising = {"type": "ineq", "fun": np.diff}
    best = minimize(lambda x: weights @ (x - values) ** 2, values, constraints=rising, tol=1e-12)
    assert isotonic(values, weights) == pytest.approx(best.x, abs=1e-4)


def test_nonmetric_scaling_recovers_places_from_the_order_of_their_distances():
    xy = np.random.default_rng(0).uniform(size=(40, 2))
    truth = swirl(xy, 1.5)
    found = nonmetric_scaling(1 - np.exp(-pdist(truth) / 0.25), xy, SERIAL)
    assert np.abs(aligned(found, truth)(found) - truth).max() < 0.02
    assert np.abs(aligned(xy, truth)(xy) - truth).max() > 0.1


def test_the_spline_smoother_follows_a_map_but_not_into_a_fold():
    xy = Lattice(np.zeros(2), np.ones(2), 12).knots()
    smooth = spline_smoother(xy, Lattice.around(xy, 8))
    assert pdist(smooth(swirl(xy, 1))(xy)) == pytest.approx(pdist(swirl(xy, 1)), abs=0.03)
    pleated = xy + np.outer(0.25 * np.sin(4 * np.pi * xy[:, 0]), [1, 0])
    assert smooth(pleated).smallest_jacobian() > 0
    assert np.std(smooth(pleated)(xy) - pleated) < 0.9 * np.std(xy - pleated)
    assert thin_plate_smoother(xy, 64)(pleated).smallest_jacobian() < 0


def test_the_thin_plate_spline_has_its_degrees_of_freedom_and_keeps_affine_maps():
    xy = np.random.default_rng(0).uniform(size=(40, 2))
    smooth = thin_plate_smoother(xy, 16)
    assert np.trace(smooth(np.eye(40))(xy)) == pytest.approx(16)
    assert smooth(xy @ [[2, 1], [0, 1]])(xy + 5) == pytest.approx((xy + 5) @ [[2, 1], [0, 1]])


@pytest.mark.parametrize("power", [0.3, 1.0, 1.5, 1.95])
def test_the_waves_add_up_to_the_variogram(power):
    vectors, shares = waves(power, np.random.default_rng(0))
    lags = np.array([0.02, 0.1, 0.5, 2.0])
    variogram = 1 - np.cos(np.outer(lags, [0.6, 0.8]) @ vectors.T) @ shares
    assert variogram == pytest.approx(1 - np.exp(-(lags**power)), rel=0.1)
