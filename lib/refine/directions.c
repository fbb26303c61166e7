/* Fibonacci points, grouped by cutting them into bands of latitude and each band by longitude. */
#include "refine/directions.h"

#include "base/vector.h"

#include <stdbool.h>

enum { MOST_BAND_GROUPS = 64, GROUPS_PER_SPHERE = 3 };

/* The golden angle, as a share of a turn and as a cosine and sine. Turning by repeated
 * multiplication keeps the points the same under every maths library. */
#define GOLDEN_TURN 0.3819660112501051
#define GOLDEN_COSINE (-0.7373688780783197)
#define GOLDEN_SINE 0.6754902942615238

/* How many golden angles come nearest to a whole turn from ahead, and from behind. */
typedef struct strides {
    int ahead, behind;
} strides;

static strides strides_below(int count) {
    strides best = {1, 2};
    for (bool is_ahead = true; best.ahead + best.behind < count; is_ahead = !is_ahead)
        *(is_ahead ? &best.ahead : &best.behind) = best.ahead + best.behind;
    return best;
}

/* The point that is next by longitude, by the three-gap theorem: Sós, Ann. Univ. Sci. Budapest 1,
 * 127-134 (1958). */
static int next_round(int point, int count, strides by) {
    return point + by.ahead < count ? point + by.ahead
           : point >= by.behind     ? point - by.behind
                                    : point + by.ahead - by.behind;
}

static void spread_level(mss_direction_group *groups, int group_count) {
    const int count = group_count * LANES;
    double longitude = 0, cosine = 1, sine = 0;
    for (int first = 0, size; first < count; first += size) {
        /* As many groups as makes each about square. */
        const double height = 1 - 2.0 * first / count;
        const int square = 2 + (int)sqrt(MSS_PI * group_count * (1 - height * height));
        size = MSS_MIN(MSS_MIN(square, MOST_BAND_GROUPS) * LANES, count - first);

        vec3 band[MOST_BAND_GROUPS * LANES];
        int point = 0;
        double least = 1;
        for (int i = 0; i < size; i++) {
            const double z = 1 - (2.0 * (first + i) + 1) / count, ring = sqrt(1 - z * z);
            band[i] = vec3_of(ring * cosine, ring * sine, z);
            if (longitude < least)
                least = longitude, point = i;
            const double turned = cosine * GOLDEN_COSINE - sine * GOLDEN_SINE;
            sine = cosine * GOLDEN_SINE + sine * GOLDEN_COSINE;
            cosine = turned;
            longitude += longitude + GOLDEN_TURN < 1 ? GOLDEN_TURN : GOLDEN_TURN - 1;
        }
        const strides by = strides_below(size);
        for (int i = 0; i < size; i++, point = next_round(point, size, by)) {
            mss_direction_group *group = &groups[(first + i) / LANES];
            group->x[i % LANES] = (float)band[point].x;
            group->y[i % LANES] = (float)band[point].y;
            group->z[i % LANES] = (float)band[point].z;
        }
    }
}

/* Each point is the last one turned, by an angle that is found by halving a right angle. */
static void spread_circle(mss_direction_group *groups, int group_count) {
    vec3 step = vec3_of(0, 1, 0), point = vec3_of(1, 0, 0);
    for (int parts = 4; parts < group_count * LANES; parts *= 2)
        step = vec3_unit(vec3_of(step.x + 1, step.y, 0));
    for (int i = 0; i < group_count * LANES; i++) {
        groups[i / LANES].x[i % LANES] = (float)point.x,
                                groups[i / LANES].y[i % LANES] = (float)point.y;
        point =
            vec3_of(point.x * step.x - point.y * step.y, point.x * step.y + point.y * step.x, 0);
    }
}

static vec3 member(const mss_direction_group *group, int lane) {
    return vec3_of(group->x[lane], group->y[lane], group->z[lane]);
}

static void enclose(mss_directions *directions, int index) {
    const mss_direction_group *group = &directions->groups[index];
    vec3 centre = {{0, 0, 0}};
    double radius = 0;
    for (int lane = 0; lane < LANES; lane++)
        centre = vec3_along(centre, member(group, lane), 1.0 / LANES);
    for (int lane = 0; lane < LANES; lane++)
        radius = MSS_MAX(radius, vec3_distance(centre, member(group, lane)));
    directions->x[index] = (float)centre.x, directions->y[index] = (float)centre.y;
    directions->z[index] = (float)centre.z, directions->radius[index] = (float)radius;
}

void mss_directions_init(mss_directions *directions, int dimensions, size_t spheres) {
    directions->levels = 3;
    while (directions->levels < MSS_DIRECTION_LEVELS &&
           (double)mss_level_groups(directions->levels - 1) < GROUPS_PER_SPHERE * (double)spheres)
        directions->levels++;
    for (int level = 0; level < directions->levels; level++)
        (dimensions == 2 ? spread_circle : spread_level)(
            directions->groups + mss_level_start(level), mss_level_groups(level));
    for (int index = 0; index < mss_level_start(directions->levels); index++)
        enclose(directions, index);
}
