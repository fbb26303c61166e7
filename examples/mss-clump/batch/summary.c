/* The table of a batch: a row for each particle, as CSV. */
#include "batch/batch.h"
#include "support/buffer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BODY_COLUMNS = 8, SHAPE_COLUMNS = 9 };

static void put_headings(buffer *table, const char *prefix, const char *const *columns, int count) {
    for (int i = 0; i < 2 * count; i++)
        buffer_print(table, ",%s%s_%s", prefix, i < count ? "target" : "clump", columns[i % count]);
}

static void put_header(buffer *table) {
    static const char *const of_shape[SHAPE_COLUMNS] = {
        "axis_long",   "axis_intermediate", "axis_short", "elongation", "flatness",
        "zingg_class", "sphericity",        "convexity",  "sieve_size"};
    static const char *const of_body[BODY_COLUMNS] = {"volume",     "mass",       "centroid_x",
                                                      "centroid_y", "centroid_z", "moment_1",
                                                      "moment_2",   "moment_3"};
    buffer_print(table, "id,name,input,on_border,spheres,dice,stop_reason");
    put_headings(table, "", of_body, BODY_COLUMNS);
    buffer_print(table, ",warnings,error");
    /* Scripts take all columns that start with "target" or "clump" for mass properties. */
    put_headings(table, "shape_", of_shape, SHAPE_COLUMNS);
    buffer_print(table, ",unmet\n");
}

static void put_blanks(buffer *table, int count) {
    while (count--)
        buffer_print(table, ",");
}

/* A spreadsheet would run text that starts like a formula, unless an apostrophe comes first. */
static void put_escaped(buffer *table, const char *text) {
    if (*text && strchr("=+-@\t\r", *text) && strcmp(text, "-") != 0)
        buffer_print(table, "'");
    for (; *text; text++) {
        if (*text == '"')
            buffer_append(table, text, 1);
        buffer_append(table, text, 1);
    }
}

static void put_text(buffer *table, const char *text) {
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    buffer_print(table, ",%s", quote);
    put_escaped(table, text);
    buffer_print(table, "%s", quote);
}

/* With enough digits to read back the same doubles. */
static void put_numbers(buffer *table, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.15g", values[i]);
        if (strtod(text, NULL) != values[i])
            snprintf(text, sizeof text, "%.17g", values[i]);
        buffer_print(table, ",%s", text);
    }
}

static void put_body(buffer *table, const body *brief) {
    put_numbers(table, &brief->volume, 1);
    put_numbers(table, &brief->mass, 1);
    put_numbers(table, brief->centroid, 3);
    put_numbers(table, brief->moments, 3);
}

static void put_shape(buffer *table, const mss_descriptors *shape) {
    if (!shape->size) {
        put_blanks(table, SHAPE_COLUMNS);
        return;
    }
    put_numbers(table, shape->axes, 3);
    put_numbers(table, (double[]){shape->elongation, shape->flatness}, 2);
    put_text(table, shape->zingg_class);
    put_numbers(table, (double[]){shape->sphericity, shape->convexity, shape->sieve_size}, 3);
}

static void put_warnings(buffer *table, const record *result) {
    const char *message = record_error(result);
    buffer_print(table, ",");
    for (size_t i = 0; i < result->warning_count; i++) {
        message = record_next_message(message);
        buffer_print(table, "%s", i ? " | " : "\"");
        put_escaped(table, message);
    }
    buffer_print(table, "%s", result->warning_count ? "\"" : "");
}

static void put_row(buffer *table, const batch *job, const entry *which, const record *result) {
    buffer_print(table, "%" PRId64, which->id);
    put_text(table, which->name);
    put_text(table, which->path ? which->path : job->request.inputs[0]);
    put_text(table, which->path ? "" : which->on_border ? "1" : "0");
    if (result->status == MSS_OK) {
        buffer_print(table, ",%" PRIu64, result->sphere_count);
        put_numbers(table, &result->dice, 1);
        put_text(table, mss_stop_string((mss_stop)result->stop));
        put_body(table, &result->target);
        put_body(table, &result->clump);
    } else {
        put_blanks(table, 3 + 2 * BODY_COLUMNS);
    }
    put_warnings(table, result);
    put_text(table, record_error(result));
    const shapes described =
        result->status == MSS_OK ? record_shapes(result) : (shapes){.target.size = 0};
    put_shape(table, &described.target);
    put_shape(table, &described.clump);
    put_text(table, names_of_goals(result->unmet).text);
    buffer_print(table, "\n");
}

outcome batch_write_summary(const batch *job, mss_context *context) {
    buffer table = {0};
    put_header(&table);
    for (size_t i = 0; i < job->particles.count; i++)
        if (batch_writes(job, i))
            put_row(&table, job, &job->particles.entries[i], job->results[i]);
    return buffer_save(context, &table, job->summary_path);
}
