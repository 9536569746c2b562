"""Terrain models from survey points."""
