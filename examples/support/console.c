/* Keeps messages and the progress bar out of each other's way. */
#include "support/console.h"

#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define SECONDS_BEFORE_BAR 0.3
#define SECONDS_BETWEEN_BARS 0.1

enum { BAR_WIDTH = 30 };

static atomic_bool interrupted;
static bool bar_wanted;
static int bar_length; /* Of what is on the screen. */
static double started, next_bar = SECONDS_BEFORE_BAR;

double console_seconds(void) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return (double)now.tv_sec + 1e-6 * (double)now.tv_usec - started;
}

void console_clear(void) {
    if (bar_length)
        fprintf(stderr, "\r%*s\r", bar_length, "");
    bar_length = 0;
}

/* In one write, so that the lines of several processes do not mix. */
LIKE_PRINTF(2, 0)
static void print_line(const char *name, const char *format, va_list arguments) {
    char line[8192];
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start the list. */
    vsnprintf(line, sizeof line, format, arguments);
    console_clear();
    fprintf(stderr, "%s%s%s\n", name, *name ? ": " : "", line);
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
}

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line(command_name, format, arguments);
    va_end(arguments);
}

volume_note note_of_volume(const mss_grid_info *volume, const mss_options *options) {
    volume_note note = {""};
    const double *spacing = volume->spacing;
    if (volume->triangles)
        return note;
    char size[80], threshold[40] = "";
    if (spacing[0] == spacing[1] && spacing[1] == spacing[2])
        snprintf(size, sizeof size, "%g", spacing[0]);
    else if (volume->planar)
        snprintf(size, sizeof size, "%g x %g", spacing[1], spacing[2]);
    else
        snprintf(size, sizeof size, "%g x %g x %g", spacing[0], spacing[1], spacing[2]);
    if (options->select == MSS_SELECT_OTSU)
        snprintf(threshold, sizeof threshold, ", threshold %g", volume->threshold);
    snprintf(note.text, sizeof note.text, ", voxel %s%s%.24s%s", size, *volume->unit ? " " : "",
             volume->unit, threshold);
    return note;
}

goal_names names_of_goals(int goals) {
    goal_names names = {""};
    for (int goal = 1, used = 0; mss_goal_name((mss_goal)goal); goal *= 2)
        if (goals & goal)
            used += snprintf(names.text + used, sizeof names.text - (size_t)used, "%s%s",
                             used ? " " : "", mss_goal_name((mss_goal)goal));
    return names;
}

outcome relay(mss_context *context, mss_status status) {
    for (size_t i = 0; i < mss_context_warning_count(context); i++)
        complain("warning: %s", mss_context_warning(context, i));
    mss_context_clear_warnings(context);
    if (status == MSS_OK)
        return DONE;
    return fail("%s", status == MSS_ERROR_CANCELLED || console_interrupted()
                          ? "cancelled"
                          : mss_context_error(context));
}

bool console_interrupted(void) {
    return atomic_load(&interrupted);
}

int console_progress(void *user, const char *phase, double fraction) {
    (void)user;
    if (bar_wanted && console_seconds() >= next_bar) {
        const int filled = (int)(fraction * BAR_WIDTH);
        next_bar = console_seconds() + SECONDS_BETWEEN_BARS;
        bar_length = fprintf(stderr, "\r%-12s [%-*.*s] %3d%%", phase, BAR_WIDTH, filled,
                             "##############################", (int)(100 * fraction));
    }
    return console_interrupted();
}

/* A second signal ends the process at once, unless it is an echo: `timeout` sends two. */
static void interrupt(int number) {
    static atomic_long first;
    const long now = (long)time(NULL);
    if (!atomic_exchange(&interrupted, true)) {
        first = now;
    } else if (now - first > 1) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_signals(void) {
#ifdef _WIN32
    signal(SIGINT, interrupt);
#else
    /* Without SA_RESTART, so that a wait for a pipe ends too. */
    const struct sigaction action = {.sa_handler = interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

void console_watch(mss_context *context, bool quiet) {
    started += console_seconds();
    bar_wanted = !quiet && isatty(STDERR_FILENO);
    mss_context_set_progress(context, console_progress, NULL);
    catch_signals();
}
