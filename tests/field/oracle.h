/* Plain distance transforms, to check the fast one against. */
#ifndef MSS_TESTS_FIELD_ORACLE_H
#define MSS_TESTS_FIELD_ORACLE_H

#include "field/distances.h"

/* Squared distances packed with z fastest, which the caller frees: by trying, for each voxel, every
 * background voxel; or by trying every source along each axis in turn, which suits larger masks. */
uint32_t *brute_force_transform(const mss_mask *mask);
uint32_t *separable_transform(const mss_mask *mask);

/* Fails the test at the first difference, and frees `expected`. */
void assert_distances(const mss_distances *actual, uint32_t *expected);

#endif
