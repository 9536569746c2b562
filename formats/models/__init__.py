"""One module for each kind of model, named as the kind: `VERSION`, `encode` and `decode`."""
