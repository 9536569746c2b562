"""Standing in for any transformation with triangles or nested grids, which other programs read."""
