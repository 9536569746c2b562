"""Deformation over several epochs."""
