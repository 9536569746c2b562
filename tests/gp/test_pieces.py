"""The small pieces that several jobs share."""

import numpy as np
import pytest
from scipy.interpolate import BSpline

from terrafit.core.arrays import chunks, group_means, square_numbers
from terrafit.core.gp.grouping import compact_groups
from terrafit.core.gp.linalg import (
    Factor,
    inverse_and_log_determinant,
    is_positive_definite,
)
from terrafit.core.gp.splines import cubic_weights


def covariance(size):
    root = np.random.default_rng(size).normal(size=(size, size))
    return root @ root.T + np.eye(size)


@pytest.mark.parametrize("count", [0, 1, 7, 8, 9])
def test_chunks_hold_each_row_once(count):
    assert [row for rows in chunks(count, 4) for row in range(rows.start, rows.stop)] == [
        *range(count)
    ]


def test_means_by_square():
    xy = np.array([[-0.5, 0.2], [0.5, -0.8], [-0.1, 0.8], [0.7, -0.2], [0.5, 0.5]])
    numbers = square_numbers(xy, 1.0)
    assert numbers.tolist() == [0, 1, 0, 1, 2]
    assert group_means(numbers, xy) == pytest.approx(
        np.array([[-0.3, 0.5], [0.6, -0.5], [0.5, 0.5]])
    )
    assert group_means(numbers, xy, np.array([3.0, 1, 1, 0, 1]))[:2, 0] == pytest.approx(
        [-0.4, 0.5]
    )


@pytest.mark.parametrize("points, count", [(10, 1), (201, 2), (1000, 7)])
def test_compact_groups_are_even_and_do_not_overlap(points, count):
    xy = np.random.default_rng(0).uniform(size=(points, 2))
    groups = compact_groups(xy, count)
    assert sorted(np.concatenate(groups)) == list(range(points))
    assert len(groups) == count and np.ptp([len(rows) for rows in groups]) <= 1
    assert sum(np.ptp(xy[rows], axis=0).prod() for rows in groups) < 1


@pytest.mark.parametrize("size", [1, 40, 300])
def test_inverse_and_determinant(size):
    matrix = covariance(size)
    inverse, logarithm = inverse_and_log_determinant(matrix)
    assert inverse @ matrix == pytest.approx(np.eye(size), abs=1e-9)
    assert logarithm == pytest.approx(np.linalg.slogdet(matrix)[1])


def test_the_slack_of_positive_definiteness():
    matrix = np.array([[1, 1.1], [1.1, 1]])  # its eigenvalues are 2.1 and −0.1
    assert is_positive_definite(matrix, 0.11) and not is_positive_definite(matrix, 0.09)


def test_a_column_of_zeros_is_no_term_of_the_trend():
    matrix, design = covariance(12), np.column_stack([np.ones(12), np.zeros(12)])
    inverse = np.linalg.inv(matrix)
    sums = inverse.sum(axis=0)
    expected = inverse - np.outer(sums, sums) / sums.sum()
    assert Factor.of(matrix, design).precision() == pytest.approx(expected, abs=1e-12)


def test_cubic_weights_are_scipys():
    spline, offset = BSpline(np.arange(-3.0, 5), np.eye(4), 3), np.linspace(0, 1, 9)
    assert cubic_weights(offset) == pytest.approx(spline(offset))
    assert cubic_weights(offset, derivative=True) == pytest.approx(spline(offset, nu=1))
