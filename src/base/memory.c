#include "base/memory.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static uint64_t lower_to_file(uint64_t limit, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file)
        return limit;
    char line[32];
    uint64_t value = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return value > 0 && value < limit ? value : limit;
}

/* Slurm and systemd set the limit on a group above the process's own. A container sees only the
 * last part of its path, mounted as the root. So every prefix of `group` is tried, and it is cut
 * down to nothing. */
static uint64_t lower_to_groups(uint64_t limit, const char *mount, const char *tree, char *group,
                                const char *file) {
    for (;;) {
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%s%s%s/%s", mount, tree, group, file) < (int)sizeof path)
            limit = lower_to_file(limit, path);
        char *slash = strrchr(group, '/');
        if (!slash)
            return limit;
        *slash = '\0';
    }
}

/* A line is "number:controllers:group". Version 2 of the interface names no controllers. */
uint64_t memory_limit_of_groups(const char *membership, const char *mount) {
    uint64_t limit = UINT64_MAX;
    FILE *file = fopen(membership, "re");
    if (!file)
        return limit;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!controllers[0])
            limit = lower_to_groups(limit, mount, "", group, "memory.max");
        else if (strstr(controllers, "memory"))
            limit = lower_to_groups(limit, mount, "/memory", group, "memory.limit_in_bytes");
    }
    fclose(file);
    return limit;
}

uint64_t memory_limit(void) {
    uint64_t limit = memory_limit_of_groups("/proc/self/cgroup", "/sys/fs/cgroup");
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t installed = (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE);
    if (pages > 0 && installed < limit)
        limit = installed;
    struct rlimit own;
    if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur < limit)
        limit = own.rlim_cur;
    return limit;
}
