/* Maximises the distance to the boundary by a proximal bundle method: Kiwiel, "Proximity control in
 * bundle methods for convex nondifferentiable minimization", Mathematical Programming 46 (1990).
 *
 * Each nearest point that is found adds its tangent plane to a model of the boundary. The next
 * centre is the best for the model, less a penalty for moving. Where the faces are flat the model
 * is exact, and so is the result.
 *
 * A ball's gain is climbed in the same way. Moving its centre by c and its radius by r moves the
 * uncovered part of its surface outwards by r + p . c on average, where the pull p is that part's
 * mean normal. So the objective is the distance plus a linear term. */
#include "generate/ascent.h"

#include "base/spiral.h"

enum { MOST_PLANES = 16, MOST_EXCHANGES = 400 };

/* In voxels: the longest move of one step, and a gain in radius that is only rounding. */
#define STEP 1.0
#define NEGLIGIBLE 1e-13

/* A voxel's centre is less than this from any point, so a ball that goes further is another's. */
#define FURTHEST 2.0

/* Sliding asks for this many nearest points. Its steps are at most about this share of the radius,
 * and need not be solved for exactly. */
#define SLIDING_STEP 0.3
enum { SLIDING_PLANES = 8, SLIDING_EXCHANGES = 20 };

/* How far, in voxels, a ball overlaps one that it has been moved to touch. */
#define GRIP 1e-6

typedef struct bundle {
    int count;
    vec3 points[MOST_PLANES], normals[MOST_PLANES]; /* The normals point inwards. */
} bundle;

static void add_plane(bundle *planes, mss_ball ball, vec3 contact) {
    planes->points[planes->count] = contact;
    planes->normals[planes->count++] = vec3_scale(vec3_sub(ball.centre, contact), 1 / ball.radius);
}

static double height_above(const bundle *planes, int plane, vec3 point) {
    return vec3_dot(planes->normals[plane], vec3_sub(point, planes->points[plane]));
}

/* The best centre is `from` plus a convex combination of the normals, in which only the nearest
 * planes have weight. So weight passes from the furthest plane that has any to the nearest. */
static vec3 best_centre(const bundle *planes, vec3 from, double step, int exchanges) {
    double weights[MOST_PLANES] = {1};
    vec3 centre = vec3_along(from, planes->normals[0], step);
    for (int exchange = 0; exchange < exchanges; exchange++) {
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
        const double levelling = (greatest - least) / (step * vec3_dot(turn, turn) + DBL_MIN);
        const double passed = MSS_MIN(levelling, weights[furthest]);
        weights[nearest] += passed;
        weights[furthest] -= passed;
        centre = vec3_along(centre, turn, step * passed);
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
        add_plane(&planes, (mss_ball){trial, radius}, contact);

        trial = best_centre(&planes, best.centre, STEP, MOST_EXCHANGES);
        if (vec3_distance(trial, best.centre) < NEGLIGIBLE ||
            vec3_distance(trial, maximal.centre) > FURTHEST)
            break;
    }
    /* The search may have ended short of the medial axis. */
    return best.radius > maximal.radius ? mss_target_grow(target, best.centre, best.radius, limit)
                                        : maximal;
}

void mss_probes_init(mss_probes *probes) {
    for (int i = 0; i < MSS_PROBES; i++)
        probes->all[i] = mss_spiral_direction(i, MSS_PROBES);
}

static vec3 pull_on(mss_ball ball, const mss_mask *covered, const mss_probes *probes) {
    const vec3 centre = vec3_add(ball.centre, vec3_of(0.5, 0.5, 0.5));
    vec3 sum = vec3_of(0, 0, 0);
    double count = 0;
    for (int i = 0; i < MSS_PROBES; i++) {
        const vec3 at = vec3_along(centre, probes->all[i], ball.radius);
        const double is_bare = !mss_mask_get(covered, (int)at.x, (int)at.y, (int)at.z);
        sum = vec3_along(sum, probes->all[i], is_bare);
        count += is_bare;
    }
    return vec3_scale(sum, 1 / MSS_MAX(count, 1));
}

/* No trial leaves the best ball so far, so all are inside the target. */
mss_ball mss_slide_ball(const mss_target *target, const mss_mask *covered, const mss_probes *probes,
                        mss_ball start, double limit) {
    bundle planes = {.count = 0};
    mss_ball best = start;
    vec3 pull = vec3_of(0, 0, 0), trial = start.centre;
    while (planes.count < SLIDING_PLANES) {
        const vec3 move = vec3_sub(trial, best.centre),
                   contact =
                       mss_target_nearest(target, trial, best.radius + vec3_length(move) + 1e-6);
        const mss_ball tried = {trial, vec3_distance(trial, contact)};
        if (tried.radius < NEGLIGIBLE || tried.radius >= limit)
            break;
        if (!planes.count || tried.radius + vec3_dot(pull, move) > best.radius) {
            best = tried;
            pull = pull_on(best, covered, probes);
        }
        add_plane(&planes, tried, contact);
        const double step = SLIDING_STEP * best.radius;
        trial = best_centre(&planes, vec3_along(best.centre, pull, step), step, SLIDING_EXCHANGES);
    }
    if (target->kind->is_continuous)
        return mss_target_inflate(target, trial, best.radius + 1, limit);
    /* From anywhere but a voxel's centre, a ball would be wedged between two voxels of one face. */
    const vec3 voxel = vec3_of(round(trial.x), round(trial.y), round(trial.z));
    return mss_target_grow(target, voxel, best.radius + 1, limit);
}

mss_ball mss_close_gap(const mss_target *target, const mss_clump *placed, mss_ball ball,
                       double limit) {
    vec3 toward = vec3_of(0, 0, 0);
    double gap = HUGE_VAL;
    for (size_t i = 0; i < placed->count && gap > 0; i++) {
        const mss_ball other = mss_grid_ball(target->grid, placed->spheres[i]);
        const double own = vec3_distance(other.centre, ball.centre) - other.radius - ball.radius;
        if (own < gap)
            gap = own, toward = vec3_sub(other.centre, ball.centre);
    }
    if (gap <= 0 || !placed->count)
        return ball;
    const vec3 centre = vec3_along(ball.centre, toward, (gap + GRIP) / vec3_length(toward));
    if (!mss_target_encloses(target, centre))
        return ball;
    const mss_ball moved = mss_target_inflate(target, centre, ball.radius, limit);
    const double change = vec3_distance(moved.centre, centre) + fabs(moved.radius - ball.radius);
    return change < GRIP / 2 ? moved : ball;
}
