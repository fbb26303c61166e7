/* The one operation on vectors that L-BFGS needs. */
#include "solve/lbfgs.h"

double MSS_KERNEL(mss_combine)(const mss_combination *job, size_t from, size_t to) {
    const mss_combination own = *job;
    const flanes scale = f_all(own.scale), factor = f_all(own.factor);
    flanes sum = f_all(0);
    for (size_t i = from; i < to; i += LANES) {
        const flanes result =
            f_mul(scale, f_add(f_load(own.a + i), f_mul(factor, f_load(own.b + i))));
        f_store(own.result + i, result);
        sum = f_add(sum, f_mul(result, f_load(own.with + i)));
    }
    return f_sum(sum);
}
