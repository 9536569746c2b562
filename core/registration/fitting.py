"""Register one survey on another, and check the result on points that the fit has not seen."""

from __future__ import annotations

import numpy as np

from ..arrays import Flags, Floats
from ..points import Points
from ..work import SERIAL, Work
from .adjustment import Solution
from .field import FieldFit, fit_field
from .model import registration_of, widened
from .patches import patch_size, squares_of
from .result import ChangedGround, Details, HeldOut, RegistrationResult, Windowed
from .settings import Method, Mode, RegistrationSettings
from .site import Site, Stable
from .summary import log, warnings_of
from .validation import cross_validate
from .warp import Warp
from .windows import fit_one_window, fit_windows

_ARROWS = 200
_VALIDATED = 300


def register(
    fixed: Points,
    moving: Points,
    settings: RegistrationSettings | None = None,
    work: Work = SERIAL,
    *,
    stable: Stable | None = None,
) -> RegistrationResult:
    """Find the transformation that lays `moving` on `fixed`.

    `stable` says which places (n, 2) of the fixed frame have not changed. Without it, changed
    ground is looked for and left out.
    """
    settings = settings or RegistrationSettings()
    in_windows = settings.method is Method.WINDOWED
    site = Site.of(fixed, moving, stable, settings.seed, work.part(0, 0.1))
    part = work.part(0.1, 0.3 if in_windows else 0.95)
    field = fit_field(site.sample, site.start, site.places, settings.mode, stable is None, part)
    chosen, rigid, bent, windowed = field.chosen, field.rigid, field.bent, None
    if in_windows:
        windowed, rigid = _in_windows(site, field, settings, work.part(0.3, 0.95))
        chosen = windowed.fit.solution
        bent = bent if settings.mode is Mode.RIGID else chosen

    spacing = site.reference.spacing()
    margin = max(2 * spacing, 0.02 * float(np.ptp(site.sample.moving[:, :2], axis=0).max()))
    model = registration_of(site.origin, chosen.warp, chosen.factor, site.places)
    model = widened(model, moving.xy, margin)
    details = Details(
        held_out=_held_out(site, field, (rigid.warp, bent.warp, chosen.warp), stable),
        changed=_changed_ground(site, field),
        arrows=_spread(site.places, spacing) + site.origin,
        evidence=field.prior.evidence,
        spacing=spacing,
        fixed_count=len(site.sample.fixed),
        moving_count=len(site.sample.moving),
        windowed=windowed,
    )
    result = RegistrationResult(model, warnings_of(model, details, field, settings.mode), details)
    log(result, settings.unit, work)
    return result


def _in_windows(
    site: Site, field: FieldFit, settings: RegistrationSettings, work: Work
) -> tuple[Windowed, Solution]:
    """The paper's method on the unchanged ground, from the default's rigid answer."""
    fixed, moving = site.sample.fixed[:, :3], site.sample.moving[:, :3]
    start = Warp.rigid(*field.chosen.warp.closest_rigid(moving[:2000]), site.start.lattice)
    fixed = fixed[~_left_out(field, (fixed - start.shift) @ start.rotation)]
    moving = moving[~_left_out(field, moving)]
    held_out, fixed = np.split(fixed, [min(_VALIDATED, len(fixed) // 10)])
    bent = None
    if settings.mode is not Mode.RIGID:
        bent = fit_windows(fixed, moving, start, site.places, settings, work.part(0, 0.7))
    rigid = fit_one_window(fixed, moving, start, settings, work.part(0.7, 0.8))
    fit = bent or rigid
    rigid_scores, scores = (
        cross_validate(
            held_out,
            fixed,
            moving,
            each.solution,
            each.parameters_at(held_out[:, :2])[:, 4:],
            settings.seed,
            work.part(begin, begin + 0.1),
        )
        for each, begin in ((rigid, 0.8), (fit, 0.9))
    )
    return Windowed(fit, rigid_scores, scores), rigid.solution


def _left_out(field: FieldFit, source: Floats) -> Flags:
    return field.patches.holds(source, field.trust.left_out)


def _held_out(
    site: Site, field: FieldFit, warps: tuple[Warp, Warp, Warp], stable: Stable | None
) -> HeldOut:
    def misfit(xyz: Floats) -> Floats:
        ground = site.reference.at(xyz[:, :2])
        return np.where(ground.inside, xyz[:, 2] - ground.height, np.nan)

    points = site.held_out[np.isfinite(misfit(warps[-1](site.held_out)))]
    xy = warps[-1](points)[:, :2] + site.origin[:2]
    rigid, nonrigid, after = (misfit(warp(points)) for warp in warps)
    unchanged = ~_left_out(field, points) if stable is None else stable(xy)
    return HeldOut(xy, misfit(points), rigid, nonrigid, after, unchanged)


def _changed_ground(site: Site, field: FieldFit) -> ChangedGround:
    patches, changed = field.patches, field.trust.changed
    corners = patches.size * (patches.squares[changed, None] + [(0, 0), (1, 0), (1, 1), (0, 1)])
    flat = corners.reshape(-1, 2)
    moved = field.chosen.warp(np.column_stack([flat, np.zeros(len(flat))])) + site.origin
    squares = moved[:, :2].reshape(-1, 4, 2)
    return ChangedGround(squares, -field.trust.offset[changed], float(changed.mean()))


def _spread(places: Floats, spacing: float) -> Floats:
    """The place nearest to the middle of each square of a coarse grid."""
    size = patch_size(places, spacing, _ARROWS)
    squares, members = squares_of(places, size)
    off_centre = np.hypot(*(places[:, :2] / size - squares[members] - 0.5).T)
    order = np.lexsort((off_centre, members))
    return places[order[np.unique(members[order], return_index=True)[1]]]
