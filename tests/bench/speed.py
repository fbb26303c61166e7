"""Speed on the corpus: whole processes beside a peer, phases, and the distance transform."""

from __future__ import annotations

import shlex
import time
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from common import Bench, Figures, ms, table, timed, times


def whole_runs(bench: Bench, mesh: Path, spheres: int) -> list[float]:
    """Seconds for ours, ours refined, and the peer if there is one, with no report of the fit."""
    output = bench.scratch / "out.csv"
    ours = (bench.command, mesh, "-d", 100, "-n", spheres, "-o", output, "--quiet")
    jobs = [partial(timed, *ours), partial(timed, *ours, "--refine")]
    if bench.peer:
        words = [word.format(mesh=mesh, spheres=spheres, output=output)
                 for word in shlex.split(bench.peer)]
        jobs.append(partial(timed, *words))
    return [figures["total"] for figures in bench.interleave(*jobs)]


def processes(bench: Bench) -> None:
    particles = bench.particles()
    if not particles:
        return
    runs = {mesh.stem: whole_runs(bench, mesh, 100) for mesh in particles}
    runs["geometric mean"] = [geometric_mean(column) for column in zip(*runs.values())]
    runs.update({f"{mesh.stem}, 500 spheres": whole_runs(bench, mesh, 500)
                 for mesh in particles if mesh.stem == "sand"})
    header = ["Shape", "libmss, ms", "Refined, ms"]
    if bench.peer:
        header += ["Peer, ms", "Peer / libmss", "Peer / refined"]
    rows = [[name, *map(ms, seconds), *(times(peer / ours) for peer in seconds[2:]
                                        for ours in seconds[:2])]
            for name, seconds in runs.items()]
    table("File to 100 spheres, whole process, all cores", header, rows)


def scipy_transform(saved_field: Path) -> Figures:
    import numpy
    from scipy import ndimage

    solid = numpy.pad(numpy.load(saved_field) > 0, 1)
    start = time.perf_counter()
    ndimage.distance_transform_edt(solid)
    return {"total": time.perf_counter() - start}


def phases(bench: Bench) -> None:
    names = ("read", "voxelise", "transform", "ridges", "place")
    saved = bench.scratch / "field.npy"
    rows = []
    ratios = []
    for mesh in bench.particles():
        bench.phases(mesh, mode=("update", saved))
        ours, updated, scipy = bench.interleave(partial(bench.phases, mesh),
                                                partial(bench.phases, mesh, mode=("update",)),
                                                partial(scipy_transform, saved))
        ratios.append((scipy["total"] / ours["transform"], ours["transform"] / updated["update"]))
        rows.append([mesh.stem, f"{ours['voxels'] / 1e6:.1f}", *(ms(ours[n]) for n in names),
                     f"{ours['peak_bytes'] / 1e6:.0f}", f"{updated['update'] * 1e6:.0f}",
                     *map(times, ratios[-1])])
    if rows:
        means = [times(geometric_mean(column)) for column in zip(*ratios)]
        table("Phases in ms, 100 spheres, 1 thread",
              ["Shape", "M voxels", "Read", "Voxelise", "Transform", "Ridges", "Place", "Peak MB",
               "Ẽ update, µs", "SciPy / transform", "Transform / update"],
              [*rows, ["geometric mean", *[""] * 8, *means]])
