"""Both methods, on simulated epochs with a known deformation."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from terrafit.core.deformation import smooth
from terrafit.core.deformation.fitting import fit_deformation
from terrafit.core.deformation.preparation import prepare
from terrafit.core.deformation.settings import DeformationSettings, Method
from terrafit.core.deformation.simulation import simulate_epochs
from terrafit.core.errors import InputError
from terrafit.core.points import Points
from terrafit.core.work import SERIAL, Work
from terrafit.formats.model_file import load_model, save_model

METHODS = [method.value for method in Method]

LINE = np.linspace(0.02, 0.38, 19)
PLACES = np.stack(np.meshgrid(LINE, LINE), axis=-1).reshape(-1, 2)
TIMES = [1, 1.5, 1.75, 2]
SMALL = simulate_epochs(count=500, times=(0, 2))


@pytest.fixture(autouse=True)
def small_lattices(monkeypatch):
    monkeypatch.setattr(smooth, "_MOST_UNKNOWNS", 600)


@cache
def fitted(method, motion="accelerating"):
    truth = simulate_epochs(motion, seed=3)
    return truth, fit_deformation(truth.surveys, truth.times, DeformationSettings(method=method))


def errors(model, truth, times, places=PLACES):
    found = model.predict(places, times)
    return found.mean - [truth.deformation(places, t) for t in times], np.sqrt(found.variance)


def rms(values):
    return np.sqrt(np.mean(values**2))


@pytest.mark.parametrize("method, limit", [(METHODS[0], 0.00016), (METHODS[1], 0.00025)])
def test_the_papers_surface_at_measured_and_unmeasured_times(method, limit):
    truth, model = fitted(method)
    error, sd = errors(model, truth, TIMES)
    assert rms(error) < limit and np.abs(error).max() < 0.002
    assert np.mean(np.abs(error) < 1.96 * sd) > 0.92
    assert model.noise == pytest.approx(0.001, rel=0.08)
    assert not model.predict(PLACES, [0]).mean.any()


@pytest.mark.parametrize("method", METHODS)
def test_filtering_takes_off_the_noise(method):
    truth, model = fitted(method)
    points = model.filtered()
    assert len(points.noise) == 10_000 and points.noise.std() == pytest.approx(0.001, rel=0.1)
    xy, z = points.xyz[points.epoch == 3, :2], points.xyz[points.epoch == 3, 2]
    assert rms(z - truth.surface(xy) - truth.deformation(xy, 2)) < 0.0004


@pytest.mark.parametrize("method", METHODS)
def test_no_motion_is_seldom_flagged_but_is_not_certain(method):
    truth, model = fitted(method, "none")
    error, sd = errors(model, truth, TIMES)
    assert np.mean(np.abs(error) > 1.96 * sd) < 0.05 and sd.min() > 2e-5


@pytest.mark.parametrize("method", METHODS)
def test_row_order_threads_and_place_do_not_matter(method):
    settings = DeformationSettings(method=method)
    plain = fit_deformation(SMALL.surveys, (0, 2), settings).predict(PLACES, [2])
    with ThreadPoolExecutor(2) as pool:
        turned = [survey.take(slice(None, None, -1)) for survey in SMALL.surveys[::-1]]
        model = fit_deformation(turned, (2, 0), settings, Work(executor=pool, workers=2))
    assert np.array_equal(model.predict(PLACES, [2]).mean, plain.mean)
    far = [Points(survey.xy + 1e7, survey.z + 4000) for survey in SMALL.surveys]
    moved = fit_deformation(far, (0, 2), settings).predict(PLACES + 1e7, [2])
    assert (np.abs(moved.mean - plain.mean) < 0.1 * np.sqrt(plain.variance)).all()


@pytest.mark.parametrize("method", METHODS)
def test_gross_errors_are_flagged_and_do_no_harm(method):
    truth = simulate_epochs(count=1200, times=(0, 2))
    birds = np.arange(1200) % 150 == 0
    surveys = [Points(s.xy, s.z + 0.2 * birds) for s in truth.surveys]
    model = fit_deformation(surveys, truth.times, DeformationSettings(method=method))
    assert model.field.blunders.sum() == 16 and model.noise == pytest.approx(0.001, rel=0.15)
    assert rms(errors(model, truth, [2])[0]) < 0.0005
    points = model.filtered()
    assert points.noise[points.blunder] == pytest.approx(0.2, abs=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_all_one_height_is_no_deformation(method):
    level = [Points(survey.xy, np.full(500, 7.0)) for survey in SMALL.surveys]
    found = fit_deformation(level, (0, 1), DeformationSettings(method=method)).predict(PLACES, [1])
    assert np.abs(found.mean).max() < 1e-9 and (found.variance < 1e-12).all()


def test_an_abrupt_change_is_followed_and_leaves_the_rest_alone():
    truth = simulate_epochs("none", count=4000, times=(0, 1))
    first, second = truth.surveys
    spall = -0.03 * (np.hypot(*(second.xy - 0.1).T) < 0.03)
    model = fit_deformation([first, Points(second.xy, second.z + spall)], truth.times)
    assert 0 < model.field.is_rough.mean() < 0.35
    assert model.predict(np.array([[0.1, 0.1]]), [1]).mean == pytest.approx(-0.03, abs=0.003)
    away = PLACES[np.hypot(*(PLACES - 0.1).T) > 0.15]
    assert np.abs(model.predict(away, [1]).mean).max() < 0.0005
    line = np.column_stack([np.linspace(0.16, 0.3, 1500), np.full(1500, 0.1)])
    assert np.abs(np.diff(model.predict(line, [1]).mean)).max() < 1e-4  # no seam


def test_epochs_of_other_density_noise_and_cover():
    truth = simulate_epochs(count=(2500, 400, 1500), times=(0, 1, 2))
    first, second, third = truth.surveys
    noisy = Points(second.xy, second.z + np.random.default_rng(0).normal(0, 0.003, 400))
    model = fit_deformation([first, noisy, third.take(third.xy[:, 0] < 0.25)], truth.times)
    assert model.noise == pytest.approx([0.001, 0.00316, 0.001], rel=0.15)
    error, sd = errors(model, truth, [1, 2])
    assert np.mean(np.abs(error) < 1.96 * sd) > 0.88
    assert sd[1, PLACES[:, 0] > 0.28].mean() > 1.3 * sd[1, PLACES[:, 0] < 0.12].mean()


def test_stated_standard_deviations_weight_the_points():
    sigma = np.where(np.arange(500) % 2, 0.02, 0)
    random = np.random.default_rng(0)
    surveys = [Points(s.xy, s.z + sigma * random.normal(size=500), sigma) for s in SMALL.surveys]
    assert rms(errors(fit_deformation(surveys, (0, 2)), SMALL, [2])[0]) < 0.0012


def test_a_wall_moves_as_it_did_lying():
    truth = simulate_epochs(count=1500, times=(0, 2))
    turn = Rotation.from_euler("xz", [90, 37], degrees=True)
    clouds = [turn.apply(np.column_stack([s.xy, s.z])) for s in truth.surveys]
    upright = [Points(xyz[:, :2], xyz[:, 2]) for xyz in clouds]
    model = fit_deformation(upright, truth.times)
    points = model.filtered()
    later = points.epoch == 1
    expected = truth.deformation(turn.inv().apply(points.xyz[later])[:, :2], 2)
    vectors = (points.deformation[:, None] * points.direction)[later]
    assert rms(vectors - expected[:, None] * turn.apply([0, 0, 1])) < 0.0005
    reverse = prepare(upright, truth.times, DeformationSettings(reverse=True), SERIAL).frame
    assert reverse.axes[2] == pytest.approx(-model.frame.axes[2])


def arch(radius, degrees, seed):
    random = np.random.default_rng(seed)
    angle, height = np.radians(random.uniform(-degrees, degrees, 900)), random.uniform(0, 40, 900)
    radius = radius + random.normal(0, 0.002, 900)
    return Points(np.column_stack([radius * np.sin(angle), radius * np.cos(angle)]), height)


def test_an_arch_dam_moves_along_its_own_normals():
    points = fit_deformation([arch(60, 45, 0), arch(59.98, 45, 1)], (0, 1)).filtered()
    later = points.epoch == 1
    assert rms(points.deformation[later] + 0.02) < 0.001
    outward = points.xyz[:, :2] / np.hypot(*points.xyz[:, :2].T)[:, None]
    assert rms(points.direction[:, :2] - outward) < 0.01


def test_narrow_roads_and_profiles_are_no_walls():
    random = np.random.default_rng(0)
    road = random.uniform(0, 1, (3000, 2)) * [2000, 5]
    profiles = np.column_stack([random.uniform(0, 100, 3000), 25 * random.integers(0, 4, 3000)])
    for xy in (road, profiles):
        points = Points(xy, 10 * np.sin(xy[:, 0] / 150) + random.normal(0, 0.05, 3000))
        assert not prepare([points] * 2, (0, 1), DeformationSettings(), SERIAL).frame.is_wall


FIRST, SECOND = SMALL.surveys


@pytest.mark.parametrize(
    "surveys, times, message",
    [
        ([FIRST], [0], "at least 2 epochs"),
        ([FIRST, SECOND], [1, 1], "at least 2 epochs"),
        ([FIRST, SECOND], [0], "2 surveys and 1 times"),
        ([FIRST, SECOND.take(slice(7))], [0, 1], "has 7 different points.*at least 20"),
        ([FIRST, Points(SECOND.xy + 50, SECOND.z)], [0, 1], "does not overlap"),
        ([FIRST, Points(SECOND.xy[:, [0, 0]], SECOND.z)], [0, 1], "on one line"),
        ([FIRST] * 61, range(61), "limit is 60"),
        ([arch(10, 180, 0), arch(10, 180, 1)], [0, 1], "tower"),
    ],
)
def test_what_cannot_be_fitted_is_named(surveys, times, message):
    with pytest.raises(InputError, match=message):
        fit_deformation(surveys, list(times))


def test_times_that_cannot_be_predicted():
    with pytest.raises(InputError, match="before it"):
        fitted("automatic")[1].predict(PLACES, [-1])
    with pytest.raises(InputError, match="only between epochs"):
        fitted("clustered correlograms")[1].predict(PLACES, [3])


def test_extrapolation_grows_less_sure_and_holds_the_truth():
    truth, model = fitted("automatic")
    error, sd = errors(model, truth, [2, 2.2, 2.5], np.array([[0.2, 0.2]]))
    assert (np.diff(sd[:, 0]) > 0).all() and (np.abs(error) < 2.5 * sd).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_saved_model_predicts_the_same(tmp_path, method):
    model = fitted(method)[1]
    save_model(tmp_path / "a.terrafit", model)
    loaded = load_model(tmp_path / "a.terrafit").model
    before, after = (each.predict(PLACES[170:190], TIMES) for each in (model, loaded))
    assert after.mean == pytest.approx(before.mean) and after.variance == pytest.approx(
        before.variance
    )


@pytest.mark.parametrize("name", ["deformation-1-rough", "deformation-1-clustered"])
def test_a_model_file_of_the_first_version_still_opens(name):
    model = load_model(Path(__file__).parents[1] / f"data/models/{name}.terrafit").model
    assert model.predict(np.array([[0.2, 0.2]]), [2]).mean == pytest.approx(0.0222, abs=0.003)


def test_a_profile_is_not_taken_for_a_wall():
    along = np.random.default_rng(0).uniform(0, 10, (2, 300))
    surveys = [Points(np.outer(s, [0.6, 0.8]), np.sin(40 * s)) for s in along]
    with pytest.raises(InputError, match="on one line"):
        fit_deformation(surveys, [0, 1])
