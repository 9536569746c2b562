"""Lay one survey on another, bends included, and say how well."""

from .fitting import register
from .model import Registration
from .result import RegistrationResult
from .settings import Method, Mode, RegistrationSettings, Smoother

__all__ = [
    "Method",
    "Mode",
    "Registration",
    "RegistrationResult",
    "RegistrationSettings",
    "Smoother",
    "register",
]
