"""Terrain: heights with their variance, from scattered points."""
