/* The context: settings, messages and progress. */
#include "base/context.h"

#include "base/number.h"
#include "base/system.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 1024 };

static uint64_t default_limit(mss_limit limit) {
    if (limit == MSS_LIMIT_TRIANGLES)
        return 200000000;
    return limit == MSS_LIMIT_VOXELS ? UINT64_C(1) << 33 : mss_system_memory();
}

mss_context *mss_context_create(void) {
    mss_context *context = calloc(1, sizeof *context);
    if (!context)
        return NULL;
    context->threads = 1;
    context->path = mss_system_vector_path();
    for (int limit = 0; limit < MSS_LIMIT_COUNT; limit++)
        context->limits[limit] = default_limit((mss_limit)limit);
    return context;
}

void mss_context_free(mss_context *context) {
    free(context);
}

mss_status mss_context_set_threads(mss_context *context, int threads) {
    if (!context || threads < 0 || threads > MAX_THREADS)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "the thread count must be from 1 to %d, or 0 for every core, not %d",
                        MAX_THREADS, threads);
#ifdef MSS_HAVE_THREADS
    const int wanted = threads ? threads : mss_system_cores();
    context->threads = wanted < MAX_THREADS ? wanted : MAX_THREADS;
#endif
    return MSS_OK;
}

int mss_context_threads(const mss_context *context) {
    return context->threads;
}

mss_status mss_context_set_limit(mss_context *context, mss_limit limit, uint64_t value) {
    if (!context || (unsigned)limit >= MSS_LIMIT_COUNT)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no limit number %d", (int)limit);
    context->limits[limit] = value ? value : default_limit(limit);
    return MSS_OK;
}

uint64_t mss_context_limit(const mss_context *context, mss_limit limit) {
    return (unsigned)limit < MSS_LIMIT_COUNT ? context->limits[limit] : 0;
}

void mss_context_set_progress(mss_context *context, mss_progress_callback callback, void *user) {
    context->progress = callback;
    context->progress_user = user;
}

const char *mss_context_error(const mss_context *context) {
    return context ? context->error : "there is no context";
}

size_t mss_context_warning_count(const mss_context *context) {
    return context->warning_count;
}

const char *mss_context_warning(const mss_context *context, size_t index) {
    return index < context->warning_count ? context->warnings[index] : NULL;
}

void mss_context_clear_warnings(mss_context *context) {
    context->warning_count = 0;
}

mss_remedy mss_context_error_remedy(const mss_context *context) {
    return context->error_remedy;
}

mss_remedy mss_context_warning_remedy(const mss_context *context, size_t index) {
    return index < context->warning_count ? context->warning_remedies[index] : MSS_REMEDY_NONE;
}

mss_status mss_context_name_remedy(mss_context *context, mss_remedy remedy, const char *words) {
    if (!context || !remedy || (unsigned)remedy >= MSS_REMEDY_COUNT)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no remedy number %d", (int)remedy);
    const size_t most = MSS_REMEDY_SIZE - sizeof " ()";
    if (words && strlen(words) > most)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "a remedy's words may have %zu bytes", most);
    context->remedy_words[remedy][0] = '\0';
    if (words && *words)
        snprintf(context->remedy_words[remedy], MSS_REMEDY_SIZE, " (%s)", words);
    return MSS_OK;
}

static void append_words(const mss_context *context, mss_remedy remedy, char *message) {
    const size_t used = strlen(message), size = strlen(context->remedy_words[remedy]) + 1;
    if (used + size <= MSS_MESSAGE_SIZE)
        memmove(message + used, context->remedy_words[remedy], size);
}

void mss_add_remedy(mss_context *context, mss_remedy remedy) {
    context->error_remedy = remedy;
    append_words(context, remedy, context->error);
}

void mss_set_error(mss_context *context, const char *format, ...) {
    if (!context)
        return;
    context->error_remedy = MSS_REMEDY_NONE;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context->error, sizeof context->error, format, arguments);
    va_end(arguments);
}

void mss_prefix_error(mss_context *context, const char *prefix) {
    /* A long path loses its start, so that the cause is never cut off. */
    const size_t room = MSS_MESSAGE_SIZE / 3, length = strlen(prefix);
    char cause[MSS_MESSAGE_SIZE];
    memcpy(cause, context->error, sizeof cause);
    const mss_remedy remedy = context->error_remedy;
    mss_set_error(context, "%s%s: %s", length > room ? "..." : "",
                  length > room ? prefix + length - room : prefix, cause);
    context->error_remedy = remedy;
}

void mss_add_warning(mss_context *context, mss_remedy remedy, const char *text) {
    if (context->warning_count >= MSS_MAX_WARNINGS - 1)
        text = "further warnings were left out", remedy = MSS_REMEDY_NONE;
    for (size_t i = 0; i < context->warning_count; i++)
        if (strcmp(context->warnings[i], text) == 0)
            return;
    context->warning_remedies[context->warning_count] = remedy;
    snprintf(context->warnings[context->warning_count++], MSS_MESSAGE_SIZE, "%s", text);
}

void mss_prefix_warnings(mss_context *context, size_t first, const char *prefix) {
    for (size_t i = first; i < context->warning_count && i < MSS_MAX_WARNINGS - 1; i++) {
        char text[MSS_MESSAGE_SIZE];
        snprintf(text, sizeof text, "%.100s: %.900s", prefix, context->warnings[i]);
        memcpy(context->warnings[i], text, sizeof text);
    }
}

void mss_advise(mss_context *context, mss_remedy remedy, const char *format, ...) {
    char text[MSS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    append_words(context, remedy, text);
    mss_add_warning(context, remedy, text);
}

mss_status mss_progress(mss_context *context, const char *phase, double fraction) {
    if (context->progress && context->progress(context->progress_user, phase, fraction))
        return MSS_FAIL(context, MSS_ERROR_CANCELLED, "cancelled while %s", phase);
    return MSS_OK;
}

static mss_status check_limit(mss_context *context, mss_limit limit, double amount,
                              const char *what, const char *remedy) {
    static const struct {
        const char *name, *unit_name;
        double unit;
        int digits;
    } kinds[MSS_LIMIT_COUNT] = {
        {"triangle", "triangles", 1, 15},
        {"voxel", "voxels", 1, 15},
        {"memory", "MB of memory", 1e6, 6},
    };
    const double allowed = (double)context->limits[limit], unit = kinds[limit].unit;
    if (amount <= allowed && amount <= (double)SIZE_MAX)
        return MSS_OK;
    const int digits = kinds[limit].digits;
    return MSS_FAIL(context, MSS_ERROR_LIMIT,
                    "%s needs %s %s, and the limit is %s; %s, or raise the %s limit", what,
                    mss_number_text(amount / unit, digits).text, kinds[limit].unit_name,
                    mss_number_text(allowed / unit, digits).text, remedy, kinds[limit].name);
}

mss_status mss_check_limit(mss_context *context, mss_limit limit, double amount, const char *what) {
    return check_limit(context, limit, amount, what,
                       limit == MSS_LIMIT_TRIANGLES ? "simplify the mesh"
                                                    : "use larger voxels or a smaller volume");
}

mss_status mss_check_memory(mss_context *context, double bytes, const char *what,
                            const char *remedy) {
    return check_limit(context, MSS_LIMIT_MEMORY, bytes, what, remedy);
}
