"""What each algorithm does between reading and writing, for QGIS and the command alike.

The algorithm `dem` is the function `dem` in `terrain/dem.py`, and so for all. The folders mirror
those of the core, and the files beside them are shared: start at `run.py`.
"""
