"""The parts of a file that the program checks, though these tools have no use for them. Damage raises ValueError."""

import re

import h5py
import numpy as np

from .binding import compiled
from .scan import Scan

_DIGEST = re.compile(r"^# parton densities: .* digest ([0-9a-f]{16})", re.MULTILINE)


def verify(file: h5py.File, scan: Scan) -> None:
    file.visititems(_list_attributes)
    sampled = any(point.is_sampled for point in scan.points)
    if sampled != ("tasks" in file or "algorithm_version" in file.attrs):
        raise ValueError("/tasks does not agree with /summary")
    if sampled:
        _check_arithmetic(file, scan.summary["run"]["build"]["algorithm_version"], scan.summary["warnings"])
    for digest in {digest for text in scan.inputs for digest in _DIGEST.findall(text)}:
        if compiled().PartonTables(file["partons"][digest][:].astype(np.float64)).digest != int(digest, 16):
            raise ValueError(f"/partons/{digest} fails its checksum")


def _list_attributes(name: str, item: h5py.HLObject) -> None:
    """Like the program, this reads none that holds text, since HDF5 can crash on a damaged one."""
    list(item.attrs)


def _check_arithmetic(file: h5py.File, writer_version: int, warnings: list[str]) -> None:
    """The root has the newest version among the chains, which is no newer than the program that wrote the file."""
    newest, chains = file.attrs["algorithm_version"], len(file["tasks/seed"])
    versions = file["tasks"].get("algorithm_version", np.full(chains, newest))[:]
    if len(versions) != chains or not 1 <= versions.min() <= versions.max() == newest <= writer_version:
        raise ValueError("an algorithm_version is wrong")
    if versions.min() < newest and not any("algorithm_version" in warning for warning in warnings):
        raise ValueError("/tasks/algorithm_version does not agree with /summary")
    if file.attrs["fused_multiply_add"] not in (-1, 0, 1):
        raise ValueError("the attribute fused_multiply_add is wrong")
