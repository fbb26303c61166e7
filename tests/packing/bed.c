/* The packer's cell list, pair lists and forces, against plain searches and sums. */
#include "base/quaternion.h"
#include "clump/samples.h"
#include "packing/grow/scatter.h"
#include "support/harness.h"

enum { IMAGES = 3, SHIFTS = (2 * IMAGES + 1) * (2 * IMAGES + 1) * (2 * IMAGES + 1) };

static int shift_count(const mss_container *container) {
    return container->kind == MSS_PERIODIC_BOX ? SHIFTS : 1;
}

/* The first is zero. */
static vec3 shift_of(const mss_container *container, int number) {
    vec3 shift;
    for (int a = 0; a < 3; a++, number /= 2 * IMAGES + 1)
        shift.at[a] = ((number + IMAGES) % (2 * IMAGES + 1) - IMAGES) * container->high.at[a];
    return shift;
}

/* Radii span 1 to 30, and the largest reach their own images. */
START_TEST(cells_find_what_a_search_of_all_does) {
    enum { COUNT = 150 };
    const mss_container box = mss_container_of_box(vec3_of(9, 14, 5), _i % 2);
    uint64_t random = (uint64_t)_i;
    mss_point_source points = mss_container_points(&box, COUNT, &random);
    mss_sphere balls[COUNT];
    for (int i = 0; i < COUNT; i++) {
        vec3_store(balls[i].centre, mss_container_next_point(&box, 0, &points));
        balls[i].radius = i < 3 ? 3 - i : mss_random_between(&random, 0.1, i % 5 ? 0.3 : 1);
    }
    balls[9].centre[0] -= _i % 2 ? 0 : 10;
    mss_cell_list cells = {.container = NULL};
    mss_near_balls near = {.count = 0};
    assert_ok(mss_cell_list_fill(test_context, &box, balls, COUNT, &cells));
    for (size_t i = 0; i < COUNT; i++) {
        size_t count = 0;
        double sum = 0;
        for (size_t k = 0; k < COUNT; k++)
            for (int s = k == i; s < shift_count(&box); s++) {
                const vec3 offset = vec3_sub(vec3_add(mss_centre(&balls[k]), shift_of(&box, s)),
                                             mss_centre(&balls[i]));
                if (vec3_length(offset) < balls[i].radius + balls[k].radius)
                    count++, sum += (double)k + vec3_dot(offset, vec3_of(1, 2, 3));
            }
        assert_ok(mss_cell_list_find(&cells, balls, i, &near));
        ck_assert_uint_eq(near.count, count);
        for (size_t k = 0; k < near.count; k++)
            sum -= near.all[k].index + vec3_dot(near.all[k].offset, vec3_of(1, 2, 3));
        ck_assert_double_eq_tol(sum, 0, 1e-9);
    }
    free(near.all);
    mss_cell_list_free(&cells);
}

/* ---- Forces */

static mss_sphere padded_sphere(const mss_bed *bed, const mss_templates *templates, size_t grain,
                                size_t index) {
    mss_transform transform = mss_pose_transform(&bed->poses[grain]);
    transform.scale *= bed->growth / bed->unit;
    mss_sphere sphere = mss_sphere_transformed(
        &templates->all[bed->poses[grain].template_index].clump.spheres[index], &transform);
    sphere.radius += MSS_PADDING * mss_bed_diameter(bed, grain);
    return sphere;
}

static double spring(double overlap) {
    return overlap > 0 ? overlap * overlap / 2 : 0;
}

/* That of one grain's contacts. Those with other grains count `share` times. */
static double plain_energy(const mss_bed *bed, const mss_templates *templates, size_t grain,
                           double share) {
    const mss_container *box = &bed->container;
    double energy = 0;
    for (size_t i = 0; i < mss_bed_form(bed, grain)->count; i++) {
        const mss_sphere own = padded_sphere(bed, templates, grain, i);
        const double reach = own.radius + MSS_PADDING * mss_bed_diameter(bed, grain);
        for (int a = 0; a < 3 && box->kind == MSS_WALLED_BOX; a++)
            energy +=
                spring(reach - own.centre[a]) + spring(reach + own.centre[a] - box->high.at[a]);
        for (size_t other = 0; other < bed->count; other++)
            for (size_t k = 0; other != grain && k < mss_bed_form(bed, other)->count; k++) {
                const mss_sphere theirs = padded_sphere(bed, templates, other, k);
                vec3 offset = vec3_sub(mss_centre(&theirs), mss_centre(&own));
                for (int a = 0; a < 3 && box->kind == MSS_PERIODIC_BOX; a++)
                    offset.at[a] = remainder(offset.at[a], box->high.at[a]);
                energy += share * spring(own.radius + theirs.radius - vec3_length(offset));
            }
    }
    return energy;
}

/* By central differences, along one of a grain's six unknowns. */
static double plain_slope(const mss_bed *bed, const mss_templates *templates, size_t grain,
                          int unknown) {
    const double step = 1e-6;
    mss_grain_pose *pose = &bed->poses[grain];
    const mss_grain_pose before = *pose;
    double slope = 0;
    for (int sign = -1; sign <= 1; sign += 2, *pose = before) {
        vec3 turn = vec3_of(0, 0, 0);
        if (unknown < 3)
            pose->centroid[unknown] += sign * step * bed->states[grain].move_unit;
        else
            turn.at[unknown - 3] = sign * step * bed->states[grain].turn_unit;
        mss_quaternion_turn(pose->quaternion, turn);
        slope += sign * plain_energy(bed, templates, grain, 1) / (2 * step);
    }
    return slope;
}

/* The grains have moved a little since the lists were made. */
START_TEST(forces_are_the_slopes_of_the_energy) {
    enum { GRAINS = 70 };
    use_vector_path(_i);
    mss_sphere *few = random_spheres(1, 3, 0.4, 0.3, 0.5),
               *many = random_spheres(2, 19, 0.5, 0.2, 0.4);
    mss_clump *clumps[] = {clump_of(few, 3), clump_of(many, 19)};
    mss_templates templates;
    assert_ok(
        mss_templates_create(test_context, (const mss_clump **)clumps, 2, NULL, 0, &templates));
    mss_grain_pose poses[GRAINS];
    for (size_t i = 0; i < GRAINS; i++)
        poses[i] = (mss_grain_pose){i % 3 == 0, .scale = i < 2 ? 1.6 : 0.8};
    const mss_container box = mss_container_of_box(vec3_of(4, 4.5, 5), _i >= 3);
    mss_bed bed;
    uint64_t random = 5;
    assert_ok(mss_bed_create(test_context, &box, &templates, poses, GRAINS, &bed));
    mss_point_source points = mss_container_points(&bed.container, GRAINS, &random);
    assert_ok(mss_scatter_grains(&bed, &points));
    bed.skin = 0.2;
    assert_ok(mss_bed_list_pairs(&bed));
    for (size_t i = 0; i < GRAINS; i++) {
        poses[i].centroid[i % 3] += 0.05;
        mss_quaternion_turn(poses[i].quaternion, vec3_scale(mss_random_direction(&random), 0.02));
        mss_bed_place(&bed, i);
    }

    float gradient[MSS_GRAIN_UNKNOWNS * GRAINS];
    double energy = 0, expected = 0;
    for (size_t chunk = 0; chunk < mss_chunk_count(&bed); chunk++) {
        MSS_DISPATCH(test_context, mss_find_forces)(&bed, chunk, gradient);
        energy += bed.chunks[chunk].stress.energy;
    }
    for (size_t i = 0; i < GRAINS; i++) {
        expected += plain_energy(&bed, &templates, i, 0.5);
        for (int k = 0; k < MSS_GRAIN_UNKNOWNS && i % 7 == 0; k++)
            ck_assert_double_eq_tol(gradient[MSS_GRAIN_UNKNOWNS * i + (size_t)k],
                                    plain_slope(&bed, &templates, i, k), 1e-3);
    }
    ck_assert_double_gt(expected, 1);
    ck_assert_double_eq_tol(energy / expected, 1, 1e-5);
    mss_bed_free(&bed);
    mss_templates_free(&templates);
    mss_clump_free(clumps[0]);
    mss_clump_free(clumps[1]);
    free(few);
    free(many);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, cells_find_what_a_search_of_all_does, 0, 4);
    tcase_add_loop_test(tests, forces_are_the_slopes_of_the_energy, 0, 6);
}
