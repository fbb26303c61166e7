/* Maximises the distance to the boundary by a proximal bundle method: Kiwiel, "Proximity control in
 * bundle methods for convex nondifferentiable minimization", Mathematical Programming 46 (1990).
 *
 * Each nearest point that is found adds its tangent plane to a model of the boundary. The next
 * centre is the best for the model, less a penalty for moving. Where the faces are flat the model
 * is exact, and so is the result. */
#include "generate/chebyshev.h"

enum { MOST_PLANES = 16, MOST_EXCHANGES = 400 };

/* In voxels: the longest move of one step, and a gain in radius that is only rounding. */
#define STEP 1.0
#define NEGLIGIBLE 1e-13

/* A voxel's centre is less than this from any point, so a ball that goes further is another's. */
#define FURTHEST 2.0

typedef struct bundle {
    int count;
    vec3 points[MOST_PLANES], normals[MOST_PLANES]; /* The normals point inwards. */
} bundle;

static double height_above(const bundle *planes, int plane, vec3 point) {
    return vec3_dot(planes->normals[plane], vec3_sub(point, planes->points[plane]));
}

/* The best centre is `from` plus a convex combination of the normals, in which only the nearest
 * planes have weight. So weight passes from the furthest plane that has any to the nearest. */
static vec3 best_centre(const bundle *planes, vec3 from) {
    double weights[MOST_PLANES] = {1};
    vec3 centre = vec3_along(from, planes->normals[0], STEP);
    for (int exchange = 0; exchange < MOST_EXCHANGES; exchange++) {
        int nearest = 0, furthest = 0;
        double least = HUGE_VAL, greatest = -HUGE_VAL;
        for (int i = 0; i < planes->count; i++) {
            const double height = height_above(planes, i, centre);
            if (height < least)
                least = height, nearest = i;
            if (height > greatest && weights[i] > 0)
                greatest = height, furthest = i;
        }
        if (greatest - least <= NEGLIGIBLE)
            break;
        const vec3 turn = vec3_sub(planes->normals[nearest], planes->normals[furthest]);
        const double levelling = (greatest - least) / (STEP * vec3_dot(turn, turn) + DBL_MIN);
        const double passed = MSS_MIN(levelling, weights[furthest]);
        weights[nearest] += passed;
        weights[furthest] -= passed;
        centre = vec3_along(centre, turn, STEP * passed);
    }
    return centre;
}

mss_ball mss_largest_ball_near(const mss_target *target, mss_ball maximal, double limit) {
    bundle planes = {.count = 0};
    mss_ball best = maximal;
    for (vec3 trial = best.centre; planes.count < MOST_PLANES && best.radius < limit;) {
        const vec3 contact = mss_target_nearest(target, trial, best.radius + STEP);
        const double radius = vec3_distance(trial, contact);
        if (radius < NEGLIGIBLE || !mss_target_encloses(target, trial))
            break;
        if (radius > best.radius + NEGLIGIBLE)
            best = (mss_ball){trial, radius};
        planes.points[planes.count] = contact;
        planes.normals[planes.count++] = vec3_scale(vec3_sub(trial, contact), 1 / radius);

        trial = best_centre(&planes, best.centre);
        if (vec3_distance(trial, best.centre) < NEGLIGIBLE ||
            vec3_distance(trial, maximal.centre) > FURTHEST)
            break;
    }
    /* The search may have ended short of the medial axis. */
    return best.radius > maximal.radius ? mss_target_grow(target, best.centre, best.radius, limit)
                                        : maximal;
}
