"""Warped kriging: station data whose correlation changes across the region."""

from .fit import fit_warped_kriging
from .model import PeriodPrediction, WarpedModel
from .scale import Transform
from .settings import WarpingSettings, WarpMethod
from .simulated import SimulatedNetwork, simulate_network
from .simulation import PeriodSurface, Simulator
from .stations import Stations

__all__ = [
    "PeriodPrediction",
    "PeriodSurface",
    "SimulatedNetwork",
    "Simulator",
    "Stations",
    "Transform",
    "WarpMethod",
    "WarpedModel",
    "WarpingSettings",
    "fit_warped_kriging",
    "simulate_network",
]
