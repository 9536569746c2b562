from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from terrafit.core.errors import Cancelled, InputError
from terrafit.core.gp import anisotropy
from terrafit.core.gp.dense import DenseKriging
from terrafit.core.gp.kernels import Matern
from terrafit.core.gp.scores import Scores
from terrafit.core.gp.trend import Trend
from terrafit.core.grid import Grid
from terrafit.core.points import Points
from terrafit.core.terrain.checks import variogram
from terrafit.core.terrain.fitting import fit_terrain, terrain_under
from terrafit.core.terrain.settings import KernelChoice, TerrainSettings
from terrafit.core.terrain.update import update_terrain
from terrafit.core.work import Work
from terrafit.formats.model_file import load_model, save_model
from terrafit.tests.ground import NOISE, ORIGIN, surveyed, true_height

PLACES = ORIGIN + np.random.default_rng(5).uniform(5, 95, (800, 2))
BY_HAND = TerrainSettings(smoothness=1.5, amplitude=3, length=30, noise=0.1, trend=Trend.CONSTANT)
BY_HAND_ROUGH = replace(BY_HAND, smoothness=0.5, noise=0.01)


class Log:
    def __init__(self, stop_at=2.0):
        self.text, self.fractions, self.stop_at = "", [], stop_at

    def advance(self, fraction):
        self.fractions.append(fraction)
        if fraction > self.stop_at:
            raise Cancelled

    def info(self, message):
        self.text += message + "\n"

    warn = info


def survey(count, seed=0, noise=NOISE):
    table = surveyed(count, seed, noise=noise)
    return Points(table[:, :2], table[:, 2])


def patchy_height(xy):
    """A meadow in the west, and ridges that change direction in the east."""
    x, y = (xy - ORIGIN).T
    return (
        0.3 * np.sin(y / 20)
        + np.clip((x - 45) / 10, 0, 1) * np.sin((x - np.abs(y - 50)) / 2.5) ** 3
    )


def patchy(count, seed):
    rng = np.random.default_rng(seed)
    xy = ORIGIN + rng.uniform(0, 100, (count, 2))
    return Points(xy, patchy_height(xy) + rng.normal(0, 0.02, count))


@pytest.fixture(scope="module")
def model():
    return fit_terrain(patchy(1500, 0))


def test_known_parameters_are_found():
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 100, (1200, 2))
    kernel = Matern.single(4.0, 15.0, 1.5, anisotropy.from_axes(2.5, 60))
    z = np.linalg.cholesky(kernel(xy, xy) + 0.2**2 * np.eye(1200)) @ rng.normal(size=1200)
    fitted = fit_terrain(Points(xy, z))
    ratio, azimuth = anisotropy.to_axes(fitted.parameters.covariance.kernel.anisotropy)
    assert (ratio, azimuth) == (pytest.approx(2.5, rel=0.2), pytest.approx(60, abs=6))
    assert fitted.accuracy.noise == pytest.approx(0.2, rel=0.15)
    best, variance = DenseKriging(xy, z, kernel, 0.2**2).predict(PLACES - ORIGIN)
    found = fitted.predict(PLACES - ORIGIN)
    assert np.sqrt(np.mean((found.mean - best) ** 2 / variance)) < 0.25
    assert np.median(found.variance / variance) == pytest.approx(1, abs=0.2)
    curve = variogram(fitted)
    assert np.median(np.abs(curve.measured / curve.modelled - 1)) < 0.2


def test_following_the_ground_is_more_accurate_and_holds_on_smooth_and_rough(model):
    fresh = patchy(3000, 1)
    plain = fit_terrain(model.points, TerrainSettings(follow_ground=False)).predict(fresh.xy)
    found = model.predict(fresh.xy)
    error = fresh.z - found.mean
    assert Scores.of(error).rmse < 0.9 * Scores.of(fresh.z - plain.mean).rmse
    meadow, ridges = fresh.xy[:, 0] < ORIGIN[0] + 40, fresh.xy[:, 0] > ORIGIN[0] + 60
    for part in (meadow, ridges):
        assert 0.9 < Scores.of(error[part], found.observation_variance[part]).coverage < 0.985
    assert np.median(found.variance[ridges]) > 10 * np.median(found.variance[meadow])
    assert model.accuracy.rmse == pytest.approx(Scores.of(error).rmse, rel=0.2)


def test_the_stated_coverage_fails_where_one_variance_cannot_serve_all_the_ground():
    points, log = survey(600), Log()
    noisy = (points.xy > ORIGIN + 50).all(axis=1)
    points = replace(points, z=points.z + noisy * np.random.default_rng(0).normal(0, 0.5, 600))
    assert (
        fit_terrain(points, TerrainSettings(follow_ground=False), Work(log)).accuracy.coverage
        < 0.88
    )
    assert "uncertainty is too small" in log.text


def test_extent_cell_size_row_order_and_threads_change_nothing(model):
    grid = Grid.covering(*(ORIGIN + 4), *(ORIGIN + 94), 3.0)
    expected, block = model.predict_grid(grid), grid.blocks(11)[4]
    shuffled = model.points.take(np.random.default_rng(0).permutation(1500))
    with ThreadPoolExecutor(3) as pool:
        work = Work(executor=pool, workers=3)
        again = fit_terrain(shuffled, None, work).predict_grid(grid, None, work)
    fine, part = model.predict_grid(Grid.covering(*grid.bounds, 1.0)), model.predict_grid(block)
    for name in ("mean", "variance"):
        values = getattr(expected, name)
        np.testing.assert_allclose(getattr(again, name), values, rtol=0, atol=1e-9)
        np.testing.assert_allclose(getattr(fine, name)[1::3, 1::3], values, rtol=0, atol=1e-9)
        np.testing.assert_allclose(
            getattr(part, name), values[grid.window(block)], rtol=0, atol=1e-9
        )


@pytest.mark.parametrize(("factor", "shift"), [(1, 1e7), (1 / 0.3048, 0), (0.001, 0)])
def test_moving_or_scaling_the_points_changes_a_fraction_of_the_deviation(model, factor, shift):
    points = Points(model.points.xy * factor + shift, model.points.z * factor + 100)
    found, expected = fit_terrain(points).predict(PLACES * factor + shift), model.predict(PLACES)
    miss = ((found.mean - 100) / factor - expected.mean) / np.sqrt(expected.variance)
    assert np.abs(miss).max() < 0.1
    np.testing.assert_allclose(found.variance / factor**2, expected.variance, rtol=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_turning_a_small_survey_turns_the_result(seed):
    points, angle = survey(60, seed), np.random.default_rng(seed).uniform(0, 6)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    expected = fit_terrain(points, BY_HAND).predict(PLACES)
    found = fit_terrain(Points((points.xy - ORIGIN) @ turn, points.z), BY_HAND).predict(
        (PLACES - ORIGIN) @ turn
    )
    np.testing.assert_allclose(found.mean, expected.mean, rtol=0, atol=1e-8)
    np.testing.assert_allclose(found.variance, expected.variance, rtol=0, atol=1e-8)


def test_stated_deviations_weigh_the_points_as_the_textbook_does():
    points = replace(survey(80), sigma=np.random.default_rng(0).uniform(0.01, 1, 80))
    found = fit_terrain(points, replace(BY_HAND, noise=0)).predict(PLACES)
    kernel = Matern.single(9.0, 30.0, 1.5)
    mean, variance = DenseKriging(points.xy, points.z, kernel, points.sigma**2).predict(PLACES)
    np.testing.assert_allclose(found.mean, mean, rtol=0, atol=1e-6)
    np.testing.assert_allclose(found.variance, variance, rtol=0, atol=1e-6)


@pytest.mark.parametrize("count", [60, 500])
def test_blunders_are_flagged_leave_the_kernel_alone_and_can_be_down_weighted(count):
    points, wrong = survey(count), np.arange(7, count, 45)
    spoilt = Points(points.xy, points.z + 10 * np.isin(np.arange(count), wrong))
    clean, flagged = fit_terrain(points), fit_terrain(spoilt)
    assert flagged.blunders.rows.tolist() == wrong.tolist()
    np.testing.assert_allclose(flagged.blunders.residual, 10, atol=2)
    assert flagged.parameters.covariance.nugget < 4 * clean.parameters.covariance.nugget
    assert flagged.predict(points.xy[wrong]).mean.mean() > points.z[wrong].mean() + 0.3
    robust = fit_terrain(spoilt, TerrainSettings(down_weight_blunders=True))
    assert flagged.accuracy.noise == pytest.approx(clean.accuracy.noise, rel=0.3)
    errors = [Scores.of(m.predict(PLACES).mean - true_height(PLACES)).rmse for m in (clean, robust)]
    assert errors[1] < 1.2 * errors[0]


def test_blunders_among_sparse_points_beside_dense_clusters_are_flagged():
    rng = np.random.default_rng(0)
    clusters = rng.uniform(0, 100, (30, 2)).repeat(58, axis=0) + rng.normal(0, 0.3, (1740, 2))
    xy = ORIGIN + np.vstack([rng.uniform(0, 100, (300, 2)), clusters])
    clean = fit_terrain(Points(xy, true_height(xy) + rng.normal(0, 0.01, len(xy))), BY_HAND_ROUGH)
    for wrong in np.arange(300).reshape(-1, 30).T[:8]:
        spoilt = Points(xy, clean.points.z + 50 * np.isin(np.arange(len(xy)), wrong))
        assert set(wrong) <= set(terrain_under(clean, spoilt).blunders.rows)


@pytest.mark.parametrize("kernel", KernelChoice)
def test_realisations_have_the_models_mean_and_variance_and_no_seam(kernel):
    fitted = fit_terrain(patchy(350, 0), TerrainSettings(kernel=kernel))
    places = np.vstack([PLACES[:150], PLACES[:150] + 0.01])
    expected, drawn = fitted.predict(places), fitted.simulate(places, 400, seed=3)
    standardised = (drawn - expected.mean) / np.sqrt(expected.variance)
    assert np.abs(standardised.mean(axis=0)).max() < 0.25
    assert standardised.var(axis=0).mean() == pytest.approx(1, abs=0.08)
    assert np.std(standardised[:, :150] - standardised[:, 150:]) < 0.25
    np.testing.assert_allclose(fitted.simulate(places[:9], 400, seed=3), drawn[:, :9], atol=1e-5)


def test_realisations_are_correlated_as_the_dense_errors_are():
    points, places = (
        survey(300),
        ORIGIN + np.column_stack([np.linspace(40, 55, 12), np.full(12, 50)]),
    )
    drawn = fit_terrain(points, BY_HAND).simulate(places, 3000)
    expected = DenseKriging(
        points.xy, points.z, Matern.single(9.0, 30.0, 1.5), 0.01
    ).error_covariance(places)
    np.testing.assert_allclose(np.cov(drawn.T), expected, atol=0.1 * expected.max())


@pytest.mark.parametrize("count", [70, 400])
def test_an_update_is_all_points_under_the_stored_parameters(count):
    first, later = survey(count), replace(survey(count, 1), sigma=np.full(count, 0.02))
    found = update_terrain(fit_terrain(first, BY_HAND), later).predict(PLACES)
    both, noise = Points.joined([first, later]), np.repeat([0.1**2, 0.02**2], count)
    mean, variance = DenseKriging(both.xy, both.z, Matern.single(9.0, 30.0, 1.5), noise).predict(
        PLACES
    )
    assert np.sqrt(np.mean((found.mean - mean) ** 2 / variance)) < (1e-6 if count == 70 else 0.05)


def test_a_later_survey_gets_its_own_noise_and_an_offset_is_named():
    first, later, log = fit_terrain(survey(250)), survey(250, 1, noise=0.5), Log()
    updated = update_terrain(first, replace(later, z=later.z + 1), work=Work(log))
    assert updated.points.sigma[-1] == pytest.approx(0.5, rel=0.15)
    assert updated.parameters.covariance == first.parameters.covariance
    assert "above the model" in log.text


def test_a_saved_model_predicts_the_same(model, tmp_path):
    save_model(tmp_path / "a.terrafit", model)
    found, expected = (
        load_model(tmp_path / "a.terrafit").model.predict(PLACES),
        model.predict(PLACES),
    )
    np.testing.assert_array_equal(found.mean, expected.mean)
    np.testing.assert_array_equal(found.variance, expected.variance)


@pytest.mark.parametrize("fault", ["origin", "points"])
def test_a_model_file_with_impossible_content_is_refused(model, fault, tmp_path):
    changes = {
        "origin": {"parameters": replace(model.parameters, origin=(1e300, 0.0))},
        "points": {"points": Points(model.points.xy * 0, model.points.z)},
    }
    save_model(tmp_path / "a.terrafit", replace(model, **changes[fault]))
    with pytest.raises(InputError, match="a.terrafit"):
        load_model(tmp_path / "a.terrafit")


def test_a_model_of_format_1_still_opens():
    stored = load_model(Path(__file__).parents[1] / "data/models/terrain-1-matern.terrafit").model
    found = stored.predict(PLACES)
    scores = Scores.of(found.mean - patchy_height(PLACES), found.observation_variance)
    assert len(stored.points) == 600
    assert stored.blunders.residual[0] == pytest.approx(10, abs=1)
    assert scores.rmse < 0.2
    assert scores.coverage > 0.9


@pytest.mark.parametrize("count", [0, 1, 3])
def test_too_few_points_are_refused_with_the_number_needed(count):
    points = survey(count)
    with pytest.raises(InputError, match=f"at least 4 points .* there are {count}"):
        fit_terrain(Points.joined([points, points]))


@pytest.mark.parametrize("count", [4, 50, 600])
@pytest.mark.parametrize("slope", [0, 0.3])
def test_one_value_or_an_exact_plane_comes_back(count, slope):
    xy = survey(count).xy
    found = fit_terrain(Points(xy, 412.5 + slope * (xy[:, 0] - ORIGIN[0]))).predict(PLACES)
    miss = np.abs(found.mean - 412.5 - slope * (PLACES[:, 0] - ORIGIN[0]))
    assert (miss <= (1e-6 if count > 4 or not slope else 3 * np.sqrt(found.variance))).all()
    assert (found.variance >= 0).all()


@pytest.mark.parametrize("count", [20, 500])
def test_points_on_one_line_give_a_warning_and_variance_that_grows_beside_it(count):
    along, log = np.linspace(0, 100, count), Log()
    xy = ORIGIN + np.outer(along, [0.6, 0.8])
    found = fit_terrain(Points(xy, true_height(xy)), None, Work(log)).predict(
        xy[10] + [[0, 0], [16, -12]]
    )
    assert "one line" in log.text
    assert found.mean[0] == pytest.approx(true_height(xy[10]), abs=0.02)
    assert found.variance[1] > 100 * found.variance[0]


@pytest.mark.parametrize("layout", ["profiles", "clusters"])
def test_wide_gaps_get_no_wild_swings_and_a_variance_that_covers_them(layout):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 100, (1500, 2))
    xy[:, 1] = np.round(xy[:, 1] / 20) * 20
    if layout == "clusters":
        xy = rng.uniform(0, 100, (30, 2)).repeat(50, axis=0) + rng.normal(0, 0.5, (1500, 2))
    xy += ORIGIN
    fitted = fit_terrain(Points(xy, true_height(xy) + rng.normal(0, NOISE, 1500)))
    found = fitted.predict(PLACES)
    scores = Scores.of(found.mean - true_height(PLACES), found.variance)
    assert scores.rmse < 0.8
    assert scores.coverage > 0.85
    assert np.median(found.variance) > 10 * np.median(fitted.predict(xy[::9]).variance)


def test_duplicates_are_counted_and_copies_change_nothing():
    points, log = survey(250), Log()
    doubled = fit_terrain(Points.joined([points, points]), None, Work(log))
    assert "250 duplicate points" in log.text
    np.testing.assert_allclose(
        doubled.predict(PLACES).mean, fit_terrain(points).predict(PLACES).mean
    )


def test_progress_only_rises_and_cancelling_stops_the_fit():
    log = Log()
    fit_terrain(survey(300), None, Work(log))
    assert (np.diff(log.fractions) > -1e-12).all()
    assert log.fractions[-1] == pytest.approx(1)
    with pytest.raises(Cancelled):
        fit_terrain(survey(300), None, Work(Log(stop_at=0.3)))


@pytest.mark.parametrize(
    ("setting", "named"),
    [
        ({"length": -1}, "length"),
        ({"noise": float("nan")}, "noise"),
        ({"length_across": 3}, "both or neither"),
        ({"bias": 2}, "neural-network"),
        ({"smoothness": 1, "kernel": KernelChoice.NEURAL_NETWORK}, "Matérn"),
    ],
)
def test_bad_settings_are_named(setting, named):
    with pytest.raises(InputError, match=named):
        TerrainSettings(**setting)


def test_exactly_level_ground_beside_a_step_does_not_pass_the_step_off_as_noise():
    def terrace(xy):
        return 5.0 * ((xy - ORIGIN) @ [1, 0.3] > 60)

    xy = Grid.covering(*ORIGIN, *(ORIGIN + 100), 4.0).centres()
    found = fit_terrain(Points(xy, terrace(xy))).predict(PLACES)
    miss = np.abs(found.mean - terrace(PLACES))
    assert Scores.of(miss).rmse < 0.55
    assert np.median(miss) < 0.02
    assert np.mean((miss > 0.1) & (miss > 2 * np.sqrt(found.observation_variance))) < 0.05
