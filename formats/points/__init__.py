"""Files of points, whatever their format: reading, writing and rewriting them."""
