#!/bin/sh
# From a grain's shape to a small heap of its clumps in LAMMPS. Writes grain.mol, grain.svg,
# heap.dump (spheres, for OVITO or ParaView) and bodies.dump into the current folder.
set -eu

if [ $# -eq 0 ]; then
    echo "usage: $0 GRAIN.stl [mss-clump options, such as --scale 0.001]" >&2
    exit 2
fi

"${MSS_CLUMP:-mss-clump}" --spheres 10 --refine --density 2650 -o grain.mol -o grain.svg "$@"

stated() {
    sed -n "s/^# $1: //p" grain.mol
}

"${LMP:-lmp}" -in "$(dirname "$0")/in.pour" -log none \
    -var mass "$(stated mass)" -var radius "$(stated radius)"
