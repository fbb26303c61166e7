/* Boxes, balls and lumpy grains as triangle soups. */
#include "shapes.h"

#include "base/memory.h"
#include "base/random.h"

enum { LUMPS = 12 };

/* Maps a point of the cube [-1, 1]^3 to the surface: by `half` alone for a box, and otherwise after
 * pulling it onto a unit ball that the lumps disturb. */
typedef struct surface {
    vec3 centre, half;
    bool round;
    int lump_count;
    vec3 waves[LUMPS];
    double phases[LUMPS];
} surface;

static vec3 random_vector(uint64_t *seed, double low, double high) {
    vec3 vector;
    for (int a = 0; a < 3; a++)
        vector.at[a] = mss_random_between(seed, low, high);
    return vector;
}

static vec3 unit(vec3 vector) {
    return vec3_scale(vector, 1 / vec3_length(vector));
}

static vec3 surface_point(const surface *form, int face, int u, int v, int detail) {
    const int axis = face / 2, side = face % 2;
    vec3 point;
    point.at[axis] = side ? 1 : -1;
    point.at[(axis + 1) % 3] = (2.0 * (side ? u : v) - detail) / detail;
    point.at[(axis + 2) % 3] = (2.0 * (side ? v : u) - detail) / detail;
    if (form->round)
        point = unit(point);
    double swell = 1;
    for (int i = 0; i < form->lump_count; i++)
        swell += 0.2 / (i + 2) * sin(vec3_dot(form->waves[i], point) + form->phases[i]);
    for (int a = 0; a < 3; a++)
        point.at[a] = form->centre.at[a] + form->half.at[a] * swell * point.at[a];
    return point;
}

static void add_surface(soup *shape, const surface *form, int detail) {
    for (int face = 0; face < 6; face++)
        for (int u = 0; u < detail; u++)
            for (int v = 0; v < detail; v++) {
                const vec3 a = surface_point(form, face, u, v, detail);
                const vec3 c = surface_point(form, face, u + 1, v + 1, detail);
                soup_add_triangle(shape, a, surface_point(form, face, u + 1, v, detail), c);
                soup_add_triangle(shape, a, c, surface_point(form, face, u, v + 1, detail));
            }
}

void soup_add_triangle(soup *shape, vec3 a, vec3 b, vec3 c) {
    if (MSS_RESERVE(NULL, shape->corners, shape->capacity, shape->count + 3) != MSS_OK)
        abort();
    shape->corners[shape->count++] = a;
    shape->corners[shape->count++] = b;
    shape->corners[shape->count++] = c;
}

void soup_add_box(soup *shape, vec3 low, vec3 high) {
    const surface form = {.centre = vec3_scale(vec3_add(low, high), 0.5),
                          .half = vec3_scale(vec3_sub(high, low), 0.5)};
    add_surface(shape, &form, 1);
}

void soup_add_ball(soup *shape, vec3 centre, double radius, int detail) {
    const surface form = {.centre = centre, .half = {{radius, radius, radius}}, .round = true};
    add_surface(shape, &form, detail);
}

void soup_add_grain(soup *shape, uint64_t seed, int detail) {
    surface form = {.half = random_vector(&seed, 0.9, 1.5), .round = true, .lump_count = LUMPS};
    for (int i = 0; i < LUMPS; i++) {
        form.waves[i] = vec3_scale(unit(random_vector(&seed, -1, 1)), 3 + 0.7 * i);
        form.phases[i] = mss_random_between(&seed, 0, 2 * MSS_PI);
    }
    add_surface(shape, &form, detail);
}

void soup_turn(soup *shape, uint64_t seed) {
    vec3 axes[3];
    axes[0] = unit(random_vector(&seed, -1, 1));
    axes[1] = unit(vec3_cross(axes[0], random_vector(&seed, -1, 1)));
    axes[2] = vec3_cross(axes[0], axes[1]);
    for (size_t i = 0; i < shape->count; i++)
        shape->corners[i] = vec3_from_axes(axes, shape->corners[i]);
}

mss_status soup_to_mesh(mss_context *context, const soup *shape, mss_mesh **mesh) {
    return mss_mesh_create(context, (const double *)shape->corners, shape->count, NULL,
                           shape->count / 3, NULL, mesh);
}

mss_status soup_into_grid(mss_context *context, soup *shape, int divisions, mss_grid **grid) {
    const mss_options options = {.size = sizeof options, .divisions = divisions};
    mss_mesh *mesh;
    mss_status status = soup_to_mesh(context, shape, &mesh);
    if (status == MSS_OK)
        status = mss_grid_from_mesh(context, mesh, &options, grid);
    mss_mesh_free(mesh);
    free(shape->corners);
    *shape = (soup){0};
    return status;
}
