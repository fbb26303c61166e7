/* Keeps a clump's orbits whole as its spheres move. */
#include "refine/orbits.h"

#include "refine/confine.h"

#include <string.h>

mss_orbit mss_orbit_at(const mss_group *group, const mss_clump *clump, size_t first) {
    mss_orbit orbit = mss_images_of(group, &clump->spheres[first]);
    orbit.size = (int)MSS_MIN((size_t)orbit.size, clump->count - first);
    return orbit;
}

bool mss_starts_with_orbit(const mss_group *group, const mss_clump *clump) {
    const mss_sphere *spheres = clump->spheres;
    const mss_orbit orbit = mss_images_of(group, spheres);
    bool is_whole = (size_t)orbit.size <= clump->count;
    for (int k = 1; k < orbit.size && is_whole; k++)
        is_whole = vec3_distance(mss_group_image(group, orbit.elements[k], mss_centre(spheres)),
                                 mss_centre(&spheres[k])) < MSS_SAME_PLACE * spheres->radius;
    return is_whole;
}

void mss_write_orbit(const mss_group *group, const mss_orbit *orbit, mss_sphere leader,
                     mss_sphere *spheres) {
    vec3_store(leader.centre, mss_onto_site(group, &orbit->site, mss_centre(&leader)));
    for (int k = 0; k < orbit->size; k++)
        spheres[k] = mss_sphere_image(group, orbit->elements[k], &leader);
}

mss_status mss_append_orbit(mss_refiner *refiner, mss_clump *clump, mss_sphere leader) {
    const mss_orbit orbit = mss_images_of(refiner->group, &leader);
    MSS_TRY(MSS_RESERVE(refiner->context, clump->spheres, clump->capacity,
                        clump->count + (size_t)orbit.size));
    mss_write_orbit(refiner->group, &orbit, leader, clump->spheres + clump->count);
    clump->count += (size_t)orbit.size;
    return MSS_OK;
}

void mss_erase_orbit(mss_clump *clump, size_t first, int size) {
    clump->count -= (size_t)size;
    memmove(clump->spheres + first, clump->spheres + first + size,
            (clump->count - first) * sizeof *clump->spheres);
}

mss_status mss_list_orbits(const mss_refiner *refiner, const mss_clump *clump, mss_orbits *orbits) {
    orbits->count = 0;
    for (size_t first = 0; first < clump->count;) {
        MSS_TRY(MSS_RESERVE(refiner->context, orbits->all, orbits->capacity, orbits->count + 1));
        const mss_orbit images = mss_orbit_at(refiner->group, clump, first);
        orbits->all[orbits->count++] = (mss_listed_orbit){first, clump->spheres[first], images};
        first += (size_t)images.size;
    }
    return MSS_OK;
}

vec3 mss_nearest_on_site(const mss_refiner *refiner, const mss_sphere *sphere, vec3 point) {
    if (!refiner->group)
        return point;
    const mss_orbit orbit = mss_images_of(refiner->group, sphere);
    return mss_onto_site(refiner->group, &orbit.site, point);
}

void mss_move_with_images(const mss_refiner *refiner, mss_clump *clump, size_t index,
                          mss_sphere moved) {
    const mss_group *group = refiner->group;
    if (!group) {
        clump->spheres[index] = moved;
        return;
    }
    size_t first = 0;
    mss_orbit orbit = mss_orbit_at(group, clump, first);
    while (first + (size_t)orbit.size <= index)
        orbit = mss_orbit_at(group, clump, first += (size_t)orbit.size);
    vec3_store(moved.centre,
               mss_group_preimage(group, orbit.elements[index - first], mss_centre(&moved)));
    mss_write_orbit(group, &orbit, moved, clump->spheres + first);
}

void mss_average_orbits(const mss_refiner *refiner, mss_orbits *orbits, mss_clump *clump) {
    const mss_group *group = refiner->group;
    for (size_t i = 0; i < orbits->count; i++) {
        mss_listed_orbit *own = &orbits->all[i];
        mss_sphere *spheres = clump->spheres + own->first, mean = {.radius = 0};
        const double share = 1.0 / own->images.size;
        vec3 centre = {{0, 0, 0}};
        for (int k = 0; k < own->images.size; k++) {
            centre = vec3_along(
                centre, mss_group_preimage(group, own->images.elements[k], mss_centre(&spheres[k])),
                share);
            mean.radius += share * spheres[k].radius;
        }
        vec3_store(mean.centre, mss_onto_site(group, &own->images.site, centre));
        if (mss_keep_bounds(refiner, &mean))
            own->leader = mean;
        mss_write_orbit(group, &own->images, own->leader, spheres);
    }
    mss_keep_level(refiner, clump->spheres, clump->count);
}

static bool is_on_axis(const mss_group *group, const mss_sphere *sphere) {
    const vec3 away = vec3_cross(group->pole, vec3_sub(mss_centre(sphere), group->centre));
    return vec3_length(away) < MSS_SAME_PLACE * sphere->radius;
}

static double reach_along(const mss_group *group, const mss_sphere *sphere, int side) {
    return (side ? -1 : 1) * vec3_dot(group->pole, vec3_sub(mss_centre(sphere), group->centre)) +
           sphere->radius;
}

void mss_keep_level(const mss_refiner *refiner, mss_sphere *spheres, size_t count) {
    const mss_group *group = refiner->group;
    for (int side = 0; side < 2 && group; side++) {
        double ring = 0;
        for (size_t i = 0; i < count && refiner->rests[side]; i++)
            if (!is_on_axis(group, &spheres[i]))
                ring = fmax(ring, reach_along(group, &spheres[i], side));
        for (mss_sphere *own = spheres; own < spheres + count && ring > 0; own++) {
            const double excess = reach_along(group, own, side) - ring;
            if (excess > 0 && is_on_axis(group, own))
                own->radius =
                    fmax(own->radius - fmin(excess, own->radius / 2), refiner->bounds.min_radius);
        }
    }
}
