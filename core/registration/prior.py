"""The bend's prior, chosen by evidence: the likelihood of the data with the bend integrated out."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, special

from ..arrays import Floats
from ..gp.kernels import distances, matern
from ..gp.linalg import inverse_cholesky
from .lattice import Lattice

# For each smoothness, lengths in sizes of the site. Where ground may have changed, the short ones
# are not offered: only its shape tells a bend from change.
_LONG = {2.5: (1.6, 0.8, 0.4), math.inf: (0.8, 0.56, 0.4, 0.28, 0.2, 0.14)}
_SHORT = {2.5: (0.2, 0.1, 0.05), math.inf: (0.1,)}
_ROUGH = 0.5  # a smoothness
_CHANGE_LENGTH, _TAME_LENGTH = 0.1, 0.4
_AMPLITUDES = np.geomspace(1e-7, 1, 113)  # in sizes of the site
_USUAL_AMPLITUDE = 0.01


@dataclass(frozen=True)
class Flex:
    """A Matérn prior on one part of a field: its standard deviation and its shape."""

    amplitude: float
    length: float
    smoothness: float


@dataclass(frozen=True)
class Prior:
    """`evidence` is the logarithm of how much likelier the bend makes the data."""

    horizontal: Flex
    vertical: Flex
    evidence: float


class Modes:
    """The shapes that a lattice can take under each prior."""

    def __init__(self, lattice: Lattice, size: float, may_change: bool) -> None:
        self.lattice, self.size, self.may_change = lattice, size, may_change
        self._roots: dict[tuple[float, float], Floats] = {}

    def choices(self) -> list[list[Flex]]:
        """For each smoothness, the priors that the lattice can follow, the longest first."""
        ladders = []
        for smoothness, shares in _LONG.items():
            shares += () if self.may_change else _SHORT[smoothness]
            shortest = min(0.7 * self.lattice.spacing / self.size, shares[0])
            ladders.append([Flex(1, self.size * k, smoothness) for k in shares if k >= shortest])
        return ladders

    def factor(self, flex: Flex, axes: int = 1) -> Floats:
        """L with L Lᵀ = the prior's covariance."""
        key = flex.length, flex.smoothness
        if key not in self._roots:
            nodes = self.lattice.nodes
            self._roots[key] = principal_root(
                matern(distances(nodes, nodes) / flex.length, flex.smoothness)
            )
        return linalg.block_diag(*[flex.amplitude * self._roots[key]] * axes)


@dataclass(frozen=True, eq=False)
class Equations:
    """The log likelihood of values b at the nodes: sideᵀ b − bᵀ normal b / 2 + `evidence`."""

    normal: Floats
    side: Floats
    evidence: float = 0.0

    def part(self, rows: slice) -> Equations:
        """With all other values held at 0."""
        return Equations(self.normal[rows, rows], self.side[rows], self.evidence)

    def besides(self, shapes: Floats, rows: slice = slice(None)) -> Equations:
        """With a further field on these `rows`, `shapes` times standard normals, integrated out."""
        root = posterior_root(self.normal[rows, rows], shapes)
        spread = shapes @ root
        coupling, pull = self.normal[:, rows] @ spread, spread.T @ self.side[rows]
        return Equations(
            self.normal - coupling @ coupling.T,
            self.side - coupling @ pull,
            self.evidence + float(pull @ pull / 2 + np.log(np.diag(root)).sum()),
        )


def likeliest_prior(equations: Equations, modes: Modes, last: Prior | None, tame: bool) -> Prior:
    """The vertical part given the last horizontal one, then the horizontal part given that.

    A `tame` vertical part is rough, and so carries no trend on into ground without data.
    """
    sideways, upright = _parts(modes)
    given = equations.besides(modes.factor(last.horizontal, 2), sideways) if last else equations
    ladders = [[Flex(1, _TAME_LENGTH * modes.size, _ROUGH)]] if tame else modes.choices()
    vertical, _ = _likeliest(given.part(upright), modes, ladders)
    rest = equations.besides(modes.factor(vertical), upright).part(sideways)
    horizontal, evidence = _likeliest(rest, modes, modes.choices(), vertical)
    return Prior(horizontal, vertical, evidence)


def is_patchy(equations: Equations, modes: Modes, prior: Prior) -> bool:
    """Whether the heights call for a short and rough field, as change without sharp edges does."""
    sideways, upright = _parts(modes)
    heights = equations.besides(modes.factor(prior.horizontal, 2), sideways).part(upright)
    long = modes.factor(Flex(_USUAL_AMPLITUDE * modes.size, 0.4 * modes.size, math.inf))
    rough = Flex(1, _CHANGE_LENGTH * modes.size, _ROUGH)
    change = modes.factor(_likeliest(heights.besides(long), modes, [[rough]])[0])
    alone, together = (
        _likeliest(each, modes, modes.choices())[1] for each in (heights, heights.besides(change))
    )
    return together > alone + 5


def _parts(modes: Modes) -> tuple[slice, slice]:
    split = 2 * len(modes.lattice.nodes)
    return slice(0, split), slice(split, None)


def _likeliest(
    equations: Equations, modes: Modes, ladders: list[list[Flex]], like: Flex | None = None
) -> tuple[Flex, float]:
    """The shape of most evidence, with its amplitude's posterior mean, and that evidence.

    In the eigenvectors of Lᵀ N L, with eigenvalues λ and right-hand side c, the log evidence of an
    amplitude a is Σ [a² c² / (1 + a² λ) − log(1 + a² λ)] / 2. Heights show a bend far better than
    slopes do, so the horizontal part is expected to be `like` the vertical one. Its mean amplitude
    is never 0: a bend that level ground hides still counts in the uncertainty.
    """
    amplitudes = modes.size * _AMPLITUDES
    ratios = amplitudes / (2 * like.amplitude if like else _USUAL_AMPLITUDE * modes.size)
    belief = np.log(ratios) - 2 * np.log1p(ratios**2)
    trials = []
    for ladder in ladders:
        best = -math.inf
        for flex in ladder:
            shapes = modes.factor(flex, 2 if like else 1)
            sizes, vectors = np.linalg.eigh(shapes.T @ equations.normal @ shapes)
            pulls = np.outer(amplitudes**2, (vectors.T @ (shapes.T @ equations.side)) ** 2)
            growth = np.outer(amplitudes**2, np.maximum(sizes, 0))
            evidence = (pulls / (1 + growth) - np.log1p(growth)).sum(axis=1) / 2
            total = special.logsumexp(evidence + belief)
            amplitude = float(np.exp(evidence + belief - total) @ amplitudes)
            if like:
                total -= math.log(flex.length / like.length) ** 2
                total -= 2 * (flex.smoothness != like.smoothness)
            trials.append((total, replace(flex, amplitude=amplitude), float(evidence.max())))
            best = max(best, total)
            if total < best - 1:
                break
    _, flex, gain = max(trials, key=lambda trial: trial[0])
    return flex, equations.evidence + gain


def principal_root(covariance: Floats) -> Floats:
    """L with L Lᵀ = covariance, less the shapes that are too faint to matter."""
    sizes, shapes = np.linalg.eigh(covariance)
    kept = sizes > 1e-8 * sizes[-1]
    return shapes[:, kept] * np.sqrt(sizes[kept])


def posterior_root(normal: Floats, shapes: Floats) -> Floats:
    """R with R Rᵀ = the covariance of the standard normals behind `shapes`, given the data."""
    reduced = shapes.T @ normal @ shapes
    rounding = 1e-12 * np.trace(reduced)
    return inverse_cholesky(reduced + (1 + rounding) * np.eye(len(reduced))).T
