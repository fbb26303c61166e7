/* What the page's worker calls: one particle at a time, from a file in Emscripten's memory. */
#include <mss.h>

#include <stdbool.h>

/* In the order of the page's list. */
enum { PLACED, REFINED, MATCHED };

void page_progress(const char *phase, double fraction); /* progress.js */

bool page_fit(const char *path, int spheres, double dice, int kind, double scale, bool is_grey);
bool page_write(const char *format, const char *name, double density, const char *path);
bool page_write_surface(const char *path);
const char *page_error(void);

static mss_context *context;
static mss_grid *target;
static mss_clump *clump;

static int relay(void *user, const char *phase, double fraction) {
    (void)user;
    page_progress(phase, fraction);
    return 0;
}

bool page_fit(const char *path, int spheres, double dice, int kind, double scale, bool is_grey) {
    const mss_options options = {.size = sizeof options,
                                 .scale = scale,
                                 .select = is_grey ? MSS_SELECT_OTSU : MSS_SELECT_NONZERO,
                                 .max_spheres = (size_t)spheres,
                                 .dice = dice,
                                 .refine = kind == REFINED,
                                 .match_packing = kind == MATCHED};
    mss_clump_free(clump);
    mss_grid_free(target);
    mss_context_free(context);
    clump = NULL, target = NULL;
    context = mss_context_create();
    if (context)
        mss_context_set_progress(context, relay, NULL);
    return mss_grid_read(context, path, &options, &target) == MSS_OK &&
           mss_clump_from_grid(context, target, &options, &clump) == MSS_OK;
}

bool page_write(const char *format, const char *name, double density, const char *path) {
    const mss_write_options options = {.size = sizeof options,
                                       .format = mss_format_from_name(format),
                                       .density = density,
                                       .name = name};
    return mss_clump_write(context, clump, target, &options, path) == MSS_OK;
}

/* As raw doubles, nine to a triangle. */
bool page_write_surface(const char *path) {
    double *corners;
    size_t count;
    const bool written =
        mss_grid_triangles(context, target, &corners, &count) == MSS_OK &&
        mss_file_replace(context, path, corners, 9 * count * sizeof *corners) == MSS_OK;
    mss_memory_free(corners);
    return written;
}

const char *page_error(void) {
    return context ? mss_context_error(context) : mss_status_string(MSS_ERROR_MEMORY);
}
