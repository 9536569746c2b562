"""A registration in a model file."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...core.registration.model import OUTLINE_SIDES, Registration
from ...core.registration.warp import RIGID_TERMS
from .checks import checked_array
from .records import from_record, to_record

MODEL = Registration
VERSION = 1


def encode(model: Registration) -> dict[str, Any]:
    return to_record(model)


def decode(content: dict[str, Any], version: int) -> Registration:
    model = from_record(Registration, content)
    warp, lattice = model.warp, model.warp.lattice
    count = len(checked_array(lattice.nodes, (None, 2)))
    for vector in (model.origin, model.trend_shift, warp.shift):
        checked_array(vector, (3,))
    for rotation in (model.trend_rotation, warp.rotation):
        if not np.allclose(checked_array(rotation, (3, 3)) @ rotation.T, np.eye(3)):
            raise ValueError("a rotation is not one")
    checked_array(model.bounds, (OUTLINE_SIDES // 2, 2))
    checked_array(warp.bend, (count, 3))
    checked_array(lattice.corner, (2,))
    numbers = checked_array(lattice.numbers, (None, None), "i", below=count)
    if not (numbers.size and 0 < lattice.spacing < math.inf):
        raise ValueError("the lattice is empty")
    rows, rank = checked_array(model.factor, (None, None)).shape
    if rows not in (RIGID_TERMS, RIGID_TERMS + 3 * count) or not rank:
        raise ValueError("the errors do not fit the lattice")
    return model
