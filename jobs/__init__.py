"""What each job does between reading and writing, free of QGIS so that any front end shares it."""
