"""Times YADE's randomDensePack in a binary STL: dense_pack.py MESH LEAST_RADIUS SPHERES_IN_CELL"""

from __future__ import annotations

import importlib
import json
import math
import os
import shutil
import struct
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

Point = tuple[float, ...]


def import_yade() -> None:
    """As a module, by a link to the launcher; run as a program, it would listen on TCP ports."""
    with tempfile.TemporaryDirectory() as folder:
        os.symlink(str(shutil.which("yade")), Path(folder, "yadeimport.py"))
        sys.path.insert(0, folder)
        importlib.import_module("yadeimport")


def read_surface(path: str, unit: float) -> Any:
    gts = importlib.import_module("gts")

    @cache
    def vertex(point: Point) -> Any:
        return gts.Vertex(*(at / unit for at in point))

    @cache
    def edge(first: Point, second: Point) -> Any:
        return gts.Edge(vertex(first), vertex(second))

    surface = gts.Surface()
    for numbers in struct.iter_unpack("<12x9f2x", Path(path).read_bytes()[84:]):
        a, b, c = numbers[:3], numbers[3:6], numbers[6:]
        surface.add(gts.Face(*(edge(*sorted(ends)) for ends in [(a, b), (b, c), (c, a)])))
    return surface


def main() -> None:
    mesh, radius, cell = sys.argv[1:]
    del sys.argv[1:]
    with os.fdopen(os.dup(1), "w") as result:
        os.dup2(2, 1)  # YADE prints as it goes.
        import_yade()
        pack = importlib.import_module("yade.pack")
        surface = read_surface(mesh, float(radius))
        start = time.perf_counter()
        spheres = pack.randomDensePack(pack.inGtsSurface(surface), radius=1.25, rRelFuzz=0.2,
                                       spheresInCell=int(cell), returnSpherePack=True, seed=1)
        seconds = time.perf_counter() - start
        volume = sum(4 / 3 * math.pi * own**3 for _, own in spheres)
        json.dump({"total": seconds, "fraction": volume / surface.volume()}, result)


if __name__ == "__main__":
    main()
