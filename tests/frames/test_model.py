"""The fitted model as a transformation."""

import numpy as np

from terrafit.core.frames.distortion import fit_distortion
from terrafit.core.frames.simulation import simulate_floes
from terrafit.formats.model_file import StoredModel, load_model, save_model


def test_follows_the_true_distortion_and_inverts():
    truth = simulate_floes(150)
    model = fit_distortion(truth.control_points)
    fresh = simulate_floes(500, seed=2).control_points.source
    for part in (model, model.smooth()):
        moved = part.forward(fresh)
        assert np.sqrt(np.mean((moved - truth.true_target(fresh)) ** 2)) < 0.008
        assert np.abs(part.inverse(moved) - fresh).max() < 1e-7
        assert (part.covers(moved, inverse=True) == part.covers(fresh)).all()


def test_a_saved_model_gives_the_same_numbers(tmp_path):
    points = simulate_floes(60).control_points
    model = fit_distortion(points)
    save_model(tmp_path / "m.terrafit", StoredModel("distortion", model))
    loaded = load_model(tmp_path / "m.terrafit").model
    assert (loaded.forward(points.source) == model.forward(points.source)).all()
    assert (loaded.covariance(points.source) == model.covariance(points.source)).all()
    assert loaded.control_points.ids == points.ids
