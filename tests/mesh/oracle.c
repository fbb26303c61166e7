/* Brute force over every triangle. */
#include "oracle.h"

#include "base/random.h"

static double distance_to_segment(vec3 a, vec3 b, vec3 point) {
    const vec3 side = vec3_sub(b, a);
    const double part = vec3_dot(vec3_sub(point, a), side) / vec3_dot(side, side);
    return vec3_distance(point, vec3_along(a, side, MSS_CLAMP(part, 0, 1)));
}

double oracle_distance(const soup *shape, vec3 point) {
    double least = INFINITY;
    for (const vec3 *at = shape->corners; at < shape->corners + shape->count; at += 3) {
        const vec3 normal = vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0]));
        bool is_over = true;
        for (int k = 0; k < 3; k++) {
            const vec3 a = at[k], b = at[(k + 1) % 3];
            least = fmin(least, distance_to_segment(a, b, point));
            is_over &= vec3_dot(vec3_cross(vec3_sub(b, a), vec3_sub(point, a)), normal) > 0;
        }
        if (is_over)
            least =
                fmin(least, fabs(vec3_dot(vec3_sub(point, at[0]), normal)) / vec3_length(normal));
    }
    return least;
}

double oracle_winding(const soup *shape, vec3 point) {
    double angle = 0;
    for (const vec3 *at = shape->corners; at < shape->corners + shape->count; at += 3) {
        vec3 to[3];
        for (int k = 0; k < 3; k++)
            to[k] = vec3_scale(vec3_sub(at[k], point), 1 / vec3_distance(at[k], point));
        angle +=
            atan2(vec3_dot(to[0], vec3_cross(to[1], to[2])),
                  1 + vec3_dot(to[0], to[1]) + vec3_dot(to[1], to[2]) + vec3_dot(to[2], to[0]));
    }
    return angle / (2 * MSS_PI);
}

vec3 point_near(const mss_mesh *mesh, uint64_t *seed) {
    vec3 point;
    for (int a = 0; a < 3; a++)
        point.at[a] = mesh->low.at[a] +
                      (mesh->high.at[a] - mesh->low.at[a]) * mss_random_between(seed, -0.1, 1.1);
    return point;
}

double volume_by_casting(const mss_mesh *mesh, int axis, int count) {
    const vec3 steps = vec3_scale(vec3_sub(mesh->high, mesh->low), 1.0 / count);
    mss_rays rays = {.origin = vec3_along(mesh->low, steps, 0.5),
                     .step = {steps.at[(axis + 1) % 3], steps.at[(axis + 2) % 3]},
                     .count = {count, count}};
    for (int a = 0; a < 3; a++)
        rays.axes[a].at[(axis + 1 + a) % 3] = 1;
    mss_spans inside;
    assert_ok(mss_mesh_cast(test_context, mesh, &rays, &inside));
    double length = 0;
    for (size_t i = 0; i < inside.first[count * count]; i++)
        length += inside.spans[i].to - inside.spans[i].from;
    mss_spans_free(&inside);
    return length * rays.step[0] * rays.step[1];
}

mss_mesh *mesh_of(const soup *shape) {
    mss_mesh *mesh;
    assert_ok(soup_to_mesh(test_context, shape, &mesh));
    return mesh;
}
