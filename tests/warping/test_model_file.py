from pathlib import Path

import numpy as np
import pytest

from terrafit.core.warping.fitting import fit_warped_kriging
from terrafit.core.warping.scale import Transform
from terrafit.core.warping.settings import WarpingSettings, WarpMethod
from terrafit.core.warping.simulation import simulate_network
from terrafit.core.warping.stations import Stations
from terrafit.formats.model_file import load_model, save_model
from terrafit.formats.models import warping

KEPT = Path(__file__).parents[1] / "data" / "models" / "warping-1-spline.terrafit"
PLACES, HEIGHTS = np.array([[0.3, 0.4], [0.8, 0.1]]), np.array([[0.2], [0.5]])


def small_model(warp):
    network = simulate_network(0, 12, 10, gaps=0.1)
    values = (4 + network.values * np.exp(network.xy[:, 0] - 1)) ** 2
    stations = Stations.from_table(network.xy, values, covariates={"height": network.xy[:, 1] ** 2})
    return fit_warped_kriging(stations, WarpingSettings(warp, 3, Transform.SQUARE_ROOT))


@pytest.mark.parametrize("warp", [WarpMethod.AUTOMATIC, WarpMethod.THIN_PLATE])
def test_a_saved_model_predicts_the_same(tmp_path, warp):
    model = small_model(warp)
    save_model(tmp_path / "a.terrafit", model)
    loaded = load_model(tmp_path / "a.terrafit").model
    before, after = (each.predict(PLACES, HEIGHTS) for each in (model, loaded))
    assert after.mean == pytest.approx(before.mean, rel=1e-9)
    assert after.observation_variance == pytest.approx(before.observation_variance, rel=1e-9)


def test_a_file_of_the_first_version_still_gives_its_numbers():
    at = load_model(KEPT).model.predict(PLACES, HEIGHTS)
    assert at.mean[0] == pytest.approx([17.074171, 15.198694], rel=1e-5)
    assert at.observation_variance[0] == pytest.approx([9.882993, 16.241506], rel=1e-5)


def arrays_in(record):
    for key, value in record.items():
        if isinstance(value, dict):
            yield from arrays_in(value)
        elif isinstance(value, np.ndarray) and value.size and key != "standardised":
            yield record, key


def test_any_array_that_is_cut_short_is_noticed():
    content = warping.encode(load_model(KEPT).model)
    found = list(arrays_in(content))
    assert len(found) > 20
    for record, key in found:
        whole, record[key] = record[key], record[key][:-1]
        with pytest.raises(ValueError, match="shape|range"):
            warping.decode(content, 1)
        record[key] = whole
