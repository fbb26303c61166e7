/* Times each phase of one run, in a fresh process as users meet it, and prints one JSON object.
 *
 *     bench-phases FILE DIVISIONS SPHERES THREADS MODE [E.npy]
 *
 * MODE is `place`; `refine`; `update`, which also times the updates of E~ alone and can save E; or
 * `volume`, which forgets the mesh and times many whole runs on its voxels.
 * MSS_BENCH_PATH in the environment picks a slower vector path: 0 for plain C, 1 for 128 bits. */
#include "generate/generator.h"
#include "require.h"

#include <string.h>
#include <time.h>

static mss_context *context;

/* Seconds since the last call. */
static double lap(void) {
    static struct timespec last;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double seconds =
        (double)(now.tv_sec - last.tv_sec) + (double)(now.tv_nsec - last.tv_nsec) / 1e9;
    last = now;
    return seconds;
}

static void report(const char *name, double value) {
    printf("\"%s\": %.9g, ", name, value);
    lap();
}

/* Replays a clump's spheres, timing only the updates of E~. */
static double mean_update(const mss_field *field, const mss_clump *clump) {
    const mss_grid *grid = field->grid;
    mss_cover cover;
    mss_edt edt;
    require(context, mss_cover_create(context, grid, &cover));
    require(context, mss_edt_create(context, &field->distances.layout, false, &edt));
    double total = 0;
    for (size_t i = 0; i < clump->count; i++) {
        require(context, mss_cover_add(context, &cover, mss_grid_ball(grid, clump->spheres[i])));
        lap();
        mss_edt_update(context, &edt, &cover);
        total += lap();
    }
    mss_edt_free(&edt);
    mss_cover_free(&cover);
    return total / (double)clump->count;
}

static void run(const mss_grid *grid, size_t spheres, char **rest) {
    mss_field *field;
    mss_generator *generator;
    require(context, mss_field_create(context, grid, &field));
    report("transform", lap());
    require(context, mss_generator_create(context, field, NULL, &generator));
    report("ridges", lap());
    require(context, mss_generator_run(context, generator, spheres, 0, NULL));
    report("place", lap());
    report("spheres", (double)generator->clump.count);

    if (strcmp(rest[0], "refine") == 0) {
        mss_clump *clump;
        require(context, mss_clump_copy(context, &generator->clump, &clump));
        require(context, mss_clump_refine(context, clump, grid, NULL));
        report("refine", lap());
        mss_clump_free(clump);
    } else if (strcmp(rest[0], "update") == 0) {
        report("update", mean_update(field, &generator->clump));
        if (rest[1])
            require(context,
                    mss_generator_write(context, generator, MSS_QUANTITY_TARGET_DISTANCE, rest[1]));
    }
    mss_generator_free(generator);
    mss_field_free(field);
}

static void run_many(mss_grid *grid, size_t spheres) {
    enum { RUNS = 200 };
    const mss_options options = {.size = sizeof options, .max_spheres = spheres};
    mss_mesh_free(grid->mesh);
    grid->mesh = NULL;
    for (int i = 0; i < RUNS; i++) {
        mss_clump *clump;
        require(context, mss_clump_from_grid(context, grid, &options, &clump));
        mss_clump_free(clump);
    }
    report("run", lap() / RUNS);
}

/* getrusage() would report the parent's peak if that was higher. */
static double status_bytes(const char *key) {
    char line[256];
    double kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    while (status && fgets(line, sizeof line, status))
        if (strncmp(line, key, strlen(key)) == 0)
            kilobytes = strtod(line + strlen(key), NULL);
    if (status)
        fclose(status);
    return 1024 * kilobytes;
}

int main(int count, char **arguments) {
    if (count < 6) {
        fputs("usage: bench-phases FILE DIVISIONS SPHERES THREADS place|refine|update|volume "
              "[E.npy]\n",
              stderr);
        return 2;
    }
    context = mss_context_create();
    const char *path = getenv("MSS_BENCH_PATH");
    if (path)
        context->path = (mss_vector_path)MSS_MIN(strtoul(path, NULL, 10), context->path);
    require(context, mss_context_set_threads(context, (int)strtol(arguments[4], NULL, 10)));
    const mss_options options = {.size = sizeof options,
                                 .refine = strcmp(arguments[5], "refine") == 0,
                                 .divisions = (int)strtol(arguments[2], NULL, 10)};
    mss_mesh *mesh;
    mss_grid *grid;
    putchar('{');
    lap();
    require(context, mss_mesh_read(context, arguments[1], &options, &mesh));
    report("read", lap());
    report("bytes_before", status_bytes("VmRSS:"));
    require(context, mss_grid_from_mesh(context, mesh, &options, &grid));
    report("voxelise", lap());
    const size_t spheres = strtoul(arguments[3], NULL, 10);
    if (strcmp(arguments[5], "volume") == 0)
        run_many(grid, spheres);
    else
        run(grid, spheres, arguments + 5);

    report("peak_bytes", status_bytes("VmHWM:"));
    printf("\"voxels\": %.0f}\n", mss_mask_voxels(&grid->solid));
    mss_grid_free(grid);
    mss_mesh_free(mesh);
    mss_context_free(context);
    return EXIT_SUCCESS;
}
