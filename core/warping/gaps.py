"""Kriging many periods with gaps from one inverse of the stations' covariance.

With Q that inverse and M a period's missing stations, the inverse for the stations that reported
is Q - Q[:, M] Q[M, M]⁻¹ Q[M, :], which is zero in the rows and columns of M.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..gp.linalg import inverse_cholesky
from ..work import SERIAL, Work


def patterns(precision: Floats, values: Floats) -> Iterator[tuple[list[int], Integers, Floats]]:
    """For each set of gaps: its periods, the missing stations M, and R with R'R = Q[M, M]⁻¹."""
    groups: dict[bytes, list[int]] = {}
    gaps = np.isnan(values)
    for period in np.flatnonzero(gaps.any(axis=1)):
        groups.setdefault(gaps[period].tobytes(), []).append(period)
    for periods in groups.values():
        missing = np.flatnonzero(gaps[periods[0]])
        yield periods, missing, inverse_cholesky(precision[missing[:, None], missing])


@dataclass(frozen=True, eq=False)
class Completion:
    """`values` with each gap kriged, and the sum over the periods of the gaps' covariance."""

    values: Floats
    gap_covariance: Floats


def complete(precision: Floats, values: Floats, work: Work = SERIAL) -> Completion:
    """Fills the NaNs of `values` (periods, stations), which have mean zero."""
    filled = np.nan_to_num(values)
    pull = filled @ precision
    covariance = np.zeros_like(precision)
    for periods, missing, root in patterns(precision, values):
        work.advance(periods[0] / len(values))
        conditional, cells = root.T @ root, np.ix_(np.array(periods), missing)
        filled[cells] = -pull[cells] @ conditional
        covariance[missing[:, None], missing] += len(periods) * conditional
    return Completion(filled, covariance)


def leave_one_out(
    precision: Floats, values: Floats, stations: Integers, work: Work = SERIAL
) -> tuple[Floats, Floats]:
    """Each value of `stations` less its prediction from the others, and that error's variance."""
    pull = np.nan_to_num(values) @ precision
    weights = pull[:, stations]
    diagonal = np.tile(precision.diagonal()[stations], (len(values), 1))
    columns = precision[:, stations]
    for periods, missing, root in patterns(precision, values):
        work.advance(periods[0] / len(values))
        reach = root @ columns[missing]
        weights[periods] -= pull[periods][:, missing] @ root.T @ reach
        diagonal[periods] -= np.einsum("ij,ij->j", reach, reach)
    diagonal[np.isnan(values[:, stations])] = np.nan
    return weights / diagonal, 1 / diagonal
