import math

import numpy as np
import pytest
from scipy import special

from terrafit.core.gp import anisotropy
from terrafit.core.gp.kernel_table import tabulated
from terrafit.core.gp.kernels import Matern, NeuralNetwork, Scale, matern, matern_decay, scratch

KERNELS = [
    *(Matern.single(2.0, 3.0, nu, (0.4, -0.3)) for nu in (0.5, 1.0, 1.5, 2.5, math.inf)),
    Matern((Scale(2.0, 9.0, 2.5), Scale(0.1, 1.0, 0.5)), (-0.2, 0.7)),
    NeuralNetwork(1.5, 4.0, 0.7, (0.3, 0.5)),
]


@pytest.mark.parametrize("nu", [0.5, 0.8, 1.5, 2.5])
def test_matern_equals_the_bessel_formula(nu):
    distance = np.linspace(0.01, 6, 50)
    r = math.sqrt(2 * nu) * distance
    expected = 2 ** (1 - nu) / special.gamma(nu) * r**nu * special.kv(nu, r)
    np.testing.assert_allclose(matern(distance, nu), expected, rtol=1e-12)
    assert matern(np.zeros(1), nu)[0] == 1


@pytest.mark.parametrize("nu", [0.5, 1.0, 1.5, 2.0, 2.5, math.inf])
def test_decay_equals_finite_differences(nu):
    distance = np.linspace(0.1, 4, 20)
    slope = (matern(distance + 1e-6, nu) - matern(distance - 1e-6, nu)) / 2e-6
    np.testing.assert_allclose(matern_decay(distance, nu), -slope / distance, rtol=1e-6)


@pytest.mark.parametrize("kernel", KERNELS, ids=repr)
def test_derivatives_equal_finite_differences(kernel):
    xy = np.random.default_rng(0).uniform(-5, 5, (2, 9, 2))
    covariance, derivatives = kernel.with_derivatives(xy)
    np.testing.assert_allclose(covariance, kernel(xy, xy), atol=1e-12)
    np.testing.assert_allclose(np.einsum("bii->bi", covariance), kernel.diagonal(xy), atol=1e-12)
    assert len(derivatives) == len(kernel.parameters)
    for step, derivative in zip(1e-6 * np.eye(len(derivatives)), derivatives):
        above, below = (kernel.with_parameters(kernel.parameters + s) for s in (step, -step))
        np.testing.assert_allclose(derivative, (above(xy, xy) - below(xy, xy)) / 2e-6, atol=1e-7)


def test_neural_network_equals_the_published_formula():
    a, b = np.array([1.0, -2.0]), np.array([0.5, 3.0])
    sigma = np.diag([1 / 2.0**2, 1 / 8.0**2])
    root = np.sqrt((1.7 + 2 * a @ sigma @ a) * (1.7 + 2 * b @ sigma @ b))
    kernel = NeuralNetwork(3.0, 4.0, 0.7, anisotropy.from_axes(4.0, 0.0))
    expected = 3 * math.asin((0.7 + 2 * a @ sigma @ b) / root)
    assert kernel(a[None], b[None])[0, 0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("azimuth", [0.0, 30.0, 90.0, 140.0])
def test_the_long_axis_points_along_the_azimuth(azimuth):
    pair = anisotropy.from_axes(4.0, azimuth)
    east, north = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    along_and_across = np.array([[2 * east, 2 * north], [north / 2, -east / 2]])
    covariance = Matern.single(1.0, 1.0, 0.5, pair)(np.zeros((1, 2)), along_and_across)
    np.testing.assert_allclose(covariance, math.exp(-1))
    assert anisotropy.to_axes(pair) == pytest.approx((4.0, azimuth))


@pytest.mark.parametrize("seed", range(12))
def test_the_table_gives_the_kernel_at_every_distance(seed):
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(-4, 5, (1 + seed % 2, 2))
    smoothness = (0.5, 1.5, 2.5, 0.8, 4.0, math.inf)[seed // 2]
    kernel = Matern(tuple(Scale(variance, length, smoothness) for variance, length in sizes))
    distance = np.append(10 ** random.uniform(-12, 9, 20_000), [0, 0, 0])
    buffers = scratch(distance.shape)
    buffers[0][:] = distance**2
    buffers[0][-2:] = -0.0, -1e-18  # as rounding leaves them
    found = tabulated(kernel, kernel.variance).from_products(buffers)
    exact = kernel.at_distance(distance)
    assert 0 < np.abs(found - exact).max() < 1e-11 * kernel.variance


def test_a_kernel_without_noise_beside_it_is_not_tabulated():
    assert tabulated(KERNELS[0], 1e-10) is KERNELS[0]
