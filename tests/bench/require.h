/* Ends a benchmark whose call has failed. */
#ifndef MSS_TESTS_BENCH_REQUIRE_H
#define MSS_TESTS_BENCH_REQUIRE_H

#include <mss.h>
#include <stdlib.h>

static inline void require(const mss_context *context, mss_status status) {
    if (status != MSS_OK) {
        fprintf(stderr, "%s\n", mss_context_error(context));
        exit(EXIT_FAILURE);
    }
}

#endif
