"""What a file holds, as its summary declares it: the input's keys, and each point's results."""

from typing import Any, NamedTuple

from .estimates import Json
from .keys import SCAN_KEYS, Key, Keys

OWN = "observable_"  # starts the names of columns, distributions and figures of a user's own observable
# Any other distribution goes by its name in the summary, with "_" for ".".
_SHORT_NAMES = {
    "multiplicity_distribution": "multiplicity", "phi_distribution": "phi", "jets.pt": "jet_pt",
    "jets.multiplicity_distribution": "jet_multiplicity", "jets.rapidity": "jet_rapidity",
}


class Declared(NamedTuple):
    """An entry of the summary's `quantities`."""

    name: str = ""
    kind: str = ""
    units: str = "1"
    description: str = ""
    variable: str = "x"  # of a curve or a histogram
    variable_units: str = "1"
    first: int = 0  # the count at which a curve starts

    def within(self, results: Json) -> Any:
        """Its field in a point, or in a row of the point's variations."""
        group, _, name = self.name.rpartition(".")
        return ((results.get(group) or {}) if group else results).get(name)


class Contents:
    def __init__(self, summary: Json) -> None:
        self.keys = Keys({name: Key(*map(key.get, Key._fields)) for name, key in summary["keys"].items()})
        self.scalars: dict[str, Declared] = {}  # by column of /points
        self.profiles: dict[str, Declared] = {}
        self.distributions: dict[str, Declared] = {}
        for name, fields in summary["quantities"].items():
            found = Declared(name, **{part: fields[part] for part in Declared._fields[1:] if fields.get(part)})
            if found.kind == "curve" and name.startswith("profile."):
                self.profiles[name.removeprefix("profile.")] = found
            elif found.kind in ("curve", "histogram"):
                self.distributions[_SHORT_NAMES.get(name, name.replace(".", "_"))] = found
            else:
                self.scalars[fields.get("column", name.replace(".", "_"))] = found

    def abscissa(self, row: Json) -> str:
        """The key along which a point's model is scanned: Y, or one that stands in its place."""
        others = (name for name, key in self.keys.items()
                  if name.startswith("scan.") and name not in SCAN_KEYS and row.get(key.column) is not None)
        return next(others, "scan.Y")
