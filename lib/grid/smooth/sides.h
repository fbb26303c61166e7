/* What is done to each node of a grain's fields, eight at a time. A node's side is 1 in the solid
 * and -1 in the void. All the fields of one call have one shape. */
#ifndef MSS_GRID_SMOOTH_SIDES_H
#define MSS_GRID_SMOOTH_SIDES_H

#include "grid/smooth/samples.h"

/* Grey values are their excess over the threshold, towards the solid. A node that has none has
 * this, on the wrong side. */
#define MSS_NO_GREY 1e30F

/* The grey values of the void or of the solid. */
typedef struct mss_phase_values {
    double sum, count;  /* Far from the surface. */
    double extreme;     /* The furthest from the threshold. */
    double least, most; /* Near the surface. */
} mss_phase_values;

typedef struct mss_grey_values {
    mss_phase_values phases[2];
    double steps, step_count; /* Of the differences between neighbours far from the surface. */
} mss_grey_values;

/* `blurred` is of the sides, and tells how near the surface is. */
MSS_DECLARE_KERNEL(mss_grey_values, mss_survey_sides, const mss_samples *sides,
                   const float *blurred, const float *grey);

/* Brings grey values within -1 and 1. Those on the wrong side give way to the side itself. */
MSS_DECLARE_KERNEL(void, mss_normalise_grey, const mss_samples *sides, float contrast, float *grey);

/* Takes `filtering` of the way from grey values to `filtered`, except in thin parts. */
MSS_DECLARE_KERNEL(void, mss_blend_grey, const mss_samples *sides, const float *blurred,
                   const float *grey, float filtering, float *filtered);

/* Holds each node of a filtered mask on its own side, unless that is 0. `blurred` may be the same
 * field. */
MSS_DECLARE_KERNEL(void, mss_hold_sides, const mss_samples *sides, const float *blurred,
                   float *filtered);

#endif
