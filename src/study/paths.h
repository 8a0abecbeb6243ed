/* Paths as a study needs them. The caller frees each result; NULL means no memory. */
#ifndef STUDY_PATHS_H
#define STUDY_PATHS_H

#include <stdbool.h>

/* `path` as seen from the folder that holds `file`. */
char *path_beside(const char *file, const char *path);

/* Without links and dots, as far as the folder exists. The file itself need not. */
char *path_resolve(const char *path);

/* The inverse of path_beside. It is absolute if the two have no folder in common. */
char *path_relative(const char *file, const char *path);

/* In any letter case. */
bool path_ends_with(const char *path, const char *ending);

/* By its ending, as PRISM's are named. */
bool path_is_property_file(const char *path);

/* Whether both name one file, or would once it is written. */
bool path_is_same(const char *first, const char *second);

#endif
