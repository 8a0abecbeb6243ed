/* A study: everything that says what to run. It comes from a Lua file, from flags, or from both.
 *
 * A study owns its strings and holds the text of the files it names, but for data. Read its members
 * freely. Assign numbers directly, and change the rest with the functions below. */
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "study/members.h"

/* All defaults, and no model. */
Study *study_new(umdp_error *error);
Study *study_copy(const Study *study, umdp_error *error);
void study_free(Study *study);

/* Sets what a flag or a field of this name would, from text: study_set(s, "alpha", "0.05", e).
 * A path is read at once. "const" adds to the constants and "constants" replaces them; "prop" and
 * "property" replace all properties; "use" chooses an alternative. NULL restores the default.
 * On failure the study is unchanged. */
bool study_set(Study *study, const char *name, const char *value, umdp_error *error);

/* Takes rows in memory as the data, as study_set takes a file. It keeps a reference of its own. */
bool study_set_table(Study *study, umdp_data *table, umdp_error *error);

/* Before the data becomes `path`, or none: `columns` and `sheet` are dropped if they were about
 * another file. study_set calls it. */
void study_expect_data(Study *study, const char *path);

/* Whether the samples are rows of data in the order that the seed gives. Only a saved run that
 * began in the order of the file goes on in that. */
bool study_shuffles_rows(const Study *study);

/* After the user has chosen a snippet, a data file or both: what they chose replaces what the study
 * had, except that a snippet which reads `row` and its data stay together. study_set calls it. */
void study_settle_source(Study *study, bool new_snippet, bool new_data);

/* Reads the model, scene, property and distribution files again. The study's own file is not
 * read: open that anew. */
bool study_reload(Study *study, umdp_error *error);

/* Whether the study's file, or one that it holds the text of, now differs on disk. */
bool study_is_stale(const Study *study);

/* Whether `path` is a file that the study names: a model, scene, property file, distribution or
 * data. Its own file does not count. */
bool study_reads(const Study *study, const char *path);

/* The study as plain Lua, with paths relative to the folder of `path`. A snippet that differs from
 * its file is written into the study, so no other file is touched. The caller frees the text. */
char *study_format(const Study *study, const char *path, umdp_error *error);

/* Writes the study to `path`, which becomes its file: as the text of its present file with just the
 * changed values rewritten, or where that fails as study_format has it. This runs the study's Lua.
 *
 * If that would lose anything of a file at `path`, that file is first copied. `*backup` is then the
 * copy's name, which the caller frees, and otherwise NULL. `backup` may be NULL. A pinned policy
 * that lacks a file gets one beside it. */
bool study_save(Study *study, const char *path, char **backup, umdp_error *error);

/* A policy that was pinned in the workbench, or came from a saved run, needs a file before a
 * study's text can name it. */
bool study_policy_lacks_file(const Study *study);
bool study_write_policy(Study *study, const char *path, umdp_error *error);

/* The title, or else the file's name without folder and ending. Cut to fit `size`. */
void study_name(const Study *study, char *buffer, size_t size);

/* How many samples a count may take, or UMDP_ENDLESS. */
uint64_t study_budget(const Study *study);

/* How many threads to use: never 0. */
unsigned study_threads(const Study *study);

/* An entry of the `view` table, or NULL. A nested entry is named "wind.x" or "wind.1". */
const char *study_view(const Study *study, const char *key);

/* Moves an error whose place is within `text` to where that text stands in the study's file. An
 * error without a place gets the start of the text. Does nothing if the file has no such text. */
void study_locate(const Study *study, const char *text, umdp_error *error);

/* The same for an error in a snippet that is written in the study. Others stay as they are. */
void study_locate_snippet(const Study *study, umdp_error *error);

/* What errors call a snippet that has no file. Their lines count from the snippet's start. */
#define STUDY_SNIPPET_NAME "snippet"

#endif
