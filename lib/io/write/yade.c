/* The table that YADE's ymport.textClumps() reads. It allows no blank line. */
#include "io/write/request.h"
#include "io/write/text.h"

void mss_put_yade(mss_output *output, const mss_assembly *assembly) {
    mss_put_name_line(output, "# name: ", assembly->name);
    mss_print(output, "# x y z r clumpId\n");
    for (size_t i = 0; i < assembly->count; i++)
        mss_put_rows(output, &assembly->members[i], ' ', true);
}

mss_status mss_write_yade(mss_output *output, const mss_write_request *request) {
    mss_put_body_comments(output, request);
    mss_put_yade(output, &(mss_assembly){.members = &request->member, .count = 1});
    return MSS_OK;
}
