"""The reports on distortion and on the movement of marked points."""
