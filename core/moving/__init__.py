"""Applying any transformation to points, boundaries and rasters."""
