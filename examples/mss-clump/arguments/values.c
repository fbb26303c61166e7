/* Reads the values that only mss-clump has, as strictly as the others. */
#include "arguments/values.h"

#include "support/system.h"

#include <errno.h>
#include <limits.h>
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

const char *read_poisson_ratio(const char *text, void *place) {
    return !read_positive(text, place) && *(double *)place <= 0.5
               ? NULL
               : "a number above 0 and at most 0.5";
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

const char *read_protrusion(const char *text, void *place) {
    mss_options *options = place;
    options->confine = 1;
    return read_non_negative(text, &options->max_protrusion);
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

const char *read_field(const char *text, void *place) {
    const size_t length = strcspn(text, "=");
    int quantity = find_word("target|clump|residual|masked", text, length);
    if (quantity < 0)
        quantity = find_word("E|E~|E*", text, length);
    if (quantity < 0 || !text[length])
        return "target, clump, residual or masked, then = and a file";
    const char *dot = strrchr(text, '.');
    if (!dot || find_word(".npy|.vti|.NPY|.VTI", dot, strlen(dot)) < 0)
        return "a file that ends in .npy or .vti";
    return add_output(
        place, (output){.kind = FIELD_FILE, .path = text + length + 1, .quantity = quantity});
}

const char *read_labels_file(const char *text, void *place) {
    const char *dot = strrchr(text, '.');
    if (!dot || find_word(".npy|.NPY", dot, strlen(dot)) < 0)
        return "a file that ends in .npy";
    return add_output(place, (output){.kind = LABELS_FILE, .path = text});
}

const char *read_folder(const char *text, void *place) {
    command_request *request = place;
    request->folder = text;
    return add_output(&request->outputs, (output){.kind = OUTPUT_FOLDER, .path = text});
}

const char *read_shard(const char *text, void *place) {
    command_request *request = place;
    if (!scan_whole(&text, '/', 0, INT_MAX, &request->shard) ||
        !scan_whole(&text, '\0', 1, INT_MAX, &request->shard_count) ||
        request->shard > request->shard_count)
        return "I/N with I from 1 to N, or from 0 to N - 1";
    if (!request->shard)
        request->shard = request->shard_count;
    return NULL;
}

const char *read_plane(const char *text, void *place) {
    command_request *request = place;
    mss_plane *plane = &request->planes[request->plane_count++];
    bool good = true;
    for (int a = 0; a < 3 && good; a++)
        good = scan_real(&text, ',', &plane->normal[a]);
    good = good && scan_real(&text, '\0', &plane->offset) &&
           (plane->normal[0] != 0 || plane->normal[1] != 0 || plane->normal[2] != 0);
    return good ? NULL : "a normal that is not zero and an offset, as in 0,0,1,2.5";
}

const char *read_sweep(const char *text, void *place) {
    command_request *request = place;
    free(request->sweep);
    request->sweep = allocate(strlen(text) + 1, sizeof *request->sweep);
    request->sweep_count = 0;
    for (char end = ','; end;) {
        end = strchr(text, ',') ? ',' : '\0';
        if (!scan_whole(&text, end, 1, INT_MAX, &request->sweep[request->sweep_count++]))
            return "positive whole numbers, as in 5,10,20";
    }
    return NULL;
}
