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

void assert_same_body(const mss_mesh *mesh, const mss_mesh *clean, double tolerance) {
    const mss_mass_properties *ours = &mesh->body, *theirs = &clean->body;
    const double length = theirs->bounding_radius;
    ck_assert_double_eq_tol(ours->volume / theirs->volume, 1, tolerance);
    ck_assert_double_eq_tol(mesh->area / clean->area, 1, tolerance);
    ck_assert_double_eq_tol(ours->bounding_radius / length, 1, tolerance);
    for (int a = 0; a < 3; a++) {
        ck_assert_double_eq_tol(ours->centroid[a], theirs->centroid[a], tolerance * length);
        for (int b = 0; b < 3; b++)
            ck_assert_double_eq_tol(ours->inertia[a][b], theirs->inertia[a][b],
                                    tolerance * theirs->principal_moments[2]);
    }
}

void assert_same_solid(soup *faulty, soup *clean, double tolerance) {
    mss_mesh *expected = mesh_of(clean);
    ck_assert_uint_eq(test_context->warning_count, 0);
    mss_mesh *mesh = mesh_of(faulty);
    assert_same_body(mesh, expected, tolerance);
    ck_assert_double_eq_tol(volume_by_casting(mesh, 0, 60) / volume_by_casting(expected, 0, 60), 1,
                            tolerance);
    const double length = tolerance * expected->body.bounding_radius;
    uint64_t seed = 5;
    for (int i = 0; i < 100; i++) {
        const vec3 point = point_near(expected, &seed);
        const double distance = oracle_distance(clean, point);
        ck_assert_double_eq_tol(vec3_distance(mss_mesh_nearest(mesh, point, 0), point), distance,
                                length);
        if (distance > length)
            ck_assert_int_eq(mss_mesh_contains(mesh, point), oracle_winding(clean, point) > 0.5);
    }
    mss_mesh_free(mesh);
    mss_mesh_free(expected);
    free(faulty->corners);
    free(clean->corners);
}

void soup_flip(soup *shape, size_t first, size_t end) {
    for (vec3 *at = shape->corners + 3 * first; at < shape->corners + 3 * end; at += 3) {
        const vec3 second = at[1];
        at[1] = at[2], at[2] = second;
    }
}

void soup_remove(soup *shape, size_t first, size_t end) {
    memmove(shape->corners + 3 * first, shape->corners + 3 * end,
            (shape->count - 3 * end) * sizeof *shape->corners);
    shape->count -= 3 * (end - first);
}

void soup_place(soup *shape, int placing) {
    if (placing != AS_MADE)
        soup_turn(shape, 11);
    for (vec3 *at = shape->corners; at < shape->corners + shape->count; at++) {
        if (placing == MICROSCOPIC)
            *at = vec3_scale(*at, 1e-6);
        if (placing == SURVEYED)
            *at = vec3_add(*at, vec3_of(4e5, -5e6, 2e3));
        for (int a = 0; placing == AS_FLOATS && a < 3; a++) {
            const volatile float rounded = (float)at->at[a];
            at->at[a] = rounded;
        }
    }
}
