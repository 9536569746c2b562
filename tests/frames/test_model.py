"""The fitted model as a transformation."""

import numpy as np
from terrafit.core.frames.distortion import fit_distortion
from terrafit.core.frames.simulation import simulate_floes


def test_follows_the_true_distortion_and_inverts():
    truth = simulate_floes(150)
    model = fit_distortion(truth.control_points)
    fresh = simulate_floes(500, seed=2).control_points.source
    for part in (model, model.smooth()):
        moved = part.forward(fresh)
        assert np.sqrt(np.mean((moved - truth.true_target(fresh)) ** 2)) < 0.008
        assert np.abs(part.inverse(moved) - fresh).max() < 1e-7
        assert (part.covers(moved, inverse=True) == part.covers(fresh)).all()
