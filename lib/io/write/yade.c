/* The table that YADE's ymport.textClumps() reads. It allows no blank line. */
#include "base/number.h"
#include "io/write/request.h"
#include "io/write/text.h"

#include <inttypes.h>

void mss_put_yade(mss_output *output, const mss_assembly *assembly) {
    mss_put_name_line(output, "# name: ", assembly->name);
    mss_print(output, "# x y z r clumpId\n");
    for (size_t i = 0; i < assembly->count; i++)
        mss_put_yade_rows(output, &assembly->members[i]);
}

/* Bonds come first, so that a file that was cut short names rows that it lacks. */
void mss_put_yade_rows(mss_output *output, const mss_member *member) {
    for (size_t i = 0; i < member->bonds.count; i++)
        mss_print(output, "# bond %zu %zu\n", mss_member_row(member, member->bonds.all[i].first),
                  mss_member_row(member, member->bonds.all[i].second));
    mss_put_rows(output, member, ' ', true);
}

mss_status mss_write_yade(mss_output *output, const mss_write_request *request) {
    mss_put_body_comments(output, request);
    if (request->options.frame == MSS_FRAME_INPUT || request->member.bonds.count)
        mss_put_yade_body(output, &request->member);
    mss_put_yade(output, &(mss_assembly){.members = &request->member, .count = 1});
    return MSS_OK;
}

void mss_put_yade_body(mss_output *output, const mss_member *member) {
    mss_print(output, "# density: %s\n# clump %" PRId64 " %s ", mss_member_density(member).text,
              member->id, MSS_EXACT(member->body->mass));
    mss_put_numbers(output, member->body->centroid, 3, " ");
    for (int a = 0; a < 3; a++) {
        mss_print(output, " ");
        mss_put_numbers(output, member->body->inertia[a], 3, " ");
    }
    mss_print(output, "\n");
}
