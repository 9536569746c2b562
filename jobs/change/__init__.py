"""The change between two surveys, and its volumes."""
