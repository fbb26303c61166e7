"""How good bonded fills are, and how fast they are made, beside YADE and as they grow."""

from __future__ import annotations

import json
import math
import shutil
import statistics
from functools import partial
from pathlib import Path

from common import Bench, Figures, figures_of, run, table, timed, times
from specimens import packer, timed_with_memory

# YADE compresses a periodic cell of so many spheres, and repeats it through the shape. Its default,
# to compress a whole box round the shape, takes minutes.
CELLS = {"a cell of 2,000": 2000, "a cell of 500": 500}


def radius_for(bench: Bench, mesh: Path, count: int, fraction: float = 0.59) -> float:
    """The smallest radius at which about so many spheres fill a shape, if they span 1 to 1.5."""
    volume = json.loads(run(bench.command, mesh, "-n", 1, "--report", "-"))["target"]["volume"]
    mean_volume = math.pi / 3 * (1.5**4 - 1) / 0.5
    return float((fraction * volume / count / mean_volume)**(1 / 3))


def request(bench: Bench, mesh: Path, radius: float) -> list[object]:
    return [packer(bench), "--inside", mesh, "--spheres", f"{radius},{1.5 * radius}",
            "--bonds", 0.1, "-q", "-o", bench.scratch / "fill.data"]


def fills(bench: Bench) -> None:
    rows = []
    for mesh in bench.particles():
        radius = radius_for(bench, mesh, 2000)
        reports = [json.loads(run(*request(bench, mesh, radius), "--seed", seed, "--report", "-"))
                   for seed in range(11, 11 + bench.repeats)]
        diameter = (6 / math.pi * reports[0]["volume"])**(1 / 3)
        errors = [abs(error) for each in reports for error in each["moment_errors"]]
        rows.append([mesh.stem, *(f"{min(each[key] for each in reports):{form}}" for key, form in
                                  [("spheres", ","), ("solid_fraction", ".3f"),
                                   ("bonds_per_sphere", ".2f")]),
                     max(each["pieces"] for each in reports),
                     f"{max(each['centroid_error'] for each in reports) / diameter:.2%}",
                     f"{max(errors):.1%}"])
    table("Bonded fills, at their worst over the seeds",
          ["Shape", "Spheres", "Solid fraction", "Bonds a sphere", "Pieces",
           "Centroid error, of the diameter", "Worst moment error"], rows)


def against_yade(bench: Bench) -> None:
    """YADE is timed for its one call, and mss-pack for the whole process. Both have one thread."""
    if not shutil.which("yade"):
        print("\nSkipped: the comparison needs yade.")
        return
    rows: list[list[object]] = []
    results: list[list[Figures]] = []
    for mesh in bench.particles():
        radius = radius_for(bench, mesh, 2000)
        ours, *theirs = bench.interleave(
            partial(timed, *request(bench, mesh, radius), "-j", 1),
            *(partial(figures_of, "/usr/bin/python3", Path(__file__).with_name("dense_pack.py"),
                      mesh, radius, cell) for cell in CELLS.values()))
        results.append([{**each, "ratio": each["total"] / ours["total"]} for each in theirs])
        rows.append([mesh.stem, f"{ours['total']:.2f}",
                     *(times(each["ratio"]) for each in results[-1])])
    columns = list(zip(*results))
    rows.append(["geometric mean", "", *(
        times(statistics.geometric_mean(each["ratio"] for each in column)) for column in columns)])
    rows.append(["YADE's mean solid fraction", "", *(
        f"{statistics.mean(each['fraction'] for each in column):.2f}" for column in columns)])
    table("YADE's randomDensePack over mss-pack, with the radii of 2,000 bonded spheres",
          ["Shape", "mss-pack, seconds", *(f"YADE, {name}" for name in CELLS)], rows)


def million(bench: Bench) -> None:
    mesh, report, rows = bench.shape("grain"), bench.scratch / "fill.json", []
    for count, fraction in (2000, 0.59), (20000, 0.615), (200000, 0.625), (1000000, 0.625):
        (taken,) = bench.interleave(partial(
            timed_with_memory, *request(bench, mesh, radius_for(bench, mesh, count, fraction)),
            "--report", report))
        found = json.loads(report.read_text())
        rows.append([f"{found['spheres']:,}", f"{taken['total']:.2f}",
                     f"{1e6 * taken['total'] / found['spheres']:.0f}", f"{taken['megabytes']:.0f}",
                     f"{found['solid_fraction']:.3f}", f"{found['bonds_per_sphere']:.2f}",
                     found["pieces"]])
    table("A generated grain, filled ever more finely",
          ["Spheres", "Seconds", "Microseconds a sphere", "MB", "Solid fraction", "Bonds a sphere",
           "Pieces"], rows)
