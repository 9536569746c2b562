from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.spatial.transform import Rotation

from terrafit.core.errors import InputError
from terrafit.core.registration.lattice import Lattice
from terrafit.core.registration.model import (
    error_loadings,
    height_variance,
    registration_of,
    widened,
)
from terrafit.core.registration.warp import Warp
from terrafit.formats.model_file import load_model, save_model

ORIGIN = np.array([2_600_000.0, 1_200_000.0, 500.0])
LOCAL = np.random.default_rng(0).uniform([-100, -60, -10], [100, 60, 10], (300, 3))
PLACES = ORIGIN + LOCAL


@pytest.fixture(params=["bent", "rigid"])
def model(request):
    random, lattice = np.random.default_rng(1), Lattice.over(LOCAL[:, :2], 50)
    count = len(lattice.nodes) * (request.param == "bent")
    bend = random.normal(size=(len(lattice.nodes), 3)) * bool(count)
    warp = Warp(Rotation.from_rotvec([0.01, -0.02, 0.1]).as_matrix(), np.ones(3), lattice, bend)
    factor = random.normal(0, 0.01, (6 + 3 * count, 9))
    factor[3:6] /= 100
    return widened(registration_of(ORIGIN, warp, factor, LOCAL), PLACES, 2.0)


def loadings_by_differences(model):
    """How the places move with each column of the factor, (n, 3, rank)."""
    warp, columns, step = model.warp, [], 1e-4
    for column in model.factor.T * step:
        turn = Rotation.from_rotvec(column[3:6]).as_matrix()
        bend = warp.bend + (column[6:].reshape(3, -1).T if len(column) > 6 else 0)
        other = Warp(turn @ warp.rotation, warp.shift + column[:3], warp.lattice, bend)
        columns.append((other(LOCAL) - warp(LOCAL)) / step)
    return np.stack(columns, axis=-1)


def test_the_basis_is_scipys_cubic_b_spline():
    lattice = Lattice.over(LOCAL[:, :2], 80)
    bell = BSpline.basis_element(np.arange(-2, 3), extrapolate=False)
    apart = (LOCAL[:, None, :2] - lattice.nodes) / lattice.spacing
    expected = np.nan_to_num(bell(apart)).prod(axis=-1)
    np.testing.assert_allclose(lattice.basis(LOCAL[:, :2]).toarray(), expected, atol=1e-12)


def test_a_diagonal_corridor_gets_its_nodes_along_it():
    along = np.linspace(0, 5000, 4000)
    lattice = Lattice.over(np.column_stack([along, along + 20 * np.sin(along)]), 200)
    assert (
        len(lattice.nodes) <= 200 and lattice.spacing < 5000 / 18
    )  # a full square allows 5000 / 11
    np.testing.assert_allclose(lattice.basis(np.array([[0, 5000], [1e9, -1e9]])).sum(axis=1), 1)


@pytest.mark.parametrize("axes", [2, 3])
def test_inverse_undoes_forward(model, axes):
    places = PLACES[:, :axes]
    np.testing.assert_allclose(model.inverse(model.forward(places)), places, rtol=0, atol=1e-8)
    back = model.trend_only(model.trend_only(places), inverse=True)
    np.testing.assert_allclose(back, places, rtol=0, atol=1e-8)


def test_the_valid_area_is_the_same_from_both_frames(model):
    places = ORIGIN + LOCAL * [1.3, 1.3, 1]
    inside = model.covers(places)
    assert model.covers(PLACES).all() and 0.4 < inside.mean() < 0.8
    assert (model.covers(model.forward(places), inverse=True) == inside).all()


def test_the_trend_is_the_closest_rigid_motion(model):
    left = model.forward(PLACES) - model.trend_only(PLACES)
    arms = model.trend_only(PLACES) - ORIGIN
    np.testing.assert_allclose(left.mean(axis=0), 0, atol=1e-8)
    np.testing.assert_allclose(np.cross(arms, left).mean(axis=0), 0, atol=1e-6)


def test_all_views_of_the_error_agree_with_finite_differences(model):
    loadings, random = loadings_by_differences(model), np.random.default_rng(2)
    covariance = loadings @ loadings.swapaxes(1, 2)
    np.testing.assert_allclose(model.covariance(PLACES), covariance, atol=1e-8)

    weights, slope = random.normal(size=(300, 3)), random.normal(size=(300, 2))
    total = np.einsum("na,nar->r", weights, loadings)
    np.testing.assert_allclose(error_loadings(model, PLACES, weights), total, atol=1e-6)
    height = loadings[:, 2] - np.einsum("na,nar->nr", slope, loadings[:, :2])
    np.testing.assert_allclose(height_variance(model, PLACES, slope), (height**2).sum(1), atol=1e-7)

    draws = model.simulate_errors(PLACES[:5], 4000, seed=3)
    np.testing.assert_allclose(draws.var(axis=0), np.einsum("nii->ni", covariance[:5]), rtol=0.1)
    np.testing.assert_allclose(model.simulate_errors(PLACES[3:4], 4000, seed=3), draws[:, 3:4])


def test_no_places_give_empty_answers(model):
    none = np.empty((0, 3))
    assert model.forward(none).shape == model.inverse(none).shape == (0, 3)
    assert model.covariance(none).shape == (0, 3, 3)
    assert model.covers(none, inverse=True).shape == (0,)


def test_a_saved_model_is_the_same(model, tmp_path):
    save_model(tmp_path / "a.terrafit", model)
    loaded = load_model(tmp_path / "a.terrafit").model
    assert (loaded.forward(PLACES) == model.forward(PLACES)).all()
    assert (loaded.covariance(PLACES) == model.covariance(PLACES)).all()


def test_a_model_whose_parts_do_not_fit_is_called_damaged(model, tmp_path):
    broken = replace(model, factor=model.factor[:5])
    save_model(tmp_path / "a.terrafit", broken)
    with pytest.raises(InputError, match="damaged"):
        load_model(tmp_path / "a.terrafit")


def test_a_file_of_the_first_version_opens():
    """It shifts by (1, 2, 3), and bends heights by a hundredth of the distance east."""
    model = load_model(Path(__file__).parents[1] / "data/models/registration-1-bend.terrafit").model
    place = ORIGIN + [[10, 20, 5]]
    np.testing.assert_allclose(model.forward(place) - place, [[1, 2, 3.1]], atol=1e-9)
    np.testing.assert_allclose(model.covariance(place)[0], 0.05**2 * np.eye(3), atol=1e-12)
