/* Targets for the generator's and refinement's tests, and comparisons of their clumps. */
#ifndef MSS_TESTS_GENERATE_TARGETS_H
#define MSS_TESTS_GENERATE_TARGETS_H

#include "generate/generator.h"
#include "support/harness.h"
#include "support/shapes.h"

/* A pointer to options with these fields set. */
#define OPTIONS(...) (&(const mss_options){.size = sizeof(mss_options), __VA_ARGS__})

/* A grain of 432 triangles; or, as a volume, only its voxels. */
mss_grid *grain_target(uint64_t seed, int divisions, bool as_volume);
mss_grid *box_target(vec3 sides, int divisions, bool as_volume);

/* Takes the grid over. */
mss_generator *generator_for(mss_grid *grid, const mss_options *options);

/* These three fail the test if the call fails. */
mss_clump *clump_for(const mss_grid *grid, const mss_options *options);
double clump_dice_of(const mss_clump *clump, const mss_grid *grid);
mss_contact_error contact_error_of(const mss_clump *clump, const mss_grid *target);

void assert_same_spheres(const mss_clump *a, const mss_clump *b);

/* Each sphere must be inside the mesh, and touch it at two distinct points. */
void assert_maximal_balls(const mss_clump *clump, const mss_mesh *mesh);

/* Cancels the `*user`th report, counting from 1. */
int cancel_in_turn(void *user, const char *phase, double fraction);

#endif
