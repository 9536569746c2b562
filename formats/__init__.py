"""Files to arrays and back, without QGIS."""
