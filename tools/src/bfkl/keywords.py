"""Python's keyword arguments as an input, for the program's own reader to judge."""

import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from .binding import compiled
from .errors import InputError
from .keys import flatten


def read_keywords(keys: Mapping[str, object], name: str) -> Any:
    """`keys` are such as "scan.Y" or "model". Messages start with `name`."""
    return read_text(as_toml(keys), name)


def as_toml(keys: Mapping[str, object]) -> str:
    return "".join(f"{_key(key)} = {_value(value)}\n" for key, value in flatten(keys) if value is not None)


def read_text(text: str, name: str) -> Any:
    with refusals(name):
        return compiled().Config(text, name, [])


@contextmanager
def refusals(name: str) -> Iterator[None]:
    try:
        yield
    except compiled().InputError as error:
        # The user has never seen these lines, so their numbers mean nothing.
        raise InputError(re.sub(rf"^({re.escape(name)}):\d+", r"\1", str(error))) from None


def read_file(path: str, keys: Mapping[str, object]) -> Any:
    """`keys` act like --set, and None removes a key or a table."""
    overrides = [f"{key}={'default' if value is None else _value(value)}" for key, value in flatten(keys)]
    try:
        return compiled().Config(compiled().read_input_file(os.fsencode(path)), os.fsencode(path), overrides)
    except compiled().InputError as error:
        raise InputError(str(error)) from None


def _key(name: object) -> str:
    return str(name) if re.fullmatch(r"[\w.-]+", str(name), re.ASCII) else _text(str(name))


def _value(value: object) -> str:
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + "}"
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, (os.PathLike, bytes)):
        return _text(os.fsdecode(value))
    return _text(str(value))


def _text(text: str) -> str:
    """JSON's escapes are TOML's too."""
    return json.dumps(text, ensure_ascii=False)
