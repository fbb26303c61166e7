/* The kernels that make a grain's fields, against plain loops and on each vector path. */
#include "base/random.h"
#include "grid/smooth/sides.h"
#include "support/harness.h"

static mss_samples random_field(const size_t shape[3], uint64_t random) {
    mss_samples field;
    assert_ok(mss_samples_create(test_context, shape, &field));
    for (size_t i = 0; i < mss_sample_count(&field); i++)
        field.values[i] = (float)mss_random_between(&random, -1.2, 1.2);
    return field;
}

static double convolved_at(const mss_samples *field, const float *weights, size_t node) {
    double sum = 0;
    for (int term = 0; term < 7 * 7 * 7; term++) {
        const int steps[3] = {term / 49 - 3, term / 7 % 7 - 3, term % 7 - 3};
        double weight = 1;
        size_t source = 0;
        for (int a = 0; a < 3; a++) {
            const int place = (int)(node / mss_sample_step(field, a) % field->shape[a]) + steps[a];
            source +=
                mss_sample_step(field, a) * (size_t)MSS_CLAMP(place, 0, (int)field->shape[a] - 1);
            weight *= weights[abs(steps[a])];
        }
        sum += weight * field->values[source];
    }
    return sum;
}

START_TEST(a_filter_is_a_convolution_that_repeats_the_edge) {
    use_vector_path(_i);
    static const size_t shapes[][3] = {{1, 9, 17}, {8, 2, 8}, {4, 7, 3}};
    static const float weights[MSS_FILTER_REACH + 1] = {0.4F, 0.25F, 0.1F, -0.05F};
    mss_samples field = random_field(shapes[_i / 3], 1), filtered = {.values = NULL};
    assert_ok(mss_samples_filter(test_context, &field, weights, &filtered));
    for (size_t i = 0; i < mss_sample_count(&field); i++)
        ck_assert_double_eq_tol(filtered.values[i], convolved_at(&field, weights, i), 1e-6);
    free(field.values);
    free(filtered.values);
}

/* Some grey values are on the wrong side, and some are missing. */
START_TEST(the_survey_counts_each_node_on_its_own_side) {
    use_vector_path(_i);
    const size_t shape[3] = {9, 11, 13};
    mss_samples sides = random_field(shape, 1), blurred = random_field(shape, 2),
                grey = random_field(shape, 3);
    mss_phase_values wanted[2] = {{.least = 9}, {.least = 9}};
    for (size_t i = 0; i < mss_sample_count(&sides); i++) {
        const float side = sides.values[i] = sides.values[i] > 0 ? 1 : -1;
        const float excess = i % 17 ? grey.values[i] + 1 : -MSS_NO_GREY;
        grey.values[i] = side * excess;
        mss_phase_values *own = &wanted[side > 0];
        if (excess < 0)
            continue;
        own->extreme = fmax(own->extreme, excess);
        if (fabsf(blurred.values[i]) < 0.99F)
            own->least = fmin(own->least, excess), own->most = fmax(own->most, excess);
        else
            own->sum += excess, own->count++;
    }
    const mss_grey_values found =
        MSS_DISPATCH(test_context, mss_survey_sides)(&sides, blurred.values, grey.values);
    for (int i = 0; i < 2; i++) {
        const mss_phase_values *own = &found.phases[i];
        ck_assert(own->count == wanted[i].count && own->extreme == wanted[i].extreme);
        ck_assert(own->least == wanted[i].least && own->most == wanted[i].most);
        ck_assert_double_eq_tol(own->sum, wanted[i].sum, 1e-4);
    }
    ck_assert(found.step_count > 0 && found.steps < 5 * found.step_count);
    free(sides.values);
    free(blurred.values);
    free(grey.values);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_filter_is_a_convolution_that_repeats_the_edge, 0, 9);
    tcase_add_loop_test(tests, the_survey_counts_each_node_on_its_own_side, 0, 3);
}
