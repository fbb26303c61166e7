/* What the command asks of the operating system. */
#include "support/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* As the library names its own. */
#define TEMPORARY_START ".mss-"
#define TEMPORARY_END ".tmp"

#ifdef _WIN32
#include <windows.h>
#define rename(from, to) (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : (errno = EACCES))
#define SEPARATORS "/\\"
#define lstat stat
#define mkdir(path, mode) mkdir(path)
#define realpath(path, resolved) _fullpath(resolved, path, 0)
#else
#define SEPARATORS "/"
#endif

static void *or_exit(void *block) {
    if (!block) {
        fputs("mss-clump: out of memory\n", stderr);
        _Exit(FAILED);
    }
    return block;
}

void *allocate(size_t count, size_t size) {
    return or_exit(calloc(count ? count : 1, size));
}

void *make_room(void *array, size_t count, size_t *capacity, size_t size) {
    if (count < *capacity)
        return array;
    *capacity = 2 * count + 8;
    return or_exit(realloc(array, *capacity * size));
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it has just been started. */
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

bool has_ends(const char *text, const char *start, const char *end) {
    return strlen(text) >= strlen(end) && strncmp(text, start, strlen(start)) == 0 &&
           strcmp(text + strlen(text) - strlen(end), end) == 0;
}

bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *readable(const char *path) {
    return is_standard(path) ? "/dev/stdin" : path;
}

const char *file_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && !strchr(SEPARATORS, name[-1]))
        name--;
    return name;
}

char *file_stem(const char *path) {
    const char *name = file_name(path), *dot = strrchr(name, '.');
    return text_of("%.*s", (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
}

char *folder_of(const char *path) {
    size_t length = strlen(path);
    while (length > 1 && strchr(SEPARATORS, path[length - 1]))
        length--;
    while (length && !strchr(SEPARATORS, path[length - 1]))
        length--;
    return length ? text_of("%.*s", (int)(length > 1 ? length - 1 : 1), path) : text_of(".");
}

char *path_in(const char *folder, const char *name) {
    return text_of("%s%s%s", folder, *file_name(folder) ? "/" : "", name);
}

char *canonical(const char *path) {
    char *whole = realpath(path, NULL);
    if (whole)
        return whole;
    char *folder = folder_of(path), *real_folder = realpath(folder, NULL);
    whole = text_of("%s/%s", real_folder ? real_folder : folder,
                    *file_name(path) ? file_name(path) : path);
    free(folder);
    free(real_folder);
    return whole;
}

file_kind kind_of(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0)
        return MISSING;
    return S_ISREG(about.st_mode) ? REGULAR : S_ISDIR(about.st_mode) ? FOLDER : DEVICE;
}

bool is_replaceable(const char *path) {
    return !is_standard(path) && kind_of(path) != DEVICE && strncmp(path, "/dev/std", 8) != 0 &&
           strncmp(path, "/dev/fd/", 8) != 0 && strncmp(path, "/proc/", 6) != 0;
}

outcome make_folders(const char *path) {
    if (kind_of(path) == FOLDER)
        return DONE;
    char *above = folder_of(path);
    const outcome result = strcmp(above, path) == 0 ? DONE : make_folders(above);
    free(above);
    if (result != DONE || mkdir(path, 0777) == 0)
        return result;
    const int cause = errno; /* Another shard may have been quicker. */
    return kind_of(path) == FOLDER ? DONE
                                   : fail("%s: cannot make a folder: %s", path, strerror(cause));
}

void visit_folder(const char *path, void (*visit)(const char *entry, void *user), void *user) {
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char *inner = path_in(path, entry->d_name);
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            visit(inner, user);
        free(inner);
    }
    closedir(folder);
}

static void remove_entry(const char *entry, void *user) {
    (void)user;
    remove_output(entry);
}

void remove_output(const char *path) {
    struct stat about;
    if (unlink(path) == 0 || lstat(path, &about) != 0 || !S_ISDIR(about.st_mode))
        return;
    visit_folder(path, remove_entry, NULL);
    rmdir(path);
}

static outcome release(replacement *next, bool written) {
    const outcome result =
        written ? DONE : fail("%s: cannot write: %s", next->path, strerror(errno));
    if (!written && next->temporary)
        remove(next->temporary);
    free(next->temporary);
    free(next->destination);
    return result;
}

outcome replacement_open(replacement *next, const char *path) {
    *next = (replacement){.path = path};
    if (is_replaceable(path)) {
        const char *whole = next->destination = canonical(path), *name = file_name(whole);
        next->temporary = text_of("%.*s" TEMPORARY_START "%ld-%.100s" TEMPORARY_END,
                                  (int)(name - whole), whole, (long)getpid(), name);
        next->file = fopen(next->temporary, "wb");
    } else {
        console_clear();
        next->file = is_standard(path) ? stdout : fopen(path, "ab");
    }
    return next->file ? DONE : release(next, false);
}

outcome replacement_close(replacement *next) {
    bool written = !ferror(next->file);
    written &= (next->file == stdout ? fflush(stdout) : fclose(next->file)) == 0;
    if (written && next->temporary)
        written = rename(next->temporary, next->destination) == 0;
    return release(next, written);
}

bool is_temporary(const char *path) {
    return has_ends(file_name(path), TEMPORARY_START, TEMPORARY_END);
}

void use_binary_output(void) {
#ifdef _WIN32
    _setmode(STDOUT_FILENO, O_BINARY);
#endif
}
