import numpy as np
import pytest
from scipy import integrate, stats

from terrafit.core.errors import InputError
from terrafit.core.gp.dense import DenseKriging
from terrafit.core.gp.kernels import Matern
from terrafit.core.gp.linalg import inverse_cholesky
from terrafit.core.gp.scores import Scores, crps
from terrafit.core.gp.trend import Trend

KERNEL = Matern.single(4.0, 30.0, 1.5, (0.3, -0.2))


def survey(count=70):
    rng = np.random.default_rng(1)
    xy = rng.uniform(0, 100, (count, 2))
    return (
        xy,
        400 + np.sin(xy[:, 0] / 15) + rng.normal(0, 0.1, count),
        rng.uniform(0.01, 0.1, count),
    )


def textbook(xy, z, noise, trend, places):
    """The kriging system with Lagrange multipliers."""
    design = trend.design(xy)
    zeros = np.zeros((design.shape[1],) * 2)
    system = np.block([[KERNEL(xy, xy) + np.diag(noise), design], [design.T, zeros]])
    right = np.vstack([KERNEL(xy, places), trend.design(places).T])
    solution = np.linalg.solve(system, right)
    return z @ solution[: len(z)], KERNEL(places, places) - solution.T @ right


@pytest.mark.parametrize("trend", Trend)
def test_predictions_equal_the_textbook(trend):
    xy, z, noise = survey()
    places = np.random.default_rng(2).uniform(-20, 120, (40, 2))
    swiss = np.array([2_600_000, 1_200_000])
    kriging = DenseKriging(xy + swiss, z, KERNEL, noise, trend)
    mean, variance = kriging.predict(places + swiss)
    expected_mean, expected_covariance = textbook(xy, z, noise, trend, places)
    np.testing.assert_allclose(mean, expected_mean, rtol=0, atol=1e-8)
    np.testing.assert_allclose(variance, np.diag(expected_covariance), rtol=0, atol=1e-8)
    np.testing.assert_allclose(
        kriging.error_covariance(places + swiss), expected_covariance, rtol=0, atol=1e-8
    )


@pytest.mark.parametrize("trend", Trend)
def test_leave_one_out_equals_leaving_each_point_out(trend):
    xy, z, noise = survey(25)
    residual, variance = DenseKriging(xy, z, KERNEL, noise, trend).leave_one_out()
    for row in range(len(z)):
        rest = np.arange(len(z)) != row
        mean, covariance = textbook(xy[rest], z[rest], noise[rest], trend, xy[[row]])
        assert residual[row] == pytest.approx(z[row] - mean[0], abs=1e-8)
        assert variance[row] == pytest.approx(covariance[0, 0] + noise[row], abs=1e-8)


def test_several_series_are_kriged_like_each_alone():
    xy, z, noise = survey()
    both = DenseKriging(xy, np.column_stack([z, z**2]), KERNEL, noise)
    second = DenseKriging(xy, z**2, KERNEL, noise)
    np.testing.assert_allclose(both.predict(xy + 1)[0][:, 1], second.predict(xy + 1)[0])
    np.testing.assert_allclose(both.leave_one_out()[0][:, 1], second.leave_one_out()[0])


def test_a_singular_system_is_explained():
    with pytest.raises(InputError, match="more noise"):
        DenseKriging(np.zeros((3, 2)), np.arange(3.0), KERNEL, 0.0)


@pytest.mark.parametrize("size", [1, 8, 9, 37, 96])
def test_inverse_cholesky_inverts_the_factor(size):
    root = np.random.default_rng(size).normal(size=(3, size, size + 2))
    covariance = root @ root.swapaxes(1, 2)
    expected = np.linalg.inv(np.linalg.cholesky(covariance))
    np.testing.assert_allclose(inverse_cholesky(covariance), expected, atol=1e-9)


def test_crps_equals_its_defining_integral():
    below = integrate.quad(lambda x: stats.norm.cdf(x, 0, 2) ** 2, -40, 1.3)[0]
    above = integrate.quad(lambda x: stats.norm.sf(x, 0, 2) ** 2, 1.3, 40)[0]
    np.testing.assert_allclose(crps(np.array([1.3, -3]), np.array([4.0, 0])), [below + above, 3])


def test_scores_of_known_errors():
    scores = Scores.of(np.array([3.0, -1.0]), np.ones(2))
    assert (scores.bias, scores.mae, scores.coverage) == (1, 2, 0.5)
    assert scores.rmse == pytest.approx(5**0.5)
