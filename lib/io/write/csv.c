/* Spheres as comma-separated values. Chrono DEM-Engine reads the same, in the principal frame. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"

#include <inttypes.h>

void mss_put_rows(mss_output *output, const mss_member *member, char separator, bool numbered) {
    for (size_t i = 0; i < member->count; i++) {
        const mss_sphere *sphere = &member->spheres[i];
        mss_put_numbers(output, sphere->centre, member->space->dimensions,
                        (char[]){separator, '\0'});
        mss_print(output, "%c%s", separator, MSS_EXACT(sphere->radius));
        if (numbered)
            mss_print(output, "%c%" PRId64, separator, member->id);
        mss_print(output, "\n");
    }
}

mss_status mss_write_csv(mss_output *output, const mss_write_request *request) {
    mss_print(output, "x,y,%sr\n", request->member.space->dimensions == 3 ? "z," : "");
    mss_put_rows(output, &request->member, ',', false);
    return MSS_OK;
}
