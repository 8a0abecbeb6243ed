#include "study/paths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/file.h"

char *path_beside(const char *file, const char *path) {
    int folder = path[0] == '/' ? 0 : (int)(path_base(file) - file);
    char *joined;
    return asprintf(&joined, "%.*s%s", folder, file, path) < 0 ? NULL : joined;
}

char *path_resolve(const char *path) {
    char *folder = path_beside(path, "."), *real = folder ? realpath(folder, NULL) : NULL;
    char *joined = NULL;
    if (!real)
        joined = strdup(path);
    else if (asprintf(&joined, "%s/%s", real[1] ? real : "", path_base(path)) < 0)
        joined = NULL;
    free(folder);
    free(real);
    return joined;
}

static char *climb(const char *from, const char *to) {
    size_t common = 0, ups = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/')
            common = i + 1;
    for (const char *at = from + common; *at; at++)
        ups += *at == '/';
    if (common <= 1)
        return strdup(to);
    char *result = malloc(ups * strlen("../") + strlen(to) + 1), *end = result;
    if (!result)
        return NULL;
    for (; ups > 0; ups--)
        end = stpcpy(end, "../");
    stpcpy(end, to + common);
    return result;
}

char *path_relative(const char *file, const char *path) {
    char *from = path_resolve(file), *to = path_resolve(path);
    char *result = from && to ? climb(from, to) : NULL;
    free(from);
    free(to);
    return result;
}

bool path_ends_with(const char *path, const char *ending) {
    size_t length = strlen(path), tail = strlen(ending);
    return length >= tail && strcasecmp(path + length - tail, ending) == 0;
}

bool path_is_same(const char *first, const char *second) {
    struct stat one, other;
    if (stat(first, &one) == 0 && stat(second, &other) == 0)
        return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
    char *left = path_resolve(first), *right = path_resolve(second);
    bool same = left && right && strcmp(left, right) == 0;
    free(left);
    free(right);
    return same;
}

bool path_is_property_file(const char *path) {
    return path_ends_with(path, ".props") || path_ends_with(path, ".prop") ||
           path_ends_with(path, ".pctl") || path_ends_with(path, ".csl");
}
