"""Mistakes that a user can mend. Each message is one line."""


class BfklError(Exception):
    """A request that cannot be met."""


class FileError(BfklError):
    """A result file is missing, foreign, unfinished, damaged or too new."""


class NotFound(BfklError, LookupError):
    """A file does not hold the point, quantity or key that was asked for."""
