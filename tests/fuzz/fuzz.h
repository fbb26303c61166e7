/* What the fuzz targets share. Each holds a reader to its contract, and aborts on a breach. */
#ifndef MSS_TESTS_FUZZ_H
#define MSS_TESTS_FUZZ_H

#include "base/context.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define require(condition) ((condition) ? (void)0 : abort())

/* Low limits keep each run short, and let small inputs reach the refusals. */
static inline mss_context *start_run(void) {
    mss_context *context = mss_context_create();
    require(context);
    mss_context_set_limit(context, MSS_LIMIT_TRIANGLES, 20000);
    mss_context_set_limit(context, MSS_LIMIT_VOXELS, 1 << 18);
    mss_context_set_limit(context, MSS_LIMIT_MEMORY, 1 << 24);
    return context;
}

static inline int end_run(mss_context *context, mss_status status) {
    require(status == MSS_OK || context->error[0]);
    mss_context_free(context);
    return 0;
}

#endif
