/* Lists of spheres for the clump suites. */
#include "samples.h"

#include "base/random.h"
#include "support/harness.h"

mss_sphere *random_spheres(uint64_t seed, size_t count, double spread, double least, double most) {
    mss_sphere *spheres = calloc(count, sizeof *spheres);
    for (size_t i = 0; i < count; i++) {
        for (int a = 0; a < 3; a++)
            spheres[i].centre[a] = mss_random_between(&seed, -spread, spread);
        spheres[i].radius = mss_random_between(&seed, least, most);
    }
    return spheres;
}

mss_sphere *lattice_spheres(size_t x, size_t y, size_t z, double radius) {
    mss_sphere *spheres = calloc(x * y * z, sizeof *spheres), *next = spheres;
    for (size_t i = 0; i < x; i++)
        for (size_t j = 0; j < y; j++)
            for (size_t k = 0; k < z; k++)
                *next++ = (mss_sphere){{(double)i, (double)j, (double)k}, radius};
    return spheres;
}

mss_clump *clump_of(const mss_sphere *spheres, size_t count) {
    mss_clump *clump;
    assert_ok(mss_clump_create(test_context, spheres, count, &clump));
    return clump;
}

double plain_distance(const mss_sphere *spheres, size_t count, vec3 point) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = fmin(least, vec3_distance(mss_centre(&spheres[i]), point) - spheres[i].radius);
    return least;
}

int cancel_at_once(void *user, const char *phase, double fraction) {
    (void)user, (void)phase, (void)fraction;
    return 1;
}

double ball_volume(double radius) {
    return 4 * MSS_PI / 3 * pow(radius, 3);
}

double cap_volume(double radius, double height) {
    return MSS_PI * height * height * (radius - height / 3);
}
