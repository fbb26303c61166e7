#!/bin/sh
# Pours beds of one grain's clumps in LAMMPS, by in.bed, and prints each bed's porosity, and the
# time of its last 4,000 steps. The last clump is the fine reference.
# Writes its files into the current folder.
set -eu

if [ $# -eq 0 ]; then
    echo "usage: $0 GRAIN.stl [mss-clump options, such as --scale 0.001]" >&2
    exit 2
fi
: "${SPHERES:=10}" "${REFERENCE_SPHERES:=100}" "${FRICTIONS:=0.1 0.7}" "${SEEDS:=1 2 3}" "${GRAINS:=200}"

make_clump() {
    "${MSS_CLUMP:-mss-clump}" --quiet --density 2650 "$@"
}

pour() {
    "${LMP:-lmp}" -in "$(dirname "$0")/in.bed" -log none -var template "$1" -var friction "$2" \
        -var seed "$3" -var grains "$GRAINS" -var density 2650 \
        -var mass "$(sed -n 's/^# mass: //p' "$1")" -var radius "$(sed -n 's/^# radius: //p' "$1")" \
        >bed.log || { cat bed.log >&2 && exit 1; }
    echo "$1 friction $2 seed $3 $(grep '^grains ' bed.log)" \
        "seconds $(sed -n 's/^Loop time of \([^ ]*\).*/\1/p' bed.log | tail -n 1)"
}

make_clump "$@" --spheres "$SPHERES" -o placed.mol
make_clump "$@" --spheres "$SPHERES" --refine -o refined.mol
make_clump "$@" --spheres "$SPHERES" --match-packing -o matched.mol
make_clump "$@" --spheres "$REFERENCE_SPHERES" --match-packing -o reference.mol
for template in placed.mol refined.mol matched.mol reference.mol; do
    for friction in $FRICTIONS; do
        for seed in $SEEDS; do
            pour $template "$friction" "$seed"
        done
    done
done
