/* Reading users' text files, and writing files so that a crash never leaves half of one. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stdio.h>

#include "umdp/error.h"

/* What follows the last slash. */
const char *path_base(const char *path);

/* The bytes of a file, which the caller frees. Refuses more than `max_bytes`. Waiting for a pipe
 * can be cancelled through `progress`, which may be NULL. */
char *file_read_bytes(const char *path, size_t max_bytes, size_t *size, umdp_progress *progress,
                      umdp_error *error);

/* The same for a file that is open. `name` is what errors call it. */
char *file_read_open(int file, const char *name, size_t max_bytes, size_t *size,
                     umdp_progress *progress, umdp_error *error);

/* The text of a file, as text_decode gives it. Refuses more than `max_bytes`. */
char *file_read_text(const char *path, size_t max_bytes, umdp_error *error);

/* Whether the file can be read, and has this text. `path` may be NULL. */
bool file_holds(const char *path, const char *text);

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
