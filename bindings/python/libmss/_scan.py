"""Labelled volumes of many grains, and files of many clumps."""

import ctypes
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy.typing as npt

from . import _c
from ._clump import Clump
from ._context import Handle, call, create, measure
from ._library import Buffer, Path, c_string, c_strings, lib
from ._options import (MESH_OPTIONS, SHAPE_OPTIONS, c_array, c_options, reader, refuse_changes,
                       shape_options)
from ._packing import c_clumps, copies_of
from ._records import Fabric, GrainInfo, GridInfo
from ._shapes import Grid, Mesh, adopt


def _c_indices(indices: list[int]) -> tuple[Any, int]:
    return (ctypes.c_size_t * len(indices))(*indices), len(indices)


class Scan:
    """The grains of a volume: a sequence of GrainInfo, in ascending order of label."""

    def __init__(self, labels: Mesh | npt.ArrayLike, **options: Any) -> None:
        """Takes labels; or, with `split`, a mask, grey values or a Mesh. An array is not copied,
        and must not be changed while the scan is in use."""
        source: tuple[Any, Any]
        if isinstance(labels, Mesh):
            refuse_changes(labels, MESH_OPTIONS, options)
            source = lib.mss_scan_from_mesh, labels._handle
        else:
            self._labels = c_array(labels, bool(options.get("planar")))
            source = lib.mss_scan_create, self._labels
        self._handle = create(lib.mss_scan_free, *source, c_options(options))
        self._options = shape_options(options)

    @classmethod
    def read(cls, source: Path | Buffer, **options: Any) -> "Scan":
        """Reads a file, given its path or its bytes."""
        return adopt(cls, create(lib.mss_scan_free, *reader("mss_scan_read", source),
                                 c_options(options)), options)

    @classmethod
    def read_slices(cls, paths: Path | Iterable[Path], **options: Any) -> "Scan":
        """Reads one volume from images, or from a folder of them."""
        return adopt(cls, create(lib.mss_scan_free, lib.mss_scan_read_slices, *c_strings(paths),
                                 c_options(options)), options)

    def describe(self) -> GridInfo:
        return measure(GridInfo, _c.mss_grid_info, lib.mss_scan_describe, self._handle)

    def write_labels(self, path: Path) -> None:
        call(lib.mss_scan_write_labels, self._handle, c_string(path))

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
                                  self._index(grain)), self._options)

    def clumps(self, grains: Iterable[int] | None = None, **options: Any) -> dict[int, Clump]:
        """The clump of every grain, or of those with the given indices, by label. The grains are
        done in parallel on the context's threads. One that has no clump is left out, with a
        warning."""
        refuse_changes(self, SHAPE_OPTIONS, options)
        indices = list(range(len(self)) if grains is None else map(self._index, grains))
        addresses = (ctypes.c_void_p * len(indices))()
        try:
            call(lib.mss_scan_clumps, self._handle, *_c_indices(indices), c_options(options),
                 addresses)
        finally:
            handles = [Handle(lib.mss_clump_free, address) for address in addresses]
        clumps = {}
        for grain, handle in zip(indices, handles):
            if handle._as_parameter_:
                made = clumps[self[grain].label] = adopt(Clump, handle)
                made._target = self.grid(grain)
        return clumps

    def _c_grains(self, labels: Iterable[int]) -> tuple[Any, int]:
        indices = {grain.label: index for index, grain in enumerate(self)}
        return _c_indices([indices[label] for label in labels])

    def kept_apart(self, clumps: Mapping[int, Clump], **options: Any) -> dict[int, Clump]:
        """The same clumps, by label, adjusted together so that none overlaps another."""
        refuse_changes(self, SHAPE_OPTIONS, options)
        copies = copies_of(clumps)
        call(lib.mss_scan_keep_apart, self._handle, *self._c_grains(copies), c_options(options),
             c_clumps(copies.values()))
        return copies

    def fabric(self, clumps: Mapping[int, Clump] | None = None) -> Fabric:
        """Contacts and porosity: of these clumps, by label, or else of the grains as scanned."""
        grains = (None, len(self)) if clumps is None else self._c_grains(clumps)
        return measure(Fabric, _c.mss_fabric, lib.mss_scan_fabric, self._handle, *grains,
                       None if clumps is None else c_clumps(clumps.values()))
