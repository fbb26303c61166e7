/* Standard error, with its progress bar, and Ctrl-C. For the main thread only. */
#ifndef MSS_SUPPORT_CONSOLE_H
#define MSS_SUPPORT_CONSOLE_H

#include <mss.h>
#include <stdbool.h>

/* Each command defines it. */
extern const char command_name[];

/* The exit statuses. */
typedef enum outcome { DONE = 0, FAILED = 1, WRONG_USAGE = 2 } outcome;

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
#define refuse(...) (complain(__VA_ARGS__), say("Try '%s --help'.", command_name), WRONG_USAGE)

/* A line as it is, and one after the command's name. */
void say(const char *format, ...) LIKE_PRINTF(1, 2);
void complain(const char *format, ...) LIKE_PRINTF(1, 2);

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* ", voxel 16 micron, threshold 125": what was taken from a volume's file or found in it. */
typedef struct volume_note {
    char text[160];
} volume_note;

volume_note note_of_volume(const mss_grid_info *volume, const mss_options *options);

/* "dice connected", for a set of goals. */
typedef struct goal_names {
    char text[128];
} goal_names;

goal_names names_of_goals(int goals);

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
