"""What moved between surveys, by how much, and whether it is real."""

from .model import DeformationModel, DeformationSettings, fit_deformation
from .simulation import SimulatedEpochs, simulate_epochs

__all__ = [
    "DeformationModel",
    "DeformationSettings",
    "SimulatedEpochs",
    "fit_deformation",
    "simulate_epochs",
]
