"""Algorithm 1 of Wiens et al. (2021): rigid fits in overlapping windows, smoothed into a field.

Each window turns about its own centre, not about the origin. Its shift is then the shift of that
place, whatever its turn, and the three can be smoothed on their own.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg
from scipy.spatial.transform import Rotation

from ..arrays import Floats
from ..errors import InputError
from ..work import SERIAL, Work
from .adjustment import Solution
from .lattice import Lattice
from .likelihood import Restraint, RigidEstimate, fit_rigid
from .prior import principal_root
from .settings import FEWEST_SUBSAMPLES, MOST_SUBSAMPLES, MOST_WINDOWS_ACROSS, RegistrationSettings
from .smoothing import Smooth
from .warp import RIGID_TERMS, Warp

_USUAL_WINDOWS = 25
_FEWEST_WINDOWS = 4
_QUICK_SUBSAMPLE = 150  # a larger window takes too long for a task that cannot be cancelled
_NODES = 225


@dataclass(frozen=True, eq=False)
class WindowedFit:
    """Each window's centre, its seven parameters and their standard errors; see `RigidEstimate`.

    `smooths` are the parameters' surfaces, over coordinates divided by `size`; a single window
    has none. Places are those of the moving survey after the start.
    """

    solution: Solution
    centres: Floats
    estimates: Floats
    standard_errors: Floats
    restraint: Restraint
    at_bounds: int
    smooths: tuple[Smooth, ...] = ()
    size: float = 1.0

    def parameters_at(self, xy: Floats) -> Floats:
        """The seven parameters at any places, (n, 7)."""
        if not self.smooths:
            return np.tile(self.estimates, (len(xy), 1))
        return np.column_stack([smooth.at(xy / self.size) for smooth in self.smooths])


@dataclass(frozen=True, eq=False)
class _Window:
    """Points of both surveys, taken from `centre`."""

    centre: Floats
    fixed: Floats
    moving: Floats

    @staticmethod
    def of(fixed: Floats, moving: Floats) -> _Window:
        centre = np.append(moving[:, :2].mean(axis=0), fixed[:, 2].mean())
        return _Window(centre, fixed - centre, moving - centre)


def fit_one_window(
    fixed: Floats, moving: Floats, start: Warp, settings: RegistrationSettings, work: Work
) -> WindowedFit:
    """Section 3.1 on the whole site, from the rigid `start`. Points come in a random order."""
    count = min(round(2.5 * settings.subsample), MOST_SUBSAMPLES)
    window = _Window.of(fixed[:count], start(moving[:count]))
    restraint = _loose(settings, float(np.ptp(window.fixed[:, :2], axis=0).max()))
    estimate = fit_rigid(window.fixed, window.moving, restraint, work=work)
    shift, turn = estimate.parameters[:3], estimate.parameters[3]
    rotation = Rotation.from_rotvec([0, 0, turn]).as_matrix()
    lever = rotation @ (start.shift - window.centre)
    warp = Warp.rigid(rotation @ start.rotation, lever + window.centre + shift, start.lattice)
    to_warp = np.eye(RIGID_TERMS)[:, [0, 1, 2, 5]]
    to_warp[:2, 3] = -lever[1], lever[0]
    solution = Solution(warp, to_warp @ np.linalg.cholesky(estimate.covariance[:4, :4]))
    return _summary(solution, [window], [estimate], restraint)


def fit_windows(
    fixed: Floats,
    moving: Floats,
    start: Warp,
    places: Floats,
    settings: RegistrationSettings,
    work: Work,
) -> WindowedFit:
    """From the rigid `start`, a field that serves `places`. Points come in a random order."""
    windows, width = _windows(fixed, start(moving), settings)
    restraint = _loose(settings, width)
    pilot = settings.shift_penalty is None or settings.turn_penalty is None
    estimates = _estimates(windows, restraint, None, work.part(0, 0.7 if pilot else 1))
    if pilot:
        restraint = _from_pilot(settings, restraint, estimates)
        estimates = _estimates(windows, restraint, estimates, work.part(0.7, 1))
    fit = _summary(Solution(start, np.zeros((RIGID_TERMS, 1))), windows, estimates, restraint)
    size = float(np.ptp(fit.centres, axis=0).max())
    smooths = tuple(
        Smooth.through(fit.centres / size, values, errors**2, settings.smoother)
        for values, errors in zip(fit.estimates.T, fit.standard_errors.T)
    )
    solution = _on_lattice(smooths[:3], size, start, places)
    return replace(fit, solution=solution, smooths=smooths, size=size)


def _windows(
    fixed: Floats, moving: Floats, settings: RegistrationSettings
) -> tuple[list[_Window], float]:
    """The windows that hold enough of both surveys, and their narrower width."""
    low = np.maximum(fixed[:, :2].min(axis=0), moving[:, :2].min(axis=0))
    extent = np.minimum(fixed[:, :2].max(axis=0), moving[:, :2].max(axis=0)) - low
    across = settings.windows or math.sqrt(_USUAL_WINDOWS * extent.max() / extent.min())
    counts = np.round(min(across, MOST_WINDOWS_ACROSS) * extent / extent.max())
    counts = np.maximum(counts, 2).astype(int)
    width = extent / (1 + (counts - 1) * (1 - settings.overlap))
    windows = []
    for number, cell in enumerate(np.ndindex(*counts)):
        middle = low + width * (0.5 + np.array(cell) * (1 - settings.overlap))
        # Overlapping windows draw their points anew, so that their errors are not the same.
        random = np.random.default_rng(number)
        parts = [
            random.permutation(xyz[(np.abs(xyz[:, :2] - middle) <= width / 2).all(axis=1)])
            for xyz in (fixed, moving)
        ]
        if min(map(len, parts)) >= max(settings.subsample // 2, FEWEST_SUBSAMPLES):
            windows.append(_Window.of(*(part[: settings.subsample] for part in parts)))
    if len(windows) < _FEWEST_WINDOWS:
        raise InputError(
            f"Only {len(windows)} windows hold half a subsample of both surveys, and "
            f"{_FEWEST_WINDOWS} are needed. Choose fewer windows, a smaller subsample, or the "
            "automatic method."
        )
    return windows, float(width.min())


def _estimates(
    windows: list[_Window], restraint: Restraint, starts: list[RigidEstimate] | None, work: Work
) -> list[RigidEstimate]:
    def estimate(k: int, own: Work = SERIAL) -> RigidEstimate:
        start = starts[k].parameters if starts else None
        return fit_rigid(windows[k].fixed, windows[k].moving, restraint, start, own)

    count = len(windows)
    if max(len(window.fixed) for window in windows) <= _QUICK_SUBSAMPLE:
        return list(work.map(estimate, range(count)))
    return [estimate(k, work.step(k, count)) for k in range(count)]


def _loose(settings: RegistrationSettings, width: float) -> Restraint:
    """The user's restraint, or else the paper's in proportion to the window."""
    return Restraint(
        (5 / width) ** 2 if settings.shift_penalty is None else settings.shift_penalty,
        100.0 if settings.turn_penalty is None else settings.turn_penalty,
        settings.shift_bound or 0.4 * width,
        math.radians(settings.turn_bound),
    )


def _from_pilot(
    settings: RegistrationSettings, loose: Restraint, estimates: list[RigidEstimate]
) -> Restraint:
    """Penalties like priors twice as wide as the shifts and turns that the windows found."""
    squares = np.mean([e.parameters[:4] ** 2 + np.diag(e.covariance)[:4] for e in estimates], 0)
    if settings.shift_penalty is None:
        loose = replace(loose, shift_penalty=float(1 / (4 * squares[:3].max())))
    if settings.turn_penalty is None:
        loose = replace(loose, turn_penalty=float(1 / (4 * squares[3])))
    return loose


def _summary(
    solution: Solution, windows: list[_Window], estimates: list[RigidEstimate], restraint: Restraint
) -> WindowedFit:
    return WindowedFit(
        solution,
        centres=np.array([window.centre[:2] for window in windows]),
        estimates=np.array([estimate.parameters for estimate in estimates]),
        standard_errors=np.sqrt([np.diag(estimate.covariance) for estimate in estimates]),
        restraint=restraint,
        at_bounds=sum(estimate.at_bound for estimate in estimates),
    )


def _on_lattice(smooths: tuple[Smooth, ...], size: float, start: Warp, places: Floats) -> Solution:
    """The three shifts' surfaces and their errors as splines, which the model holds."""
    lattice = Lattice.over(places[:, :2], _NODES)
    # The nodes themselves pin the splines that hardly reach the ground.
    at = np.vstack([places[:600, :2], lattice.nodes])
    weight = np.where(np.arange(len(at)) < len(at) - len(lattice.nodes), 1, 0.05)
    to_nodes = np.linalg.pinv(lattice.basis(at).toarray() * weight[:, None]) * weight
    started = start(np.column_stack([at, np.zeros(len(at))]))[:, :2] / size
    bend = np.column_stack([to_nodes @ smooth.at(started) for smooth in smooths])
    roots = [principal_root(to_nodes @ s.error_covariance(started) @ to_nodes.T) for s in smooths]
    factor = linalg.block_diag(np.zeros((RIGID_TERMS, 0)), *roots)
    return Solution(Warp(start.rotation, start.shift, lattice, bend), factor)
