/* Makes the shared test targets. */
#include "generate/targets.h"

static mss_grid *target_of(soup *shape, int divisions, bool as_volume) {
    mss_grid *grid;
    assert_ok(soup_into_grid(test_context, shape, divisions, &grid));
    if (as_volume) {
        mss_mesh_free(grid->mesh);
        grid->mesh = NULL;
    }
    return grid;
}

mss_grid *grain_target(uint64_t seed, int divisions, bool as_volume) {
    soup shape = {0};
    soup_add_grain(&shape, seed, 6);
    return target_of(&shape, divisions, as_volume);
}

mss_grid *box_target(vec3 sides, int divisions, bool as_volume) {
    soup shape = {0};
    soup_add_box(&shape, vec3_of(0, 0, 0), sides);
    return target_of(&shape, divisions, as_volume);
}

mss_generator *generator_for(mss_grid *grid, const mss_options *options) {
    mss_field *field;
    mss_generator *generator;
    assert_ok(mss_field_create(test_context, grid, &field));
    assert_ok(mss_generator_create(test_context, field, options, &generator));
    mss_field_free(field);
    mss_grid_free(grid);
    return generator;
}

void assert_same_spheres(const mss_clump *a, const mss_clump *b) {
    ck_assert_uint_eq(a->count, b->count);
    ck_assert_mem_eq(a->spheres, b->spheres, a->count * sizeof *a->spheres);
}

int cancel_in_turn(void *user, const char *phase, double fraction) {
    ck_assert(*phase && fraction >= 0 && fraction <= 1);
    return --*(int *)user == 0;
}

mss_clump *clump_for(const mss_grid *grid, const mss_options *options) {
    mss_clump *clump;
    assert_ok(mss_clump_from_grid(test_context, grid, options, &clump));
    return clump;
}

mss_contact_error contact_error_of(const mss_clump *clump, const mss_grid *target) {
    mss_contact_error error = {.size = sizeof error};
    assert_ok(mss_clump_contact_error(test_context, clump, target, &error));
    return error;
}

double clump_dice_of(const mss_clump *clump, const mss_grid *grid) {
    double dice;
    assert_ok(mss_clump_dice(test_context, clump, grid, &dice));
    return dice;
}

void assert_maximal_balls(const mss_clump *clump, const mss_mesh *mesh) {
    for (const mss_sphere *sphere = clump->spheres; sphere < clump->spheres + clump->count;
         sphere++) {
        const vec3 centre = mss_centre(sphere), first = mss_mesh_nearest(mesh, centre, 0);
        /* A nudge away from one nearest point makes the other the nearer. */
        const vec3 second =
            mss_mesh_nearest(mesh, vec3_along(centre, vec3_sub(centre, first), 1e-10), 0);
        ck_assert(mss_mesh_contains(mesh, centre));
        ck_assert_double_eq_tol(vec3_distance(centre, first), sphere->radius, 1e-9);
        ck_assert_double_eq_tol(vec3_distance(centre, second), sphere->radius, 1e-9);
        ck_assert_double_gt(vec3_distance(first, second), 1e-3 * sphere->radius);
    }
}
