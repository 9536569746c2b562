"""From surveys at several times to a deformation model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..points import Points
from ..work import SERIAL, Work
from .blocks import cut_into_blocks
from .clustered.fitting import fit_clustered_correlograms
from .clustered.model import ClusteredCorrelograms
from .collocation import Collocation, fit_collocation
from .model import DeformationModel
from .preparation import Prepared, prepare
from .settings import DeformationSettings, Method
from .splines import fit_trend


def fit_deformation(
    surveys: Sequence[Points],
    times: Sequence[float] | Floats,
    settings: DeformationSettings | None = None,
    work: Work = SERIAL,
) -> DeformationModel:
    """What moved since the earliest of the surveys. Those with the same time are one epoch."""
    prepared = prepare(surveys, times, settings or DeformationSettings(), work.part(0, 0.05))
    return fit_prepared(prepared, work.part(0.05, 1))


def fit_prepared(prepared: Prepared, work: Work) -> DeformationModel:
    epochs, settings = prepared.epochs, prepared.settings
    blocks, order = cut_into_blocks(
        epochs.xy, int(np.clip(8 * epochs.count, 80, 240)), work.part(0, 0)
    )
    epochs = epochs.take(order)
    field: Collocation | ClusteredCorrelograms
    if settings.method is Method.AUTOMATIC:
        field = fit_collocation(epochs, blocks, settings.down_weight_blunders, work)
        if field.blunders.any() and field.rough and not field.down_weight_blunders:
            work.warn(
                f"Flagged {field.blunders.sum():,} of {len(field.blunders):,} points, which their "
                "neighbours contradict. They stay in the result and can show as change. If they "
                "are errors, choose to down-weight them (BLUNDERS)."
            )
    else:
        field = fit_clustered_correlograms(epochs, settings.seed, work)
    shape = None
    if prepared.along_normal:
        first = (epochs.epoch == 0) & ~field.blunders
        shape = fit_trend(epochs.xy[first], epochs.z[first])
    return DeformationModel(prepared.frame, shape, field, settings.dated)
