/* What the command asks of the operating system. */
#include "system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef _WIN32
#define SEPARATORS "/\\"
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

void *resize(void *block, size_t size) {
    return or_exit(realloc(block, size));
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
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
        char *inner = text_of("%s/%s", path, entry->d_name);
        if (entry->d_name[0] != '.')
            visit(inner, user);
        free(inner);
    }
    closedir(folder);
}

static void remove_entry(const char *entry, void *user) {
    (void)user;
    unlink(entry);
}

void remove_output(const char *path) {
    if (unlink(path) == 0)
        return;
    visit_folder(path, remove_entry, NULL);
    rmdir(path);
}

void use_binary_output(void) {
#ifdef _WIN32
    _setmode(STDOUT_FILENO, O_BINARY);
#endif
}
