/* Reads a shape's name, and any dimensions that follow it. */
#include "shape/named.h"

#include "base/options.h"
#include "io/read/word.h"

static mss_status refuse_name(mss_context *context, mss_word name) {
    char list[MSS_MESSAGE_SIZE / 2] = "";
    for (const mss_named_shape *shape = mss_named_shapes; shape->name; shape++) {
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, " %s:%s", shape->name, shape->dimensions);
    }
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no shape %s; give one of%s",
                    MSS_QUOTE(name), list);
}

/* Counts them all, and stores those that there is room for. */
static mss_status read_dimensions(mss_context *context, const mss_named_shape *shape, mss_word list,
                                  double dimensions[MSS_MOST_DIMENSIONS], size_t *count) {
    for (*count = 0; list.length; ++*count) {
        const mss_word word = mss_word_take(&list, ",");
        char mark, fault[80];
        if (mss_word_number(word, &dimensions[MSS_MIN(*count, MSS_MOST_DIMENSIONS - 1)], &mark))
            continue;
        snprintf(fault, sizeof fault, "%s is not a number", MSS_QUOTE(word));
        return mss_refuse_dimensions(context, shape, fault);
    }
    return MSS_OK;
}

mss_status mss_mesh_from_shape(mss_context *context, const char *name, const double *dimensions,
                               size_t count, const mss_options *options, mss_mesh **mesh) {
    MSS_REQUIRE_OUTPUT(context, mesh);
    MSS_REQUIRE(context, name);
    mss_options resolved;
    MSS_TRY(mss_options_resolve(context, options, &resolved));
    mss_word rest = mss_word_of(name);
    const mss_word wanted = mss_word_take(&rest, ":");
    const mss_named_shape *shape = mss_named_shapes;
    while (shape->name && !mss_word_is(wanted, shape->name))
        shape++;
    if (!shape->name)
        return refuse_name(context, wanted);
    if (count && rest.length)
        return mss_refuse_dimensions(context, shape, "the dimensions are given twice");

    double read[MSS_MOST_DIMENSIONS];
    if (!count) {
        MSS_TRY(read_dimensions(context, shape, rest, read, &count));
        dimensions = read;
    }
    MSS_REQUIRE(context, dimensions);
    if (count != shape->count)
        return mss_refuse_dimensions(context, shape,
                                     count < shape->count ? "there are too few dimensions"
                                                          : "there are too many dimensions");
    return mss_named_shape_create(context, shape, dimensions, resolved.scale, mesh);
}
