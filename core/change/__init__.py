"""The difference of two surfaces: its map, where it is significant, and its volumes."""
