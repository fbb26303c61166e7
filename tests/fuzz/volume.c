/* Fuzzes the volume reader for FUZZ_KIND, through to the grid. */
#include "fuzz.h"
#include "io/read/kind.h"

enum { DESCRIPTION_SIZE = 7 };

/* A raw volume's first bytes stand for what the caller would say of it. */
static mss_options describe_raw(const uint8_t bytes[DESCRIPTION_SIZE]) {
    mss_options options = {.size = sizeof options,
                           .raw_type = (mss_type)(bytes[3] % (MSS_TYPE_FLOAT64 + 1)),
                           .raw_big_endian = bytes[4] & 1,
                           .fill_cavities = bytes[4] & 2,
                           .select = (mss_select)(bytes[4] / 4 % 3)};
    for (int a = 0; a < 3; a++)
        options.raw_shape[a] = bytes[a] < 200 ? bytes[a] + 1U : SIZE_MAX >> (bytes[a] - 200) % 32;
    const int64_t value = (bytes[5] - 128) * (INT64_C(1) << bytes[6] % 56);
    if (options.select == MSS_SELECT_LABEL)
        options.label = value;
    else if (options.select == MSS_SELECT_THRESHOLD)
        options.threshold = (double)value * (bytes[6] < 128 ? 0.75 : 1e25);
    return options;
}

static bool is_of_kind(const uint8_t *data, size_t size, mss_kind wanted) {
    mss_source source;
    mss_kind kind;
    mss_context *context = start_run();
    const bool found = mss_source_open_memory(context, data, size, &source) == MSS_OK &&
                       mss_source_close(&source, mss_kind_detect(&source, &kind)) == MSS_OK &&
                       kind == wanted;
    mss_context_free(context);
    return found;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const mss_kind kind = FUZZ_KIND;
    mss_options options = {.size = sizeof options,
                           .planar = kind == MSS_KIND_PNG || kind == MSS_KIND_OTHER_TEXT};
    if (size < DESCRIPTION_SIZE)
        return -1;
    if (kind == MSS_KIND_OTHER_BINARY) {
        options = describe_raw(data);
        data += DESCRIPTION_SIZE;
        size -= DESCRIPTION_SIZE;
    } else if (!is_of_kind(data, size, kind)) {
        return -1;
    }

    mss_context *context = start_run();
    mss_grid *grid;
    const mss_status status = mss_grid_read_memory(context, data, size, &options, &grid);
    require((status == MSS_OK) == (grid != NULL));
    mss_grid_free(grid);
    return end_run(context, status);
}
