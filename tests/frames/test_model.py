"""The fitted model as a transformation, and in a file."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.frames.charts import Chart
from terrafit.core.frames.control import ControlPoints
from terrafit.core.frames.fitting import fit_distortion
from terrafit.core.frames.settings import DistortionSettings, TrendKind
from terrafit.core.frames.simulation import simulate_floes
from terrafit.formats.model_file import load_model, save_model

TRUTH = simulate_floes(150)
FRESH = simulate_floes(600, seed=2).control_points.source
KEPT = Path(__file__).parents[1] / "data" / "models" / "distortion-1-exact.terrafit"


@pytest.fixture(scope="module")
def model():
    return fit_distortion(TRUTH.control_points)


@pytest.fixture(scope="module")
def patched():
    return fit_distortion(simulate_floes(820).control_points, DistortionSettings(exact=True))


def test_follows_the_true_distortion_and_inverts(model, patched):
    assert len(patched.signal.patches) > 4
    for part in (model, model.smooth(), patched, patched.smooth()):
        moved = part.forward(FRESH)
        assert np.sqrt(np.mean((moved - TRUTH.true_target(FRESH)) ** 2)) < 0.007
        assert np.abs(part.inverse(moved) - FRESH).max() < 1e-7
        assert part.forward(FRESH[:3]) == pytest.approx(moved[:3], abs=1e-9)


def test_circles_hold_new_measurements(model):
    measured = TRUTH.true_target(FRESH) + np.random.default_rng(0).normal(0, 0.005, FRESH.shape)
    for part in (model, model.smooth()):
        assert 0.92 <= part.errors_at(ControlPoints(FRESH, measured)).coverage <= 0.985


def test_exact_passes_through_the_points_of_every_patch(patched):
    points = patched.control_points
    assert np.abs(patched.forward(points.source) - points.target).max() < 1e-6
    assert patched.sd(points.source).min() > 0.002


def test_the_derivative_is_equation_11_also_across_patches(model, patched):
    for whole in (model, patched):
        smooth = whole.smooth()
        slopes = [smooth.signal_at(FRESH + h) - smooth.signal_at(FRESH - h) for h in np.eye(2) / 2]
        expected = 1e6 * np.sqrt(np.sum(np.square(slopes), axis=(0, 2)))
        assert whole.derivative(FRESH) == pytest.approx(expected, rel=1e-3)


def test_is_valid_a_spacing_beyond_the_hull_in_both_frames(model):
    source = TRUTH.control_points.source
    east = source[source[:, 0].argmax()]
    assert model.spacing == pytest.approx(10_000 / np.sqrt(150), rel=0.2)
    probes = east + model.spacing * np.array([[0.99, 0], [1.01, 0], [np.nan, 0]])
    assert model.covers(probes).tolist() == [True, False, False]
    middle = model.outline.mean(axis=0)
    edge = np.vstack([middle + (model.outline - middle) * k for k in (0, 1 - 1e-6, 1 + 1e-6, 9)])
    assert (model.covers(model.forward(edge), inverse=True) == model.covers(edge)).all()
    assert model.covers(edge).mean() == 0.5


def test_passes_heights_and_empty_arrays_through(model):
    xyz = np.column_stack([FRESH[:4], [1, 2, np.nan, 4]])
    np.testing.assert_allclose(model.inverse(model.forward(xyz)), xyz, atol=1e-7, rtol=0)
    np.testing.assert_allclose(model.trend_only(model.trend_only(xyz), True), xyz, rtol=1e-13)
    none = np.zeros((0, 2))
    for method in (model.forward, model.inverse, model.covers, model.covariance, model.derivative):
        assert len(method(none)) == 0


@pytest.mark.parametrize("trend", [TrendKind.SIMILARITY, TrendKind.TRANSLATION])
def test_inverts_a_scanned_map_that_is_turned_and_crumpled(trend):
    source = np.random.default_rng(3).uniform(0, 1000, (80, 2))
    target = 2.5 * (source + 50 * np.sin(source[:, ::-1] / 120)) @ [[0.6, 0.8], [-0.8, 0.6]]
    model = fit_distortion(ControlPoints(source, target), DistortionSettings(trend=trend))
    places = (source + source[::-1]) / 2
    assert np.abs(model.inverse(model.forward(places)) - places).max() < 1e-5
    assert model.covers(model.forward(places), inverse=True).all()


def test_the_chart_is_projs_oblique_stereographic_projection_but_for_micrometres():
    osr = pytest.importorskip("osgeo.osr")
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    systems[0].ImportFromProj4("+proj=longlat +ellps=GRS80")
    systems[1].ImportFromProj4("+proj=stere +lat_0=-46 +lon_0=179.9 +ellps=GRS80")
    degrees = np.random.default_rng(0).uniform(-3, 3, (50, 2)) + (179.9, -46)
    expected = np.array(osr.CoordinateTransformation(*systems).TransformPoints(degrees.tolist()))
    chart = Chart(centre=(179.9, -46.0))
    assert chart.to_plane(degrees) == pytest.approx(expected[:, :2], abs=1e-6)
    assert chart.from_plane(expected[:, :2]) == pytest.approx(degrees, abs=1e-11)


def test_a_saved_model_gives_the_same_numbers(tmp_path, patched):
    save_model(tmp_path / "m.terrafit", patched)
    loaded = load_model(tmp_path / "m.terrafit").model
    for name in ("forward", "covariance", "derivative", "covers"):
        assert (getattr(loaded, name)(FRESH[:50]) == getattr(patched, name)(FRESH[:50])).all()
    assert loaded.control_points.ids == patched.control_points.ids


def test_a_file_of_the_first_version_still_passes_through_its_points():
    model = load_model(KEPT).model
    points = model.control_points
    assert len(points) == 20
    assert model.forward(points.source) == pytest.approx(points.target, abs=1e-6)
    assert model.smooth().forward(points.source) == pytest.approx(points.target, abs=0.03)


def test_an_inconsistent_file_is_called_damaged(tmp_path, patched):
    signal = patched.signal
    looped = replace(signal.partition, children=np.zeros_like(signal.partition.children))
    for broken in (
        replace(patched, signal=replace(signal, partition=looped)),
        replace(patched, signal=replace(signal, places=signal.places[:10])),
        replace(patched, signal=replace(signal, noise_variance=signal.noise_variance - 1)),
        replace(patched, signal=replace(signal, generators=-np.ones((4, 2, 3)))),
        replace(patched, noise=1e300),
        replace(patched, outline=patched.outline * np.nan),
    ):
        save_model(tmp_path / "m.terrafit", broken)
        with pytest.raises(InputError, match="damaged"):
            load_model(tmp_path / "m.terrafit")
