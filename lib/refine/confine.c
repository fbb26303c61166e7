/* Projects a step onto the limits. The boundary enters as cutting planes: each point of it that a
 * sphere has run into becomes a linear constraint on that sphere's later steps. */
#include "refine/confine.h"

#include "grid/boundary.h"

enum { PROJECTION_SWEEPS = 12, CUTS_PER_STEP = 2 };

/* Smaller spheres, in spacings, are lost between the lattice's nodes. */
#define SMALLEST_RADIUS 0.05

/* normal . step <= room. */
typedef struct constraint {
    double normal[4], room;
} constraint;

static double dot4(const double a[4], const double b[4]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* The largest radius that confinement allows at a centre, and the boundary point that sets it. */
static double allowed_radius(const mss_refiner *refiner, const mss_sphere *sphere, vec3 *contact) {
    const mss_lattice *lattice = &refiner->depth.lattice;
    const vec3 voxel = mss_lattice_to_voxel(lattice, mss_centre(sphere));
    const double guess = MSS_MAX(sphere->radius - refiner->limits.protrusion, 0) * lattice->spacing;
    *contact = mss_lattice_from_voxel(lattice, mss_boundary_nearest(lattice->target, voxel, guess));
    const double distance = vec3_distance(mss_centre(sphere), *contact);
    if (mss_boundary_encloses(lattice->target, voxel))
        return refiner->limits.protrusion + distance;
    /* From outside a volume the nearest background voxel says nothing of where the solid is. */
    return lattice->target->mesh ? refiner->limits.protrusion - distance : 0;
}

static bool large_enough(const mss_limits *limits, double radius) {
    return radius >= limits->min_radius * (1 - 1e-12) &&
           radius >= MSS_MIN(SMALLEST_RADIUS, limits->max_radius);
}

bool mss_keep_limits(const mss_refiner *refiner, mss_sphere *sphere) {
    vec3 contact;
    sphere->radius = MSS_MIN(sphere->radius, refiner->limits.max_radius);
    if (refiner->limits.confined)
        sphere->radius = fmin(sphere->radius, allowed_radius(refiner, sphere, &contact));
    return large_enough(&refiner->limits, sphere->radius);
}

static int list_constraints(const mss_limits *limits, const mss_contacts *contacts,
                            const mss_sphere *sphere, constraint *list) {
    int count = 0;
    list[count++] = (constraint){{0, 0, 0, 1}, limits->max_radius - sphere->radius};
    list[count++] = (constraint){{0, 0, 0, -1}, sphere->radius - limits->min_radius};
    for (int i = 0; i < contacts->count; i++) {
        const vec3 away = vec3_sub(mss_centre(sphere), contacts->points[i]);
        const double distance = vec3_length(away);
        if (distance > 0)
            list[count++] =
                (constraint){{-away.x / distance, -away.y / distance, -away.z / distance, 1},
                             distance + limits->protrusion - sphere->radius};
    }
    return count;
}

/* Hildreth's method: each constraint in turn adjusts its own push, until none has to. */
static void project(const mss_compliance *compliance, const constraint *list, int count,
                    double step[4]) {
    double pushes[MSS_CONTACTS + 2] = {0};
    bool adjusted = true;
    for (int sweep = 0; adjusted && sweep < PROJECTION_SWEEPS; sweep++) {
        adjusted = false;
        for (int i = 0; i < count; i++) {
            const double excess = dot4(list[i].normal, step) - list[i].room;
            if (excess <= 0 && pushes[i] == 0)
                continue;
            double yield[4];
            for (int a = 0; a < 4; a++)
                yield[a] = dot4(compliance->at[a], list[i].normal);
            const double push = MSS_MAX(excess / dot4(yield, list[i].normal), -pushes[i]);
            pushes[i] += push;
            for (int a = 0; a < 4; a++)
                step[a] -= push * yield[a];
            adjusted = true;
        }
    }
}

/* A new contact takes the place of the one furthest from the centre. */
static void remember(mss_contacts *contacts, vec3 centre, vec3 contact) {
    int slot = contacts->count;
    if (slot == MSS_CONTACTS) {
        slot = 0;
        for (int i = 1; i < MSS_CONTACTS; i++)
            if (vec3_distance(centre, contacts->points[i]) >
                vec3_distance(centre, contacts->points[slot]))
                slot = i;
    } else {
        contacts->count++;
    }
    contacts->points[slot] = contact;
}

void mss_step_within_limits(const mss_refiner *refiner, const mss_compliance *compliance,
                            mss_contacts *contacts, double step[4], mss_sphere *sphere) {
    const mss_limits *limits = &refiner->limits;
    mss_sphere moved = *sphere;
    for (int cut = 0; cut < CUTS_PER_STEP; cut++) {
        constraint list[MSS_CONTACTS + 2];
        double taken[4] = {step[0], step[1], step[2], step[3]};
        project(compliance, list, list_constraints(limits, contacts, sphere, list), taken);
        vec3_store(moved.centre, vec3_add(mss_centre(sphere), vec3_load(taken)));
        const double wanted =
            MSS_CLAMP(sphere->radius + taken[3], limits->min_radius, limits->max_radius);
        moved.radius = wanted;
        if (!limits->confined)
            break;
        vec3 contact;
        moved.radius = fmin(wanted, allowed_radius(refiner, &moved, &contact));
        if (moved.radius < wanted)
            remember(contacts, mss_centre(&moved), contact);
        if (wanted - moved.radius <= 0.1 * sqrt(dot4(taken, taken)))
            break;
    }
    if (!large_enough(limits, moved.radius))
        moved = *sphere;
    vec3_store(step, vec3_sub(mss_centre(&moved), mss_centre(sphere)));
    step[3] = moved.radius - sphere->radius;
    *sphere = moved;
}
