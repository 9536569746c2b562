import math

import numpy as np
import pytest
from scipy import linalg, stats

from terrafit.core.gp.blunders import screen
from terrafit.core.gp.fitting import Candidate, Search, fit
from terrafit.core.gp.kernels import Matern, NeuralNetwork
from terrafit.core.gp.likelihood import Blocks, Covariance, likelihood, misfit
from terrafit.core.gp.trend import Trend

TRUTH = Covariance(Matern.single(2.0, 4.0, 1.5, (0.5, -0.3)), 0.05)


def matrices(model, blocks):
    noise = blocks.known_noise + model.nugget * blocks.nugget_share
    return model.kernel(blocks.xy, blocks.xy) + noise[..., None] * np.eye(noise.shape[1])


def drawn(count, size, seed=0):
    rng = np.random.default_rng(seed)
    shape = (count, size)
    empty = Blocks(
        rng.uniform(-5, 5, (*shape, 2)),
        np.zeros(shape),
        rng.uniform(0, 0.01, shape),
        np.ones(shape),
    )
    z = np.linalg.cholesky(matrices(TRUTH, empty)) @ rng.normal(size=(*shape, 1))
    return Blocks(empty.xy, z[..., 0] + 7, empty.known_noise, empty.nugget_share)


@pytest.mark.parametrize("tail", [math.inf, 5.0])
def test_misfit_is_that_of_the_contrasts_density(tail):
    blocks = drawn(1, 15)
    contrasts = linalg.null_space(Trend.PLANE.design(blocks.xy[0]).T).T
    models = [Covariance(Matern.single(v, 3.0, 2.5), v / 9, Trend.PLANE) for v in (1.0, 2.5)]

    def surprise(model):
        covariance = contrasts @ matrices(model, blocks)[0] @ contrasts.T
        if math.isinf(tail):
            return -stats.multivariate_normal(cov=covariance).logpdf(contrasts @ blocks.z[0])
        return -stats.multivariate_t(shape=covariance, df=tail).logpdf(contrasts @ blocks.z[0])

    difference = misfit(models[0], blocks, tail) - misfit(models[1], blocks, tail)
    assert difference[0] == pytest.approx(surprise(models[0]) - surprise(models[1]), abs=1e-7)


@pytest.mark.parametrize("tail", [math.inf, 5.0])
@pytest.mark.parametrize("model", [TRUTH, Covariance(NeuralNetwork(3.0, 2.0, 1.5), 0.1)])
def test_gradient_equals_finite_differences(model, tail):
    blocks = drawn(3, 20)
    for step, slope in zip(
        1e-5 * np.eye(len(model.parameters)), likelihood(model, blocks, tail).gradient.T
    ):
        above, below = (
            misfit(model.with_parameters(model.parameters + s), blocks, tail) for s in (step, -step)
        )
        np.testing.assert_allclose(slope, (above - below) / 2e-5, atol=1e-5)


@pytest.mark.parametrize("search", Search)
def test_fitting_finds_the_parameters_that_made_the_data(search):
    start = Covariance(Matern.single(0.5, 10.0, 1.5), 0.5)
    candidate = Candidate(start, np.full(5, 3.0), start.parameters - 9, start.parameters + 9)
    found = fit(candidate, drawn(40, 30), math.inf, search)
    tolerance = 0.7 if search is Search.ANNEALING else 0.3
    np.testing.assert_allclose(found.model.parameters, TRUTH.parameters, atol=tolerance)
    assert 4.8 < found.complexity <= 5


def test_a_parameter_between_equal_bounds_stays():
    lower, upper = TRUTH.parameters - 5, TRUTH.parameters + 5
    lower[1] = upper[1] = math.log(9.0)
    found = fit(Candidate(TRUTH, np.full(5, 3.0), lower, upper), drawn(5, 30), math.inf)
    assert found.model.kernel.scales[0].length == pytest.approx(9.0)
    assert found.model.kernel.variance > 2 * TRUTH.kernel.variance


def test_two_blunders_side_by_side_do_not_put_the_blame_on_their_neighbours():
    blocks = drawn(20, 48)
    blocks.xy[:, 1], blocks.z[:, 1] = blocks.xy[:, 0] + 0.01, blocks.z[:, 0]
    blocks.z[:, :2] += 100
    precise = Covariance(TRUTH.kernel, 1e-4)
    score = screen(precise.factor(blocks), blocks.z).score
    assert (score[:, :2] > 6).all()
    assert np.count_nonzero(score[:, 2:]) <= 3


def test_screening_finds_blunders_that_hide_each_other_and_nothing_else():
    blocks = drawn(200, 48)
    blocks.z[0, [3, 4, 5]] += [8, 8, -30]
    screening = screen(TRUTH.factor(blocks), blocks.z)
    assert np.argwhere(screening.score).tolist() == [[0, 3], [0, 4], [0, 5]]
    np.testing.assert_allclose(screening.residual[0, 3:6], [8, 8, -30], atol=2)
    rest = np.delete(np.arange(48), [3, 4, 5])
    without = Blocks(
        blocks.xy[:1, rest], blocks.z[:1, rest], blocks.known_noise[:1, rest], np.ones((1, 45))
    )
    expected = TRUTH.factor(without).weights(without.z)[0]
    np.testing.assert_allclose(screening.factor.weights(blocks.z)[0, rest], expected, atol=1e-7)
