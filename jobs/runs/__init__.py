"""From parameters to outputs, for the algorithms that QGIS and the command line share."""
