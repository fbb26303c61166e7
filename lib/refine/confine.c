/* Projects a step onto the bounds, by Hildreth's method. The boundary enters as cutting planes:
 * each point of it that a sphere has run into becomes a linear constraint on that sphere's later
 * steps. */
#include "refine/confine.h"

#include "refine/orbits.h"
#include "solve/hildreth.h"

#include <string.h>

enum { PROJECTION_SWEEPS = 12, CUTS_PER_STEP = 2 };

/* Smaller spheres, in spacings, are lost between the lattice's nodes. */
#define SMALLEST_RADIUS 0.05

/* normal . step <= room. */
typedef struct constraint {
    double normal[4], room;
} constraint;

/* The largest radius that confinement allows at a centre, and the boundary point that sets it. */
static double allowed_here(const mss_refiner *refiner, const mss_sphere *sphere, vec3 *nearest) {
    const mss_lattice *lattice = &refiner->distance.lattice;
    const vec3 voxel = mss_lattice_to_voxel(lattice, mss_centre(sphere));
    const double guess = MSS_MAX(sphere->radius - refiner->bounds.protrusion, 0) * lattice->spacing;
    *nearest = mss_lattice_from_voxel(lattice, mss_target_nearest(lattice->target, voxel, guess));
    const double distance = vec3_distance(mss_centre(sphere), *nearest);
    if (mss_target_encloses(lattice->target, voxel))
        return refiner->bounds.protrusion + distance;
    /* From outside, the nearest background voxel says nothing of where the solid is. */
    return lattice->target->kind->is_continuous ? refiner->bounds.protrusion - distance : 0;
}

/* The same for the least that any of its images is allowed. */
static double allowed_radius(const mss_refiner *refiner, const mss_sphere *sphere, vec3 *nearest) {
    double least = allowed_here(refiner, sphere, nearest);
    const mss_group *group = refiner->group;
    if (!group || !refiner->confines_images)
        return least;
    const mss_orbit orbit = mss_images_of(group, sphere);
    for (int k = 1; k < orbit.size; k++) {
        const mss_sphere image = mss_sphere_image(group, orbit.elements[k], sphere);
        vec3 point;
        const double allowed = allowed_here(refiner, &image, &point);
        if (allowed < least)
            least = allowed, *nearest = mss_group_preimage(group, orbit.elements[k], point);
    }
    return least;
}

static bool large_enough(const mss_sphere_bounds *bounds, double radius) {
    return radius >= bounds->min_radius * (1 - 1e-12) &&
           radius >= MSS_MIN(SMALLEST_RADIUS, bounds->max_radius);
}

bool mss_keep_bounds(const mss_refiner *refiner, mss_sphere *sphere) {
    vec3 nearest;
    sphere->radius = MSS_MIN(sphere->radius, refiner->bounds.max_radius);
    if (refiner->bounds.confined)
        sphere->radius = fmin(sphere->radius, allowed_radius(refiner, sphere, &nearest));
    return large_enough(&refiner->bounds, sphere->radius);
}

static int list_constraints(const mss_sphere_bounds *bounds, const mss_active_constraints *active,
                            const mss_sphere *sphere, constraint *list) {
    int count = 0;
    list[count++] = (constraint){{0, 0, 0, 1}, bounds->max_radius - sphere->radius};
    list[count++] = (constraint){{0, 0, 0, -1}, sphere->radius - bounds->min_radius};
    for (int i = 0; i < active->count; i++) {
        const vec3 away = vec3_sub(mss_centre(sphere), active->points[i]);
        const double distance = vec3_length(away);
        if (distance > 0)
            list[count++] =
                (constraint){{-away.x / distance, -away.y / distance, -away.z / distance, 1},
                             distance + bounds->protrusion - sphere->radius};
    }
    return count;
}

static void project(const mss_inverse_hessian *inverse_hessian, const constraint *list, int count,
                    double step[4]) {
    double multipliers[MSS_ACTIVE_CONSTRAINTS + 2] = {0};
    bool adjusted = true;
    for (int sweep = 0; adjusted && sweep < PROJECTION_SWEEPS; sweep++) {
        adjusted = false;
        for (int i = 0; i < count; i++) {
            const double excess = mss_dot4(list[i].normal, step) - list[i].room;
            if (mss_is_slack(excess, multipliers[i]))
                continue;
            mss_constrained sphere = {.metric = inverse_hessian};
            memcpy(sphere.normal, list[i].normal, sizeof sphere.normal);
            mss_hildreth_visit(excess, &multipliers[i], &sphere, 1);
            for (int a = 0; a < 4; a++)
                step[a] += sphere.move[a];
            adjusted = true;
        }
    }
}

/* A new point takes the place of the one furthest from the centre. */
static void remember(mss_active_constraints *active, vec3 centre, vec3 nearest) {
    int slot = active->count;
    if (slot == MSS_ACTIVE_CONSTRAINTS) {
        slot = 0;
        for (int i = 1; i < MSS_ACTIVE_CONSTRAINTS; i++)
            if (vec3_distance(centre, active->points[i]) >
                vec3_distance(centre, active->points[slot]))
                slot = i;
    } else {
        active->count++;
    }
    active->points[slot] = nearest;
}

void mss_step_within_bounds(const mss_refiner *refiner, const mss_inverse_hessian *inverse_hessian,
                            mss_active_constraints *active, double step[4], mss_sphere *sphere) {
    const mss_sphere_bounds *bounds = &refiner->bounds;
    mss_sphere moved = *sphere;
    for (int cut = 0; cut < CUTS_PER_STEP; cut++) {
        constraint list[MSS_ACTIVE_CONSTRAINTS + 2];
        double taken[4] = {step[0], step[1], step[2], step[3]};
        project(inverse_hessian, list, list_constraints(bounds, active, sphere, list), taken);
        vec3_store(moved.centre, vec3_add(mss_centre(sphere), vec3_load(taken)));
        const double wanted =
            MSS_CLAMP(sphere->radius + taken[3], bounds->min_radius, bounds->max_radius);
        moved.radius = wanted;
        if (!bounds->confined)
            break;
        vec3 nearest;
        moved.radius = fmin(wanted, allowed_radius(refiner, &moved, &nearest));
        if (moved.radius < wanted)
            remember(active, mss_centre(&moved), nearest);
        if (wanted - moved.radius <= 0.1 * sqrt(mss_dot4(taken, taken)))
            break;
    }
    vec3_store(moved.centre, mss_lattice_project(&refiner->distance.lattice, mss_centre(&moved)));
    if (!large_enough(bounds, moved.radius))
        moved = *sphere;
    vec3_store(step, vec3_sub(mss_centre(&moved), mss_centre(sphere)));
    step[3] = moved.radius - sphere->radius;
    *sphere = moved;
}
