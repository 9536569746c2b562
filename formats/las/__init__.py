"""LAS 1.0 to 1.4 with NumPy alone, after the ASPRS specification; LAZ through lazrs."""
