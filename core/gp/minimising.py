"""SciPy's bounded quasi-Newton search, with progress and a chance to cancel."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count

from scipy.optimize import minimize

from ..arrays import Floats
from ..work import Work


def minimise(
    objective: Callable[[Floats], tuple[float, Floats]],
    start: Floats | Sequence[float],
    bounds: Floats | Sequence[tuple[float | None, float | None]] | None,
    work: Work,
    steps: int,
    **options: float,
) -> tuple[Floats, float]:
    """The best parameters and their value. `objective` gives a value and its gradient."""
    tried = count()

    def watched(parameters: Floats) -> tuple[float, Floats]:
        work.advance(min(next(tried) / steps, 1))
        return objective(parameters)

    options = {"maxiter": steps, **options}
    best = minimize(watched, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return best.x, float(best.fun)
