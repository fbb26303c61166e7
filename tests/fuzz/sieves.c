/* Fuzzes the reader of sieve curves. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mss_context *context = start_run();
    mss_sieve *sieves;
    size_t count;
    const mss_status status = mss_sieves_read_memory(context, data, size, &sieves, &count);
    require((status == MSS_OK) == (sieves != NULL) && (status == MSS_OK) == (count >= 2));
    for (size_t k = 1; k < count; k++)
        require(sieves[k].opening > sieves[k - 1].opening && sieves[k].percent_passing <= 100 &&
                sieves[k].percent_passing >= sieves[k - 1].percent_passing);
    mss_memory_free(sieves);
    return end_run(context, status);
}
