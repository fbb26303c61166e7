/* Writes the report, and ends the program on an error. */
#include "report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void fail(const char *subject, const char *reason) {
    fprintf(stderr, "mss-paper: %s: %s\n", subject, reason);
    exit(EXIT_FAILURE);
}

void require(const report *out, mss_status status) {
    if (status != MSS_OK)
        fail(mss_status_string(status), mss_context_error(out->context));
}

void *allocate(size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block)
        fail("cannot allocate", strerror(ENOMEM));
    return block;
}

FILE *open_output(const report *out, const char *name) {
    char path[FILENAME_MAX];
    if (snprintf(path, sizeof path, "%s/%s", out->folder, name) >= (int)sizeof path)
        fail(out->folder, "the path is too long");
    FILE *file = fopen(path, "wb");
    if (!file)
        fail(path, strerror(errno));
    return file;
}

void close_output(const report *out, FILE *file) {
    const bool failed = ferror(file);
    if (fclose(file) != 0 || failed)
        fail(out->folder, "a file could not be written in full");
}

PRINTF_LIKE(2, 0) static void say_list(report *out, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    vfprintf(out->text, format, arguments);
    vprintf(format, again);
    va_end(again);
    fflush(stdout);
}

void say(report *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say_list(out, format, arguments);
    va_end(arguments);
}

void claim(report *out, bool holds, const char *format, ...) {
    out->claims++;
    out->failures += !holds;
    say(out, "- %s: ", holds ? "holds" : "**FAILS**");
    va_list arguments;
    va_start(arguments, format);
    say_list(out, format, arguments);
    va_end(arguments);
    say(out, "\n");
}

void report_begin(report *out) {
    if (!out->folder)
        out->folder = ".";
    out->context = mss_context_create();
    if (!out->context)
        fail("cannot start", strerror(ENOMEM));
    out->text = open_output(out, "results.md");
}

bool report_end(report *out) {
    say(out, "\n%d of %d claims hold.\n", out->claims - out->failures, out->claims);
    close_output(out, out->text);
    mss_context_free(out->context);
    return out->failures == 0;
}
