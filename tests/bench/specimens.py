"""How fast specimens are packed, beside LAMMPS and as they grow, and how dense they get."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import time
from functools import partial
from pathlib import Path

from common import Bench, Figures, run, table, timed, times

SHAPES = ["ellipsoid:5,4,3", "superquadric:6,4,3,4,4", "cylinder:4,3", "octahedron:4", "box:5,4,3"]

# The time step, the steps of compression and the drag. The first is the fastest that was found to
# work, and drives grains 7% of their size into each other on the way. A time step of 0.5 is
# unstable. The second compresses at a tenth of the rate.
COMPACTIONS = {"as fast as it will go": (0.3, 100, 0.04), "gently": (0.3, 1000, 0.02)}


def packer(bench: Bench) -> Path:
    return bench.build.resolve() / "examples/mss-pack/mss-pack"


def request(bench: Bench, span: float) -> list[object]:
    """Five templates of 10 spheres, with sizes from 1 to `span`, in a periodic cube."""
    paths = [bench.scratch / f"template-{number}.json" for number in range(len(SHAPES))]
    for shape, path in zip(SHAPES, paths):
        run(bench.command, "--shape", shape, "-n", 10, "--symmetry", "none", "--match-packing",
            "-o", path)
    curve = bench.scratch / f"sieves-{span}.csv"
    curve.write_text(f"1,0\n{span},100\n")
    return [packer(bench), *paths, "--grading", curve, "--box", "1,1,1", "--periodic"]


def compact(bench: Bench, step: float, steps: int, drag: float) -> Figures:
    with open(bench.scratch / "loose.data", encoding="ascii") as data:
        cutoff = data.readline().split()[-1]
    variables = {"cutoff": cutoff, "from": 0.3, "to": 0.55, "overlap": 0.001, "step": step,
                 "steps": steps, "drag": drag}
    start = time.perf_counter()
    printed = run("env", "-C", bench.scratch, "OMP_NUM_THREADS=1", "mpirun", "--allow-run-as-root",
                  "-np", len(os.sched_getaffinity(0)), "lmp", "-in",
                  Path(__file__).resolve().with_name("in.compact"),
                  *(word for pair in variables.items() for word in ("-var", *pair)))
    seconds = time.perf_counter() - start
    taken, deepest = map(float, re.findall(r"^steps (\S+) deepest (\S+)", printed, re.M)[0])
    if deepest > 0.001:
        raise SystemExit(f"LAMMPS left an overlap of {deepest}")
    return {"total": seconds, "steps": taken}


def against_lammps(bench: Bench) -> None:
    """LAMMPS is given its loose start for nothing, and need write no file."""
    if not (shutil.which("lmp") and shutil.which("mpirun")):
        print("\nSkipped: the comparison needs lmp and mpirun.")
        return
    command = [*request(bench, 1.5), "--count", 10000, "--solid-fraction"]
    run(*command, 0.3, "-o", bench.scratch / "loose.data")
    ours, *theirs = bench.interleave(
        partial(timed, *command, 0.55, "-o", bench.scratch / "dense.data"),
        *(partial(compact, bench, *settings) for settings in COMPACTIONS.values()))
    table("10,000 grains of 10 spheres to a solid fraction of 0.55",
          ["Program", "Steps", "Seconds", "Over mss-pack"],
          [["mss-pack", "", f"{ours['total']:.2f}", ""],
           *([f"LAMMPS, {name}", f"{each['steps']:.0f}", f"{each['total']:.1f}",
              times(each["total"] / ours["total"])] for name, each in zip(COMPACTIONS, theirs))])


def timed_with_memory(*command: object) -> Figures:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command]) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed")
    return {"total": time.perf_counter() - start, "megabytes": usage.ru_maxrss / 1024}


def grains(bench: Bench) -> None:
    rows = []
    for span, fraction, few in (1.5, "0.55", 10000), (10, "0.55", 10000), (1.5, "max", 2000):
        job = partial(timed_with_memory, *request(bench, span), "--solid-fraction", fraction, "-q",
                      "-o", bench.scratch / "all.data", "--count")
        small, large, alone = bench.interleave(partial(job, few), partial(job, 10 * few),
                                               partial(job, 10 * few, "-j", 1))
        rows.append([f"1 to {span}", fraction, f"{few:,} → {10 * few:,}",
                     f"{small['total']:.2f} → {large['total']:.1f}",
                     times(large["total"] / small["total"]),
                     f"{small['megabytes']:.0f} → {large['megabytes']:.0f}",
                     times(alone["total"] / large["total"])])
    table("Ten times the grains, of 10 spheres each",
          ["Sizes", "Solid fraction", "Grains", "Seconds", "Time", "MB", "All cores over one"],
          rows)


def densest(bench: Bench) -> None:
    templates: dict[str, list[object]] = {"Equal spheres": ["--spheres", "1,1"]}
    for count in 12, 25, 50:
        path = bench.scratch / f"oblate-{count}.json"
        run(bench.command, "--shape", "ellipsoid:1.9,1.9,1", "-n", count, "--refine", "-o", path)
        templates[f"Oblate ellipsoids of aspect 1.9, up to {count} spheres"] = [path]
    rows = []
    for name, words in templates.items():
        reports = [json.loads(run(packer(bench), *words, "--box", "1,1,1", "--periodic", "--count",
                                  2000, "--solid-fraction", "max", "--seed", seed, "--report", "-"))
                   for seed in range(11, 11 + bench.repeats)]
        fractions = [report["solid_fraction"] for report in reports]
        rows.append([name, f"{min(fractions):.3f} to {max(fractions):.3f}",
                     f"{sum(each['coordination_number'] for each in reports) / len(reports):.1f}"])
    table("The densest packings of 2,000 grains, periodic",
          ["Grains", "Solid fraction", "Coordination number"], rows)
