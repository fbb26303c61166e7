"""Keyword arguments as the C library's options, and NumPy arrays as its volumes."""

import ctypes
from collections.abc import Mapping
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._context import call
from ._library import Buffer, Path, c_bytes, c_string, lib, member, to_struct

# In C these count only when another option says so; here, to give one is to say so.
_IMPLIED = {
    "threshold": ("select", "threshold"),
    "label": ("select", "label"),
    "max_protrusion": ("confine", True),
}


def c_options(options: Mapping[str, Any]) -> Any:
    """A reference to an mss_options. The caller keeps the `start` clump alive meanwhile."""
    values = dict(options)
    if values.get("threshold") is not None and values.get("label") is not None:
        raise ValueError("give a threshold or a label, not both")
    for name, (switch, setting) in _IMPLIED.items():
        if values.get(name) is not None:
            values.setdefault(switch, setting)
    if values.get("start") is not None:
        from ._clump import Clump
        if not isinstance(values["start"], Clump):
            raise TypeError("start must be a Clump")
        values["start"] = values["start"]._handle._as_parameter_
    return ctypes.byref(to_struct(_c.mss_options, values))


def check_options(**options: Any) -> None:
    """Raises what any call would raise of these options, without doing any work."""
    call(lib.mss_options_check, c_options(options))


def c_array(volume: npt.ArrayLike) -> Any:
    """A reference to an mss_array over the volume's own memory, whatever its strides. Only values
    of a type that the library lacks, or of the other byte order, are copied."""
    values = np.asarray(volume)
    if values.ndim != 3 or values.dtype.kind not in "buif":
        raise ValueError(f"a volume is a 3-D array of numbers, not {values.ndim}-D {values.dtype}")
    if values.dtype.kind == "b":
        values = values.view(np.uint8)
    elif values.dtype.name.upper() not in _c.Type.__members__:
        values = values.astype(np.float64)
    values = values.astype(values.dtype.newbyteorder("="), copy=False)
    if not any(values.strides):  # To the library, all zero means packed.
        values = values.copy()
    array = to_struct(_c.mss_array, {"type": member(_c.Type, values.dtype.name),
                                     "shape": values.shape, "strides": values.strides})
    array.data, array.keep_alive = values.ctypes.data, values
    return ctypes.byref(array)


def reader(name: str, source: Path | Buffer) -> tuple[Any, ...]:
    """The function of that name and a path; or its twin for memory, and the bytes."""
    if isinstance(source, (bytes, bytearray, memoryview)):
        return getattr(lib, name + "_memory"), *c_bytes(source)
    return getattr(lib, name), c_string(source)
