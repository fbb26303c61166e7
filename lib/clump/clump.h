/* A list of spheres, with its record. */
#ifndef MSS_CLUMP_CLUMP_H
#define MSS_CLUMP_CLUMP_H

#include "clump/record.h"
#include "grid/grid.h"

/* Start from a zeroed one, and release it with free(bonds->all). */
typedef struct mss_bonds {
    mss_bond *all;
    size_t count, capacity;
} mss_bonds;

struct mss_clump {
    mss_sphere *spheres;
    size_t count, capacity;
    bool planar; /* The spheres stand for discs in the plane z = 0. */
    mss_record record;
    mss_bonds bonds; /* Working copies have none, as mss_clump_assign() leaves them behind. */
};

static inline const mss_space *mss_clump_space(const mss_clump *clump) {
    return mss_space_of(clump->planar);
}

static inline vec3 mss_centre(const mss_sphere *sphere) {
    return vec3_load(sphere->centre);
}

static inline mss_sphere mss_sphere_scaled(const mss_sphere *sphere, vec3 about, double scale) {
    const vec3 centre = vec3_along(about, vec3_sub(mss_centre(sphere), about), scale);
    return (mss_sphere){{centre.x, centre.y, centre.z}, sphere->radius * scale};
}

static inline mss_sphere mss_sphere_transformed(const mss_sphere *sphere,
                                                const mss_transform *transform) {
    mss_sphere moved = {.radius = transform->scale * sphere->radius};
    vec3_store(moved.centre, mss_transform_point(transform, mss_centre(sphere)));
    return moved;
}

/* Fails for a clump with no spheres, as a generator's is before its first step. */
mss_status mss_clump_check(mss_context *context, const mss_clump *clump);

/* Fails unless the centre is finite and the radius positive. `index` is for the message. */
mss_status mss_sphere_check(mss_context *context, const mss_sphere *sphere, size_t index);

/* Fails for a clump from a file that no call could have made. It settles the bonds. */
mss_status mss_clump_check_loaded(mss_context *context, mss_clump *clump);

/* Frees the spheres and the bonds of a clump that is no handle. */
void mss_clump_release(mss_clump *clump);

/* Makes `to` hold the spheres of `from`. */
mss_status mss_copy_spheres(mss_context *context, const mss_clump *from, mss_clump *to);

/* Gives `to` the spheres and the record of `from`. */
mss_status mss_clump_assign(mss_context *context, const mss_clump *from, mss_clump *to);

/* The volume integrals of the union, with overlap counted once. There must be a sphere. */
mss_status mss_clump_moments(mss_context *context, const mss_clump *clump, mss_moments *moments);

/* Counts the connected pieces. Unless `piece` is NULL, it receives each sphere's piece, numbered
 * from 0 in order of first appearance. */
mss_status mss_find_pieces(mss_context *context, const mss_sphere *spheres, size_t count,
                           size_t *piece, size_t *piece_count);

/* Drops all but the connected piece of the largest volume. */
mss_status mss_drop_lesser_pieces(mss_context *context, mss_clump *clump);

/* How far the spheres reach from a point. */
double mss_spheres_reach(const mss_sphere *spheres, size_t count, vec3 from);

double mss_least_radius(const mss_sphere *spheres, size_t count);
double mss_greatest_radius(const mss_sphere *spheres, size_t count);

/* From the largest down. */
void mss_sort_spheres(mss_clump *clump);

#endif
