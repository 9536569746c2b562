"""A known terrain, and surveys of it."""

import numpy as np

ORIGIN = np.array([2_600_000.0, 1_200_000.0])
NOISE = 0.05


def true_height(xy):
    x, y = (np.asarray(xy)[..., :2] - ORIGIN).T
    return 500 + 0.05 * x + 3 * np.sin(x / 13) * np.cos(y / 17) + 1.5 * np.sin((x + y) / 9)


def surveyed(count=300, seed=0, side=100.0, noise=NOISE):
    """East, north and measured height at random places of a square."""
    generator = np.random.default_rng(seed)
    xy = ORIGIN + generator.uniform(0, side, (count, 2))
    return np.column_stack([xy, true_height(xy) + generator.normal(0, noise, count)])
