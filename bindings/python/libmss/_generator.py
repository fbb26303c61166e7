"""The distance field, and the generator that places spheres one at a time."""

import ctypes
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._clump import Clump
from ._context import call, create
from ._library import Floats, Path, c_string, in_range, lib, member, to_struct
from ._options import (FINISHING_OPTIONS, SHAPE_OPTIONS, STOPPING_OPTIONS, c_options,
                       refuse_changes, warn_of_unused)
from ._shapes import Grid, handle_of


def _values(grid: Grid, function: Any, *arguments: object) -> Floats:
    values = np.empty(grid.describe().shape)
    call(function, *arguments, values.ctypes, values.size)
    return values


class Field:
    """E, the distance transform of a grid. Many generators may share one, on any threads."""

    def __init__(self, grid: Grid) -> None:
        self._handle = create(lib.mss_field_free, lib.mss_field_create, handle_of(grid, Grid))
        self.grid = grid

    def values(self) -> Floats:
        return _values(self.grid, lib.mss_field_values, self._handle)


class Generator:
    """Places spheres one at a time. It takes the placement options."""

    def __init__(self, field: Field, **options: Any) -> None:
        self._handle = create(lib.mss_generator_free, lib.mss_generator_create,
                              handle_of(field, Field), c_options(options))
        refuse_changes(field.grid, SHAPE_OPTIONS, options)
        warn_of_unused("a Generator", STOPPING_OPTIONS | FINISHING_OPTIONS, options)
        self.field = field

    def _advance(self, function: Any, *arguments: object) -> _c.Stop:
        stop = ctypes.c_int()
        with self._handle.held("generator") as handle:
            call(function, handle, *arguments, ctypes.byref(stop))
        return _c.Stop(stop.value)

    def step(self) -> _c.Stop:
        """Places a sphere and returns Stop.NONE, which is false; or says why there is none."""
        return self._advance(lib.mss_generator_step)

    def run(self, max_spheres: int = 0, dice: float = 0.0) -> _c.Stop:
        """Steps until either is reached; zero leaves it out. A later call continues."""
        return self._advance(lib.mss_generator_run, in_range("max_spheres", max_spheres), dice)

    def add(self, centre: npt.ArrayLike, radius: float) -> None:
        sphere = to_struct(_c.mss_sphere, {"centre": centre, "radius": radius})
        with self._handle.held("generator") as handle:
            call(lib.mss_generator_add, handle, ctypes.byref(sphere))

    def clump(self) -> Clump:
        """A copy of the spheres so far."""
        with self._handle.held("generator") as handle:
            return Clump._create(self.field.grid, lib.mss_clump_copy,
                                 lib.mss_generator_clump(handle))

    def dice(self) -> float:
        """That of the spheres so far, counted on voxel centres."""
        with self._handle.held("generator") as handle:
            return float(lib.mss_generator_dice(handle))

    def values(self, quantity: _c.Quantity | str) -> Floats:
        with self._handle.held("generator") as handle:
            return _values(self.field.grid, lib.mss_generator_values, handle,
                           member(_c.Quantity, quantity))

    def write(self, quantity: _c.Quantity | str, path: Path) -> None:
        """Writes a quantity to a .npy or .vti file."""
        with self._handle.held("generator") as handle:
            call(lib.mss_generator_write, handle, member(_c.Quantity, quantity), c_string(path))
