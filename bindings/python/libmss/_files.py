"""Files that hold or load many clumps."""

import ctypes
from collections.abc import Iterable
from typing import Any

from . import _c
from ._clump import Clump, c_write_options
from ._context import call, create, measure
from ._library import Path, c_string, c_strings, in_range, lib, member
from ._records import FormatInfo
from ._scan import Scan
from ._shapes import handle_of


class Packing:
    """One file of many clumps, written if its `with` block ends well. With a `scan`, ids are its
    labels, and overlaps are warned of. Each clump carries its true body."""

    def __init__(self, path: Path, scan: Scan | None = None, **options: Any) -> None:
        self._handle = create(lib.mss_packing_free, lib.mss_packing_create,
                              c_write_options(options), c_string(path))
        if scan is not None:
            call(lib.mss_packing_set_scan, self._handle, handle_of(scan, Scan))

    def add(self, id: int, clump: Clump) -> None:
        arguments = in_range("id", id, ctypes.c_int64), handle_of(clump, Clump)
        with self._handle.held("packing") as handle:
            call(lib.mss_packing_add, handle, *arguments)

    def __enter__(self) -> "Packing":
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        with self._handle.held("packing") as handle:
            try:
                if not failure:
                    call(lib.mss_packing_finish, handle)
            finally:
                handle.free()


def read_packing(path: Path) -> dict[int, Clump]:
    """The clumps of a file of many, by id."""
    packing = create(lib.mss_packing_free, lib.mss_packing_read, c_string(path))
    return {lib.mss_packing_id(packing, index):
            Clump._create(None, lib.mss_clump_copy, lib.mss_packing_clump(packing, index))
            for index in range(lib.mss_packing_count(packing))}


def describe_format(format: _c.Format | str) -> FormatInfo:
    return measure(FormatInfo, _c.mss_format_info, lib.mss_format_describe,
                   member(_c.Format, format))


def write_mix(path: Path, templates: Iterable[Path], format: _c.Format | str) -> None:
    """Writes the lines that load these templates into LAMMPS or LIGGGHTS as one mix."""
    call(lib.mss_mix_write, *c_strings(templates), member(_c.Format, format), c_string(path))
