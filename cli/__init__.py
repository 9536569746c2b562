"""The `terrafit` command, for servers and batch work without QGIS."""
