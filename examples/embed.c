/* From a mesh in memory to spheres in memory. */
#include <mss.h>

int main(void) {
    const double vertices[] = {0, 0, 0, 3, 0, 0, 0, 2, 0, 0, 0, 1}; /* A tetrahedron. */
    const uint32_t triangles[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
    const mss_options options = {.size = sizeof options, .max_spheres = 10, .refine = 1};

    mss_context *context = mss_context_create();
    mss_clump *clump;
    const mss_status status =
        mss_clump_from_triangles(context, vertices, 4, triangles, 4, &options, &clump);
    if (status != MSS_OK)
        fprintf(stderr, "%s\n", mss_context_error(context));
    for (size_t i = 0; clump && i < mss_clump_count(clump); i++) {
        const mss_sphere s = mss_clump_spheres(clump)[i];
        printf("%g %g %g %g\n", s.centre[0], s.centre[1], s.centre[2], s.radius);
    }
    mss_clump_free(clump);
    mss_context_free(context);
    return status != MSS_OK;
}
