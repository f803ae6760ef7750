"""Looks over the place where HDF5 keeps texts, before the library does.

A cell of text is a length, the address of a "global heap" and an index into it. HDF5 trusts all three and the heap
itself, and has no checksum for them, so one flipped bit can make it crash or loop for ever. Damage raises
ValueError.
"""

import os
import struct
from collections.abc import Sequence
from typing import BinaryIO

import h5py

_SIGNATURE = b"GCOL\x01"
_CELL = struct.Struct("<IQI")  # length, heap, index
_HEAP = struct.Struct("<5s3xQ")  # signature and version, size
_OBJECT = struct.Struct("<H6xQ")  # index, length


def check_heaps(file: h5py.File, datasets: Sequence[h5py.Dataset]) -> None:
    """Those of these datasets, and the file's first, which has the attributes of the root."""
    if not datasets or file.userblock_size or file.id.get_create_plist().get_sizes() != (8, 8):
        return  # another program wrote or repacked the file
    heaps: dict[int, dict[int, int]] = {}
    with open(file.filename, "rb") as raw:
        if (first := raw.read(1 << 16).find(_SIGNATURE)) > 0:
            heaps[first] = _lengths(raw, first)
        for dataset in datasets:
            if not dataset.dtype.hasobject or (place := dataset.id.get_offset()) is None:
                continue
            for length, heap, index in _CELL.iter_unpack(_read(raw, place, _CELL.size * dataset.size)):
                if heap and heap not in heaps:
                    heaps[heap] = _lengths(raw, heap)
                if (heaps[heap].get(index) if heap else 0) != length:
                    raise ValueError(f"{dataset.name} refers to a text that is not there")


def _read(raw: BinaryIO, place: int, size: int) -> bytes:
    if place + size > os.fstat(raw.fileno()).st_size:
        raise ValueError("a text lies beyond the end")
    raw.seek(place)
    return raw.read(size)


def _lengths(raw: BinaryIO, heap: int) -> dict[int, int]:
    """Of a heap's objects, by index. Each is padded to 8 bytes, and index 0 is the free space at the end."""
    signature, size = _HEAP.unpack(_read(raw, heap, _HEAP.size))
    contents = _read(raw, heap, size) if signature == _SIGNATURE else b""
    lengths, position = {}, _HEAP.size
    while position + _OBJECT.size <= len(contents):
        index, length = _OBJECT.unpack_from(contents, position)
        if index in lengths or (index == 0 and position + length != size):
            raise ValueError("a heap of texts is out of order")
        lengths[index] = length
        position += _OBJECT.size + length + -length % 8 if index else length
    if position > len(contents):
        raise ValueError("a heap of texts is out of order")
    return lengths
