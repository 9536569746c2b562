"""The noise that a later survey gets."""

import numpy as np
import pytest

from terrafit.core.points import Points
from terrafit.core.terrain.fitting import fit_terrain
from terrafit.core.terrain.settings import TerrainSettings
from terrafit.core.terrain.update import update_terrain
from terrafit.tests.ground import NOISE, surveyed


def test_noise_that_the_first_survey_understated_counts_once_in_the_later():
    first, later = surveyed(400), surveyed(400, seed=1)
    understated = Points(first[:, :2], first[:, 2], np.full(400, NOISE / 10))
    model = fit_terrain(understated, TerrainSettings(smoothness=10))
    updated = update_terrain(model, Points(later[:, :2], later[:, 2]))
    total = np.sqrt(updated.points.sigma[-1] ** 2 + updated.parameters.covariance.nugget)
    assert total == pytest.approx(NOISE, rel=0.15)
