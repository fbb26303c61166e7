"""Any clumps together: keeping them apart, and their fabric."""

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from . import _c
from ._clump import Clump
from ._context import call, measure
from ._library import lib
from ._options import c_options
from ._records import Fabric
from ._shapes import handle_of

_Id = TypeVar("_Id")


def c_clumps(clumps: Iterable[Clump]) -> Any:
    addresses = [handle_of(clump, Clump)._as_parameter_ for clump in clumps]
    return (ctypes.c_void_p * len(addresses))(*addresses)


def copies_of(clumps: Mapping[_Id, Clump]) -> dict[_Id, Clump]:
    return {id: Clump._create(clump._target, lib.mss_clump_copy, handle_of(clump, Clump))
            for id, clump in clumps.items()}


def kept_apart(clumps: Mapping[_Id, Clump], **options: Any) -> dict[_Id, Clump]:
    """The same clumps, by any ids, adjusted together so that none overlaps another."""
    copies = copies_of(clumps)
    call(lib.mss_clumps_keep_apart, c_clumps(copies.values()), len(copies), c_options(options))
    return copies


def fabric(clumps: Mapping[Any, Clump], gap: float = 0.0, volume: float = 0.0) -> Fabric:
    """Clumps within `gap` are in contact. The porosity needs their container's `volume`."""
    return measure(Fabric, _c.mss_fabric, lib.mss_clumps_fabric, c_clumps(clumps.values()),
                   len(clumps), gap, volume)
