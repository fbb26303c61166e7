/* A symmetric clump lists its spheres orbit after orbit. An orbit's first sphere leads it, and the
 * others are its images in the order of mss_orbit_of(). A leader on a mirror or an axis has fewer
 * images, and stays there: that is its site, or in crystallography its Wyckoff position. */
#ifndef MSS_REFINE_ORBITS_H
#define MSS_REFINE_ORBITS_H

#include "refine/refiner.h"

/* Centres that are closer than this share of the radius are one. */
#define MSS_SAME_PLACE 1e-8

static inline mss_orbit mss_images_of(const mss_group *group, const mss_sphere *sphere) {
    return mss_orbit_of(group, mss_centre(sphere), MSS_SAME_PLACE * sphere->radius);
}

static inline mss_sphere mss_sphere_image(const mss_group *group, int element,
                                          const mss_sphere *sphere) {
    const vec3 centre = mss_group_image(group, element, mss_centre(sphere));
    return (mss_sphere){{centre.x, centre.y, centre.z}, sphere->radius};
}

/* The orbit that starts at `first`. */
mss_orbit mss_orbit_at(const mss_group *group, const mss_clump *clump, size_t first);

/* Whether the first sphere is followed by all its images. */
bool mss_starts_with_orbit(const mss_group *group, const mss_clump *clump);

/* Puts a leader on its site, and stores it and its images. */
void mss_write_orbit(const mss_group *group, const mss_orbit *orbit, mss_sphere leader,
                     mss_sphere *spheres);

mss_status mss_append_orbit(mss_refiner *refiner, mss_clump *clump, mss_sphere leader);
void mss_erase_orbit(mss_clump *clump, size_t first, int size);

typedef struct mss_listed_orbit {
    size_t first;
    mss_sphere leader; /* As it was listed, or last averaged. */
    mss_orbit images;
} mss_listed_orbit;

typedef struct mss_orbits {
    mss_listed_orbit *all;
    size_t count, capacity;
} mss_orbits;

/* Free the list even if this fails. */
mss_status mss_list_orbits(const mss_refiner *refiner, const mss_clump *clump, mss_orbits *orbits);

/* The rest also serve a clump with no symmetry. */

/* The nearest that a sphere's centre can get to a point. */
vec3 mss_nearest_on_site(const mss_refiner *refiner, const mss_sphere *sphere, vec3 point);

void mss_move_with_images(const mss_refiner *refiner, mss_clump *clump, size_t index,
                          mss_sphere moved);

/* After each sphere has moved by itself, moves each orbit by their mean. */
void mss_average_orbits(const mss_refiner *refiner, mss_orbits *orbits, mss_clump *clump);

/* A clump of a shape that rests flat must stand on a ring. On a sphere on the axis it would roll
 * over, so those shrink until they reach no further. */
void mss_keep_level(const mss_refiner *refiner, mss_sphere *spheres, size_t count);

/* ---- orbit_exchange.c */

/* Adds the orbits that gain most for each sphere, on any site near the seeds, or near gaps if there
 * are none. It stops at `wanted` spheres or more, and never adds more than `room`. */
mss_status mss_insert_orbits(mss_refiner *refiner, mss_clump *clump, const mss_clump *seeds,
                             size_t wanted, size_t room);

/* Removes the orbits that are missed least, until there are at most `count` spheres. Those from
 * `spared` on go last. */
mss_status mss_remove_orbits(mss_refiner *refiner, mss_clump *clump, size_t count, size_t spared);

/* Moves each orbit whose spheres have nearly met onto the site where they are one. */
mss_status mss_merge_orbits(mss_refiner *refiner, mss_clump *clump);

/* Removes the orbits that neither improve the fit nor hold the clump together. */
mss_status mss_remove_useless_orbits(mss_refiner *refiner, mss_clump *clump);

/* ---- symmetric.c */

/* Replaces a clump by the best of up to `count` spheres that has one of the groups, which are in
 * the world's coordinates. It stores that one's index in `chosen`, and keeps it in `group` for the
 * refiner. If no orbit fits the bounds and the count, the clump stays, with no group. */
mss_status mss_optimise_symmetric(mss_refiner *refiner, const mss_subgroups *groups, size_t count,
                                  mss_clump *clump, mss_group *group, size_t *chosen);

#endif
