"""Labelled volumes of many grains, and files of many clumps."""

import ctypes
from collections.abc import Iterable, Iterator
from typing import Any

import numpy.typing as npt

from . import _c
from ._clump import Clump, c_write_options
from ._context import Handle, call, create, measure
from ._library import Buffer, Path, c_string, in_range, lib
from ._options import c_array, c_options, reader
from ._records import GrainInfo
from ._shapes import Grid, adopt, handle_of


class Scan:
    """The grains of a labelled volume: a sequence of GrainInfo, in ascending order of label."""

    def __init__(self, labels: npt.ArrayLike, **options: Any) -> None:
        """The labels are not copied, and must not be changed while the scan is in use."""
        self._labels = c_array(labels)
        self._handle = create(lib.mss_scan_free, lib.mss_scan_create, self._labels,
                              c_options(options))

    @classmethod
    def read(cls, source: Path | Buffer, **options: Any) -> "Scan":
        """Reads a .npy, TIFF or raw file, given its path or its bytes."""
        return adopt(cls, create(lib.mss_scan_free, *reader("mss_scan_read", source),
                                 c_options(options)))

    def __len__(self) -> int:
        return int(lib.mss_scan_count(self._handle))

    def _index(self, grain: int) -> int:
        return range(len(self))[grain]

    def __getitem__(self, grain: int) -> GrainInfo:
        return measure(GrainInfo, _c.mss_grain_info, lib.mss_scan_describe_grain, self._handle,
                       self._index(grain))

    def __iter__(self) -> Iterator[GrainInfo]:
        return (self[grain] for grain in range(len(self)))

    def grid(self, grain: int) -> Grid:
        """One grain alone, in the scan's coordinates."""
        return adopt(Grid, create(lib.mss_grid_free, lib.mss_grid_from_scan, self._handle,
                                  self._index(grain)))

    def clumps(self, grains: Iterable[int] | None = None, **options: Any) -> dict[int, Clump]:
        """The clump of every grain, or of those with the given indices, by label. The grains are
        done in parallel on the context's threads. One that has no clump is left out, with a
        warning."""
        indices = range(len(self)) if grains is None else list(map(self._index, grains))
        addresses = (ctypes.c_void_p * len(indices))()
        try:
            call(lib.mss_scan_clumps, self._handle, (ctypes.c_size_t * len(indices))(*indices),
                 len(indices), c_options(options), addresses)
        finally:
            handles = [Handle(lib.mss_clump_free, address) for address in addresses]
        return {self[grain].label: adopt(Clump, handle)
                for grain, handle in zip(indices, handles) if handle._as_parameter_}


class Packing:
    """One CSV, YADE, VTK or VTP file of many clumps, written if its `with` block ends well."""

    def __init__(self, path: Path, **options: Any) -> None:
        self._handle = create(lib.mss_packing_free, lib.mss_packing_create,
                              c_write_options(options), c_string(path))

    def add(self, id: int, clump: Clump) -> None:
        with self._handle.held("packing") as handle:
            call(lib.mss_packing_add, handle, in_range("id", id, ctypes.c_int64),
                 handle_of(clump, Clump))

    def __enter__(self) -> "Packing":
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        with self._handle.held("packing") as handle:
            try:
                if not failure:
                    call(lib.mss_packing_finish, handle)
            finally:
                handle.free()
