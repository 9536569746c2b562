"""Lay one survey on another, bends included, and say how well."""
