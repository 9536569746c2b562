"""The linear algebra against the paper's formulas, written out on the stacked 2n system."""

import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.special import gamma, kv

from terrafit.core.frames.alpha import alpha_curves
from terrafit.core.frames.bases import Basis, MaternTerm, MultiquadricTerm, Offsets, SplineTerm
from terrafit.core.frames.collocation import Collocation
from terrafit.core.frames.control import ControlPoints
from terrafit.core.frames.fitting import fit_trusting
from terrafit.core.frames.likelihood import Likelihood, Limits
from terrafit.core.frames.network import Trust, network_of
from terrafit.core.frames.partition import partitioned
from terrafit.core.frames.settings import AlphaMethod, BasisKind, DistortionSettings, TrendKind
from terrafit.core.frames.trend import Trend, design
from terrafit.core.work import SERIAL

RANDOM = np.random.default_rng(1)
XY = RANDOM.uniform(-500, 500, (30, 2))
DATA = 0.05 * np.sin(XY[:, ::-1] / 200) + RANDOM.normal(0, 0.005, XY.shape)
COFACTOR = RANDOM.uniform(0.5, 2, len(XY))
HELMERT = Trend.through(TrendKind.SIMILARITY, np.zeros(2), XY, XY).generators
TERMS = [
    *(SplineTerm(2.0, 400.0, degree) for degree in (1, 2, 3)),
    *(MaternTerm(2.0, 300.0, smoothness) for smoothness in (0.5, 1.5, 2.5, np.inf)),
    MaternTerm(2.0, 300.0, 0.5, softening=80.0),
    MultiquadricTerm(2.0, 100.0, 3000.0),
]


def helmert_matrix(xy):
    x, y, one = *xy.T, np.ones(len(xy))
    return np.vstack([np.column_stack([one, 0 * x, x, -y]), np.column_stack([0 * x, one, y, x])])


def textbook_basis(a, b, width, degree=3):
    spline = BSpline.basis_element(np.linspace(-width, width, degree + 2), extrapolate=False)
    return (np.nan_to_num(spline(a[:, None] - b[None])) / spline(0)).prod(axis=2)


def textbook(xy, data, cofactor, alpha, width=600):
    """Equations 6 and 7: the parameters, their cofactors, k, and (P⁻¹ + R⁻¹ / α)⁻¹."""
    weight = np.linalg.inv(np.diag(cofactor) + textbook_basis(xy, xy, width) / alpha)
    weight, a, stacked = np.kron(np.eye(2), weight), helmert_matrix(xy), data.T.ravel()
    cofactors = np.linalg.inv(a.T @ weight @ a)
    parameters = cofactors @ a.T @ weight @ stacked
    return parameters, cofactors, weight @ (stacked - a @ parameters), weight


def predicted(at, xy, data, cofactor, alpha):
    parameters, _, k, _ = textbook(xy, data, cofactor, alpha)
    signal = np.kron(np.eye(2), textbook_basis(at, xy, 600)) @ k / alpha
    return (helmert_matrix(at) @ parameters + signal).reshape(2, -1).T


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_splines_are_scipys(degree):
    found = Basis((SplineTerm(1.0, 400.0, degree),))(XY, XY)
    assert found == pytest.approx(textbook_basis(XY, XY, 400, degree), abs=1e-12)


@pytest.mark.parametrize("smoothness", [0.5, 1.5, 2.5])
def test_the_fast_matern_functions_are_bessels(smoothness):
    r = np.sqrt(2 * smoothness) * np.linalg.norm(XY[:, None] + 1 - XY, axis=2) / 300
    expected = 2 ** (1 - smoothness) / gamma(smoothness) * r**smoothness * kv(smoothness, r)
    assert Basis((MaternTerm(2.0, 300.0, smoothness),))(XY + 1, XY) == pytest.approx(2 * expected)


@pytest.mark.parametrize("term", TERMS, ids=lambda term: term.name)
def test_derivatives_match_finite_differences(term):
    basis, at = Basis((term,)), XY[:7] + 13.7
    for axis, step in enumerate(np.eye(2) * 1e-4):
        slope = (basis(at + step, XY) - basis(at - step, XY)) / 2e-4
        assert basis.gradient(at, XY)[axis] == pytest.approx(slope, abs=1e-8)
    wider = type(term)(**{**vars(term), "width": term.width * (1 + 1e-6)})
    change = (Basis((wider,))(at, XY) - basis(at, XY)) / 1e-6
    assert term.by_log_width(Offsets(at, XY)) == pytest.approx(change, abs=1e-4)


def test_a_manual_fit_is_the_papers_solution():
    settings = DistortionSettings(basis=BasisKind.CUBIC, width=600, alpha=0.05)
    source = XY - XY.mean(axis=0)
    sigma = 0.005 * np.sqrt(COFACTOR)
    points = ControlPoints(source, source + DATA, sigma=sigma)
    model = fit_trusting(points, settings, Trust(confirmed=np.ones(len(XY), dtype=bool)), SERIAL)
    cofactor, at = COFACTOR / np.median(COFACTOR), RANDOM.uniform(-400, 400, (20, 2))
    assert model.alpha == pytest.approx(0.05)
    expected = predicted(at, source, DATA, cofactor, 0.05)
    assert model.forward(at) - at == pytest.approx(expected, abs=1e-8)

    parameters, cofactors, k, _ = textbook(source, DATA, cofactor, 0.05)
    variance = k @ DATA.T.ravel() / (2 * len(XY) - 4)
    units = np.array([1, 1, 1e6, 206264.806])
    found = model.trend.parameters()
    assert model.noise == pytest.approx(np.sqrt(variance), rel=1e-3)
    assert [p.value for p in found] == pytest.approx(parameters * units, rel=1e-3)
    sds = np.sqrt(variance * np.diag(cofactors)) * units
    assert [p.sd for p in found] == pytest.approx(sds, rel=1e-3)


def test_leaving_one_out_and_its_variance_match_a_refit():
    basis = Basis((SplineTerm(10.0, 600.0, 3),))
    system = Collocation(basis(XY, XY), COFACTOR, design(HELMERT, XY))
    error, variance = system.leave_one_out(system.solve(DATA)[1])
    for row in (0, 11, 29):
        rest, at = np.arange(len(XY)) != row, XY[[row]]
        # The prediction is linear in the data, so its variance follows from its weights.
        units = np.eye(2 * len(XY)).reshape(-1, 2, len(XY)).transpose(0, 2, 1)
        errors = [u[row] - predicted(at, XY[rest], u[rest], COFACTOR[rest], 0.1)[0] for u in units]
        linear = np.transpose(errors)
        covariance = linear @ np.kron(np.eye(2), basis(XY, XY) + np.diag(COFACTOR)) @ linear.T
        assert error[row] == pytest.approx(linear @ DATA.T.ravel(), abs=1e-8)
        assert variance[row] == pytest.approx(np.trace(covariance) / 2)
        others = Collocation(basis(XY[rest], XY[rest]), COFACTOR[rest], design(HELMERT, XY[rest]))
        found = others.error_covariance(basis(at, XY[rest]), 10.0, design(HELMERT, at))[0]
        assert found + COFACTOR[row] * np.eye(2) == pytest.approx(covariance, abs=1e-6)


def test_the_criteria_for_alpha_match_the_hat_matrix():
    curves = alpha_curves(XY, DATA, COFACTOR, Basis((SplineTerm(3.0, 600.0, 3),)), HELMERT, 0.1)
    count, both = 2 * len(XY), np.tile(COFACTOR, 2)
    for alpha in (0.001, 0.1, 10):
        _, cofactors, k, weight = textbook(XY, DATA, COFACTOR, alpha)
        gain = weight @ helmert_matrix(XY)
        redundancy = np.trace(both[:, None] * (weight - gain @ cofactors @ gain.T))
        noise = np.sum((both * k) ** 2 / both)
        roughness = k @ np.kron(np.eye(2), textbook_basis(XY, XY, 600)) @ k / alpha**2
        left_out = [
            DATA[~rest] - predicted(XY[~rest], XY[rest], DATA[rest], COFACTOR[rest], alpha)
            for rest in ~np.eye(len(XY), dtype=bool)
        ]
        squares = np.sum(np.vstack(left_out) ** 2 / COFACTOR[:, None])
        assert curves.at(curves.gcv, alpha) == pytest.approx(count * noise / redundancy**2)
        assert curves.at(curves.roughness, alpha) == pytest.approx(roughness / count)
        assert curves.at(curves.cross_validation, alpha) == pytest.approx(squares / count)
        assert curves.discrepancy(noise / count) == pytest.approx(alpha)
    for method in list(AlphaMethod)[:5]:
        assert 1e-3 < curves.best(method) < 1, method


def test_the_likelihood_and_its_slope():
    network = network_of(ControlPoints(XY, XY + DATA), DistortionSettings(), Trust(), SERIAL)
    likelihood = Likelihood(network, np.ones(len(XY), dtype=bool), Limits(1, 1e4, least_alpha=0.01))

    def cost(logs):
        a, b, c, d, noise = np.exp(logs)
        return likelihood.cost([MaternTerm(a, b, 2.5), MaternTerm(c, d, 0.5)], noise)

    def dense(logs):
        a, b, c, d, noise = np.exp(logs)
        r = np.linalg.norm(XY[:, None] - XY, axis=2)
        s = np.sqrt(5) * r / b
        k = a * (1 + s + s * s / 3) * np.exp(-s) + c * np.exp(-r / d)
        k = np.kron(np.eye(2), k + (noise + 0.01 * a) * np.eye(len(XY)))
        contrasts = np.linalg.svd(helmert_matrix(XY))[0][:, 4:]
        z, k = contrasts.T @ DATA.T.ravel(), contrasts.T @ k @ contrasts
        return 0.5 * (np.linalg.slogdet(k)[1] + z @ np.linalg.solve(k, z) - np.log(noise))

    here, there = np.log([[1e-3, 300, 1e-4, 100, 2e-5], [3e-3, 500, 1e-5, 200, 6e-5]])
    assert cost(here)[0] - cost(there)[0] == pytest.approx(dense(here) - dense(there), abs=1e-4)
    slopes = [(dense(here + step) - dense(here - step)) / 2e-5 for step in 1e-5 * np.eye(5)]
    assert cost(here)[1] == pytest.approx(slopes, abs=1e-3)


@pytest.mark.parametrize("layout", ["scatter", "cross", "town"])
def test_patches_share_every_place_fully_and_hold_their_points(layout):
    random = np.random.default_rng(2)
    xy = random.uniform(-1000, 1000, (2000, 2))
    if layout == "cross":
        xy[::2, 0] = xy[1::2, 1] = 0
    elif layout == "town":
        xy[300:] /= 500
    partition, patches = partitioned(xy, 40.0)
    assert max(map(len, patches)) < 450
    places = np.vstack([xy, random.normal(0, 2000, (500, 2))])
    total, slope = np.zeros(len(places)), np.zeros_like(places)
    for share in partition.shares(places):
        total[share.rows] += share.weight
        slope[share.rows] += share.gradient
        assert np.isin(share.rows[share.rows < len(xy)], patches[share.patch]).all()
    assert total == pytest.approx(1, abs=1e-12)
    assert slope == pytest.approx(0, abs=1e-9)
