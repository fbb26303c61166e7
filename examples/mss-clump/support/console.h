/* Standard error, with its progress bar, and Ctrl-C. For the main thread only. */
#ifndef MSS_CLUMP_CONSOLE_H
#define MSS_CLUMP_CONSOLE_H

#include "arguments/request.h"

#if defined(__MINGW32__)
#define LIKE_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define LIKE_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define LIKE_PRINTF(text, first)
#endif

/* Returns from the calling function unless `call` yields DONE. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const outcome tried = (call);                                                              \
        if (tried != DONE)                                                                         \
            return tried;                                                                          \
    } while (0)

/* Print a line and yield an outcome. */
#define fail(...) (complain(__VA_ARGS__), FAILED)
#define refuse(...) (complain(__VA_ARGS__), say("Try 'mss-clump --help'."), WRONG_USAGE)

/* A line as it is, and one after the command's name. */
void say(const char *format, ...) LIKE_PRINTF(1, 2);
void complain(const char *format, ...) LIKE_PRINTF(1, 2);

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* Prints the context's warnings and clears them, and then its error if `status` is one. */
outcome relay(mss_context *context, mss_status status);

/* From now on, Ctrl-C cancels the context's calls, and long ones show a bar unless `quiet`. */
void console_watch(mss_context *context, bool quiet);

/* The progress callback, for work outside the library. */
int console_progress(void *user, const char *phase, double fraction);

bool console_interrupted(void);
double console_seconds(void);

/* Removes the bar, as before writing to standard output. */
void console_clear(void);

#endif
