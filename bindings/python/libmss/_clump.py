"""Clumps, and the one call that makes one from any shape."""

import ctypes
import os
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._context import Handle, call, create, measure
from ._library import Buffer, Floats, Path, c_bytes, c_string, lib, text, to_struct
from ._options import (PLACEMENT_OPTIONS, SHAPE_OPTIONS, STOPPING_OPTIONS, c_options, reader,
                       refuse_changes, warn_of_unused)
from ._records import ContactError, Descriptors, Fit, MassProperties, SymmetryInfo, Transform
from ._shapes import Grid, HasFaces, Mesh, adopt, handle_of, obtain_bytes


def c_write_options(options: dict[str, Any]) -> Any:
    return ctypes.byref(to_struct(_c.mss_write_options, options))


def names_of_goals(goals: int) -> list[str]:
    return [text(lib.mss_goal_name(goal)) for goal in _c.Goal if goals & goal]


def _c_body(body: MassProperties | None) -> Any:
    return body and ctypes.byref(to_struct(_c.mss_mass_properties, asdict(body)))


def _c_bonds(bonds: npt.ArrayLike | None) -> tuple[Any, int]:
    indices = np.asarray([] if bonds is None else bonds)
    if indices.shape in [(0,), (0, 2)]:
        return None, 0
    if indices.shape[1:] != (2,) or indices.dtype.kind not in "ui":
        raise ValueError("bonds must be integers of the shape (n, 2)")
    if not 0 <= int(indices.min()) <= int(indices.max()) <= np.iinfo(np.uintp).max:
        raise ValueError("a bond has an index that is negative or too large")
    return np.require(indices, np.uintp, ["C", "A"]).ctypes, len(indices)


class Clump:
    """Spheres that never change, their true body, and the `target` that they were made for."""

    _target: Grid | Callable[[], Grid | None] | None = None  # A function makes it on first use.

    def __init__(self, spheres: npt.ArrayLike, target: Grid | None = None) -> None:
        """Takes rows of x, y, z and radius."""
        rows = np.require(spheres, np.float64, ["C", "A"])
        if rows.shape[1:] != (4,):
            raise ValueError(f"spheres must have the shape (n, 4), not {rows.shape}")
        self._handle = create(lib.mss_clump_free, lib.mss_clump_create, rows.ctypes, len(rows))
        self.target = target

    @classmethod
    def of_discs(cls, discs: npt.ArrayLike, target: Grid | None = None) -> "Clump":
        """Takes rows of x, y and radius."""
        return cls._restore(np.insert(np.asarray(discs, float), 2, 0, axis=1), target, 0, True)

    @classmethod
    def _restore(cls, spheres: Floats, target: Grid | None, stop: int, planar: bool) -> "Clump":
        """The pickles of release 1.1.0 call this."""
        made = cls(spheres)
        lib.mss_clump_set_stop_reason(made._handle, stop)
        call(lib.mss_clump_set_planar, made._handle, planar)
        made.target = target
        return made

    @classmethod
    def _deserialise(cls, data: bytes, target: Grid | None) -> "Clump":
        return cls._create(target, lib.mss_clump_deserialise, *c_bytes(data))

    @classmethod
    def _create(cls, target: Grid | Callable[[], Grid | None] | None,
                *function_and_arguments: Any) -> "Clump":
        made = adopt(cls, create(lib.mss_clump_free, *function_and_arguments))
        made._target = target
        return made

    @classmethod
    def read(cls, source: Path | Buffer, target: Grid | None = None) -> "Clump":
        """Reads a table, or any other file of spheres, given its path or its bytes."""
        made = cls._create(None, *reader("mss_clump_read", source))
        if target is not None:
            body = made.body()
            made._stand_for(target, body.mass / body.volume)
        return made

    def _stand_for(self, target: Grid | None, density: float) -> None:
        self._target = target
        fits = isinstance(target, Grid) and bool(target.describe().planar) == self.planar
        call(lib.mss_clump_set_body, self._handle,
             _c_body(target.mass_properties(density) if target and fits else None))

    @property
    def target(self) -> Grid | None:
        """Setting it gives the clump that target's body."""
        if callable(self._target):
            self._target = self._target()
        return self._target

    @target.setter
    def target(self, target: Grid | None) -> None:
        self._stand_for(target, 1.0)

    def __len__(self) -> int:
        return int(lib.mss_clump_count(self._handle))

    def __repr__(self) -> str:
        return f"<libmss.Clump of {len(self)} spheres>"

    def _repr_svg_(self) -> str | None:
        """A notebook shows the proof sheet."""
        return self.to_bytes(format="svg").decode() if len(self) else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Clump._deserialise, (obtain_bytes(lib.mss_clump_serialise, self._handle),
                                    self.target)

    @property
    def planar(self) -> bool:
        """Whether the spheres stand for discs in the plane z = 0."""
        return bool(lib.mss_clump_is_planar(self._handle))

    def _view(self, address_of: Any, kind: Any, rows: int, columns: int) -> npt.NDArray[Any]:
        if not rows:
            return np.empty((0, columns), kind)
        memory = (kind * columns * rows).from_address(address_of(self._handle))
        setattr(memory, "keep_alive", self._handle)
        return np.asarray(memoryview(memory).toreadonly())

    @property
    def spheres(self) -> Floats:
        """Rows of x, y, z and radius: a read-only view of the library's memory."""
        return self._view(lib.mss_clump_spheres, ctypes.c_double, len(self), 4)

    @property
    def centres(self) -> Floats:
        return self.spheres[:, :3]

    @property
    def radii(self) -> Floats:
        return self.spheres[:, 3]

    @property
    def bonds(self) -> npt.NDArray[np.intp]:
        """Rows of two indices of spheres, in ascending order: a read-only view, empty if rigid."""
        return self._view(lib.mss_clump_bonds, ctypes.c_ssize_t,
                          lib.mss_clump_bond_count(self._handle), 2)

    @property
    def stop_reason(self) -> _c.Stop:
        return _c.Stop(lib.mss_clump_stop_reason(self._handle))

    @property
    def unmet(self) -> list[str]:
        """The goals that the clump misses, named as in the report."""
        return names_of_goals(lib.mss_clump_unmet(self._handle))

    def body(self, density: float = 0.0) -> MassProperties:
        """Those of the true body, or else of the union; by default at the clump's own density."""
        return measure(MassProperties, _c.mss_mass_properties, lib.mss_clump_body, self._handle,
                       density)

    def with_body(self, body: MassProperties | None) -> "Clump":
        """A clump with that true body and its density, in place of any target."""
        return self._changed(None, lib.mss_clump_set_body, _c_body(body))

    def with_bonds(self, bonds: npt.ArrayLike | None) -> "Clump":
        """A clump with these rows of two zero-based indices as its bonds. With none it is rigid."""
        return self._changed(self.target, lib.mss_clump_set_bonds, *_c_bonds(bonds))

    def with_target(self, target: Grid, **options: Any) -> "Clump":
        """A clump that stands for the target, and is judged for its goals and any given here."""
        return self._changed(target, lib.mss_clump_set_target, handle_of(target, Grid),
                             c_options(options) if options else None)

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
        handle = self._target_handle(target)
        refuse_changes(target or self.target, SHAPE_OPTIONS, options)
        warn_of_unused("refined()", PLACEMENT_OPTIONS | STOPPING_OPTIONS, options)
        return self._changed(target or self.target, lib.mss_clump_refine, handle,
                             c_options(options))

    def aligned(self, target: Grid | None = None) -> "Clump":
        """A clump that is moved and turned onto the target."""
        return self._changed(target or self.target, lib.mss_clump_align,
                             self._target_handle(target))

    def to_grid(self, **options: Any) -> Grid:
        """The union of the spheres, as a target."""
        return adopt(Grid, create(lib.mss_grid_free, lib.mss_grid_from_clump, self._handle,
                                  c_options(options)), options)

    def largest_piece(self) -> "Clump":
        return self._changed(self.target, lib.mss_clump_keep_largest_piece)

    def transformed(self, transform: Transform) -> "Clump":
        """A clump that is moved, turned and scaled with its true body, and so has no target."""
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

    def contact_error(self, target: Grid | None = None) -> ContactError:
        return measure(ContactError, _c.mss_contact_error, lib.mss_clump_contact_error,
                       self._handle, self._target_handle(target))

    def descriptors(self) -> Descriptors:
        """Those of the union."""
        return measure(Descriptors, _c.mss_descriptors, lib.mss_clump_descriptors, self._handle)

    def symmetry(self, target: Grid | None = None) -> SymmetryInfo:
        """The point group of the spheres, and of the target if there is one."""
        shape = target or self.target
        return measure(SymmetryInfo, _c.mss_symmetry_info, lib.mss_clump_symmetry, self._handle,
                       shape and handle_of(shape, Grid))

    def time_step(self, youngs_modulus: float, poisson_ratio: float = 0.25,
                  density: float = 0.0) -> float:
        """The Rayleigh time step of the smallest sphere, by default at the clump's own density."""
        step = ctypes.c_double()
        call(lib.mss_clump_time_step, self._handle, density, youngs_modulus, poisson_ratio,
             ctypes.byref(step))
        return step.value

    def _to_write(self, options: dict[str, Any]) -> tuple[object, ...]:
        return self._handle, self.target and handle_of(self.target, Grid), c_write_options(options)

    def write(self, path: Path, **options: Any) -> None:
        """Takes the fields of mss_write_options, such as format, frame, density and name."""
        call(lib.mss_clump_write, *self._to_write(options), c_string(path))

    def to_bytes(self, **options: Any) -> bytes:
        """What write() would put in a file; CSV unless a format is given."""
        return obtain_bytes(lib.mss_clump_write_memory, *self._to_write(options))


def _is_indexed_mesh(shape: object) -> bool:
    return (isinstance(shape, (tuple, list)) and len(shape) == 2
            and all(np.shape(part)[1:] == (3,) for part in shape)
            and np.asarray(shape[1]).dtype.kind in "ui"
            and np.max(shape[1], initial=0) > 2)


def _is_triangle_soup(shape: Any, options: dict[str, Any]) -> bool:
    """An (m, 3, 3) array might also be a thin volume, so it must show which it is."""
    if np.shape(shape)[1:] != (3, 3) or {"threshold", "label", "select"} & set(options):
        return False
    values = np.asarray(shape)
    if values.dtype.kind == "b":
        return False
    _, uses = np.unique(values.reshape(-1, 3), axis=0, return_counts=True)
    if len(uses) >= 4 and uses.min() >= 3 and not np.isin(values, [0, 1]).all():
        return True
    if len(np.unique(values)) <= 2 and len(uses) < 4:
        return False
    raise ValueError("an array of the shape (m, 3, 3) may be triangles or voxels; pass "
                     "Mesh(array) or Grid(array)")


def target_of(shape: Any, options: dict[str, Any]) -> Grid:
    if isinstance(shape, Grid):
        refuse_changes(shape, SHAPE_OPTIONS, options)
        return shape
    if isinstance(shape, (str, os.PathLike, bytes, bytearray, memoryview)):
        return Grid.read(shape, **options)
    if isinstance(shape, Clump):
        return shape.to_grid(**options)
    if _is_indexed_mesh(shape):
        shape = Mesh(*shape, **options)
    elif not isinstance(shape, (Mesh, HasFaces)) and _is_triangle_soup(shape, options):
        shape = Mesh(shape, **options)
    return Grid(shape, **options)


def clump(shape: Path | Buffer | Grid | Mesh | HasFaces | Clump | npt.ArrayLike,
          triangles: npt.ArrayLike | None = None, **options: Any) -> Clump:
    """Makes the clump of a file, a file's bytes, a volume, vertices and triangles, an object with
    `vertices` and `faces`, a Mesh, a Grid or another Clump. The options are the fields of
    mss_options, as in `max_spheres=30`."""
    warn_of_unused("one clump; see Scan", {"keep_apart", "split", "neck_depth"}, options)
    if triangles is not None:
        shape = Mesh(np.asarray(shape), triangles, **options)
    target = target_of(shape, options)
    return Clump._create(target, lib.mss_clump_from_grid, target._handle, c_options(options))
