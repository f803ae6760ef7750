"""Writes a table as CSV or JSON. Numbers get the shortest digits that read back to the same bits."""

import csv
import json
from pathlib import Path
from typing import IO, Any

from .output import replacing, require_extension
from .tables import Table

# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def export(table: Table, path: Path) -> None:
    """Standard output, or a pipe whose name has no extension, gets CSV."""
    write = write_json if require_extension(path, [".csv", ".json"]) == ".json" else write_csv
    with replacing(path) as file:
        write(table, file)


def write_csv(table: Table, file: IO[str]) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(table.columns)
    writer.writerows(map(_csv_cell, row) for row in table.rows)


def write_json(table: Table, file: IO[str]) -> None:
    """A list of objects, one a line."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    file.write("[")
    for index, row in enumerate(table.rows):
        file.write((",\n" if index else "\n") + encode(dict(zip(table.columns, row))))
    file.write("\n]\n")


def _csv_cell(cell: Any) -> Any:
    return "'" + cell if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
