"""How cost grows with voxels, triangles, spheres, threads and grains, on generated shapes."""

from __future__ import annotations

from functools import partial
from typing import Callable

from common import Bench, Figures, ms, run, table, timed, times

# Divisions that give about ten times the voxels of each other.
SHAPES = {"grain": (100, 215), "porous": (100, 215), "box": (100, 215), "plate": (15, 32),
          "ball": (279, 600)}


def warmed(job: Callable[..., Figures], *arguments: object, **options: object) -> Figures:
    """The second of two runs. A virtual machine gives idle memory back to its host, so otherwise a
    run's time would depend on how much the one before it had used."""
    job(*arguments, **options)
    return job(*arguments, **options)


def voxels(bench: Bench) -> None:
    rows = []
    for kind, (usual, tenfold) in SHAPES.items():
        job = partial(warmed, bench.phases, bench.shape(kind))
        small, large, shared = bench.interleave(partial(job, usual), partial(job, tenfold),
                                                partial(job, tenfold, threads=2))
        rows.append([kind, f"{small['voxels'] / 1e6:.1f} → {large['voxels'] / 1e6:.0f}",
                     f"{ms(small['total'])} → {ms(large['total'])}",
                     *(times(large[name] / small[name]) for name in ("total", "peak_bytes")),
                     *(f"{(large['peak_bytes'] - before) / large['voxels']:.1f}"
                       for before in (large["bytes_before"], 0)),
                     times(large["total"] / shared["total"])])
    table("Ten times the voxels, 100 spheres",
          ["Shape", "M voxels", "ms, 1 thread", "Time", "Memory", "Bytes a voxel",
           "With process and mesh", "2 threads"], rows)


def triangles(bench: Bench) -> None:
    details = (41, 129, 408)
    runs = bench.interleave(*(partial(bench.phases, bench.shape("grain", d)) for d in details))
    previous: list[Figures] = [{}, *runs]
    rows = [[12 * detail**2,
             *(ms(now[name]) + (f" ({times(now[name] / before[name])})" if before else "")
               for name in ("read", "voxelise", "place"))]
            for detail, now, before in zip(details, runs, previous)]
    table("Ten times the triangles, in ms", ["Triangles", "Read", "Voxelise", "Place"], rows)


def spheres(bench: Bench) -> None:
    rows = []
    for kind in ("grain", "porous", "box", "plate"):
        job = partial(bench.phases, bench.shape(kind), SHAPES[kind][0])
        row = [kind]
        for mode in ("place", "refine"):
            few, many = bench.interleave(*(partial(job, n, mode=(mode,)) for n in (100, 1000)))
            row.append(f"{ms(few['total'])} → {ms(many['total'])} "
                       f"({times(many['total'] / few['total'])})")
        rows.append(row)
    table("100 → 1,000 spheres, in ms on 1 thread", ["Shape", "Placed", "Refined"], rows)


def scans(bench: Bench) -> None:
    (small,) = bench.interleave(partial(bench.phases, bench.shape("grain"), 36, 20,
                                        mode=("volume",)))
    print(f"\nA volume of {small['voxels']:.0f} voxels, 20 spheres, in the library: "
          f"{small['run'] * 1000:.2f} ms")

    jobs = {}
    for grains in (200, 2000):
        scan = bench.scratch / f"scan-{grains}.npy"
        run(bench.build / "tests/bench/make-scan", scan, grains)
        jobs[grains] = partial(timed, bench.command, "--labels", scan, "-n", 20, "-o",
                               bench.scratch / "all.csv")
    rows = []
    for name, flags in (("placed", list[str]()), ("refined", ["--refine"])):
        few, two, one = (figures["total"] for figures in bench.interleave(
            partial(jobs[200], "-j", 2, *flags), partial(jobs[2000], "-j", 2, *flags),
            partial(jobs[2000], "-j", 1, *flags)))
        rows.append([name, f"{two:.2f}", times(one / two), times(two / few)])
    table("A scan of 2,000 grains, 20 spheres each",
          ["", "Seconds, 2 threads", "1 thread / 2", "2,000 grains / 200"], rows)
