"""Files that hold or load many clumps."""

import ctypes
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from . import _c
from ._clump import Clump, c_write_options
from ._context import call, create
from ._library import Path, c_string, c_strings, in_range, lib, member, to_struct
from ._scan import Scan
from ._shapes import handle_of


class Packing:
    """One file of many clumps, written if its `with` block ends well. With a `scan`, ids are its
    labels, and overlaps are warned of. A clump that has a target carries that target's mass."""

    def __init__(self, path: Path, scan: Scan | None = None, **options: Any) -> None:
        self._handle = create(lib.mss_packing_free, lib.mss_packing_create,
                              c_write_options(options), c_string(path))
        self._density = options.get("density") or 1.0
        self._weighs_targets = member(_c.Body, options.get("body") or "target") == _c.Body.TARGET
        if scan is not None:
            call(lib.mss_packing_set_scan, self._handle, handle_of(scan, Scan))

    def add(self, id: int, clump: Clump) -> None:
        arguments = in_range("id", id, ctypes.c_int64), handle_of(clump, Clump)
        with self._handle.held("packing") as handle:
            if clump.target and self._weighs_targets:
                body = asdict(clump.target.mass_properties(self._density))
                call(lib.mss_packing_add_body, handle, *arguments,
                     ctypes.byref(to_struct(_c.mss_mass_properties, body)))
            else:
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


def write_mix(path: Path, templates: Iterable[Path], format: _c.Format | str) -> None:
    """Writes the lines that load these templates into LAMMPS or LIGGGHTS as one mix."""
    call(lib.mss_mix_write, *c_strings(templates), member(_c.Format, format), c_string(path))
