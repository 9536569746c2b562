"""Any transformation applied to layers, rasters and files."""
