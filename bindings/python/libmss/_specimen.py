"""Specimens: many grains packed into a container."""

import ctypes
import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._clump import Clump, c_write_options, names_of_goals, target_of
from ._context import Handle, call, create, measure
from ._library import Buffer, Floats, Path, c_string, in_range, lib, to_struct
from ._options import reader
from ._packing import c_clumps
from ._records import SpecimenInfo


def _copy_of(address: int | None, kind: Any, count: int) -> Any:
    """A C array of structs, as a structured array."""
    return np.frombuffer(ctypes.string_at(address or 0, ctypes.sizeof(kind) * count), kind).copy()


def _curve_at(address: int | None, count: int) -> Floats:
    return np.asarray(_copy_of(address, _c.mss_sieve, count).view(np.float64)).reshape(-1, 2)


def read_sieves(source: Path | Buffer) -> Floats:
    """Rows of opening and percent passing, from the finest sieve up, given a path or bytes."""
    data, count = Handle(lib.mss_memory_free), ctypes.c_size_t()
    call(*reader("mss_sieves_read", source), ctypes.byref(data._as_parameter_), ctypes.byref(count))
    return _curve_at(data._as_parameter_.value, count.value)


class Specimen:
    """Packs copies of the templates. The options are the fields of mss_specimen_options, but
    `solid_fraction` may be "max", and `inside` anything that clump() takes. `sieves` are a file, or
    rows of opening and percent passing."""

    def __init__(self, templates: Clump | Iterable[Clump] = (), *,
                 sieves: Path | npt.ArrayLike | None = None, shares: npt.ArrayLike | None = None,
                 inside: Any = None, seed: int = 1, **options: Any) -> None:
        clumps = [templates] if isinstance(templates, Clump) else list(templates)
        if "sieve_count" in options:
            raise TypeError("sieve_count follows from sieves")
        if isinstance(options.get("solid_fraction"), str) and options["solid_fraction"] == "max":
            options.update(solid_fraction=None, densest=True)
        if sieves is not None:
            curve = (read_sieves(sieves) if isinstance(sieves, (str, os.PathLike))
                     else np.require(sieves, np.float64, ["C", "A"]))
            if curve.shape[1:] != (2,):
                raise ValueError(f"sieves must have the shape (n, 2), not {curve.shape}")
            options.update(sieves=curve.ctypes.data, sieve_count=len(curve))
        if shares is not None:
            weights = np.require(shares, np.float64, ["C", "A"])
            if weights.shape != (len(clumps),):
                raise ValueError(f"shares must be one number for each of {len(clumps)} templates")
            options.update(shares=weights.ctypes.data)
        if inside is not None:
            container = target_of(inside, {})
            options.update(inside=container._handle._as_parameter_)
        self._handle = create(lib.mss_specimen_free, lib.mss_specimen_create, c_clumps(clumps),
                              len(clumps), ctypes.byref(to_struct(_c.mss_specimen_options,
                                                                  {**options, "seed": seed})))
        self.info = measure(SpecimenInfo, _c.mss_specimen_info, lib.mss_specimen_describe,
                            self._handle)

    def __len__(self) -> int:
        return self.info.grains

    def __repr__(self) -> str:
        return f"<libmss.Specimen of {len(self)} grains>"

    def __getitem__(self, index: int) -> Clump:
        """One grain where it lies, with its true body."""
        return Clump._create(None, lib.mss_clump_from_specimen, self._handle,
                             in_range("index", range(len(self))[index]))

    def fill(self) -> Clump:
        """A whole bonded fill as one clump, with the container as its true body."""
        return Clump._create(None, lib.mss_clump_from_fill, self._handle)

    @property
    def unmet(self) -> list[str]:
        """The goals that the specimen misses, named as in the report."""
        return names_of_goals(self.info.unmet)

    @property
    def sieves(self) -> Floats:
        """The curve that the grains have, as read_sieves() gives one."""
        return _curve_at(lib.mss_specimen_sieves(self._handle), self.info.sieve_count)

    @property
    def poses(self) -> npt.NDArray[np.void]:
        """A structured array, with the fields of mss_grain_pose."""
        return np.asarray(_copy_of(lib.mss_specimen_poses(self._handle), _c.mss_grain_pose,
                                   len(self)))

    def write(self, path: Path, **options: Any) -> None:
        """Writes any format that holds many clumps. Takes `format` and `name`."""
        call(lib.mss_specimen_write, self._handle, c_write_options(options), c_string(path))

    def write_poses(self, path: Path) -> None:
        call(lib.mss_specimen_write_poses, self._handle, c_string(path))
