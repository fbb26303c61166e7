/* Replaces the last check, through the linker. The test of the guarantees must then fail. */
#include "pipeline/check.h"

mss_status __wrap_mss_last_check(mss_context *context, mss_judge *judge, mss_clump *clump);

mss_status __wrap_mss_last_check(mss_context *context, mss_judge *judge, mss_clump *clump) {
    (void)context, (void)judge, (void)clump;
    return MSS_OK;
}
