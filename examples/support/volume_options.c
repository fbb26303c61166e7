/* Reads and checks the options that say how a volume is read. */
#include "support/volume_options.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *read_type(const char *text, void *place) {
    return choose_word("uint8|int8|uint16|int16|uint32|int32|uint64|int64|float32|float64",
                       MSS_TYPE_UINT8, text, place)
               ? NULL
               : "a type such as uint8, int16 or float32";
}

const char *read_shape(const char *text, void *place) {
    for (int a = 0; a < 3; a++)
        if (!scan_whole(&text, a < 2 ? ',' : '\0', 1, SIZE_MAX, (size_t *)place + a))
            return "three positive whole numbers, as in 200,200,150";
    return NULL;
}

const char *read_voxel_size(const char *text, void *place) {
    const char *const expected = "a positive number, or three as in 0.04,0.02,0.02";
    mss_options *options = place;
    double *spacing = options->spacing;
    options->voxel_size = spacing[0] = spacing[1] = spacing[2] = 0;
    if (!strchr(text, ','))
        return read_positive(text, &options->voxel_size) ? expected : NULL;
    const char *pair = text;
    const bool is_pair = scan_real(&pair, ',', &spacing[0]) && scan_real(&pair, '\0', &spacing[1]);
    spacing[2] = is_pair ? NAN : 0; /* For an image, which the request then checks. */
    const bool good = (is_pair || (!read_point(text, spacing) && spacing[2] > 0)) &&
                      spacing[0] > 0 && spacing[1] > 0;
    return good ? NULL : expected;
}

const char *read_threshold(const char *text, void *place) {
    mss_options *options = place;
    const bool automatic = strcmp(text, "auto") == 0;
    options->select = automatic ? MSS_SELECT_OTSU : MSS_SELECT_THRESHOLD;
    options->threshold = 0;
    return automatic || scan_real(&text, '\0', &options->threshold) ? NULL : "a number, or auto";
}

const char *read_label(const char *text, void *place) {
    mss_options *options = place;
    char *stop;
    errno = 0;
    options->select = MSS_SELECT_LABEL;
    options->label = strtoll(text, &stop, 10);
    return stop != text && !*stop && !errno ? NULL : "a whole number";
}

const char *find_volume_conflict(const parser *line, const mss_options *options) {
    if (was_given(line, "threshold") && was_given(line, "label"))
        return "give --threshold or --label, not both";
    if (!options->raw_shape[0] && (was_given(line, "raw-type") || was_given(line, "raw-endian")))
        return "--raw-type and --raw-endian need --raw";
    return isnan(options->spacing[2])
               ? "two voxel sizes are for an image, with --2d; a volume has three"
               : NULL;
}
