"""Smooth motion: a B-spline surface for each later epoch, estimated from all blocks at once.

The control heights are Gaussian with covariance a(x) a(x′) ρ(x − x′) T(e, e′). The amplitude a
varies smoothly, so stable ground is held still without a threshold. T is free, so that epochs
help one another whatever the motion's course in time. All three maximise the likelihood.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, chunks
from ..gp.kernels import distances, matern, matern_decay
from ..gp.linalg import diagonals, inverse_and_log_determinant, inverse_cholesky, times
from ..gp.minimising import minimise
from ..work import Work
from .evidence import Evidence
from .lattice import Lattice, SmoothMotion

_MOST_UNKNOWNS = 1500
_SMOOTHNESS = 2.5
_NUGGET = 1e-4
_AMPLITUDE_SD = 2.0  # of its logarithm
_AMPLITUDE_LENGTH = 4.0  # in knot spans
_LONGEST = 2.5  # ρ is shorter than the amplitude, which would otherwise take on the motion's shape
_FLOOR = 0.2  # motion that is allowed for everywhere, in squared units
_FLOOR_DOUBT = 0.2  # the share of it that counts as real in the variance
_CLEAR_GAIN = 20.0  # over no motion at all, in twice the log likelihood
_FLOOR_LENGTH = 3.0
_TIE = 5.0


@dataclass(frozen=True, eq=False)
class SmoothFit:
    """A `motion`, with its `score` (lower is better) and what maximised the likelihood."""

    motion: SmoothMotion
    score: float
    log_length: float
    amplitude: Floats
    course_root: Floats


def fit_smooth_motion(evidence: Evidence, work: Work) -> SmoothFit:
    """On ever finer lattices, while that pays. A coarse one hides its bias, so ties go finer."""
    lattices, trust = _lattices(evidence), np.ones(len(evidence.root))
    fits: list[SmoothFit] = []
    for step, lattice in enumerate(lattices):
        part = work.step(step, len(lattices))
        fits.append(_Problem(evidence, trust, lattice).solve(fits[-1] if fits else None, part))
        if step >= 3 and fits[-1].score > min(fit.score for fit in fits[:-1]) - _TIE:
            break
    best = min(fit.score for fit in fits)
    return [fit for fit in fits if fit.score < best + _TIE][-1]


def refit_smooth_motion(evidence: Evidence, trust: Floats, fit: SmoothFit, work: Work) -> SmoothFit:
    """On the same lattice, with the blocks weighted by `trust`."""
    return _Problem(evidence, trust, fit.motion.lattice).solve(fit, work)


def least_misfit(evidence: Evidence) -> float:
    """A typical block's mean square misfit on the finest lattice, with next to no prior.

    It is about 1 if any smooth motion will do, and 0 where there is too little data to tell.
    """
    ranks = evidence.ranks
    later = evidence.root.shape[1] // evidence.stencil.shape[1]
    testable = [each for each in _lattices(evidence) if len(each.keys) * later < 0.75 * ranks.sum()]
    if len(ranks) < 40 or not testable:
        return 0.0
    lattice = testable[-1]
    normal, right = _normal_equations(evidence, np.ones(len(ranks)), lattice)
    spare = 1 - len(right) / ranks.sum()
    diagonals(normal)[...] += 1e-9 * normal.diagonal().mean() + 1e-300
    control = np.linalg.solve(normal, right).reshape(len(lattice.keys), -1)
    motion = lattice.values(control, evidence.stencil.reshape(-1, 2))
    squares = (evidence.misfits(motion.reshape(len(ranks), -1)) ** 2).sum(axis=1)
    return float(np.median(squares[ranks > 0] / ranks[ranks > 0]) / spare)


def _lattices(evidence: Evidence) -> list[Lattice]:
    places = evidence.stencil.reshape(-1, 2)
    later = evidence.root.shape[1] // evidence.stencil.shape[1]
    most = min(_MOST_UNKNOWNS // later, max(len(places) * 3 // 2, 16))
    lattices = [Lattice.under(places, 1)]
    for spans in np.rint(4 * 1.4 ** np.arange(30)):
        finer = Lattice.under(places, int(spans))
        if len(finer.keys) > most:
            break
        if len(finer.keys) >= 1.4 * len(lattices[-1].keys):
            lattices.append(finer)
    return lattices[1:] or lattices


def _normal_equations(evidence: Evidence, trust: Floats, lattice: Lattice) -> tuple[Floats, Floats]:
    blocks, places = evidence.stencil.shape[:2]
    nodes, later = len(lattice.keys), evidence.root.shape[1] // places
    normal, right = np.zeros((nodes * later, nodes * later)), np.zeros(nodes * later)
    cell, controls, weights, _ = lattice.locate(evidence.stencil.reshape(-1, 2))
    for chunk in chunks(blocks, 32):  # neighbours, which share their few control points
        rows, weight = slice(chunk.start * places, chunk.stop * places), np.sqrt(trust[chunk, None])
        used, column = np.unique(controls[cell[rows]].ravel(), return_inverse=True)
        basis = np.zeros((len(cell[rows]), len(used)))
        np.add.at(basis, (np.arange(len(column)) // 16, column), weights[rows].ravel())
        root = evidence.root[chunk] * weight[..., None]
        by_place = root.reshape(len(root), -1, places, later)
        design = basis.reshape(len(root), 1, places, -1).swapaxes(-1, -2) @ by_place
        design = design.reshape(-1, len(used) * later)
        unknowns = (used[:, None] * later + np.arange(later)).ravel()
        normal[np.ix_(unknowns, unknowns)] += design.T @ design
        right[unknowns] += (evidence.observed[chunk] * weight).ravel() @ design
    return normal, right


class _Problem:
    """Parameters: ρ's log length, log a's level and whitened shape, and a root of T.

    Heights are in `unit`s: about the noise of one epoch's mean over one knot span.
    """

    def __init__(self, evidence: Evidence, trust: Floats, lattice: Lattice) -> None:
        normal, right = _normal_equations(evidence, trust, lattice)
        diagonals(normal)[...] *= 1 + 1e-10  # or rounding decides where the data say nothing
        self.lattice, self.nodes = lattice, len(lattice.keys)
        self.later = len(right) // self.nodes
        self.unit = np.sqrt(0.1 * len(right) / max(np.trace(normal), 1e-300))
        self.normal, self.right = normal * self.unit**2, right * self.unit
        self.distance = distances(lattice.nodes, lattice.nodes)
        sizes, shapes = np.linalg.eigh(matern(self.distance / _AMPLITUDE_LENGTH, np.inf))
        kept = sizes > 0.01 * sizes[-1]
        self.shapes = _AMPLITUDE_SD * shapes[:, kept] * np.sqrt(sizes[kept])
        self.floor = _FLOOR * np.kron(
            self._correlation(_FLOOR_LENGTH), (np.eye(self.later) + 1) / 2
        )

    def _correlation(self, length: float) -> Floats:
        return matern(self.distance / length, _SMOOTHNESS) + _NUGGET * np.eye(self.nodes)

    def _parts(self, p: Floats) -> tuple[Floats, Floats, Floats]:
        shape = p[2 : 2 + self.shapes.shape[1]]
        root = p[-(self.later**2) :].reshape(self.later, self.later) * 0.1
        amplitude = np.exp(np.clip(p[1] + self.shapes @ shape, -12, 16))
        return amplitude, root, root @ root.T + 1e-4 * np.eye(self.later)

    def objective(self, p: Floats) -> tuple[float, Floats]:
        """Twice the negative log posterior. Its gradient needs only the controls' second moment."""
        amplitude, root, course = self._parts(p)
        length, shape = np.exp(p[0]), p[2 : 2 + self.shapes.shape[1]]
        in_space, space_determinant = inverse_and_log_determinant(self._correlation(length))
        in_time, time_determinant = inverse_and_log_determinant(course)
        scale = np.repeat(amplitude, self.later)
        moment, determinant = inverse_and_log_determinant(
            self.normal * scale * scale[:, None] + np.kron(in_space, in_time)
        )
        mean = moment @ (scale * self.right)
        value = determinant + self.later * space_determinant + self.nodes * time_determinant
        value += shape @ shape - mean @ (scale * self.right)
        moment += mean[:, None] * mean
        table = moment.reshape(self.nodes, self.later, self.nodes, self.later)
        of_space = np.einsum("iejf,ef->ij", table, in_time)
        of_time = np.einsum("iejf,ij->ef", table, in_space)
        by_amplitude = 2 * (self.later - (in_space * of_space).sum(axis=1))
        by_space = self.later * in_space - in_space @ of_space @ in_space
        by_time = self.nodes * in_time - in_time @ of_time @ in_time
        r = self.distance / length
        by_length = np.vdot(by_space, matern_decay(r, _SMOOTHNESS) * r * r)
        # The amplitude carries the size, so T is held to a trace of about one.
        excess = np.vdot(root, root) - 1
        by_root = 0.1 * (2 * by_time @ root + 40 * excess * root)
        by_shape = by_amplitude @ self.shapes + 2 * shape
        gradient = np.r_[by_length, by_amplitude.sum(), by_shape, by_root.ravel()]
        return value + 10 * excess**2, gradient

    def _start(self) -> Floats:
        rough = np.linalg.solve(self.normal + 0.01 * np.eye(len(self.right)), self.right)
        rough = rough.reshape(self.nodes, self.later)
        course = rough.T @ rough / self.nodes + 1e-6 * np.eye(self.later)
        root = np.linalg.cholesky(course / np.trace(course) + 0.003 * np.eye(self.later))
        level = np.clip(0.5 * np.log(np.trace(course)) - 1, -3, 12)
        return np.r_[0.3, level, np.zeros(self.shapes.shape[1]), 10 * root.ravel()]

    def _start_from(self, fit: SmoothFit) -> Floats:
        coarse = fit.motion.lattice
        places = self.lattice.corner + (self.lattice.nodes - 1) * self.lattice.spacing
        wanted = coarse.values(np.log(fit.amplitude / self.unit)[:, None], places)[:, 0]
        level = float(np.clip(wanted.mean(), -5, 14))
        shape = (wanted - level) @ self.shapes / ((self.shapes**2).sum(axis=0) + 0.5)
        return np.r_[fit.log_length, level, shape, 10 * fit.course_root.ravel()]

    def solve(self, earlier: SmoothFit | None, work: Work) -> SmoothFit:
        starts = [self._start()] + ([] if earlier is None else [self._start_from(earlier)])
        start = min(starts, key=lambda p: self.objective(p)[0])
        bounds = [(0.0, np.log(_LONGEST)), (-5.0, 14.0)] + [(-30.0, 30.0)] * (len(start) - 2)
        steps = 40 if len(self.right) < 500 else 20
        best, score = minimise(self.objective, start, bounds, work, steps=steps, gtol=0.1, ftol=0)
        amplitude, course_root, course = self._parts(best)
        in_space = self._correlation(np.exp(best[0])) * amplitude * amplitude[:, None]
        moves = score < -_CLEAR_GAIN
        root = np.linalg.cholesky(moves * np.kron(in_space, course) + self.floor)
        half = inverse_cholesky(root.T @ self.normal @ root + np.eye(len(root))) @ root.T
        covariance = half.T @ half
        control = times(covariance, self.right).reshape(self.nodes, self.later)
        if moves:
            # The floor keeps the estimate open to faint motion that the amplitude has missed.
            # Most of it is not there, so the error that smoothing it would cause is taken out.
            missed = np.eye(len(root)) - covariance @ self.normal
            covariance = covariance - (1 - _FLOOR_DOUBT) * missed @ self.floor @ missed.T
        motion = SmoothMotion(self.lattice, control * self.unit, covariance * self.unit**2)
        return SmoothFit(motion, score, best[0], amplitude * self.unit, course_root)
