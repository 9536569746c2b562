"""Leaving out each point in turn, to scale the variance and to state the accuracy."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy import special

from ..arrays import Floats
from ..gp.inspection import Blunders
from ..gp.roughness import Roughness, Scaling
from ..gp.scores import Z_95
from ..gp.tiled import LeftOut, TiledKriging
from ..gp.window import krige_in_windows
from ..work import Work
from .assembly import down_weighted
from .parameters import Accuracy, Residuals, TerrainParameters

MOST_LEFT_OUT = 20_000
_SAMPLE = 2_000  # for the noise, and for the slow windows
_REGIONS = 4


def calibrate(
    kriging: TiledKriging,
    parameters: TerrainParameters,
    blunders: Blunders,
    complexity: float | None,
    is_local: bool,
    work: Work,
) -> tuple[Scaling | None, Accuracy]:
    """With the `complexity` of a fresh fit the scaling is found, and else the stored one judged.

    Residuals always lie within intervals that were scaled to them. So each region of the survey
    is judged under the scaling that the other regions give.
    """
    data, left_out = kriging.data, _leave_one_out(kriging, parameters, MOST_LEFT_OUT, work)
    if parameters.down_weight_blunders:
        left_out = left_out.take(~np.isin(left_out.places, blunders.places))
    scaling, judged = parameters.scaling, np.ones(len(left_out.places))
    if complexity is not None:
        estimated = complexity + len(kriging.model.trend.design(data.origin))
        allowance = _allowance(len(data), estimated)
        scaling = _scaling(left_out, is_local, allowance)
        region = left_out.places.argsort().argsort() * _REGIONS // len(left_out.places)
        for own in region == np.arange(_REGIONS)[:, None]:
            from_others = _scaling(left_out.take(~own), is_local, allowance)
            judged[own] = from_others.factor(left_out.roughness.take(own))
    elif scaling is not None:
        judged = scaling.factor(left_out.roughness)

    row_of_place = np.empty(len(data), dtype=np.intp)
    row_of_place[data.place_of_row] = np.arange(len(data.place_of_row))
    rows = row_of_place[left_out.places]
    clean, clean_scaling = left_out, scaling
    if scaling is not None and len(blunders.places) and not parameters.down_weight_blunders:
        # Blunders left in the surface rightly widen its variance, but they are not the noise.
        without = down_weighted(kriging, blunders)
        clean = _leave_one_out(without, parameters, _SAMPLE, work.part(1, 1))
        clean = clean.take(~np.isin(clean.places, blunders.places))
        clean_scaling = _scaling(clean, is_local, 1.0)
    factor = 1.0 if clean_scaling is None else clean_scaling.factor(clean.roughness)
    noise = math.sqrt(np.median(factor * (clean.noise + parameters.typical_noise)))
    return scaling, Accuracy(Residuals(rows, left_out.residual, judged * left_out.variance), noise)


def _scaling(left_out: LeftOut, is_local: bool, allowance: float) -> Scaling:
    standardised = left_out.residual / np.sqrt(left_out.variance)
    scaling = Scaling.fitted(standardised, left_out.roughness, is_local)
    return replace(scaling, overall=scaling.overall * allowance)


def _leave_one_out(
    kriging: TiledKriging, parameters: TerrainParameters, most: int, work: Work
) -> LeftOut:
    if parameters.window is None:
        return kriging.leave_one_out(most, work)
    data, model = kriging.data, kriging.model
    places = np.arange(0, len(data), -(-len(data) // _SAMPLE))
    mean, variance = krige_in_windows(
        data, kriging.tree, model, parameters.window, data.xy[places], 1, work
    )
    variance += data.known_noise[places] + model.nugget * data.nugget_share[places]
    ones: Floats = np.ones(len(places))
    return LeftOut(
        places, data.z[places] - mean, variance, model.nugget * ones, Roughness(ones, ones)
    )


def _allowance(count: int, estimated: float) -> float:
    """How much wider the variance must be for a kernel and trend estimated from `count` points.

    Residuals of the points that were fitted are too small. Akaike's final prediction error has 2
    where this has 3, since the kernel was chosen on them too. And a variance from few of them
    calls for Student's quantile.
    """
    freedom = max(count - estimated, 1.5)
    student = float(special.stdtrit(freedom, 0.975)) / Z_95
    return (1 + 3 * estimated / freedom) * student**2
