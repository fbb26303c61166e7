/* Fuzzes the readers of spheres, as one clump and as a packing. */
#include "fuzz.h"
#include "io/read/spheres.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mss_context *context = start_run();
    mss_clump *clump;
    const mss_status status = mss_clump_read_memory(context, data, size, &clump);
    require((status == MSS_OK) == (clump != NULL));
    /* The reader must catch a bad sphere itself, as only it can name the line. */
    require(status != MSS_ERROR_ARGUMENT || !data);
    mss_clump_free(clump);

    mss_source source;
    mss_clump_list list = {.count = 0};
    if (data && mss_source_open_memory(context, data, size, &source) == MSS_OK)
        mss_source_close(&source, mss_read_clumps(&source, true, &list));
    mss_list_free(&list);
    return end_run(context, status);
}
