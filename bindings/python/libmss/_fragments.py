"""Breakage: a particle cut along planes."""

import functools
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _c
from ._clump import Clump, target_of
from ._context import Handle, create, measure
from ._errors import ShapeError
from ._library import lib
from ._options import c_options
from ._records import MassProperties
from ._shapes import Grid, adopt


def _shape_of(fragments: Handle, index: int) -> Grid | None:
    try:
        return adopt(Grid, create(lib.mss_grid_free, lib.mss_grid_from_fragment, fragments, index))
    except ShapeError:
        return None


class Fragment:
    """One connected piece: its `clump`, which is None if no sphere fits; and the `new_area` of its
    faces that the cut made."""

    def __init__(self, fragments: Handle, index: int) -> None:
        self._place = fragments, index
        self._shape = functools.cache(lambda: _shape_of(fragments, index))
        self.new_area = float(lib.mss_fragments_new_area(*self._place))
        spheres = lib.mss_fragments_clump(*self._place)
        self.clump = Clump._create(self._shape, lib.mss_clump_copy, spheres) if spheres else None

    @functools.cached_property
    def shape(self) -> Grid | None:
        """Its true shape, which can be cut again; None for a sliver too thin to have a surface."""
        return self._shape()

    def mass_properties(self, density: float = 0.0) -> MassProperties:
        """Those of the fragment itself, by default at the parent's density."""
        return measure(MassProperties, _c.mss_mass_properties, lib.mss_fragments_mass_properties,
                       *self._place, density)


def cut(shape: Any, planes: npt.ArrayLike, **options: Any) -> list[Fragment]:
    """Cuts anything that clump() takes along planes, which are rows of a normal and an offset.
    The fragments come from the largest down."""
    rows = np.require(np.atleast_2d(planes), np.float64, ["C", "A"])
    if rows.shape[1:] != (4,):
        raise ValueError(f"planes must have the shape (n, 4), not {rows.shape}")
    function, parent = ((lib.mss_clump_cut, shape._handle) if isinstance(shape, Clump)
                        else (lib.mss_grid_cut, target_of(shape, options)._handle))
    fragments = create(lib.mss_fragments_free, function, parent, rows.ctypes, len(rows),
                       c_options(options))
    return [Fragment(fragments, index) for index in range(lib.mss_fragments_count(fragments))]
