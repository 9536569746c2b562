"""The provider, the algorithms' base class and parameters, and layers to and from arrays."""
