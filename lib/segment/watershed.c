/* The watershed of the distance transform, with basins merged by persistence: Chazal, Guibas, Oudot
 * and Skraba, "Persistence-based clustering in Riemannian manifolds", J. ACM 60 (2013).
 *
 * Saddles are taken from the highest down. The two regions at a saddle stay apart only if the lower
 * of their peaks rises well above it: the solid then has a neck there. */
#include "base/disjoint_sets.h"
#include "base/hash_table.h"
#include "field/edt.h"
#include "segment/basins.h"
#include "segment/segment.h"

#define DEFAULT_NECK_DEPTH 0.2

/* In voxels. The staircase alone makes shallower necks, and deeper ones along a thin, oblique rod.
 */
#define LEAST_DEPTH 0.5
#define THIN_PEAK 4
#define LEAST_THIN_DEPTH 0.9

typedef struct flooding {
    mss_context *context;
    mss_distances distances;
    mss_basins basins;
    mss_key_table saddles; /* From two basins to the greatest squared distance between them. */
    uint32_t *parents, *grains;
} flooding;

static mss_status note_saddle(flooding *job, uint32_t a, uint32_t b, uint32_t height) {
    mss_key_entry *saddle;
    MSS_TRY(mss_key_use(job->context, &job->saddles, (mss_key){{MSS_MIN(a, b), MSS_MAX(a, b)}},
                        &saddle));
    saddle->uses = 1;
    saddle->value = MSS_MAX(saddle->value, height);
    return MSS_OK;
}

/* Between each voxel of a row and its neighbour before it along an axis. */
static mss_status find_saddles_in_row(flooding *job, int x, int y, int axis) {
    const int *shape = job->distances.layout.shape;
    const ptrdiff_t steps[3] = {(ptrdiff_t)shape[1] * shape[2], shape[2], 1};
    const uint32_t *row = job->basins.labels + x * steps[0] + y * steps[1];
    for (int z = axis == 2; z < shape[2]; z++) {
        const uint32_t own = row[z], other = row[z - steps[axis]];
        if (own == other || !own || !other)
            continue;
        const uint32_t here = mss_squared_distance(&job->distances, x, y, z);
        const uint32_t there = mss_squared_distance(&job->distances, x - (axis == 0),
                                                    y - (axis == 1), z - (axis == 2));
        MSS_TRY(note_saddle(job, own, other, MSS_MIN(here, there)));
    }
    return MSS_OK;
}

static mss_status find_saddles(flooding *job) {
    const int *shape = job->distances.layout.shape;
    for (int x = 0; x < shape[0]; x++) {
        MSS_TRY(mss_progress(job->context, "merging", (double)x / shape[0]));
        for (int y = 0; y < shape[1]; y++)
            for (int axis = 0; axis < 3; axis++)
                if ((axis != 0 || x) && (axis != 1 || y))
                    MSS_TRY(find_saddles_in_row(job, x, y, axis));
    }
    return MSS_OK;
}

static int by_descending_height(const void *first, const void *second) {
    const mss_key_entry *a = first, *b = second;
    if (a->value != b->value)
        return a->value > b->value ? -1 : 1;
    const int word = a->key.words[0] == b->key.words[0];
    return (a->key.words[word] > b->key.words[word]) - (a->key.words[word] < b->key.words[word]);
}

static void merge_basins(flooding *job, double neck_depth) {
    mss_key_entry *saddles = job->saddles.slots;
    uint32_t *peaks = job->basins.peaks;
    size_t count = 0;
    for (size_t i = 0; i < job->saddles.capacity; i++)
        if (saddles[i].uses)
            saddles[count++] = saddles[i];
    if (count)
        qsort(saddles, count, sizeof *saddles, by_descending_height);
    for (size_t i = 0; i < count; i++) {
        const uint32_t a = mss_set_find(job->parents, saddles[i].key.words[0]),
                       b = mss_set_find(job->parents, saddles[i].key.words[1]);
        const double lower = sqrt(MSS_MIN(peaks[a], peaks[b]));
        const double least =
            sqrt(MSS_MAX(peaks[a], peaks[b])) < THIN_PEAK ? LEAST_THIN_DEPTH : LEAST_DEPTH;
        if (lower - sqrt(saddles[i].value) < MSS_MAX(neck_depth * lower, least)) {
            peaks[a] = peaks[b] = MSS_MAX(peaks[a], peaks[b]);
            mss_set_join(job->parents, a, b);
        }
    }
}

static void number_grains(const flooding *job, size_t voxels) {
    uint32_t count = 0, *grains = job->grains;
    for (uint32_t *label = job->basins.labels; label < job->basins.labels + voxels; label++) {
        if (*label && !grains[*label]) {
            const uint32_t root = mss_set_find(job->parents, *label);
            grains[*label] = grains[root] = grains[root] ? grains[root] : ++count;
        }
        *label = grains[*label];
    }
}

static mss_status flood(flooding *job, const mss_mask *solid, double neck_depth,
                        uint32_t **labels) {
    mss_context *context = job->context;
    MSS_TRY(mss_edt_of_mask(context, solid, MSS_EXTENT_SOLID, &job->distances));
    MSS_TRY(mss_labels_allocate(context, solid, sizeof(uint16_t), labels));
    job->basins.labels = *labels;
    MSS_TRY(mss_find_basins(context, solid, &job->distances, &job->basins));
    MSS_TRY(find_saddles(job));
    MSS_TRY(mss_sets_create(context, job->basins.count + 1, &job->parents));
    MSS_TRY(MSS_ALLOCATE(context, job->grains, job->basins.count + 1));
    merge_basins(job, neck_depth > 0 ? neck_depth : DEFAULT_NECK_DEPTH);
    number_grains(job, (size_t)mss_mask_voxels(solid));
    return MSS_OK;
}

mss_status mss_label_watershed(mss_context *context, const mss_mask *solid, double neck_depth,
                               uint32_t **labels) {
    flooding job = {.context = context};
    const mss_status status = flood(&job, solid, neck_depth, labels);
    mss_distances_free(&job.distances);
    free(job.basins.peaks);
    free(job.saddles.slots);
    free(job.parents);
    free(job.grains);
    return status;
}
