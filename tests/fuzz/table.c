/* Fuzzes the reader of sphere tables. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mss_context *context = start_run();
    mss_clump *clump;
    const mss_status status = mss_clump_read_memory(context, data, size, &clump);
    require((status == MSS_OK) == (clump != NULL));
    /* The reader must catch a bad sphere itself, as only it can name the line. */
    require(status != MSS_ERROR_ARGUMENT || !data);
    mss_clump_free(clump);
    return end_run(context, status);
}
