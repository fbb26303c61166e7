#!/usr/bin/python3
"""Draws the curve of in.crush, force against displacement: plot-crush.py crush.csv OUT.svg"""

import csv
import sys

from matplotlib import rcParams
from matplotlib.figure import Figure

PLATES = (("lower_force_N", "Lower plate", "#0b5fa5"), ("upper_force_N", "Upper plate", "#d1701c"))


def read_columns(path: str, names: list[str]) -> list[list[float]]:
    with open(path, newline="") as file:
        rows = list(csv.DictReader(file))
    try:
        columns = [[float(row[name]) for row in rows] for name in names]
    except (KeyError, TypeError, ValueError):
        columns = []
    if not rows or not columns:
        sys.exit(f"{path} is not a curve from in.crush")
    return columns


def main(source: str, target: str) -> None:
    metres, *forces = read_columns(source, ["displacement_m", *(plate[0] for plate in PLATES)])
    millimetres = [1000 * length for length in metres]

    # Dropping the points that would not show keeps the file small.
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "libmss",
                     "path.simplify_threshold": 0.7})
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    for force, (_, label, colour) in zip(forces, PLATES):
        axes.plot(millimetres, force, color=colour, linewidth=1.2, label=label)
    axes.set(xlabel="Displacement (mm)", ylabel="Force (N)")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(target, format="svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(sys.argv[1], sys.argv[2])
    except OSError as error:
        sys.exit(str(error))
