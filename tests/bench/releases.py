"""The jobs that users wait for, beside the build of an earlier release."""

from __future__ import annotations

import os
import subprocess
import time
from dataclasses import replace
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Sequence

from common import Bench, Figures, figures_of, run, table, times

SIDE = 1000
Job = Callable[[Bench], Figures]


def command(arguments: Sequence[object], bench: Bench, status: int = 0) -> Figures:
    """The seconds and the peak memory of one run, which must end with that status."""
    words = [str(word) for word in (bench.command, *arguments, "-o", bench.scratch / "out.csv")]
    start = time.perf_counter()
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
        _, ending, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(ending) != status:
        raise SystemExit(f"{' '.join(words)} failed")
    return {"total": time.perf_counter() - start, "bytes": 1024 * usage.ru_maxrss}


def both_builds(bench: Bench) -> list[Bench]:
    """This one and the earlier, or neither."""
    if not bench.earlier:
        print("\nSkipped: name the build folder of another release with --earlier.")
        return []
    return [bench, replace(bench, build=bench.earlier)]


def compare(builds: list[Bench], title: str, jobs: dict[str, list[Job]]) -> None:
    """Each row is a geometric mean over its jobs."""
    rows = []
    for name, alike in jobs.items():
        runs = [builds[0].interleave(*(partial(job, build) for build in builds)) for job in alike]
        now, then = ({key: geometric_mean(each[key] for each in side) for key in side[0]}
                     for side in zip(*runs))
        rows.append([name, *(f"{each['total']:.3g}" for each in (now, then)),
                     times(then["total"] / now["total"]),
                     *(f"{each['bytes'] / 1e9:.1f}" if "bytes" in each else ""
                       for each in (now, then))])
    table(title, ["Job", "Seconds", "Earlier", "Earlier / now", "GB", "Earlier"], rows)


def cut(clump: Path, bench: Bench) -> Figures:
    return {"total": figures_of(bench.build / "tests/bench/bench-cuts", clump, 30, "place")["cut"]}


def earlier_meshes(bench: Bench) -> None:
    if not (builds := both_builds(bench)):
        return
    clumps = {mesh: bench.scratch / f"{mesh.stem}.csv" for mesh in bench.particles()}
    if not clumps:
        return
    for mesh, clump in clumps.items():
        run(bench.command, mesh, "-n", 30, "--refine", "-o", clump)
    jobs: dict[str, list[Job]] = {
        flags: [partial(command, [mesh, "-q", *flags.split()]) for mesh in clumps]
        for flags in ("-n 100 -d 100", "-n 100 --refine")}
    jobs["One cut"] = [partial(cut, clump) for clump in clumps.values()]
    compare(builds, "Meshes, beside an earlier release", jobs)


def earlier_multitudes(bench: Bench) -> None:
    if not (builds := both_builds(bench)):
        return
    compare(builds, "10,000 refined spheres, beside an earlier release",
            {mesh.stem: [partial(command, [mesh, "-q", "-n", 10000, "--refine"])]
             for mesh in bench.particles()})


def earlier_labels(bench: Bench) -> None:
    if not (builds := both_builds(bench)):
        return
    scan = bench.scratch / "scan.npy"
    run(bench.build / "tests/bench/make-scan", scan, 200)
    compare(builds, "Labelled grains, beside an earlier release",
            {"200 grains, 20 placed spheres each":
             [partial(command, ["--labels", scan, "-n", 20])]})


def enlarge(grey: Path, zoom: int, output: Path) -> None:
    """Mirrors a scan of bytes until it fills the cube. One that is magnified first gets fresh
    noise."""
    import numpy
    from scipy import ndimage

    values = numpy.load(grey)
    if zoom > 1:
        values = ndimage.zoom(ndimage.gaussian_filter(values.astype("f4"), 0.5), zoom, order=1)
        values += 4 * numpy.random.default_rng(0).standard_normal(values.shape, dtype=numpy.float32)
        values = values.clip(0, 255).astype("u1")
    numpy.save(output, numpy.pad(values, [(0, SIDE - side) for side in values.shape], "symmetric"))


def earlier_grey(bench: Bench) -> None:
    if not (builds := both_builds(bench)):
        return
    if not bench.grey:
        print("\nSkipped: name a small grey scan, as a NumPy array of bytes, with --grey.")
        return
    small, large = bench.scratch / "small.npy", bench.scratch / "large.npy"
    with Pool(1) as apart:  # A child's peak memory is never below its parent's.
        apart.starmap(enlarge, [(bench.grey, 1, small), (bench.grey, 4, large)])
    split = ["--threshold", "auto", "--split", "watershed"]
    no_grain = ["--min-voxels", SIDE**3]  # So the run ends before any is fitted.
    compare(builds, f"Grey scans of {SIDE}³ voxels, beside an earlier release", {
        "Small grains, to their labels": [partial(command, [small, *split, *no_grain], status=1)],
        "Large grains, to a refined packing":
            [partial(command, [large, *split, "-n", 20, "--refine"])]})
