/* Lists of spheres for the clump suites. Free each with free(). */
#ifndef MSS_TESTS_CLUMP_SAMPLES_H
#define MSS_TESTS_CLUMP_SAMPLES_H

#include "clump/clump.h"

/* Centres within `spread` of the origin along each axis, and radii between the two given. */
mss_sphere *random_spheres(uint64_t seed, size_t count, double spread, double least, double most);

/* Equal spheres on the integer points of a block of that shape. */
mss_sphere *lattice_spheres(size_t x, size_t y, size_t z, double radius);

mss_clump *clump_of(const mss_sphere *spheres, size_t count);

/* From a point to the nearest sphere, negative inside, found by trying them all. */
double plain_distance(const mss_sphere *spheres, size_t count, vec3 point);

double ball_volume(double radius);
double cap_volume(double radius, double height);

/* A progress callback. */
int cancel_at_once(void *user, const char *phase, double fraction);

#endif
