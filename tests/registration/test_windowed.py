import numpy as np
import pytest
from scipy import special, stats
from scipy.interpolate import RBFInterpolator
from scipy.spatial.distance import cdist

from terrafit.core.errors import InputError
from terrafit.core.registration.fitting import register
from terrafit.core.registration.likelihood import Restraint, fit_rigid, objective
from terrafit.core.registration.settings import Method, Mode, RegistrationSettings, Smoother
from terrafit.core.registration.simulation import Displacement, simulate_pair
from terrafit.core.registration.smoothing import Smooth

RESTRAINT = Restraint(shift_penalty=5, turn_penalty=100, shift_bound=1, turn_bound=0.7)


def covariance(xy, variance, reach, noise):
    distance = np.maximum(cdist(xy, xy) / reach, 1e-14)
    return variance * distance * special.kv(1, distance) + noise * np.eye(len(xy))


def turned(xy, angle):
    place = (xy @ [1, 1j]) * np.exp(1j * angle)
    return np.column_stack([place.real, place.imag])


def window(seed, truth, count=50):
    """Two samples of the paper's surface, the second to be moved by `truth`."""
    random = np.random.default_rng(seed)
    xy = random.uniform(-1, 1, (2 * count, 2))
    z = np.linalg.cholesky(covariance(xy, 2.5, 3, 1e-4)) @ random.normal(size=2 * count)
    moving = np.column_stack([turned(xy[count:] - truth[:2], -truth[3]), z[count:] - truth[2]])
    return np.column_stack([xy, z])[:count], moving


def test_the_objective_is_the_penalised_normal_density_and_has_its_gradient():
    fixed, moving = window(0, np.zeros(4), 20)
    at = np.array([0.1, -0.05, 0.2, 0.15, 0.3, 0.5, -4])

    def textbook(p):
        xy = np.vstack([fixed[:, :2], turned(moving[:, :2], p[3]) + p[:2]])
        heights = np.concatenate([fixed[:, 2], moving[:, 2] + p[2]])
        density = stats.multivariate_normal(cov=covariance(xy, *np.exp(p[4:]))).logpdf(heights)
        return -density + 2.5 * p[:3] @ p[:3] - 100 * np.cos(p[3])

    value, gradient = objective(at, fixed, moving, RESTRAINT)
    assert value == pytest.approx(textbook(at) + 100 - 20 * np.log(2 * np.pi), abs=1e-5)
    differences = [(textbook(at + step) - textbook(at - step)) / 2e-5 for step in 1e-5 * np.eye(7)]
    np.testing.assert_allclose(gradient, differences, rtol=1e-5, atol=1e-5)


def test_standard_errors_from_the_hessian_match_the_errors():
    truth, ratios = np.array([0.1, -0.08, 0.1, 0.05]), []
    for seed in range(15):
        estimate = fit_rigid(*window(seed, truth), RESTRAINT)
        errors = np.sqrt(np.diag(estimate.covariance)[:4])
        assert np.median(errors) < 0.05
        ratios.append((estimate.parameters[:4] - truth) / errors)
    assert 0.7 < np.median(np.abs(ratios)) / 0.6745 < 1.5


def test_bounds_and_penalties_hold_the_shift():
    fixed, moving = window(1, np.array([0.2, 0, 0, 0]))
    bound = fit_rigid(fixed, moving, Restraint(0, 0, 0.1, 0.7))
    assert bound.at_bound and bound.parameters[0] == pytest.approx(0.1)
    assert abs(fit_rigid(fixed, moving, Restraint(1e6, 100, 1, 0.7)).parameters[0]) < 0.002


def test_the_thin_plate_is_scipys():
    random = np.random.default_rng(0)
    centres, places = np.argwhere(np.ones((5, 5))) / 4, random.random((10, 2))
    values = np.sin(3 * centres[:, 0]) + random.normal(0, 0.02, 25)
    smooth = Smooth.through(centres, values, np.full(25, 0.02**2), Smoother.THIN_PLATE)
    spline = RBFInterpolator(centres, values, smoothing=smooth.noise / smooth.signal)
    np.testing.assert_allclose(smooth.at(places), spline(places), atol=1e-9)
    np.testing.assert_allclose(smooth.at(places), np.sin(3 * places[:, 0]), atol=0.06)


@pytest.mark.parametrize("kind", Smoother)
def test_a_smoother_knows_its_error(kind):
    centres, ratios = np.argwhere(np.ones((6, 6))) / 5, []
    for seed in range(10):
        random = np.random.default_rng(seed)
        xy = np.vstack([centres, random.random((20, 2))])
        field = np.linalg.cholesky(covariance(xy, 1, 1, 1e-9)) @ random.normal(size=56)
        values = field[:36] + random.normal(0, 0.1, 36)
        smooth = Smooth.through(centres, values, np.full(36, 0.01), kind)
        sd = np.sqrt(np.diag(smooth.error_covariance(xy[36:])))
        ratios.append((smooth.at(xy[36:]) - field[36:]) / sd)
    assert 0.75 < np.sqrt(np.mean(np.square(ratios))) < 1.6


def test_windows_remove_a_bend_under_a_turn():
    pair = simulate_pair(2, 1500, Displacement(turn=4, horizontal_bend=1.5, vertical_bend=0.6))
    settings = RegistrationSettings(method="windowed likelihood", windows=5, subsample=50)
    result = register(pair.fixed, pair.moving, settings)
    moving = np.column_stack([pair.moving.xy, pair.moving.z])
    error = result.transformation.forward(moving) - pair.truth
    sd = np.sqrt(np.einsum("nii->ni", result.transformation.covariance(moving)))
    assert np.sqrt((error**2).sum(axis=1).mean()) < 1.1  # the best rigid motion leaves 1.6
    assert np.mean(np.abs(error) < 1.96 * sd) > 0.8
    assert result.details.windowed.scores.crps < result.details.windowed.rigid_scores.crps
    assert result.details.windowed.fit.estimates.shape == (25, 7)


def test_the_rigid_likelihood_finds_a_rigid_motion():
    pair = simulate_pair(0, 600, Displacement(shift=4, turn=2, horizontal_bend=0, vertical_bend=0))
    result = register(
        pair.fixed,
        pair.moving,
        RegistrationSettings(Mode.RIGID, Method.WINDOWED, subsample=60),
    )
    moving = np.column_stack([pair.moving.xy, pair.moving.z])
    error = result.transformation.forward(moving) - pair.truth
    sd = np.sqrt(np.einsum("nii->ni", result.transformation.covariance(moving)))
    assert result.transformation.is_rigid and sd.max() < 1
    assert np.mean(np.abs(error) < 3 * sd) > 0.95


@pytest.mark.parametrize(
    "wrong",
    [
        {"windows": 1},
        {"seed": -1},
        {"overlap": 1.0},
        {"subsample": 10**5},
        {"shift_penalty": np.nan},
    ],
)
def test_settings_out_of_range_are_refused(wrong):
    with pytest.raises(InputError, match="Choose a value"):
        RegistrationSettings(**wrong)


def test_windows_without_enough_points_are_refused():
    pair = simulate_pair(0, 400)
    settings = RegistrationSettings(method=Method.WINDOWED, windows=20)
    with pytest.raises(InputError, match="Choose fewer windows"):
        register(pair.fixed, pair.moving, settings)
