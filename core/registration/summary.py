"""How a registration went, in a surveyor's words."""

from __future__ import annotations

import numpy as np

from ..wording import length
from ..work import Work
from .field import DECISIVE_EVIDENCE, FieldFit
from .model import Registration
from .result import Details, RegistrationResult
from .settings import Mode


def warnings_of(
    model: Registration, details: Details, field: FieldFit, mode: Mode
) -> tuple[str, ...]:
    held = details.held_out
    checks = [
        (
            field.held_directions == 0,
            "The surveys share no relief that fixes a horizontal shift: the ground is flat, or "
            "they show different ground. That shift stays near zero, with a large standard "
            "deviation. Include slopes, banks or buildings if you need it.",
        ),
        (
            field.held_directions == 1,
            "The relief runs in one direction and fixes no horizontal shift along it. That shift "
            "stays near zero, with a large standard deviation.",
        ),
        (
            field.patches.scatter > 36,
            f"The surveys still differ {np.sqrt(field.patches.scatter):.0f} times as much as their "
            "own roughness explains, so the fit may have failed. Check that they show the same "
            "ground, and move one roughly onto the other first.",
        ),
        (
            not field.settled,
            "The fit did not settle, so the standard deviations may be too small. Mark the stable "
            "ground, or move one survey roughly onto the other first.",
        ),
        (
            details.changed.share > 0.25,
            "More than a quarter of the ground seems to have changed, which is hard to tell from "
            "a bend. Mark the stable ground.",
        ),
        (
            field.patchy and not model.is_rigid,
            "Heights differ in patches all over the site, as they do with sand, water, plants or "
            "less detail in one survey. The bend may have taken up some real change, which its "
            "standard deviations do not include. Mark the stable ground.",
        ),
        (
            held.rmse(held.after, everywhere=True) > 1.15 * held.rmse(held.before, everywhere=True),
            "With the ground that was left out, the surveys differ more than before. The shift is "
            "extrapolated there: check its standard deviations, or choose the rigid mode.",
        ),
        (
            mode is Mode.RIGID and field.prior.evidence > DECISIVE_EVIDENCE,
            "The surveys are bent against each other. The rigid mode leaves that bend in, and its "
            "standard deviations do not include it. Choose the automatic mode to remove it.",
        ),
        (
            details.windowed is not None and details.windowed.fit.at_bounds > 0,
            "The shift of some windows stopped at its bound. Raise the bound or the subsample.",
        ),
    ]
    return tuple(message for applies, message in checks if applies)


def log(result: RegistrationResult, unit: str, work: Work) -> None:
    details = result.details
    kind = "rigid" if result.transformation.is_rigid else "a rigid motion with a smooth bend"
    work.info(
        f"Fitted on {details.fixed_count:,} fixed and {details.moving_count:,} moving points. "
        f"The answer is {kind}."
    )
    if result.changed_share:
        work.info(f"{result.changed_share:.1%} of the common ground has changed and was left out.")
    work.info(
        f"Misfit in height at {int(details.held_out.stable.sum()):,} held-out points on stable "
        f"ground: {length(result.rmse_before, unit)} before, "
        f"{length(result.rmse_after, unit)} after."
    )
    for warning in result.warnings:
        work.warn(warning)
