"""One survey laid on another."""
