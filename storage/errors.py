"""Errors of the database, worded for the user."""


class StorageError(Exception):
    """The database failed while in use, as on a full disk. What was committed is safe."""


class UnusableDatabase(StorageError):
    """The file is missing, is not ours, is from a newer release or is taken. It was not changed."""
