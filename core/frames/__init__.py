"""Reference frames: distortion models, floes, movement and triangle meshes."""
