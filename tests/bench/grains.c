/* Fits discs to each large grain of a labelled image, on one thread, and prints one JSON object:
 * the mean seconds for a grain, from its pixels to its discs, and their mean Dice coefficient.
 *
 *     bench-grains IMAGE DISCS place|refine */
#include "require.h"

#include <string.h>
#include <time.h>

enum { LEAST_PIXELS = 1001, REPEATS = 10 };

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: bench-grains IMAGE DISCS place|refine\n", stderr);
        return 2;
    }
    mss_context *context = mss_context_create();
    const mss_options options = {.size = sizeof options,
                                 .planar = 1,
                                 .max_spheres = strtoul(arguments[2], NULL, 10),
                                 .refine = strcmp(arguments[3], "refine") == 0};
    mss_scan *scan;
    require(context, mss_scan_read(context, arguments[1], &options, &scan));
    double seconds = 0, dice = 0, runs = 0;
    for (size_t run = 0; run < REPEATS * mss_scan_count(scan); run++) {
        mss_grain_info grain = {.size = sizeof grain};
        require(context, mss_scan_describe_grain(context, scan, run / REPEATS, &grain));
        if (grain.voxels < LEAST_PIXELS)
            continue;
        mss_grid *grid;
        mss_clump *clump;
        double own;
        const clock_t start = clock();
        require(context, mss_grid_from_scan(context, scan, run / REPEATS, &grid));
        require(context, mss_clump_from_grid(context, grid, &options, &clump));
        seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
        require(context, mss_clump_dice(context, clump, grid, &own));
        dice += own, runs++;
        mss_clump_free(clump);
        mss_grid_free(grid);
    }
    printf("{\"grain\": %g, \"dice\": %g}\n", seconds / runs, dice / runs);
    mss_scan_free(scan);
    mss_context_free(context);
    return EXIT_SUCCESS;
}
