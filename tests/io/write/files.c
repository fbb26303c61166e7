/* Reads files and folders back. */
#include "files.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

char *read_file(const char *path, size_t *size) {
    struct stat status;
    ck_assert_msg(stat(path, &status) == 0, "there is no %s", path);
    const size_t length = (size_t)status.st_size;
    char *data = calloc(length + 1, 1);
    FILE *file = fopen(path, "rb");
    ck_assert_uint_eq(fread(data, 1, length, file), length);
    fclose(file);
    if (size)
        *size = length;
    return data;
}

void make_file(const char *path, const char *text) {
    FILE *file = fopen(path, "wb");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

void assert_holds(const char *path, const char *text) {
    char *found = read_file(path, NULL);
    ck_assert_str_eq(found, text);
    free(found);
}

int count_entries(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing)
        return -1;
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    closedir(listing);
    return count;
}
