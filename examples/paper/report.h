/* What every experiment shares: the context, the output folder and the tally of claims. */
#ifndef PAPER_REPORT_H
#define PAPER_REPORT_H

#include <mss.h>
#include <stdbool.h>

#ifdef __MINGW32__
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct report {
    mss_context *context;
    const char *folder;
    FILE *text; /* Markdown, of which standard output gets a copy. */
    int claims, failures;
} report;

/* Sets up all but the folder, which may be NULL for the current one. */
void report_begin(report *out);

/* Returns whether every claim held. */
bool report_end(report *out);

/* No experiment can go on without the call that it has just made, so these end the program, with a
 * message, if that fails. */
void require(const report *out, mss_status status);
void *allocate(size_t count, size_t size);
FILE *open_output(const report *out, const char *name);
void close_output(const report *out, FILE *file);

PRINTF_LIKE(2, 3) void say(report *out, const char *format, ...);

/* Lists a claim with its verdict, and counts it. */
PRINTF_LIKE(3, 4) void claim(report *out, bool holds, const char *format, ...);

#endif
