/* Reading users' text files, and writing files so that a crash never leaves half of one. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stdio.h>

#include "umdp/error.h"

/* What follows the last slash. */
const char *path_base(const char *path);

/* The text of a file, as text_decode gives it. Refuses more than `max_bytes`. */
char *file_read_text(const char *path, size_t max_bytes, umdp_error *error);

/* A file being written under a temporary name beside its final one. */
typedef struct {
    FILE *stream;
    char *path, *temporary;
} OutputFile;

bool output_open(OutputFile *output, const char *path, umdp_error *error);

/* Flushes, syncs and renames. If this or any earlier write failed, the old file stays as it was.
 * Either way the output is closed. */
bool output_commit(OutputFile *output, umdp_error *error);

/* Closes and removes the temporary file. Harmless on a zeroed or closed output. */
void output_discard(OutputFile *output);

bool file_write_text(const char *path, const char *text, umdp_error *error);

#endif
