"""Self-contained HTML reports. Nothing here needs QGIS."""
