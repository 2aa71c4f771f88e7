"""The one error that a user's mistake raises."""


class InputError(ValueError):
    """A file or a setting cannot be used. The message is one line that names the cause."""
