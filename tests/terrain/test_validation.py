import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator

from terrafit.core.errors import InputError
from terrafit.core.footprint import Footprint, default_cell_size, point_spacing
from terrafit.core.grid import Grid
from terrafit.core.points import Points
from terrafit.core.terrain.baselines import predict_baselines
from terrafit.core.terrain.validation import Scheme, cross_validate
from terrafit.tests.ground import surveyed

XY = np.random.default_rng(0).uniform(0, 100, (3000, 2))
INNER = XY[:40] / 2 + 25


def test_each_polynomial_baseline_is_exact_for_its_degree():
    exact = {
        "linear TIN": lambda x, y: 2 * x - y,
        "local plane": lambda x, y: 2 * x - y,
        "local quadratic": lambda x, y: x * y / 100,
        "local cubic": lambda x, y: x * x * y / 1e4,
    }
    for name, height in exact.items():
        found = predict_baselines(Points(XY, height(*XY.T)), INNER)[name]
        np.testing.assert_allclose(found, height(*INNER.T), atol=1e-5)


def test_the_spline_baseline_is_scipys_thin_plate_spline():
    z = np.sin(XY[:400, 0] / 9)
    found = predict_baselines(Points(XY[:400], z), INNER)["thin-plate spline"]
    np.testing.assert_allclose(found, RBFInterpolator(XY[:400], z, neighbors=32)(INNER), atol=1e-6)


def test_patches_stay_whole_and_repeats_never_predict_themselves():
    table = np.tile(surveyed(80), (2, 1))
    points = Points(table[:, :2], table[:, 2])
    found = cross_validate(points, Scheme.PATCHES, folds=3, patch_size=20)
    square = (points.xy - points.xy.min(axis=0)) // 20 @ [1, 10]
    assert all(len(set(found.fold[square == one])) == 1 for one in set(square))
    nearest = next(method for method in found.methods if method.name == "nearest neighbour")
    assert np.abs(nearest.residual).min() > 0
    assert found.methods[0].scores.rmse < nearest.scores.rmse


def test_patches_wider_than_the_survey_are_refused():
    with pytest.raises(InputError, match="smaller patch size"):
        cross_validate(Points(XY[:100], XY[:100, 0]), Scheme.PATCHES, patch_size=500)


@pytest.mark.parametrize("distance", [0.7, 9.0])
def test_a_footprint_with_a_distance_is_the_cells_that_near(distance):
    grid = Grid.covering(-20, -20, 120, 120, 0.9)
    gaps = np.linalg.norm(grid.centres()[:, None] - XY[:50], axis=2).min(axis=1)
    assert (Footprint(XY[:50], distance).cells(grid).ravel() == (gaps <= distance)).all()


def test_the_default_footprint_fills_lakes_and_profiles_but_not_the_sea_between_islands():
    island = XY[np.hypot(*(XY - 50).T) > 25]
    footprint = Footprint(np.vstack([island, island + [5000, 0]]))
    assert footprint.contains(np.array([[50, 50], [2500, 50], [50, 120]])).tolist() == [
        True,
        False,
        False,
    ]
    assert not footprint.touches(Grid.covering(1000, 0, 1100, 100, 1))
    profiles = np.column_stack([XY[:, 0], np.round(XY[:, 1] / 50) * 50])
    assert Footprint(profiles).contains(INNER).all()


def test_the_spacing_ignores_repeats_and_row_order_and_gives_a_round_cell_size():
    assert point_spacing(XY) == pytest.approx(100 / 3000**0.5, rel=0.05)
    assert point_spacing(XY[::-1]) == point_spacing(XY)
    assert point_spacing(np.tile(XY, (30, 1))) == pytest.approx(point_spacing(XY), rel=0.05)
    assert [default_cell_size(s) for s in (3.1, 0.45, 90, 4e-5)] == [2, 0.25, 50, 2.5e-5]


def test_a_void_at_the_edge_of_a_survey_tile_is_filled_up_to_that_edge():
    points = XY[np.hypot(*(XY - [50, 0]).T) > 20]
    assert Footprint(points).cells(Grid.covering(5, 0, 95, 100, 0.5)).all()
