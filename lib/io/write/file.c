/* Replaces files by renaming. Nothing is synced: a batch of thousands would wait on the disk. */
#include "io/write/file.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_LINK_SIZE = 4096, MAX_ATTEMPTS = 10000 };

static mss_status fail(mss_context *context, const char *action) {
    return MSS_FAIL(context, MSS_ERROR_IO, "cannot %s: %s", action, strerror(errno));
}

#ifdef _WIN32
#include <windows.h>

#define OPEN_FLAGS (O_WRONLY | O_BINARY | O_NOINHERIT)
#define SEPARATORS "/\\:"

static bool read_link(const char *path, char target[MAX_LINK_SIZE]) {
    (void)path, (void)target;
    return false;
}

static void copy_access(int descriptor, const struct stat *from) {
    (void)descriptor, (void)from;
}

static bool replace(const char *from, const char *to) {
    errno = EACCES; /* The usual cause: another program holds the file open. */
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING);
}

static bool make_folder(const char *path) {
    return mkdir(path) == 0;
}

static bool write_all(FILE *stream, const void *data, size_t size) {
    return fwrite(data, 1, size, stream) == size && fflush(stream) == 0;
}

#else

#define OPEN_FLAGS (O_WRONLY | O_NOCTTY | O_CLOEXEC)
#define SEPARATORS "/"

static bool read_link(const char *path, char target[MAX_LINK_SIZE]) {
    const ssize_t length = readlink(path, target, MAX_LINK_SIZE - 1);
    if (length > 0)
        target[length] = '\0';
    return length > 0;
}

/* As far as is allowed: only the superuser may give a file away, and FAT has no permissions. */
static void copy_access(int descriptor, const struct stat *from) {
    const bool kept_group = fchown(descriptor, from->st_uid, from->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, from->st_gid) == 0;
    fchmod(descriptor, from->st_mode & (kept_group ? 0777 : 0707 | (from->st_mode & 07) << 3));
}

static bool replace(const char *from, const char *to) {
    return rename(from, to) == 0;
}

static bool make_folder(const char *path) {
    return mkdir(path, 0777) == 0;
}

/* A closed pipe or a file-size cap raises a signal that would end the host program, so those are
 * held back during the write, and the one that it raised is taken. Unlike pthread_sigmask(),
 * sigprocmask() is in every libc. */
static bool write_all(FILE *stream, const void *data, size_t size) {
    sigset_t held, before, pending;
    sigemptyset(&held);
    sigaddset(&held, SIGPIPE);
    sigaddset(&held, SIGXFSZ);
    sigprocmask(SIG_BLOCK, &held, &before);
    const bool written = fwrite(data, 1, size, stream) == size && fflush(stream) == 0;
    const int cause = errno;
    int raised = cause == EPIPE ? SIGPIPE : SIGXFSZ;
    if (!written && sigpending(&pending) == 0 && sigismember(&pending, raised) &&
        !sigismember(&before, raised)) {
        sigemptyset(&held);
        sigaddset(&held, raised);
        sigwait(&held, &raised);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return written;
}
#endif

const char *mss_file_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !strchr(SEPARATORS, name[-1]))
        name--;
    return name;
}

/* Makes the path of `name` in the folder that holds `path`, or returns NULL. */
static char *beside(mss_context *context, const char *path, const char *name) {
    const size_t folder = *name == '/' ? 0 : (size_t)(mss_file_name(path) - path);
    const size_t size = folder + strlen(name) + 1;
    char *joined;
    if (MSS_ALLOCATE(context, joined, size) == MSS_OK)
        snprintf(joined, size, "%.*s%s", (int)folder, path, name);
    return joined;
}

/* The descriptor that a path such as /dev/fd/1 stands for, or -1. */
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *number = path + strlen(folders[i]);
        const size_t digits = strspn(number, "0123456789");
        if (digits > 0 && digits < 10 && !number[digits])
            return (int)strtol(number, NULL, 10);
    }
    return -1;
}

/* Unlike realpath(), this also follows a link to a file that is yet to be made. */
static mss_status follow_links(mss_context *context, const char *path, char **end) {
    char target[MAX_LINK_SIZE];
    *end = beside(context, "", path);
    for (int links = 0; *end && named_descriptor(*end) < 0 && read_link(*end, target); links++) {
        if (links == MAX_LINKS)
            return MSS_FAIL(context, MSS_ERROR_IO, "cannot write: symbolic links form a loop");
        char *next = beside(context, *end, target);
        free(*end);
        *end = next;
    }
    return *end ? MSS_OK : MSS_ERROR_MEMORY;
}

static mss_status adopt(mss_context *context, int descriptor, mss_file *file) {
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    file->owned = file->stream != NULL;
    if (file->stream)
        return MSS_OK;
    const mss_status status = fail(context, "write");
    if (descriptor >= 0)
        close(descriptor);
    return status;
}

/* `existing` describes the file to be replaced, if there is one. */
static mss_status open_temporary(mss_context *context, const struct stat *existing,
                                 mss_file *file) {
    for (int attempt = 0;; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".mss-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = beside(context, file->destination, name);
        if (!path)
            return MSS_ERROR_MEMORY;
        const int descriptor = open(path, OPEN_FLAGS | O_CREAT | O_EXCL, existing ? 0600 : 0666);
        if (descriptor >= 0) {
            file->temporary = path;
            if (existing)
                copy_access(descriptor, existing);
            return adopt(context, descriptor, file);
        }
        const int cause = errno;
        free(path);
        errno = cause;
        if (cause != EEXIST || attempt == MAX_ATTEMPTS)
            return fail(context, "create a file in that folder");
    }
}

static mss_status check_path(mss_context *context, const char *path) {
    return *path ? MSS_OK : MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the path to write to is empty");
}

mss_status mss_file_open(mss_context *context, const char *path, mss_file *file) {
    *file = (mss_file){0};
    MSS_TRY(check_path(context, path));
    MSS_TRY(follow_links(context, path, &file->destination));

    /* Sharing the descriptor keeps its position, as when standard output appends to a log. */
    const int descriptor = named_descriptor(file->destination);
    if (descriptor >= 0)
        return adopt(context, dup(descriptor), file);

    struct stat existing;
    if (stat(path, &existing) != 0)
        return errno == ENOENT ? open_temporary(context, NULL, file) : fail(context, "write");
    if (!S_ISREG(existing.st_mode))
        return adopt(context, open(path, OPEN_FLAGS), file);
    if (access(path, W_OK) != 0)
        return fail(context, "write");
    return open_temporary(context, &existing, file);
}

mss_status mss_file_write(mss_context *context, mss_file *file, const void *data, size_t size) {
    return write_all(file->stream, data, size) ? MSS_OK : fail(context, "write");
}

mss_status mss_file_finish(mss_context *context, mss_file *file) {
    if (!file->owned)
        return MSS_OK;
    file->owned = false;
    const int closed = fclose(file->stream);
    file->stream = NULL;
    return closed == 0 ? MSS_OK : fail(context, "write");
}

mss_status mss_file_commit(mss_context *context, mss_file *file) {
    if (file->temporary && !replace(file->temporary, file->destination))
        return fail(context, "replace the file");
    free(file->temporary);
    file->temporary = NULL;
    return MSS_OK;
}

void mss_file_release(mss_file *file) {
    mss_file_finish(NULL, file);
    if (file->temporary)
        remove(file->temporary);
    free(file->temporary);
    free(file->destination);
    *file = (mss_file){0};
}

mss_status mss_folder_make(mss_context *context, const char *path, bool *made) {
    *made = false;
    MSS_TRY(check_path(context, path));
    *made = make_folder(path);
    if (*made)
        return MSS_OK;
    const int cause = errno;
    struct stat existing;
    if (stat(path, &existing) == 0 && S_ISDIR(existing.st_mode))
        return MSS_OK;
    errno = cause;
    const mss_status status = fail(context, "make a folder");
    mss_prefix_error(context, path);
    return status;
}

void mss_folder_remove(const char *path) {
    rmdir(path);
}
