/* Steps the generator by hand, and stops by a rule of the caller's own: when a sphere adds less
 * than 0.002 to the Dice coefficient.
 *
 *     step GRAIN.stl */
#include <mss.h>

#define LEAST_GAIN 0.002

static mss_status place_while_it_pays(mss_context *context, mss_generator *generator) {
    for (double gain = 1; gain >= LEAST_GAIN;) {
        const double before = mss_generator_dice(generator);
        mss_stop stop;
        const mss_status status = mss_generator_step(context, generator, &stop);
        if (status != MSS_OK || stop != MSS_STOP_NONE)
            return status;

        const mss_clump *clump = mss_generator_clump(generator);
        const size_t count = mss_clump_count(clump);
        printf("%zu: radius %g, Dice %.4f\n", count, mss_clump_spheres(clump)[count - 1].radius,
               mss_generator_dice(generator));
        gain = mss_generator_dice(generator) - before;
    }
    return MSS_OK;
}

int main(int count, char **arguments) {
    if (count != 2) {
        fputs("usage: step GRAIN.stl\n", stderr);
        return 2;
    }
    mss_context *context = mss_context_create();
    mss_grid *grid = NULL;
    mss_field *field = NULL;
    mss_generator *generator = NULL;

    mss_status status = mss_grid_read(context, arguments[1], NULL, &grid);
    if (status == MSS_OK)
        status = mss_field_create(context, grid, &field);
    if (status == MSS_OK)
        status = mss_generator_create(context, field, NULL, &generator);
    if (status == MSS_OK)
        status = place_while_it_pays(context, generator);
    if (status != MSS_OK)
        fprintf(stderr, "%s\n", mss_context_error(context));

    mss_generator_free(generator);
    mss_field_free(field);
    mss_grid_free(grid);
    mss_context_free(context);
    return status != MSS_OK;
}
