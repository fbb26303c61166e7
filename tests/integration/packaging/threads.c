/* Many threads share one field, grid and starting clump, each with its own context and generator,
 * and get what one thread gets alone. CI also runs this under ThreadSanitizer. */
#define _POSIX_C_SOURCE 200809L
#include <mss.h>

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { THREADS = 8, SPHERES = 26 };

typedef struct job {
    mss_field *field;
    mss_grid *grid;
    mss_clump *start;
    char *table; /* Of the finished clump. */
} job;

static pthread_barrier_t all_have_begun;

static void require(bool condition, const char *complaint) {
    if (!condition) {
        fprintf(stderr, "%s\n", complaint);
        exit(EXIT_FAILURE);
    }
}

#define MUST(call) require((call) == MSS_OK, mss_context_error(context))

static mss_generator *begin(mss_context *context, const job *work) {
    const mss_options options = {.size = sizeof options, .start = work->start};
    mss_generator *generator;
    MUST(mss_generator_create(context, work->field, &options, &generator));
    return generator;
}

static void finish(mss_context *context, job *work, mss_generator *generator) {
    mss_clump *clump;
    size_t size;
    MUST(mss_generator_run(context, generator, SPHERES, 0, NULL));
    MUST(mss_clump_copy(context, mss_generator_clump(generator), &clump));
    require(mss_clump_count(clump) == SPHERES, "too few spheres");
    MUST(mss_clump_refine(context, clump, work->grid, NULL));
    const mss_write_options as_json = {.size = sizeof as_json, .format = MSS_FORMAT_JSON};
    MUST(mss_clump_write_memory(context, clump, work->grid, &as_json, &work->table, &size));
    mss_fragments *fragments;
    const mss_options few = {.size = sizeof few, .max_spheres = 4};
    MUST(mss_grid_cut(context, work->grid, &(mss_plane){{1, 0, 0}, 0.7}, 1, &few, &fragments));
    mss_fragments_free(fragments);
    MUST(mss_clump_cut(context, clump, &(mss_plane){{1, 0, 0}, 0.7}, 1, &few, &fragments));
    mss_fragments_free(fragments);
    mss_specimen *specimen;
    const mss_specimen_options loose = {sizeof loose, .box = {1, 1, 1}, .solid_fraction = 0.3,
                                        .count = 300};
    MUST(mss_specimen_create(context, (const mss_clump *[]){clump}, 1, &loose, &specimen));
    mss_specimen_free(specimen);
    mss_clump_free(clump);
    mss_generator_free(generator);
}

static void *run_thread(void *work) {
    mss_context *context = mss_context_create();
    MUST(mss_context_set_threads(context, 2));
    mss_generator *generator = begin(context, work);
    pthread_barrier_wait(&all_have_begun);
    finish(context, work, generator);
    mss_context_free(context);
    return NULL;
}

int main(void) {
    const double corners[] = {0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1.5};
    const uint32_t faces[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
    const mss_options options = {.size = sizeof options, .divisions = 24};
    mss_context *context = mss_context_create();
    mss_mesh *mesh;
    job alone, jobs[THREADS];
    MUST(mss_mesh_create(context, corners, 4, faces, 4, NULL, &mesh));
    MUST(mss_grid_from_mesh(context, mesh, &options, &alone.grid));
    MUST(mss_field_create(context, alone.grid, &alone.field));
    MUST(mss_clump_create(context, &(mss_sphere){{0.3, 0.3, 0.3}, 0.3}, 1, &alone.start));
    mss_mesh_free(mesh);
    mss_generator *generator = begin(context, &alone);

    pthread_t threads[THREADS];
    pthread_barrier_init(&all_have_begun, NULL, THREADS + 1);
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = alone;
        require(pthread_create(&threads[i], NULL, run_thread, &jobs[i]) == 0, "no thread");
    }
    pthread_barrier_wait(&all_have_begun);
    mss_field_free(alone.field);
    mss_clump_free(alone.start);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);

    finish(context, &alone, generator);
    for (int i = 0; i < THREADS; i++) {
        require(strcmp(jobs[i].table, alone.table) == 0, "a thread got other spheres");
        mss_memory_free(jobs[i].table);
    }
    mss_memory_free(alone.table);
    mss_grid_free(alone.grid);
    mss_context_free(context);
    return EXIT_SUCCESS;
}
