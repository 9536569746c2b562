"""The pieces, against dense formulas, finite differences and other libraries."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage, stats
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from terrafit.core.change.maps import MapKeeper
from terrafit.core.change.regions import trace_rings
from terrafit.core.change.significance import SignificanceTest
from terrafit.core.deformation import likelihood, smooth
from terrafit.core.deformation.blocks import cut_into_blocks
from terrafit.core.deformation.correlogram import Pairs, fit_function
from terrafit.core.deformation.course import at_times
from terrafit.core.deformation.covariance import Field, LocalCovariance
from terrafit.core.deformation.epochs import Epochs
from terrafit.core.deformation.evidence import gather_evidence
from terrafit.core.deformation.rough import RoughMotion, Tiles
from terrafit.core.deformation.simulation import simulate_epochs
from terrafit.core.deformation.splines import fit_trend
from terrafit.core.errors import InputError
from terrafit.core.gp.trend import polynomial
from terrafit.core.grid import Grid
from terrafit.core.work import SERIAL

RELIEF = LocalCovariance(Field(1e-5, 0.1, 0.8), np.full(3, 1e-6), Field(0, 1, 0), np.eye(3))


def blocked(count, size=80):
    truth = simulate_epochs(count=count, times=(0, 1, 2))
    epochs = Epochs.of(truth.surveys, np.array(truth.times), np.arange(3))
    blocks, order = cut_into_blocks(epochs.xy, size)
    return epochs.take(order), blocks


def assert_gradient(objective, point):
    steps = 1e-5 * np.eye(len(point))
    numeric = [(objective(point + step)[0] - objective(point - step)[0]) / 2e-5 for step in steps]
    assert objective(point)[1] == pytest.approx(numeric, rel=1e-3, abs=1e-5 * np.abs(numeric).max())


def test_the_local_likelihoods_gradient():
    epochs, blocks = blocked(77)
    batch = blocks.batch(epochs, np.arange(len(blocks)))
    problem = likelihood._Problem(batch, polynomial(batch.unit_xy, 1), epochs.times, True)
    assert_gradient(problem.objective, np.random.default_rng(0).normal(-0.5, 0.5, 11))


def test_the_smooth_likelihoods_gradient():
    epochs, blocks = blocked(300)
    evidence = gather_evidence(epochs, blocks, RELIEF, SERIAL)
    lattice = smooth.Lattice.under(epochs.xy, 3)
    problem = smooth._Problem(evidence, np.ones(len(blocks)), lattice)
    start = problem._start()
    assert_gradient(problem.objective, start + np.random.default_rng(0).normal(0, 0.2, len(start)))


def test_a_tile_is_dense_universal_kriging():
    epochs, blocks = blocked(25)
    persistence = np.array([[1, 0.7, 0.3], [0.7, 1, 0.6], [0.3, 0.6, 1]])
    model = replace(RELIEF, motion=Field(4e-5, 0.08, 0.5), persistence=persistence)
    ratios = np.array([2.0, 1.5, 0.5, 1.0, 3.0])
    motion = RoughMotion(model, np.log(ratios)[None])
    place = np.array([[0.21, 0.17]])
    mean, joint = Tiles.of(epochs, blocks, motion, np.ones(75, bool)).predict(0, place)

    xy, epoch = np.vstack([epochs.xy, place, place, place]), np.r_[epochs.epoch, 0, 1, 2]
    r, size = cdist(xy, xy), np.sqrt(ratios[2 + epoch])
    full = 2e-5 * (1 + 0.8 * r / 0.1) * np.exp(-r / 0.1)
    moving = 4e-5 * (1 + 0.5 * r / 0.08) * np.exp(-r / 0.08)
    full += moving * persistence[np.ix_(epoch, epoch)] * np.outer(size, size)
    design = np.column_stack([np.eye(3)[epoch], xy])
    system = np.block(
        [[full[:75, :75] + 1.5e-6 * np.eye(75), design[:75]], [design[:75].T, np.zeros((5, 5))]]
    )
    right = np.vstack([full[:75, 75:], design[75:].T])
    weights, minus = np.linalg.solve(system, right), np.array([[-1, 1, 0], [-1, 0, 1]])
    assert mean[0] == pytest.approx(minus @ weights[:75].T @ epochs.z, rel=1e-5)
    assert joint[0] == pytest.approx(
        minus @ (full[75:, 75:] - right.T @ weights) @ minus.T, rel=1e-5
    )


def test_the_course_in_time_is_a_line_or_a_natural_spline():
    times, moved, wanted = np.array([0, 1, 3, 4.0]), np.array([[2, 1, 5.0]]), np.array([0.5, 2, 3])
    mean, variance = at_times(times, 1.0, moved, np.zeros((1, 3, 3)), wanted)
    assert mean[:, 0] == pytest.approx([1, 1.5, 1])
    assert variance[1, 0] == pytest.approx(2 * variance[0, 0]) and variance[2, 0] == 0
    spline = CubicSpline(times, [0, 2, 1, 5], bc_type="natural")
    assert at_times(times, 0, moved, np.zeros((1, 3, 3)), wanted)[0][:, 0] == pytest.approx(
        spline(wanted)
    )


def test_the_criterion_finds_a_trend_far_below_the_noise():
    truth = simulate_epochs()
    first = truth.surveys[0]
    trend = fit_trend(first.xy, first.z)
    assert 40 <= trend.control.size <= 80  # the true net has 63
    assert np.std(trend.heights(first.xy) - truth.surface(first.xy)) < 0.00025
    xy = np.random.default_rng(0).uniform(0.05, 0.35, (20, 2))
    numeric = [(trend.heights(xy + h) - trend.heights(xy - h)) / 2e-6 for h in 1e-6 * np.eye(2)]
    assert trend.slopes(xy) == pytest.approx(np.transpose(numeric), abs=1e-6)


def test_a_correlograms_jump_is_the_noise():
    random = np.random.default_rng(1)
    xy = random.uniform(0, 20, (900, 2))
    matrix = 0.8 * np.exp(-0.5 * cdist(xy, xy) ** 2) + 0.2 * np.eye(900)
    values = np.linalg.cholesky(matrix) @ random.normal(size=900)
    function = fit_function(Pairs.between(xy, xy, 4).correlogram(values, values), 4)
    assert function.at_zero == pytest.approx(0.8, abs=0.07)
    assert function(np.array([1.0, 2.0])) == pytest.approx(0.8 * np.exp([-0.5, -2]), abs=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_the_false_discovery_rate_is_benjamini_and_hochbergs(seed):
    z = np.random.default_rng(seed).normal(size=20_000) + 3.5 * (np.arange(20_000) < 1500)
    p = 2 * stats.norm.sf(np.abs(z))
    ordered = np.sort(p)
    exact = p <= ordered[ordered <= 0.05 * np.arange(1, 20_001) / 20_000].max()
    found = SignificanceTest(0.95, True).signs(z, np.ones(20_000)) != 0
    assert not (found & ~exact).any() and found.sum() > 0.96 * exact.sum()
    assert np.array_equal(SignificanceTest().signs(z, np.ones(20_000)), np.sign(z) * (p < 0.05))


def test_a_confidence_is_a_share_or_a_percentage():
    assert SignificanceTest.typed(99, False).critical == pytest.approx(2.5758, abs=1e-4)
    with pytest.raises(InputError, match="such as 0.95"):
        SignificanceTest.typed(5, False)


@pytest.mark.parametrize("seed", range(8))
def test_outlines_are_valid_polygons_of_the_right_area(qgis_app, seed):
    from qgis.core import QgsGeometry

    from terrafit.jobs.shapes import multipolygons

    labels = ndimage.label(np.random.default_rng(seed).random((14, 17)) < 0.68)[0]
    inside = labels == np.bincount(labels[labels > 0]).argmax()
    geometry = QgsGeometry()
    geometry.fromWkb(multipolygons([[trace_rings(inside)]]).wkb[0])
    assert geometry.isGeosValid() and geometry.area() == inside.sum()


def test_a_large_maps_overview_has_its_values_at_the_same_places(monkeypatch):
    monkeypatch.setattr("terrafit.core.change.maps._OVERVIEW_VALUES", 500)
    grid = Grid.covering(-13, 7, 40, 55, 1.0)
    keeper = MapKeeper(grid, 1, SignificanceTest())
    for block in grid.blocks(16):
        values = (block.x + 100 * block.y[:, None])[None]
        keeper.add(block, values, np.ones_like(values))
    overview = keeper.overview()
    expected = overview.grid.x + 100 * overview.grid.y[:, None]
    assert overview.grid.cell_size == 3 and overview.shares.tolist() == [[0, 1]]
    assert np.array_equal(overview.mean[0, 1:-1, 1:-1], expected[1:-1, 1:-1])
