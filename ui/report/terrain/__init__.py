"""The reports on a terrain model and on cross-validation."""
