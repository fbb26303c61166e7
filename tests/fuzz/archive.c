/* Fuzzes the loading of serialised grids and clumps. The checksum is made right, or no mutation
 * would get past it. */
#include "io/write/archive.h"

#include "fuzz.h"

#include <string.h>

static void use_grid(mss_context *context, const mss_grid *grid) {
    mss_clump *clump;
    mss_clump_from_grid(context, grid, &(mss_options){sizeof(mss_options), .max_spheres = 2},
                        &clump);
    mss_clump_free(clump);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < MSS_WORD)
        return 0;
    uint8_t *bytes = malloc(size);
    require(bytes);
    memcpy(bytes, data, size);
    const uint64_t sum = mss_archive_checksum(bytes, size - MSS_WORD);
    for (size_t i = 0; i < MSS_WORD; i++)
        bytes[size - MSS_WORD + i] = (uint8_t)(sum >> 8 * i);

    mss_context *context = start_run();
    mss_grid *grid;
    mss_clump *clump;
    mss_status status = mss_grid_deserialise(context, bytes, size, &grid);
    require((status == MSS_OK) == (grid != NULL));
    if (grid)
        use_grid(context, grid);
    status = mss_clump_deserialise(context, bytes, size, &clump);
    require((status == MSS_OK) == (clump != NULL));
    mss_grid_free(grid);
    mss_clump_free(clump);
    free(bytes);
    return end_run(context, status);
}
