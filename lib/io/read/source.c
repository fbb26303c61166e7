/* Opens files, drains pipes, and moves the window. */
#include "io/read/source.h"

#include "base/memory.h"
#include "base/vector.h"
#include "io/read/word.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#define seek_file _fseeki64
#else
#define seek_file fseeko
#endif

/* "e" keeps the descriptor from any child that the host starts meanwhile. */
#ifdef __linux__
#define READ_MODE "rbe"
#else
#define READ_MODE "rb"
#endif

static mss_status fail_system(mss_context *context, const char *action) {
    return MSS_FAIL(context, errno == ENOMEM ? MSS_ERROR_MEMORY : MSS_ERROR_IO,
                    "cannot %s the file: %s", action, strerror(errno));
}

static mss_status hold_whole(mss_source *source, const void *data, size_t size) {
    if (!size)
        return MSS_FAIL(source->context, MSS_ERROR_FORMAT,
                        "the file is empty; check that it was written or copied in full");
    source->window = data;
    source->size = source->window_end = size;
    return MSS_OK;
}

static mss_status drain(mss_source *source) {
    mss_context *context = source->context;
    size_t size = 0, capacity = 0;
    while (!feof(source->file)) {
        MSS_TRY(
            mss_check_memory(context, (double)size, "holding the stream", "read it from a file"));
        MSS_TRY(MSS_RESERVE(context, source->storage, capacity, size + MSS_SOURCE_WINDOW));
        size += fread(source->storage + size, 1, MSS_SOURCE_WINDOW, source->file);
        if (ferror(source->file) && errno != EINTR)
            return fail_system(context, "read");
        if (ferror(source->file))
            clearerr(source->file);
    }
    fclose(source->file);
    source->file = NULL;
    return hold_whole(source, source->storage, size);
}

#ifdef _WIN32
/* Windows has no path for standard input. Working on a copy leaves the host's own in text mode. */
static mss_status open_standard_input(mss_context *context, mss_source *source) {
    const int copy = _dup(_fileno(stdin));
    if (copy < 0)
        return fail_system(context, "open");
    _setmode(copy, _O_BINARY);
    source->file = _fdopen(copy, READ_MODE);
    if (source->file)
        return drain(source);
    _close(copy);
    return fail_system(context, "open");
}
#endif

static mss_status open_file(mss_context *context, const char *path, mss_source *source) {
#ifdef _WIN32
    if (strcmp(path, "/dev/stdin") == 0)
        return open_standard_input(context, source);
#endif
    struct stat about;
    if (stat(path, &about) != 0)
        return fail_system(context, "open");
    if (S_ISDIR(about.st_mode))
        return MSS_FAIL_ADVISING(context, MSS_ERROR_IO, MSS_REMEDY_SLICES,
                                 "this is a directory; name a file in it, or read it as slices");
    source->file = fopen(path, READ_MODE);
    if (!source->file)
        return fail_system(context, "open");
    setvbuf(source->file, NULL, _IONBF, 0);
    if (!S_ISREG(about.st_mode) || about.st_size == 0)
        return drain(source);
    source->size = (uint64_t)about.st_size;
    MSS_TRY(MSS_ALLOCATE(context, source->storage, MSS_SOURCE_WINDOW));
    source->window = source->storage;
    return MSS_OK;
}

mss_status mss_source_open(mss_context *context, const char *path, mss_source *source) {
    *source = (mss_source){.context = context, .path = path};
    const mss_status status = open_file(context, path, source);
    return status == MSS_OK ? MSS_OK : mss_source_close(source, status);
}

mss_status mss_source_open_memory(mss_context *context, const void *data, size_t size,
                                  mss_source *source) {
    *source = (mss_source){.context = context};
    return hold_whole(source, data, size);
}

mss_status mss_source_close(mss_source *source, mss_status status) {
    if (source->file)
        fclose(source->file);
    free(source->storage);
    if (status != MSS_OK && source->path)
        mss_prefix_error(source->context, source->path);
    return status;
}

mss_status mss_source_hold(mss_source *source, mss_word *whole) {
    if (source->file) {
        uint8_t *bytes;
        MSS_TRY(mss_check_memory(source->context, (double)source->size, "holding the file",
                                 "use a smaller one"));
        MSS_TRY(MSS_ALLOCATE(source->context, bytes, (size_t)source->size));
        free(source->storage);
        source->window = source->storage = bytes;
        source->window_start = source->window_end = 0;
        MSS_TRY(mss_source_read(source, 0, (size_t)source->size, bytes));
        fclose(source->file);
        source->file = NULL;
        source->window_end = source->size;
    }
    *whole = (mss_word){(const char *)source->window, (size_t)source->size};
    return MSS_OK;
}

mss_status mss_source_open_beside(const mss_source *header, mss_word name, char **path,
                                  mss_source *source) {
    *path = NULL;
    if (!header->path)
        return MSS_FAIL(header->context, MSS_ERROR_UNSUPPORTED,
                        "the header's values are in another file, %s; read it by its path, or save "
                        "it as one file",
                        MSS_QUOTE(name));
    const bool absolute = mss_word_starts(name, "/") || (name.length > 1 && name.start[1] == ':');
    size_t folder = absolute ? 0 : strlen(header->path);
    while (folder && !strchr("/\\", header->path[folder - 1]))
        folder--;
    MSS_TRY(MSS_ALLOCATE(header->context, *path, folder + name.length + 1));
    memcpy(*path, header->path, folder);
    memcpy(*path + folder, name.start, name.length);
    return mss_source_open(header->context, *path, source);
}

static bool drop_ending(mss_word *name, const char *ending) {
    const size_t length = strlen(ending);
    const bool ends =
        name->length >= length && mss_word_is(mss_word_after(*name, name->length - length), ending);
    name->length -= ends ? length : 0;
    return ends;
}

bool mss_source_named(const mss_source *source, const char *extension) {
    mss_word name = mss_word_of(source->path ? source->path : "");
    drop_ending(&name, ".gz");
    return drop_ending(&name, extension);
}

mss_status mss_source_check_reach(const mss_source *source, uint64_t offset, uint64_t count) {
    if (offset <= source->size && count <= source->size - offset)
        return MSS_OK;
    return MSS_FAIL(source->context, MSS_ERROR_FORMAT,
                    "offset %" PRIu64 ": the file ends too soon; it is truncated, so copy or "
                    "export it again",
                    source->size);
}

mss_status mss_source_read(mss_source *source, uint64_t offset, size_t count, void *bytes) {
    MSS_TRY(mss_source_check_reach(source, offset, count));
    if (!source->file) {
        memcpy(bytes, source->window + offset, count);
        return MSS_OK;
    }
    if (seek_file(source->file, (int64_t)offset, SEEK_SET) == 0 &&
        fread(bytes, 1, count, source->file) == count)
        return MSS_OK;
    if (feof(source->file))
        return MSS_FAIL(source->context, MSS_ERROR_IO,
                        "the file shrank while it was being read; wait until it is written");
    return fail_system(source->context, "read");
}

mss_status mss_source_slide(mss_source *source, uint64_t offset, size_t count) {
    MSS_TRY(mss_source_check_reach(source, offset, count));
    const size_t span = (size_t)MSS_MIN(source->size - offset, MSS_SOURCE_WINDOW);
    source->window_start = source->window_end = offset;
    MSS_TRY(mss_source_read(source, offset, span, source->storage));
    source->window_end += span;
    return MSS_OK;
}
