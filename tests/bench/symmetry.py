"""What symmetry costs in fit and in time, on shapes by name."""

from __future__ import annotations

import json
from functools import partial
from statistics import geometric_mean, mean

from common import Bench, run, table, timed, times

SHAPES = ["ellipsoid:7,4,3", "ellipsoid:13,13,7", "superquadric:9,6,4,5,3", "box:5,5,2",
          "box:9,4,3", "cylinder:4,10", "cylinder:12,3", "capsule:7,19", "tube:6,3,10",
          "tablet:8,2,1.2", "superquadric:5,5,5,6,6", "superquadric:4,4,7,1,1"]


def compare(bench: Bench, shape: str, *flags: object) -> tuple[float, float]:
    """The mismatch and the time with `auto`, over those with `none`."""
    commands = [(bench.command, "--shape", shape, "-q", "-j", 1, *flags, "--symmetry", which)
                for which in ("auto", "none")]
    dice = [json.loads(run(*command, "--report", "-"))["dice"] for command in commands]
    auto, free = bench.interleave(*(partial(timed, *command) for command in commands))
    return (1 - dice[0]) / (1 - dice[1]), auto["total"] / free["total"]


def symmetry(bench: Bench) -> None:
    rows = []
    for fit, *flags in ["Placed"], ["Refined", "--refine"]:
        for count in 8, 24, 60, 200:
            mismatch, time = zip(*(compare(bench, shape, "-n", count, *flags) for shape in SHAPES))
            rows.append([fit, count, f"{mean(mismatch):.2f}", f"{max(mismatch):.2f}",
                         times(geometric_mean(time))])
    table("With symmetry, over without",
          ["Fit", "Spheres", "Mismatch, mean", "Worst", "Time"], rows)
