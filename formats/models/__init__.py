"""What is inside a model file.

Each of the `KINDS` has a module of its name, with `MODEL` (its class), `VERSION`, `encode` and
`decode`. They are imported when needed, so that one job does not wait for the others' modules.
"""

KINDS = ("terrain", "distortion", "mesh", "registration", "deformation", "warping")
