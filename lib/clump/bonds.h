/* The bonds between a clump's spheres. */
#ifndef MSS_CLUMP_BONDS_H
#define MSS_CLUMP_BONDS_H

#include "clump/clump.h"

/* The distance between two spheres' surfaces, as a share of the smaller radius. */
static inline double mss_relative_gap(double distance, double radius, double other_radius) {
    return (distance - radius - other_radius) / fmin(radius, other_radius);
}

static inline double mss_bond_gap(const mss_sphere *spheres, mss_bond bond) {
    const mss_sphere *first = &spheres[bond.first], *second = &spheres[bond.second];
    return mss_relative_gap(vec3_distance(mss_centre(first), mss_centre(second)), first->radius,
                            second->radius);
}

/* It is minus infinity if there is no bond. */
double mss_widest_bond_gap(const mss_sphere *spheres, const mss_bonds *bonds);

mss_status mss_bonds_add(mss_context *context, mss_bonds *bonds, mss_bond bond);

/* `to` must be empty. */
mss_status mss_bonds_copy(mss_context *context, const mss_bonds *from, mss_bonds *to);

/* Puts them in order, each once. Fails unless each joins two of so many spheres. */
mss_status mss_bonds_settle(mss_context *context, mss_bonds *bonds, size_t spheres);

/* As mss_find_pieces(), but by the bonds alone. */
mss_status mss_bonded_pieces(mss_context *context, const mss_bonds *bonds, size_t spheres,
                             size_t *piece, size_t *piece_count);

/* By its bonds if it has any, and otherwise by the spheres that touch. */
mss_status mss_count_pieces(mss_context *context, const mss_clump *clump, size_t *count);

/* Settles a clump's new bonds, and notes whether it is now in one piece. */
mss_status mss_clump_settle_bonds(mss_context *context, mss_clump *clump);

/* For a clump whose spheres are about to be replaced. It warns if there were any. */
void mss_lose_bonds(mss_context *context, mss_clump *clump);

#endif
