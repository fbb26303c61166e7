/* Another project's program. It reaches the readers and the threads, so that a static link needs
 * every library that libmss does. */
#include <mss.h>

int main(void) {
    static const char off[] = "OFF\n4 4 0\n0 0 0\n3 0 0\n0 2 0\n0 0 2\n"
                              "3 0 2 1\n3 0 1 3\n3 0 3 2\n3 1 2 3\n";
    const mss_options options = {.size = sizeof options, .divisions = 20, .max_spheres = 5};
    mss_context *context = mss_context_create();
    mss_grid *grid = NULL;
    mss_clump *clump = NULL;
    const int done =
        mss_context_set_threads(context, 2) == MSS_OK &&
        mss_grid_read_memory(context, off, sizeof off - 1, &options, &grid) == MSS_OK &&
        mss_clump_from_grid(context, grid, &options, &clump) == MSS_OK;
    if (done)
        printf("%zu spheres from libmss %s\n", mss_clump_count(clump), mss_version_string());
    mss_clump_free(clump);
    mss_grid_free(grid);
    mss_context_free(context);
    return !done;
}
