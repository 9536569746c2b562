"""The terrain figures of docs/benchmarks.md."""
