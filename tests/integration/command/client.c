/* A C client to compare with the others: `client SHAPE FIELD=VALUE...` prints a clump. */
#include <mss.h>

#include <stdlib.h>
#include <string.h>

static double given(char **words, const char *name) {
    for (; *words; words++)
        if (!strncmp(*words, name, strlen(name)) && (*words)[strlen(name)] == '=')
            return strtod(*words + strlen(name) + 1, NULL);
    return 0;
}

int main(int count, char **words) {
    if (count < 2)
        return 2;
    const mss_options options = {.size = sizeof options,
                                 .max_spheres = (size_t)given(words, "max_spheres"),
                                 .dice = given(words, "dice"),
                                 .volume_error = given(words, "volume_error"),
                                 .min_radius = given(words, "min_radius"),
                                 .max_radius = given(words, "max_radius"),
                                 .refine = (int)given(words, "refine"),
                                 .match_volume = (int)given(words, "match_volume"),
                                 .match_packing = (int)given(words, "match_packing"),
                                 .largest_piece = (int)given(words, "largest_piece"),
                                 .confine = given(words, "max_protrusion") > 0,
                                 .max_protrusion = given(words, "max_protrusion"),
                                 .surface = (mss_volume_surface)given(words, "surface"),
                                 .planar = (int)given(words, "planar")};
    mss_context *context = mss_context_create();
    mss_grid *grid;
    mss_clump *clump = NULL;
    mss_status status = mss_grid_read(context, words[1], &options, &grid);
    if (status == MSS_OK)
        status = mss_clump_from_grid(context, grid, &options, &clump);
    if (status == MSS_OK)
        status = mss_clump_write_stream(context, clump, NULL, NULL, stdout);
    mss_clump_free(clump);
    mss_grid_free(grid);
    mss_context_free(context);
    return status != MSS_OK;
}
