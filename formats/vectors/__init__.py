"""Vector data whose coordinates are replaced where they stand."""
