/* Every kind of target gives the same answers about the same shape. */
#include "target/target.h"

#include "pipeline/drawn.h"

START_TEST(each_kind_knows_its_boundary) {
    uint64_t random = (uint64_t)_i;
    const drawn_shape shape = draw_shape(&random, (shape_kind)(_i % SHAPE_KINDS));
    const mss_target target = mss_target_of(shape.grid, MSS_SURFACE_SMOOTH);
    ck_assert_int_eq(target.space->dimensions, shape.dimensions);
    ck_assert(target.kind->is_continuous == (shape.kind != VOXELS));
    /* A volume is known to about a voxel. In a chain of balls, the plain depth is a lower bound. */
    const double doubt = shape.kind == MESH || shape.kind == OUTLINE ? 1e-5 : 1,
                 deeper = shape.kind == UNION ? 3 : doubt;
    for (int tried = 0; tried < 300;) {
        vec3 point = vec3_of(0, 0, 0);
        for (int a = 0; a < shape.dimensions; a++)
            point.at[a] = mss_random_between(&random, -2, shape.sides.at[a] + 2);
        const double depth = depth_in(&shape, point);
        if (fabs(depth) < doubt)
            continue;
        tried++;
        const vec3 voxel = mss_grid_to_voxel(target.grid, point);
        ck_assert(mss_target_encloses(&target, voxel) == (depth > 0));
        if (depth < 0)
            continue;
        const vec3 nearest = mss_grid_to_world(target.grid, mss_target_nearest(&target, voxel, 0));
        const double answers[] = {
            vec3_distance(nearest, point),
            target.kind->depth(&target, &(mss_sphere){{point.x, point.y, point.z}, depth + 5})};
        for (int k = 0; k < 2; k++)
            ck_assert_msg(answers[k] > depth - doubt && answers[k] < depth + deeper, "%g for %g",
                          answers[k], depth);
    }
    mss_grid_free(shape.grid);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_kind_knows_its_boundary, 0, 2 * SHAPE_KINDS);
}
