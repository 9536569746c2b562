"""Grids within the limits, and advice that works."""

import re

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.work import SERIAL
from terrafit.jobs.crs import Crs, Frame
from terrafit.jobs.grid_planning import GridSettings, plan_grid

PLANAR = Frame(Crs(), Crs(), None)
UNIFORM = np.random.default_rng(0).random((900, 2))
CORRIDOR = (UNIFORM * (20_000, 30)) @ np.array([[1, 1], [-1, 1]]) / 2**0.5


@pytest.mark.parametrize("xy", [UNIFORM * 30, CORRIDOR], ids=["site", "corridor"])
@pytest.mark.parametrize(("size", "bands"), [(0.001, 1), (1e-300, 1), (0.005, 1000)])
def test_the_cell_size_that_a_refusal_names_is_accepted(xy, size, bands):
    with pytest.raises(InputError, match="too many cells") as refusal:
        plan_grid(xy, PLANAR, GridSettings(size), SERIAL, bands=bands)
    advised = float(re.search(r"at least ([\d.]*\d)", str(refusal.value))[1])
    plan = plan_grid(xy, PLANAR, GridSettings(advised), SERIAL, bands=bands)
    assert plan.grid.cell_size == advised


def test_a_corridors_blocks_hold_all_its_points_and_little_else():
    plan = plan_grid(CORRIDOR, PLANAR, GridSettings(1.0, max_distance=10), SERIAL)
    bounds = np.array([block.bounds for block in plan.blocks])
    inside = ((CORRIDOR[:, None] >= bounds[:, :2]) & (CORRIDOR[:, None] < bounds[:, 2:])).all(
        axis=2
    )
    assert (inside.sum(axis=1) == 1).all()
    assert len(plan.blocks) < len(plan.grid.blocks(256)) / 15
