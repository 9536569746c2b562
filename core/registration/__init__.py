"""Lay one survey on another, bends included, and say how well."""

from .fitting import register
from .model import Registration
from .result import RegistrationResult
from .settings import Method, Mode, RegistrationSettings, Smoother, WindowSettings
from .simulation import Displacement, SimulatedPair, simulate_pair

__all__ = [
    "Displacement",
    "Method",
    "Mode",
    "Registration",
    "RegistrationResult",
    "RegistrationSettings",
    "SimulatedPair",
    "Smoother",
    "WindowSettings",
    "register",
    "simulate_pair",
]
