/* What the command asks of the operating system. */
#include "support/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* How the library names a file until it is complete. */
#define TEMPORARY_START ".mss-"
#define TEMPORARY_END ".tmp"

#ifdef _WIN32
#define SEPARATORS "/\\"
#define lstat stat
#define mkdir(path, mode) mkdir(path)
#define realpath(path, resolved) _fullpath(resolved, path, 0)
#else
#define SEPARATORS "/"
#endif

static void *or_exit(void *block) {
    if (!block) {
        fprintf(stderr, "%s: out of memory\n", command_name);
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

char *text_of_list(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller has started it. */
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = allocate(size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_of_list(format, arguments);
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

/* The length of a name without the .gz of a compressed file. */
static size_t uncompressed_length(const char *name) {
    const size_t length = strlen(name);
    return length > 3 && strcasecmp(name + length - 3, ".gz") == 0 ? length - 3 : length;
}

bool has_extension(const char *path, const char *extensions) {
    const size_t length = uncompressed_length(path);
    for (size_t own; (own = strcspn(extensions, " ")); extensions += own + (extensions[own] == ' '))
        if (length > own && strncasecmp(path + length - own, extensions, own) == 0)
            return true;
    return false;
}

char *file_stem(const char *path) {
    char *name = text_of("%s", path);
    for (size_t length = strlen(name); length > 1 && strchr(SEPARATORS, name[length - 1]);)
        name[--length] = '\0';
    memmove(name, file_name(name), strlen(file_name(name)) + 1);
    name[uncompressed_length(name)] = '\0';
    char *dot = strrchr(name, '.');
    if (dot && dot > name)
        *dot = '\0';
    return name;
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

static void strike_if_found(const char *path, void *wanted) {
    const char **extensions = wanted;
    if (*extensions && has_extension(path, *extensions))
        *extensions = NULL;
}

bool folder_holds(const char *path, const char *extensions) {
    visit_folder(path, strike_if_found, &extensions);
    return !extensions;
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

bool is_temporary(const char *path) {
    return has_ends(file_name(path), TEMPORARY_START, TEMPORARY_END);
}

void use_binary_output(void) {
#ifdef _WIN32
    _setmode(STDOUT_FILENO, O_BINARY);
#endif
}

char *companion_of(const char *path, const mss_format_info *format) {
    if (!*format->companion)
        return NULL;
    const size_t length = strlen(path), ending = strlen(format->extension);
    const bool is_usual =
        length >= ending && strcasecmp(path + length - ending, format->extension) == 0;
    return text_of("%.*s%s", (int)(is_usual ? length - ending : length), path, format->companion);
}
