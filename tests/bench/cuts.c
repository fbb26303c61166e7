/* Cuts a clump along random planes near its centroid, on one thread, and prints one JSON object:
 * the mean seconds of a cut, and the mean Dice coefficient of the two main fragments.
 *
 *     bench-cuts CLUMP.csv SPHERES place|refine */
#include "base/random.h"
#include "require.h"

#include <string.h>
#include <time.h>

enum { CUTS = 12 };

static mss_context *context;

static double dice_of(const mss_fragments *fragments, size_t index) {
    mss_grid *shape;
    double dice;
    require(context, mss_grid_from_fragment(context, fragments, index, &shape));
    require(context, mss_clump_dice(context, mss_fragments_clump(fragments, index), shape, &dice));
    mss_grid_free(shape);
    return dice;
}

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: bench-cuts CLUMP.csv SPHERES place|refine\n", stderr);
        return 2;
    }
    context = mss_context_create();
    const mss_options options = {.size = sizeof options,
                                 .max_spheres = strtoul(arguments[2], NULL, 10),
                                 .refine = strcmp(arguments[3], "refine") == 0};
    mss_clump *clump;
    mss_mass_properties body = {.size = sizeof body};
    require(context, mss_clump_read(context, arguments[1], &clump));
    require(context, mss_clump_mass_properties(context, clump, 1, &body));
    double seconds = 0, dice = 0;
    uint64_t random = 1;
    for (int cut = 0; cut < CUTS; cut++) {
        const vec3 normal = mss_random_direction(&random);
        const double shift = mss_random_between(&random, -0.1, 0.1) * cbrt(body.volume);
        const mss_plane plane = {{normal.x, normal.y, normal.z},
                                 vec3_dot(normal, vec3_load(body.centroid)) + shift};
        mss_fragments *fragments;
        const clock_t start = clock();
        require(context, mss_clump_cut(context, clump, &plane, 1, &options, &fragments));
        seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
        dice += dice_of(fragments, 0) + dice_of(fragments, 1);
        mss_fragments_free(fragments);
    }
    printf("{\"cut\": %g, \"dice\": %g}\n", seconds / CUTS, dice / (2 * CUTS));
    mss_clump_free(clump);
    mss_context_free(context);
    return EXIT_SUCCESS;
}
