/* Contacts, coordination number and porosity, of a scan's grains and of their clumps. */
#include "pipeline/packing/fabric.h"

#include "base/hash_table.h"
#include "base/options.h"
#include "grid/scan.h"
#include "refine/apart.h"

/* Clumps this near, in voxels, are in contact. */
#define CONTACT_GAP 0.05

typedef struct counting {
    mss_context *context;
    const mss_assemblage *all;
    mss_key_table pairs;
    mss_fabric *fabric;
} counting;

static mss_status count_pair(void *state, size_t first, size_t second, double gap) {
    counting *job = state;
    mss_key_entry *pair;
    MSS_TRY(mss_key_use(job->context, &job->pairs,
                        (mss_key){{job->all->owners[first], job->all->owners[second]}}, &pair));
    if (gap < -1e-9 * job->all->spheres[first].radius) {
        job->fabric->overlaps += !pair->value;
        job->fabric->max_overlap = fmax(job->fabric->max_overlap, -gap);
        pair->value = 1;
    }
    return MSS_OK;
}

mss_status mss_count_contacts(mss_context *context, const mss_clump *const *clumps, size_t count,
                              double tolerance, mss_fabric *fabric) {
    mss_assemblage all;
    counting job = {.context = context, .all = &all, .fabric = fabric};
    mss_status status = mss_assemblage_create(context, clumps, count, &all);
    if (status == MSS_OK)
        status = mss_visit_pairs(context, &all, tolerance, count_pair, &job);
    for (size_t i = 0; i < count; i++)
        fabric->grains += clumps[i] != NULL;
    fabric->contacts = job.pairs.count;
    free(job.pairs.slots);
    mss_assemblage_free(&all);
    return status;
}

typedef struct touching {
    mss_context *context;
    const mss_scan *scan;
    bool *chosen; /* For each grain, and for the background after them. */
    int64_t *rows;
    mss_key_table pairs;
} touching;

static mss_status compare_rows(touching *job, const int64_t *row, const int64_t *other,
                               size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (row[i] == other[i] || !row[i] || !other[i])
            continue;
        const uint32_t a = (uint32_t)mss_scan_find_label(job->scan, row[i]),
                       b = (uint32_t)mss_scan_find_label(job->scan, other[i]);
        mss_key_entry *pair;
        if (job->chosen[a] && job->chosen[b])
            MSS_TRY(mss_key_use(job->context, &job->pairs,
                                (mss_key){{MSS_MIN(a, b), MSS_MAX(a, b)}}, &pair));
    }
    return MSS_OK;
}

/* Grains touch where their voxels share a face. */
static mss_status find_touching(touching *job) {
    const mss_array *array = &job->scan->array;
    const int along = mss_array_fastest_axis(array), across[2] = {(along + 1) % 3, (along + 2) % 3};
    const size_t length = array->shape[along];
    MSS_TRY(MSS_ALLOCATE(job->context, job->rows, 2 * length));
    size_t at[3] = {0};
    for (at[across[0]] = 0; at[across[0]] < array->shape[across[0]]; at[across[0]]++) {
        MSS_TRY(mss_progress(job->context, "measuring",
                             (double)at[across[0]] / (double)array->shape[across[0]]));
        for (at[across[1]] = 0; at[across[1]] < array->shape[across[1]]; at[across[1]]++) {
            MSS_TRY(mss_array_read_labels(job->context, array, at, along, length, job->rows));
            MSS_TRY(compare_rows(job, job->rows, job->rows + 1, length - 1));
            for (int k = 0; k < 2; k++) {
                size_t before[3] = {at[0], at[1], at[2]};
                if (!before[across[k]]--)
                    continue;
                MSS_TRY(mss_array_read_labels(job->context, array, before, along, length,
                                              job->rows + length));
                MSS_TRY(compare_rows(job, job->rows, job->rows + length, length));
            }
        }
    }
    return MSS_OK;
}

static mss_status measure_grains(mss_context *context, const mss_scan *scan, const size_t *grains,
                                 size_t count, mss_fabric *fabric) {
    touching job = {.context = context, .scan = scan};
    MSS_TRY(MSS_ALLOCATE(context, job.chosen, scan->count + 1));
    double voxels = 0;
    for (size_t i = 0; i < count; i++) {
        job.chosen[grains ? grains[i] : i] = true;
        voxels += (double)scan->grains[grains ? grains[i] : i].voxels;
    }
    const mss_status status = find_touching(&job);
    *fabric = (mss_fabric){.grains = count,
                           .contacts = job.pairs.count,
                           .porosity = 1 - voxels / mss_array_voxels(&scan->array)};
    free(job.chosen);
    free(job.rows);
    free(job.pairs.slots);
    return status;
}

static mss_status measure_clumps(mss_context *context, const mss_scan *scan,
                                 const mss_clump *const *clumps, size_t count, mss_fabric *fabric) {
    const mss_geometry *geometry = &scan->geometry;
    const double box = mss_array_voxels(&scan->array) * mss_geometry_voxel_volume(geometry) /
                       (scan->options.planar ? geometry->spacing[0] : 1);
    fabric->porosity = 1;
    for (size_t i = 0; i < count; i++) {
        mss_moments moments = {.volume = 0};
        if (clumps[i] && clumps[i]->count)
            MSS_TRY(mss_clump_moments(context, clumps[i], &moments));
        fabric->porosity -= moments.volume / box;
    }
    return mss_count_contacts(context, clumps, count, CONTACT_GAP * mss_geometry_finest(geometry),
                              fabric);
}

mss_status mss_scan_fabric(mss_context *context, const mss_scan *scan, const size_t *grains,
                           size_t count, const mss_clump *const *clumps, mss_fabric *fabric) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, fabric);
    for (size_t i = 0; i < count; i++)
        MSS_TRY(mss_scan_check_grain(context, scan, grains ? grains[i] : i));
    mss_fabric found = {.size = sizeof found};
    MSS_TRY(clumps ? measure_clumps(context, scan, clumps, count, &found)
                   : measure_grains(context, scan, grains, count, &found));
    found.coordination_number =
        found.grains ? 2 * (double)found.contacts / (double)found.grains : 0;
    return mss_struct_write(context, "mss_fabric", fabric, &found, sizeof found);
}
