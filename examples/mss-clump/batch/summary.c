/* The table of a batch: a row for each particle, as CSV. */
#include "batch/batch.h"
#include "support/buffer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BODY_COLUMNS = 8 };

static void put_header(buffer *table) {
    static const char *const columns[BODY_COLUMNS] = {"volume",     "mass",       "centroid_x",
                                                      "centroid_y", "centroid_z", "moment_1",
                                                      "moment_2",   "moment_3"};
    buffer_print(table, "id,name,input,on_border,spheres,dice,stop_reason");
    for (int i = 0; i < 2 * BODY_COLUMNS; i++)
        buffer_print(table, ",%s_%s", i < BODY_COLUMNS ? "target" : "clump",
                     columns[i % BODY_COLUMNS]);
    buffer_print(table, ",warnings,error,unmet\n");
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
        for (int column = 0; column < 3 + 2 * BODY_COLUMNS; column++)
            buffer_print(table, ",");
    }
    put_warnings(table, result);
    put_text(table, record_error(result));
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
