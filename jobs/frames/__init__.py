"""The distortion of a reference frame, and the movement of marked points."""
