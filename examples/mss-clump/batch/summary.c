/* The table of a batch: a row for each particle, as CSV. */
#include "batch/batch.h"
#include "support/system.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BODY_COLUMNS = 8 };

static void put_header(FILE *file) {
    static const char *const columns[BODY_COLUMNS] = {"volume",     "mass",       "centroid_x",
                                                      "centroid_y", "centroid_z", "moment_1",
                                                      "moment_2",   "moment_3"};
    fputs("id,name,input,on_border,spheres,dice,stop_reason", file);
    for (int i = 0; i < 2 * BODY_COLUMNS; i++)
        fprintf(file, ",%s_%s", i < BODY_COLUMNS ? "target" : "clump", columns[i % BODY_COLUMNS]);
    fputs(",warnings,error\n", file);
}

static void put_escaped(FILE *file, const char *text) {
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
}

static void put_text(FILE *file, const char *text) {
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    fprintf(file, ",%s", quote);
    put_escaped(file, text);
    fputs(quote, file);
}

/* With enough digits to read back the same doubles. */
static void put_numbers(FILE *file, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        char text[32];
        snprintf(text, sizeof text, "%.15g", values[i]);
        if (strtod(text, NULL) != values[i])
            snprintf(text, sizeof text, "%.17g", values[i]);
        fprintf(file, ",%s", text);
    }
}

static void put_body(FILE *file, const body *brief) {
    put_numbers(file, &brief->volume, 1);
    put_numbers(file, &brief->mass, 1);
    put_numbers(file, brief->centroid, 3);
    put_numbers(file, brief->moments, 3);
}

static void put_warnings(FILE *file, const record *result) {
    const char *message = record_error(result);
    fputc(',', file);
    for (size_t i = 0; i < result->warning_count; i++) {
        message = record_next_message(message);
        fputs(i ? " | " : "\"", file);
        put_escaped(file, message);
    }
    fputs(result->warning_count ? "\"" : "", file);
}

static void put_row(FILE *file, const batch *job, const entry *which, const record *result) {
    fprintf(file, "%" PRId64, which->id);
    put_text(file, which->name);
    put_text(file, which->path ? which->path : job->request->inputs[0]);
    put_text(file, which->path ? "" : which->on_border ? "1" : "0");
    if (result->status == MSS_OK) {
        fprintf(file, ",%" PRIu64, result->sphere_count);
        put_numbers(file, &result->dice, 1);
        put_text(file, mss_stop_string((mss_stop)result->stop));
        put_body(file, &result->target);
        put_body(file, &result->clump);
    } else {
        for (int column = 0; column < 3 + 2 * BODY_COLUMNS; column++)
            fputc(',', file);
    }
    put_warnings(file, result);
    put_text(file, record_error(result));
    fputc('\n', file);
}

outcome batch_write_summary(const batch *job) {
    replacement next;
    TRY(replacement_open(&next, job->summary_path));
    put_header(next.file);
    for (size_t i = 0; i < job->particles.count; i++)
        put_row(next.file, job, &job->particles.entries[i], job->results[i]);
    return replacement_close(&next);
}
