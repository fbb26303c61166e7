# Writes the bodies of a periodic specimen once for each copy that LAMMPS's `replicate` makes of it,
# in the same order. Without them, LAMMPS would sum each copy's inertia over its spheres.
#
#     awk -v nx=2 -v ny=2 -v nz=2 -f tile-bodies.awk cell.data cell.rigid > tiled.rigid

FNR == NR {
    if ($4 ~ /^[xyz]hi$/)
        side[++axes] = $2 - $1
    next
}

NF == 20 && !/^#/ { bodies[++count] = $0 }

END {
    CONVFMT = "%.17g"
    printf "%.0f\n", count * nx * ny * nz
    for (copy = 0; copy < nx * ny * nz; copy++)
        for (i = 1; i <= count; i++) {
            $0 = bodies[i]
            $1 += copy * count
            $3 += copy % nx * side[1]
            $4 += int(copy / nx) % ny * side[2]
            $5 += int(copy / (nx * ny)) * side[3]
            print
        }
}
