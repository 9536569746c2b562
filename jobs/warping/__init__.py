"""Warped kriging of station data."""
