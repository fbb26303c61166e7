/* A convex combination of spheres' power functions is negative only where one of them is. So it is
 * that of a ball within their union, and all the union's maximal balls are of this kind: Amenta and
 * Kolluri, "The medial axis of a union of balls", Comput. Geom. 20 (2001).
 *
 * The search for the roomiest such host is the conditional gradient method of Frank and Wolfe,
 * Naval Res. Logist. Quart. 3 (1956). Wherever it stops, the ball is inside. */
#include "clump/inscribed.h"

enum { MOST_HALVINGS = 6, THOROUGH_STEPS = 64 };

/* The balls that touch `anchor` and have their centres along `inward`, or else, if that is zero,
 * those about `anchor`. */
typedef struct family {
    vec3 anchor, inward;
} family;

static mss_sphere member(const family *balls, double radius) {
    mss_sphere ball = {.radius = radius};
    vec3_store(ball.centre, vec3_along(balls->anchor, balls->inward, radius));
    return ball;
}

/* The radius of the largest member that the host holds; not positive if there is none. */
static double room_in(const mss_sphere *host, const family *balls) {
    const vec3 arm = vec3_sub(mss_centre(host), balls->anchor);
    if (vec3_dot(balls->inward, balls->inward) == 0)
        return host->radius - vec3_length(arm);
    const double room =
        (host->radius * host->radius - vec3_dot(arm, arm)) /
        (2 * fabs(host->radius - vec3_dot(arm, balls->inward)) + 1e-6 * host->radius + DBL_MIN);
    return MSS_MIN(room, host->radius);
}

static mss_sphere blend(const mss_sphere *a, const mss_sphere *b, double share) {
    const vec3 apart = vec3_sub(mss_centre(b), mss_centre(a));
    const double square = (1 - share) * (a->radius * a->radius - share * vec3_dot(apart, apart)) +
                          share * b->radius * b->radius;
    mss_sphere mixed = {.radius = sqrt(MSS_MAX(square, 0))};
    vec3_store(mixed.centre, vec3_along(mss_centre(a), apart, share));
    return mixed;
}

/* The sphere of the least power at a point, or NULL if none has less than `most`. */
static const mss_sphere *deepest(const mss_clipped_union *solid, vec3 point, double most) {
    const mss_sphere *found = NULL;
    for (const mss_sphere *own = solid->spheres; own < solid->spheres + solid->count; own++) {
        const vec3 arm = vec3_sub(point, mss_centre(own));
        const double power = vec3_dot(arm, arm) - own->radius * own->radius;
        found = power < most ? own : found;
        most = MSS_MIN(power, most);
    }
    return found;
}

/* The direction from the host's centre in which a ball inside it comes nearest to its surface. */
static vec3 outward(const mss_sphere *host, vec3 centre) {
    const vec3 arm = vec3_sub(centre, mss_centre(host));
    return vec3_dot(arm, arm) > 0 ? vec3_unit(arm) : vec3_of(1, 0, 0);
}

/* Blends in the sphere that covers the point where the host stops the ball. Returns the room. */
static double widen(const mss_clipped_union *solid, const family *balls, int steps,
                    mss_sphere *host) {
    double room = room_in(host, balls);
    for (double before = -HUGE_VAL; steps-- && room > before;) {
        const vec3 centre = vec3_along(balls->anchor, balls->inward, room);
        const mss_sphere start = *host,
                         *other = deepest(
                             solid,
                             vec3_along(mss_centre(host), outward(host, centre), host->radius),
                             -1e-4 * host->radius * host->radius);
        before = room;
        for (int halving = 0; other && halving < MOST_HALVINGS; halving++) {
            const mss_sphere trial = blend(&start, other, 1.0 / (1 << halving));
            const double trial_room = room_in(&trial, balls);
            if (trial_room > room)
                *host = trial, room = trial_room;
            else if (room > before)
                break;
        }
    }
    return room;
}

/* Lowers `radius` to what the planes allow, and returns the one that last did so, or NULL. */
static const mss_plane *clip(const mss_clipped_union *solid, const family *balls,
                             const mss_plane *touched, double *radius) {
    const mss_plane *found = NULL;
    for (size_t i = 0; i < solid->plane_count; i++) {
        const mss_plane *plane = &solid->planes[i];
        const vec3 normal = vec3_load(plane->normal);
        const double clear = plane->offset - vec3_dot(normal, balls->anchor),
                     closing = 1 + vec3_dot(normal, balls->inward);
        if (plane != touched && closing * *radius > clear)
            *radius = closing > 0 ? clear / closing : 0, found = plane;
    }
    return found;
}

mss_sphere mss_inscribed_ball(const mss_clipped_union *solid, vec3 point, double limit, int steps) {
    const mss_sphere none = {.radius = 0}, *first = deepest(solid, point, 0);
    if (!first)
        return none;
    mss_sphere host = *first;
    family balls = {.anchor = point};
    double radius = widen(solid, &balls, steps / 2, &host);
    const mss_plane *plane = clip(solid, &balls, NULL, &radius);
    if (radius <= 0)
        return none;
    if (radius >= limit)
        return member(&balls, limit);

    /* It grows from where it touches the host until it meets a plane, and then from there. */
    if (!plane) {
        const vec3 out = outward(&host, point);
        balls = (family){vec3_along(mss_centre(&host), out, host.radius), vec3_scale(out, -1)};
        radius = MSS_MIN(host.radius, limit);
        plane = clip(solid, &balls, NULL, &radius);
        if (!plane)
            return member(&balls, radius);
    }
    const mss_sphere touching = member(&balls, radius);
    const vec3 normal = vec3_load(plane->normal);
    balls = (family){vec3_along(mss_centre(&touching), normal, radius), vec3_scale(normal, -1)};
    double grown = fmin(widen(solid, &balls, steps, &host), limit);
    clip(solid, &balls, plane, &grown);
    return grown > radius ? member(&balls, grown) : touching;
}

double mss_inscribed_radius(const mss_clipped_union *solid, vec3 point) {
    const mss_sphere *first = deepest(solid, point, 0);
    if (!first)
        return 0;
    mss_sphere host = *first;
    const family balls = {.anchor = point};
    double radius = widen(solid, &balls, THOROUGH_STEPS, &host);
    clip(solid, &balls, NULL, &radius);
    return radius;
}
