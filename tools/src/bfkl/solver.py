"""The deterministic solver, with no file or process."""

import json
from pathlib import Path
from typing import Any

from . import keywords
from .binding import compiled
from .keys import is_table
from .scan import Scan

_NAME = "bfkl.solve"


def solve(alpha_s: Any, Y: Any = None, **keys: Any) -> Scan:
    """What `bfkl.open` gives of a file from `bfklmpi solve`. The keywords are the input's, and lists are scanned:

        point = bfkl.solve(alpha_s=0.1, Y=[10, 20], model={"mu": 0.5}).points[0]

    A dict is a table of the input, and any other keyword a key of [scan].
    """
    given = dict(alpha_s=alpha_s, Y=Y, **keys)
    named = {name if is_table(value) else f"scan.{name}": value for name, value in given.items()}
    with keywords.refusals(_NAME):
        summary, resolved, columns = compiled().solve(keywords.as_toml(named), _NAME)
    return Scan(Path(_NAME), json.loads(summary), [resolved], columns)
