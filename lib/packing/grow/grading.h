/* A sieve curve, and the fractions that its sieves part a soil into. */
#ifndef MSS_PACKING_GROW_GRADING_H
#define MSS_PACKING_GROW_GRADING_H

#include "base/context.h"

/* How far a specimen may be from the curve at a sieve, in points of percent passing. */
#define MSS_GRADING_TOLERANCE 1.0

typedef struct mss_grading {
    mss_sieve *sieves; /* From the finest up. Release them with free(). */
    size_t count;
} mss_grading;

/* Sorts the sieves from the finest up, and fails unless they make a curve. */
mss_status mss_sieves_settle(mss_context *context, mss_sieve *sieves, size_t count);

/* Copies and settles the caller's sieves. Free them even if this fails. */
mss_status mss_grading_create(mss_context *context, const mss_sieve *sieves, size_t count,
                              mss_grading *grading);

/* What passes one sieve and stays on the next finer. */
typedef struct mss_size_class {
    double finest, coarsest;
    double share;   /* Of the mass. */
    double coarser; /* The share of all coarser classes. */
} mss_size_class;

/* Class k passes sieve k. The last, `count`, passes none. */
mss_size_class mss_grading_class(const mss_grading *grading, size_t index);
size_t mss_grading_class_of(const mss_grading *grading, double size);

/* The size that has a part, from 0 to 1, of the class's mass above it. */
double mss_size_in_class(const mss_size_class *sizes, double part);

#endif
