"""Terrain: heights with their variance, from scattered points."""

from .fitting import fit_terrain
from .model import TerrainModel
from .settings import KernelChoice, TerrainSettings
from .update import update_terrain

__all__ = ["KernelChoice", "TerrainModel", "TerrainSettings", "fit_terrain", "update_terrain"]
