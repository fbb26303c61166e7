/* The two spaces. */
#include "base/random.h"
#include "clump/union.h"

static void any_axes(uint64_t *random, vec3 pole, vec3 axes[3]) {
    (void)pole;
    mss_random_axes(random, axes);
}

static void axes_about(uint64_t *random, vec3 pole, vec3 axes[3]) {
    vec3_basis(pole, vec3_cross(pole, mss_random_direction(random)), axes);
}

const mss_space *mss_space_of(bool planar) {
    static const mss_space spaces[] = {
        {3, "sphere", "Volume", 4 * MSS_PI / 3, mss_cube_root, mss_union_integrate, any_axes},
        {2, "disc", "Area", MSS_PI, sqrt, mss_discs_integrate, axes_about}};
    return &spaces[planar];
}
