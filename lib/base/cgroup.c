/* Reads quotas from the control groups' files, as the kernel's admin guide describes them. */
#include "base/cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 1024 };

typedef double (*quota_reader)(const char *folder);

/* The `index`th number of a file. No quota is written as "max" or -1, and reads as HUGE_VAL. */
static double read_number(const char *folder, const char *name, int index) {
    char path[2 * PATH_SIZE], line[64];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return HUGE_VAL;
    char *at = fgets(line, sizeof line, file);
    fclose(file);
    long long number = 0;
    for (int i = 0; at && i <= index; i++)
        number = strtoll(at, &at, 10);
    return number > 0 ? (double)number : HUGE_VAL;
}

static double cores_of(double quota, double period) {
    return period < HUGE_VAL ? quota / period : HUGE_VAL;
}

static double read_cores(const char *folder) {
    return fmin(cores_of(read_number(folder, "cpu.max", 0), read_number(folder, "cpu.max", 1)),
                cores_of(read_number(folder, "cpu.cfs_quota_us", 0),
                         read_number(folder, "cpu.cfs_period_us", 0)));
}

static double read_memory(const char *folder) {
    return fmin(read_number(folder, "memory.max", 0),
                read_number(folder, "memory.limit_in_bytes", 0));
}

static bool lists(const char *controllers, const char *wanted) {
    for (const char *at = controllers; *at; at += *at == ',') {
        const size_t length = strcspn(at, ",");
        if (length == strlen(wanted) && strncmp(at, wanted, length) == 0)
            return true;
        at += length;
    }
    return false;
}

/* In a container the group's own folder may be missing, and the mount's top stands for it. */
static double least_on_path(const char *root, const char *mount, char *group, quota_reader read) {
    for (double least = HUGE_VAL;;) {
        char folder[PATH_SIZE];
        if (snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, mount, group) <
            PATH_SIZE)
            least = fmin(least, read(folder));
        char *last = strrchr(group, '/');
        if (!last)
            return least;
        *last = '\0';
    }
}

/* Each line of the list is "id:controllers:group", with no controllers in version 2. */
static double least_quota(const char *root, const char *controller, quota_reader read) {
    char line[PATH_SIZE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *list = fopen(line, "re");
    if (!list)
        return HUGE_VAL;
    double least = HUGE_VAL;
    while (fgets(line, sizeof line, list)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || lists(controllers, controller))
            least = fmin(least, least_on_path(root, *controllers ? controller : "", group, read));
    }
    fclose(list);
    return least;
}

double mss_cgroup_cores(const char *root) {
    return least_quota(root, "cpu", read_cores);
}

double mss_cgroup_memory(const char *root) {
    return least_quota(root, "memory", read_memory);
}
