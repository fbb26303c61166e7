"""Clumps, and the one call that makes one from any shape."""

import ctypes
import os
from dataclasses import asdict
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._context import Handle, call, create, measure
from ._library import Buffer, Floats, Path, c_string, lib, to_struct
from ._options import c_options, reader
from ._records import Fit, MassProperties, Transform
from ._shapes import Grid, Mesh, adopt, handle_of


def c_write_options(options: dict[str, Any]) -> Any:
    if options.get("name") is not None:
        options = options | {"name": c_string(options["name"])}
    return ctypes.byref(to_struct(_c.mss_write_options, options))


class Clump:
    """Spheres that never change, and the `target` that they were made for, if any."""

    target: Grid | None = None

    def __init__(self, spheres: npt.ArrayLike, target: Grid | None = None) -> None:
        """Takes rows of x, y, z and radius."""
        rows = np.require(spheres, np.float64, ["C", "A"])
        if rows.shape[1:] != (4,):
            raise ValueError(f"spheres must have the shape (n, 4), not {rows.shape}")
        self._handle = create(lib.mss_clump_free, lib.mss_clump_create, rows.ctypes, len(rows))
        self.target = target

    @classmethod
    def _create(cls, target: Grid | None, *function_and_arguments: Any) -> "Clump":
        made = adopt(cls, create(lib.mss_clump_free, *function_and_arguments))
        made.target = target
        return made

    @classmethod
    def read(cls, source: Path | Buffer, target: Grid | None = None) -> "Clump":
        """Reads a table of x, y, z, r, given its path or its bytes."""
        return cls._create(target, *reader("mss_clump_read", source))

    def __len__(self) -> int:
        return int(lib.mss_clump_count(self._handle))

    def __repr__(self) -> str:
        return f"<libmss.Clump of {len(self)} spheres>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the spheres alone."""
        return Clump, (self.spheres,)

    @property
    def spheres(self) -> Floats:
        """Rows of x, y, z and radius: a read-only view of the library's memory."""
        if not len(self):
            return np.empty((0, 4))
        memory = (ctypes.c_double * 4 * len(self)).from_address(lib.mss_clump_spheres(self._handle))
        setattr(memory, "keep_alive", self._handle)
        return np.asarray(memoryview(memory).toreadonly())

    @property
    def centres(self) -> Floats:
        return self.spheres[:, :3]

    @property
    def radii(self) -> Floats:
        return self.spheres[:, 3]

    @property
    def stop_reason(self) -> _c.Stop:
        return _c.Stop(lib.mss_clump_stop_reason(self._handle))

    def _target_handle(self, target: Grid | None) -> Handle:
        if not (target or self.target):
            raise ValueError("this clump has no target; give one")
        return handle_of(target or self.target, Grid)

    def _changed(self, target: Grid | None, function: Any, *arguments: object) -> "Clump":
        copy = self._create(target, lib.mss_clump_copy, self._handle)
        call(function, copy._handle, *arguments)
        return copy

    def refined(self, target: Grid | None = None, **options: Any) -> "Clump":
        """A clump with all spheres moved together to fit the target better."""
        return self._changed(target or self.target, lib.mss_clump_refine,
                             self._target_handle(target), c_options(options))

    def largest_piece(self) -> "Clump":
        return self._changed(self.target, lib.mss_clump_keep_largest_piece)

    def transformed(self, transform: Transform) -> "Clump":
        """A clump that is moved, turned and scaled, and so has no target."""
        struct = to_struct(_c.mss_transform, asdict(transform))
        return self._changed(None, lib.mss_clump_transform, ctypes.byref(struct))

    def mass_properties(self, density: float = 1.0) -> MassProperties:
        """Those of the union, with overlap counted once."""
        return measure(MassProperties, _c.mss_mass_properties, lib.mss_clump_mass_properties,
                       self._handle, density)

    def fit(self, target: Grid | None = None) -> Fit:
        return measure(Fit, _c.mss_fit, lib.mss_clump_fit, self._handle,
                       self._target_handle(target))

    def dice(self, target: Grid | None = None) -> float:
        """The fit's Dice coefficient alone, which is much quicker."""
        dice = ctypes.c_double()
        call(lib.mss_clump_dice, self._handle, self._target_handle(target), ctypes.byref(dice))
        return dice.value

    def _write(self, function: Any, options: dict[str, Any], *destination: object) -> None:
        target = self.target and handle_of(self.target, Grid)
        call(function, self._handle, target, c_write_options(options), *destination)

    def write(self, path: Path, **options: Any) -> None:
        """Takes the fields of mss_write_options: format, frame, body, density, name, fineness."""
        self._write(lib.mss_clump_write, options, c_string(path))

    def to_bytes(self, **options: Any) -> bytes:
        """What write() would put in a file; CSV unless a format is given."""
        data, size = Handle(lib.mss_memory_free), ctypes.c_size_t()
        self._write(lib.mss_clump_write_memory, options, ctypes.byref(data._as_parameter_),
                    ctypes.byref(size))
        return ctypes.string_at(data._as_parameter_, size.value)


def clump(shape: Path | Buffer | Grid | Mesh | npt.ArrayLike,
          triangles: npt.ArrayLike | None = None, **options: Any) -> Clump:
    """Makes the clump of a file, a file's bytes, a 3-D array, vertices and triangles, a Mesh or a
    Grid. The options are the fields of mss_options, as in `max_spheres=30, refine=True`."""
    if triangles is not None:
        target = Grid(Mesh(np.asarray(shape), triangles, **options), **options)
    elif isinstance(shape, (str, os.PathLike, bytes, bytearray, memoryview)):
        target = Grid.read(shape, **options)
    else:
        target = shape if isinstance(shape, Grid) else Grid(shape, **options)
    return Clump._create(target, lib.mss_clump_from_grid, target._handle, c_options(options))
