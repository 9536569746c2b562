"""What terrafit raises on purpose."""


class InputError(ValueError):
    """Data or settings that cannot be used. The message names the cause and the mend."""


class Cancelled(Exception):
    """The user stopped the run."""
