"""Reference frames: distortion models, floes and movement."""
