"""Loads the C library, and converts between its structs and Python's values."""

import ctypes
import dataclasses
import enum
import os
import pathlib
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt

from . import _c

Floats = npt.NDArray[np.float64]
Path = str | os.PathLike[str]
Buffer = bytes | bytearray | memoryview

_Enum = TypeVar("_Enum", bound=enum.IntEnum)
_Struct = TypeVar("_Struct", bound=ctypes.Structure)
_Record = TypeVar("_Record")


def _load() -> ctypes.CDLL:
    """The library that MSS_LIBRARY names, or else the one in this package, or else the system's."""
    bundled = next(pathlib.Path(__file__).parent.glob("libmss*"), None)
    try:
        library = ctypes.CDLL(os.environ.get("MSS_LIBRARY") or str(bundled or "libmss.so.1"))
    except OSError as error:
        raise ImportError(f"{error}; install this package with pip, or set MSS_LIBRARY") from None
    for name, (result, *parameters) in _c.PROTOTYPES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


lib = _load()


def text(encoded: bytes) -> str:
    return encoded.decode(errors="replace")


def c_string(value: Path) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} holds a null character")
    return encoded


def c_strings(values: Path | Iterable[Path]) -> tuple[Any, int]:
    if isinstance(values, (str, os.PathLike)):
        values = [values]
    encoded = list(map(c_string, values))
    return (ctypes.c_char_p * len(encoded))(*encoded), len(encoded)


def c_bytes(data: Buffer) -> tuple[Any, int]:
    view = np.frombuffer(data, np.uint8)
    return view.ctypes, view.size


def in_range(name: str, value: int, kind: Any = ctypes.c_size_t) -> int:
    """Refuses an integer that ctypes would wrap."""
    if kind(value).value != value:
        raise ValueError(f"{name} is out of range: {value}")
    return value


def member(kind: type[_Enum], value: object) -> _Enum:
    """A member of an enumeration, given itself or its name in any case."""
    if isinstance(value, kind):
        return value
    try:
        return kind[str(value).upper().replace("-", "_")]
    except KeyError:
        names = ", ".join(known.name.lower() for known in kind)
        raise ValueError(f"{value!r} is not one of {names}") from None


def to_struct(kind: type[_Struct], values: Mapping[str, Any] = {}) -> _Struct:
    """A struct with its size set, and with the values that are not None."""
    struct = kind()
    types = {field[0]: field[1] for field in kind._fields_}
    if types.pop("size", None):
        struct.size = ctypes.sizeof(kind)
    for name, value in values.items():
        if name not in types:
            raise TypeError(f"there is no option {name!r}; there are {', '.join(types)}")
        if value is None:
            continue
        if name in _c.ENUM_FIELDS:
            value = member(_c.ENUM_FIELDS[name], value)
        if types[name] is ctypes.c_char_p:
            value = c_string(value)
        if issubclass(types[name], ctypes.Array):
            _fill(name, np.ctypeslib.as_array(getattr(struct, name)), np.asarray(value))
        else:
            _set(struct, name, value.item() if isinstance(value, np.generic) else value)
    return struct


def _set(struct: ctypes.Structure, name: str, value: object) -> None:
    try:
        setattr(struct, name, value)
    except TypeError as error:
        raise TypeError(f"{name}: {error}") from None
    # ctypes wraps an integer that does not fit.
    if isinstance(value, int) and getattr(struct, name) != value:
        raise ValueError(f"{name} is out of range: {value}")


def _fill(name: str, field: npt.NDArray[Any], values: npt.NDArray[Any]) -> None:
    if values.shape != field.shape:
        raise ValueError(f"{name} must have the shape {field.shape}, not {values.shape}")
    field[...] = values
    if field.dtype.kind != "f" and (field != values).any():
        raise ValueError(f"{name} is out of range: {values}")


def from_struct(kind: type[_Record], struct: ctypes.Structure) -> _Record:
    """A dataclass of the struct's fields, with arrays for its vectors and tuples for its shapes."""
    def convert(value: Any) -> Any:
        if not isinstance(value, ctypes.Array):
            return text(value) if isinstance(value, bytes) else value
        array = np.array(value)
        return array if array.dtype.kind == "f" else tuple(array.tolist())

    fields = dataclasses.fields(kind)
    return kind(**{field.name: convert(getattr(struct, field.name)) for field in fields})
