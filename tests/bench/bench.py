#!/usr/bin/python3
"""Measures libmss's accuracy, speed and memory, and prints Markdown tables.

Sections that need real particles take them from --meshes, or else from $MSS_CORPUS/particles.
"""

from __future__ import annotations

import argparse
import os
import tempfile
from pathlib import Path

import accuracy
import bonded
import contacts
import growth
import releases
import specimens
import speed
import symmetry
from common import Bench

SECTIONS = {section.__name__: section for section in (
    accuracy.accuracy, accuracy.sphere_counts, accuracy.fits, symmetry.symmetry,
    speed.processes, speed.phases,
    speed.vector_paths, speed.matching, speed.cuts, speed.discs, growth.voxels, growth.triangles,
    growth.spheres, growth.scans, contacts.contacts, specimens.against_lammps, specimens.grains,
    specimens.densest, bonded.fills, bonded.against_yade, bonded.million,
    releases.earlier_meshes, releases.earlier_multitudes, releases.earlier_labels,
    releases.earlier_grey)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Meson build folder, with the tests built")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--meshes", type=Path, help="a folder of STL, OBJ, PLY or OFF files")
    parser.add_argument("--image", type=Path, help="a labelled image of grains, for discs")
    parser.add_argument("--grey", type=Path, help="a small grey scan of grains, to enlarge")
    parser.add_argument("--earlier", type=Path, help="the build folder of another release")
    parser.add_argument("--peer", help="a command to time beside ours, with {mesh}, {spheres} "
                        "and {output} in it")
    parser.add_argument("--judge", help="a program that takes a mesh and a CSV file, and prints "
                        "dice=D outside=F")
    parser.add_argument("--plot", type=Path, help="where to draw Dice against sphere count")
    parser.add_argument("--repeats", type=int, default=5, help="runs to take each median of")
    arguments = parser.parse_args()

    corpus = os.environ.get("MSS_CORPUS")
    meshes = arguments.meshes or (Path(corpus, "particles") if corpus else None)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.build, Path(scratch), meshes, arguments.image, arguments.grey,
                      arguments.earlier, arguments.peer, arguments.judge, arguments.plot,
                      arguments.repeats)
        for name in arguments.only:
            SECTIONS[name](bench)


if __name__ == "__main__":
    main()
