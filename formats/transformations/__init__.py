"""Transformations in other programs' formats: PROJ tinshift, FINELTRA and NTv2."""
