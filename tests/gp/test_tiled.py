import math

import numpy as np
import pytest

from terrafit.core.gp.dense import DenseKriging
from terrafit.core.gp.kernels import Matern, NeuralNetwork, Scale
from terrafit.core.gp.likelihood import Covariance
from terrafit.core.gp.neighbours import search_tree, typical_spacing
from terrafit.core.gp.observations import Observations
from terrafit.core.gp.random_fields import RandomFields
from terrafit.core.gp.tiled import TiledKriging, tiling_for
from terrafit.core.gp.trend import Trend
from terrafit.core.gp.window import Window, krige_in_windows
from terrafit.core.points import Points

ROLLING = Covariance(Matern((Scale(9.0, 40.0, 1.5), Scale(0.02, 2.0, 0.5)), (0.2, 0.1)), 0.003)
PLACES = np.random.default_rng(9).uniform(0, 100, (1500, 2))


def layout(name, count=1200):
    xy = np.random.default_rng(0).uniform(0, 100, (count, 2))
    if name == "lake":
        return xy[np.hypot(*(xy - 55).T) > 20]
    if name == "profiles":
        xy[:, 1] = np.round(xy[:, 1] / 12.5) * 12.5
    return xy


def solvers(model, xy, size):
    covariance = model.kernel(xy, xy) + model.nugget * np.eye(len(xy))
    z = 400 + np.linalg.cholesky(covariance) @ np.random.default_rng(1).normal(size=len(xy))
    data = Observations.of(Points(xy, z), np.zeros(2))
    tree = search_tree(data.xy)
    tiled = TiledKriging(data, tree, tiling_for(tree, typical_spacing(tree), size), model, size)
    return tiled, DenseKriging(data.xy, data.z, model.kernel, model.nugget, model.trend)


def rms(values):
    return math.sqrt(np.mean(np.square(values)))


@pytest.mark.parametrize("name", ["even", "lake", "profiles"])
def test_tiles_differ_from_the_dense_solution_by_under_five_percent_of_its_deviation(name):
    tiled, dense = solvers(ROLLING, layout(name), 96)
    (mean, variance), found = dense.predict(PLACES), tiled.predict(PLACES)
    assert rms((found.mean - mean) / np.sqrt(variance)) < 0.05
    assert rms(np.sqrt(found.variance / variance) - 1) < 0.02


@pytest.mark.parametrize("trend", [Trend.CONSTANT, Trend.PLANE])
@pytest.mark.parametrize(
    "kernel",
    [
        ROLLING.kernel,
        *(Matern.single(2.0, 20.0, nu, (0.1, 0.4)) for nu in (1.0, 2.5, math.inf)),
        NeuralNetwork(5.0, 15.0, 2.0, (0.3, 0.0)),
    ],
)
def test_tiles_that_see_all_points_are_the_dense_solution(kernel, trend):
    tiled, dense = solvers(Covariance(kernel, 0.05, trend), layout("even", 90), 90)
    places = np.vstack([PLACES[:200], [[-300.0, 40.0]]])
    (mean, variance), found = dense.predict(places), tiled.predict(places)
    np.testing.assert_allclose(found.mean, mean, rtol=0, atol=1e-8)
    np.testing.assert_allclose(found.variance, variance, rtol=0, atol=1e-8)
    left_out = tiled.leave_one_out(1000)
    for ours, expected in zip((left_out.residual, left_out.variance), dense.leave_one_out()):
        np.testing.assert_allclose(ours, expected[left_out.places], rtol=0, atol=1e-7)


def test_tiled_leave_one_out_is_close_to_the_dense_one():
    tiled, dense = solvers(ROLLING, layout("even"), 96)
    left_out, (residual, variance) = tiled.leave_one_out(10_000), dense.leave_one_out()
    assert sorted(left_out.places) == list(range(1200))
    assert (
        rms((left_out.residual - residual[left_out.places]) / np.sqrt(variance[left_out.places]))
        < 0.05
    )


def test_no_seam_crosses_a_void():
    tiled, dense = solvers(ROLLING, layout("lake"), 96)
    line = np.column_stack([np.linspace(40, 70, 601), np.linspace(48, 60, 601)])
    (mean, variance), found = dense.predict(line), tiled.predict(line)
    # What the tiles add to the slopes is far below the slopes themselves.
    assert np.abs(np.diff(found.mean - mean)).max() < 0.2 * np.abs(np.diff(mean)).max()
    assert np.abs(np.diff(found.variance - variance)).max() < 0.1 * np.abs(np.diff(variance)).max()


def test_a_lattice_gives_the_values_of_its_places_and_leaves_out_the_unwanted():
    tiled, _ = solvers(ROLLING, layout("lake", 500), 96)
    x, y = np.arange(-30, 140, 2.5), np.arange(120, -10, -2.5)
    wanted = np.random.default_rng(0).random((len(y), len(x))) < 0.7
    lattice = tiled.predict_lattice(x, y, wanted)
    at = tiled.predict(np.stack(np.meshgrid(x, y), axis=-1)[wanted])
    np.testing.assert_allclose(lattice.mean[wanted.ravel()], at.mean, rtol=0, atol=1e-9)
    np.testing.assert_allclose(lattice.variance[wanted.ravel()], at.variance, rtol=1e-9)
    assert np.isnan(lattice.mean[~wanted.ravel()]).all()


def test_any_place_gets_a_value_however_far():
    tiled, _ = solvers(ROLLING, layout("even", 300), 96)
    far = tiled.predict(np.array([[1e9, -1e9], [50, 1e6]]))
    np.testing.assert_allclose(far.mean, tiled.data.z.mean(), atol=3)
    assert (far.variance > ROLLING.kernel.variance).all()
    assert tiled.predict(np.empty((0, 2))).mean.shape == (0,)


def test_a_window_is_dense_kriging_of_every_second_neighbour():
    tiled, _ = solvers(ROLLING, layout("even", 200), 96)
    data, place = tiled.data, PLACES[:1]
    near = np.argsort(np.hypot(*(data.xy - place).T))[:40:2]
    expected = DenseKriging(data.xy[near], data.z[near], ROLLING.kernel, ROLLING.nugget).predict(
        place
    )
    found = krige_in_windows(data, tiled.tree, ROLLING, Window(20, 2), place)
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-7)


@pytest.mark.parametrize("kernel", [ROLLING.kernel, Matern.single(1.0, 10.0, math.inf, (0.8, 0))])
def test_random_fields_have_the_kernels_variogram(kernel):
    ends = np.array([[0, 0], [0.3, 0], [0, 2], [5, 5], [-30, 10]]) + 1000.0
    values = RandomFields.drawn(kernel, 1.0, 500, 4000, np.random.default_rng(0)).at(ends)
    expected = kernel.variance - kernel(ends[1:], ends[:1])[:, 0]
    np.testing.assert_allclose(
        np.mean((values[1:] - values[0]) ** 2, axis=1) / 2, expected, rtol=0.1
    )


def test_repeats_become_their_weighted_mean_and_copies_count_once():
    xy = np.array([[0, 0], [5, 5], [0, 0], [5, 5], [9, 1]])
    data = Observations.of(Points(xy, [1, 7, 4, 7, 3], [1, 3, 2, 3, 1]), nugget=1e-9)
    first, second, third = data.place_of_row[[0, 1, 4]]
    assert len(data) == 3
    np.testing.assert_allclose(data.z[[first, second, third]], [(1 + 4 / 4) / 1.25, 7, 3])
    np.testing.assert_allclose(data.known_noise[[first, second, third]], [0.8, 9, 1])
