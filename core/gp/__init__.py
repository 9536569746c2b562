"""The engine that all jobs share: observation = trend + correlated signal + noise."""
