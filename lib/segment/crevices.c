/* Blur fills the crevice round a contact. Between large grains that leaves a neck, but a small
 * grain becomes a mere bump on its neighbour. The grey values still dip there, so the watershed is
 * given the solid without those dips, and they are shared out afterwards. */
#include "grid/morphology.h"
#include "segment/segment.h"

/* In voxels: how far to either side the values must be higher, and how deep a crevice can be. */
enum { REACH = 2, DEPTH = 3, CHUNK = 256 };

/* As shares of the contrast: the least dip, and how far above the threshold its floor may be. */
#define LEAST_DIP 0.12
#define HIGHEST_FLOOR 0.28

typedef struct carving {
    const mss_selection *selection;
    double sign;
    mss_mask *crevices; /* At first, the solid that is near the void. */
} carving;

/* Reads the values that are so many voxels along an axis from a run, times the sign. Where there
 * are none, they are the lowest possible. */
static void read_beside(const carving *job, const size_t first[3], size_t count, int axis, int step,
                        double *values) {
    const mss_array *array = &job->selection->values;
    ptrdiff_t at[3] = {(ptrdiff_t)first[0], (ptrdiff_t)first[1], (ptrdiff_t)first[2]};
    at[axis] += step;
    const ptrdiff_t from = MSS_MAX(at[2], 0),
                    to = MSS_MIN(at[2] + (ptrdiff_t)count, (ptrdiff_t)array->shape[2]);
    for (size_t i = 0; i < count; i++)
        values[i] = -job->sign * HUGE_VAL;
    if ((size_t)at[0] < array->shape[0] && (size_t)at[1] < array->shape[1] && from < to)
        mss_array_read_row(array, (size_t[]){(size_t)at[0], (size_t)at[1], (size_t)from}, 2,
                           (size_t)(to - from), values + (from - at[2]));
    for (size_t i = 0; i < count; i++)
        values[i] *= job->sign;
}

static void keep_dips(const carving *job, const size_t first[3], size_t count) {
    const mss_selection *selection = job->selection;
    const double dip = LEAST_DIP * selection->contrast,
                 highest =
                     job->sign * selection->rule.threshold + HIGHEST_FLOOR * selection->contrast;
    double own[CHUNK], sides[2][CHUNK];
    bool dips[CHUNK] = {false};
    read_beside(job, first, count, 0, 0, own);
    for (int axis = 0; axis < 3; axis++) {
        read_beside(job, first, count, axis, -REACH, sides[0]);
        read_beside(job, first, count, axis, REACH, sides[1]);
        for (size_t i = 0; i < count; i++)
            dips[i] |= MSS_MIN(sides[0][i], sides[1][i]) > own[i] + dip;
    }
    uint64_t *row = mss_mask_row(job->crevices, (int)first[0], (int)first[1]);
    for (size_t i = 0, z = first[2]; i < count; i++, z++)
        if (!dips[i] || own[i] > highest)
            row[z / 64] &= ~(UINT64_C(1) << z % 64);
}

mss_status mss_find_crevices(mss_context *context, const mss_selection *selection,
                             const mss_mask *solid, mss_mask *crevices) {
    MSS_TRY(mss_mask_copy(context, solid, crevices));
    mss_mask_invert(crevices);
    MSS_TRY(mss_mask_dilate(context, crevices, mss_round_ball(DEPTH)));
    mss_mask_intersect(crevices, solid);
    const carving job = {selection, selection->rule.invert ? -1 : 1, crevices};
    const size_t *shape = selection->values.shape;
    size_t at[3];
    for (at[0] = 0; at[0] < shape[0]; at[0]++) {
        MSS_TRY(mss_progress(context, "splitting", (double)at[0] / (double)shape[0]));
        for (at[1] = 0; at[1] < shape[1]; at[1]++)
            for (at[2] = 0; at[2] < shape[2]; at[2] += CHUNK)
                keep_dips(&job, at, MSS_MIN(shape[2] - at[2], CHUNK));
    }
    return MSS_OK;
}
