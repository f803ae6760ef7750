"""Mistakes that a user can mend. Each message is one line."""


class BfklError(Exception):
    """A request that cannot be met."""


class FileError(BfklError):
    """A result file is missing, foreign, unfinished, damaged or too new."""


class NotFound(BfklError, LookupError):
    """A file does not hold the point, quantity or key that was asked for."""


class InputError(BfklError, ValueError):
    """A generator's or the jets' settings are refused, in the words of bfklmpi's own reader."""


class NotBuilt(BfklError, ImportError):
    """The compiled part of this package, which the generator and jets need, is missing."""
