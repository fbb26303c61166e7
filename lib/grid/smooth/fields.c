/* The fields whose zeros are a grain's boundary. They run from -1 outside to 1 inside.
 *
 * Grey values serve as they are, or filtered as far as they are noisy. A mask is smoothed under the
 * constraint that each voxel's centre stays on its own side: Whitaker, "Reducing aliasing artifacts
 * in iso-surfaces of binary volumes", IEEE Volume Visualization (2000). */
#include "grid/smooth/smooth.h"

#include "grid/smooth/sides.h"

#include <float.h>
#include <string.h>

typedef enum voxel_class { VOID, OWN, OTHER } voxel_class;

/* A Gaussian of 0.7 voxel, which shrinks whatever is convex. */
static const float blur[MSS_FILTER_REACH + 1] = {0.57F, 0.215F};

/* A wider one whose second moment is cancelled, so that it moves no surface of even curvature. */
static const float low_pass[MSS_FILTER_REACH + 1] = {0.5F, 0.28125F, 0, -0.03125F};

/* Grey values are filtered half at this noise, as a share of half the contrast. */
#define HALF_FILTERED 0.1

typedef struct sampling {
    mss_context *context;
    const mss_voxel_grain *grain;
    const int *low;
    uint8_t *classes;
    double *row;
    mss_samples sides, blurred, grey;
} sampling;

/* Reads the row of an array that lies under row (x, y) of the box, with `filler` where it has none.
 */
static void read_row(const sampling *job, const mss_array *array, size_t x, size_t y,
                     double filler) {
    ptrdiff_t at[3] = {(ptrdiff_t)x, (ptrdiff_t)y, 0};
    const ptrdiff_t length = (ptrdiff_t)job->sides.shape[2];
    for (int a = 0; a < 3; a++)
        at[a] += job->low[a] + (ptrdiff_t)job->grain->first[a];
    for (ptrdiff_t z = 0; z < length; z++)
        job->row[z] = filler;
    if (!array || (size_t)at[0] >= array->shape[0] || (size_t)at[1] >= array->shape[1])
        return;
    const ptrdiff_t from = MSS_MAX(at[2], 0),
                    to = MSS_MIN(at[2] + length, (ptrdiff_t)array->shape[2]);
    mss_array_read_row(array, (size_t[]){(size_t)at[0], (size_t)at[1], (size_t)from}, 2,
                       (size_t)(to - from), job->row + (from - at[2]));
}

/* By the labels that have just been read, and row (x, y) of the mask. */
static void classify_row(const sampling *job, int x, int y, uint8_t *restrict classes) {
    const mss_mask *mask = job->grain->mask;
    const size_t length = job->sides.shape[2];
    for (size_t z = 0; z < length; z++)
        classes[z] = islessgreater(job->row[z], 0) ? OTHER : VOID;
    if (x < 0 || y < 0 || x >= mask->shape[0] || y >= mask->shape[1])
        return;
    for (int from, to = 0; mss_row_next_run(mss_mask_row(mask, x, y), mask->shape[2], &from, &to);)
        memset(classes + (from - job->low[2]), OWN, (size_t)(to - from));
}

/* Stores 1 for the grain's own voxels, and the given values for the rest. */
static void give_sides(const sampling *job, int of_void, int of_others) {
    const uint8_t *classes = job->classes;
    float *restrict values = job->sides.values;
    for (size_t i = 0, count = mss_sample_count(&job->sides); i < count; i++)
        values[i] = (float)(classes[i] == VOID ? of_void : classes[i] == OTHER ? of_others : 1);
}

static void store_grey(const sampling *job, const uint8_t *classes, float *restrict grey) {
    const double threshold = job->grain->threshold, sign = job->grain->is_dark ? -1 : 1;
    for (size_t z = 0; z < job->sides.shape[2]; z++) {
        const double excess = (job->row[z] - threshold) * sign;
        grey[z] = isless(fabs(excess), MSS_NO_GREY / 2) ? (float)excess
                  : classes[z] == VOID                  ? MSS_NO_GREY
                                                        : -MSS_NO_GREY;
    }
}

static void read_voxels(sampling *job) {
    const size_t *shape = job->sides.shape;
    const mss_voxel_grain *grain = job->grain;
    for (size_t x = 0, first = 0; x < shape[0]; x++)
        for (size_t y = 0; y < shape[1]; y++, first += shape[2]) {
            read_row(job, grain->labels, x, y, 0);
            classify_row(job, job->low[0] + (int)x, job->low[1] + (int)y, job->classes + first);
            if (!grain->grey)
                continue;
            read_row(job, grain->grey, x, y, NAN);
            store_grey(job, job->classes + first, job->grey.values + first);
        }
    give_sides(job, -1, 1);
}

/* Makes the grey values a field, and stores how much of the filter they need. A phase that has only
 * one value near the surface is a mask or a label, and says nothing of where it is. */
static bool use_grey(sampling *job, float *filtering) {
    const mss_grey_values found = MSS_DISPATCH(job->context, mss_survey_sides)(
        &job->sides, job->blurred.values, job->grey.values);
    double contrast = HUGE_VAL;
    for (const mss_phase_values *own = found.phases; own < found.phases + 2; own++) {
        if (own->least >= own->most)
            return false;
        contrast =
            fmin(contrast, own->count > 0 && own->sum > 0 ? own->sum / own->count : own->extreme);
    }
    const double noise = found.steps / fmax(found.step_count, 1) / contrast;
    *filtering = (float)(noise * noise / (noise * noise + HALF_FILTERED * HALF_FILTERED));
    MSS_DISPATCH(job->context, mss_normalise_grey)
    (&job->sides, (float)fmax(contrast, FLT_TRUE_MIN), job->grey.values);
    return true;
}

static mss_status sample_solid(sampling *job, mss_samples *solid, bool *is_grey) {
    mss_context *context = job->context;
    float filtering = 1;
    MSS_TRY(mss_samples_filter(context, &job->sides, blur, &job->blurred));
    *is_grey = job->grain->grey && use_grey(job, &filtering);
    MSS_TRY(mss_samples_filter(context, *is_grey ? &job->grey : &job->sides, low_pass, solid));
    if (*is_grey) {
        MSS_DISPATCH(context, mss_blend_grey)
        (&job->sides, job->blurred.values, job->grey.values, filtering, solid->values);
    } else {
        MSS_DISPATCH(context, mss_hold_sides)(&job->sides, job->blurred.values, solid->values);
    }
    return MSS_OK;
}

static bool is_on_edge(size_t place, size_t length) {
    return place == 0 || place + 1 == length;
}

/* Two grains that touch get the same field with opposite signs, and so share one interface. */
static mss_status sample_own(sampling *job, mss_samples *own) {
    const size_t *shape = job->sides.shape;
    give_sides(job, 0, -1);
    *own = job->blurred, job->blurred.values = NULL;
    MSS_TRY(mss_samples_filter(job->context, &job->sides, blur, own));
    MSS_DISPATCH(job->context, mss_hold_sides)(&job->sides, own->values, own->values);
    for (size_t x = 0; x < shape[0]; x++)
        for (size_t y = 0; y < shape[1]; y++) {
            const bool is_outer =
                (shape[0] > 1 && is_on_edge(x, shape[0])) || is_on_edge(y, shape[1]);
            for (size_t z = 0; z < shape[2]; z += is_outer ? 1 : shape[2] - 1)
                own->values[(x * shape[1] + y) * shape[2] + z] = -1;
        }
    return MSS_OK;
}

static mss_status sample(sampling *job, const size_t shape[3], mss_grain_fields *fields,
                         bool *is_grey) {
    MSS_TRY(mss_samples_create(job->context, shape, &job->sides));
    if (job->grain->grey)
        MSS_TRY(mss_samples_create(job->context, shape, &job->grey));
    MSS_TRY(MSS_ALLOCATE(job->context, job->classes, mss_sample_count(&job->sides)));
    MSS_TRY(MSS_ALLOCATE(job->context, job->row, shape[2]));
    read_voxels(job);
    MSS_TRY(sample_solid(job, &fields->solid, is_grey));
    return memchr(job->classes, OTHER, mss_sample_count(&job->sides))
               ? sample_own(job, &fields->own)
               : MSS_OK;
}

mss_status mss_sample_fields(mss_context *context, const mss_voxel_grain *grain, const int low[3],
                             const size_t shape[3], mss_grain_fields *fields, bool *is_grey) {
    sampling job = {.context = context, .grain = grain, .low = low};
    const mss_status status = sample(&job, shape, fields, is_grey);
    free(job.classes);
    free(job.row);
    free(job.sides.values);
    free(job.blurred.values);
    free(job.grey.values);
    return status;
}
