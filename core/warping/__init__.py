"""Warped kriging: station data whose correlation changes across the region."""
