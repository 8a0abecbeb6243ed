/* Saving a study without losing anything that its author wrote. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/file.h"
#include "base/limits.h"
#include "study/patch.h"
#include "study/paths.h"
#include "study/study_read.h"

/* What a study's text comes to, as study_format spells it; NULL if it cannot be read. */
static char *spell_out(const char *path, const char *text) {
    umdp_error unused;
    Study *study = study_parse(path, text, &unused);
    char *plain = study ? study_format(study, path, &unused) : NULL;
    study_free(study);
    return plain;
}

static bool mean_the_same(const char *path, const char *one, const char *other) {
    char *first = spell_out(path, one), *second = first ? spell_out(path, other) : NULL;
    bool same = second && strcmp(first, second) == 0;
    free(first);
    free(second);
    return same;
}

/* The text of the study's file, changed to say at `path` what `plain` says. Its text is NULL where
 * that does not work, as when code overrides the entry that was changed. */
static Patched carry_over(const StudyText *file, const char *path, const char *plain) {
    char *before = file->text && file->path ? spell_out(file->path, file->text) : NULL;
    Patched patched = {0};
    umdp_error unused;
    if (before && patch_table(file->text, before, plain, &patched, &unused) &&
        !mean_the_same(path, patched.text, plain)) {
        free(patched.text);
        patched = (Patched){0};
    }
    free(before);
    return patched;
}

/* "PATH.~1~" or the next that is free, as cp --backup=numbered names it. */
static char *backup_name(const char *path) {
    struct stat status;
    for (unsigned number = 1;; number++) {
        char *name;
        if (asprintf(&name, "%s.~%u~", path, number) < 0)
            return NULL;
        if (lstat(name, &status) != 0)
            return name;
        free(name);
    }
}

/* Copies the file at `path`, unless there is none or its text is `carried`, which may be NULL. */
static bool back_up(const char *path, const char *carried, char **backup, umdp_error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    char *text = file_read_text(path, LIMIT_LUA_FILE_BYTES, error);
    bool ok = text != NULL;
    if (ok && !(carried && strcmp(text, carried) == 0))
        ok = (*backup = backup_name(path)) ? file_write_text(*backup, text, error)
                                           : error_no_memory(error);
    free(text);
    return ok;
}

bool study_policy_lacks_file(const Study *study) {
    const StudyText *policy = &study->criteria.policy;
    return policy->text && (!policy->path || access(policy->path, F_OK) != 0);
}

bool study_write_policy(Study *study, const char *path, umdp_error *error) {
    StudyText *policy = &study->criteria.policy;
    return file_write_text(path, policy->text, error) &&
           study_string_set(&policy->path, path, error);
}

/* As "STEM.policy.csv" beside the study, or with a number if that name holds something else. */
static bool keep_policy(Study *study, const char *path, umdp_error *error) {
    int stem = (int)(strlen(path) - (path_ends_with(path, ".lua") ? strlen(".lua") : 0));
    for (unsigned number = 1;; number++) {
        char *name;
        if (asprintf(&name, number > 1 ? "%.*s.policy-%u.csv" : "%.*s.policy.csv", stem, path,
                     number) < 0)
            return error_no_memory(error);
        struct stat status;
        bool is_free = lstat(name, &status) != 0 ||
                       (S_ISREG(status.st_mode) && file_holds(name, study->criteria.policy.text));
        bool ok = is_free && study_write_policy(study, name, error);
        free(name);
        if (is_free)
            return ok;
    }
}

bool study_save(Study *study, const char *path, char **backup, umdp_error *error) {
    if (backup)
        *backup = NULL;
    if (study_reads(study, path))
        return error_set(error, UMDP_BAD_USAGE, "the study reads %s: choose another name", path);
    if (study_policy_lacks_file(study) && !keep_policy(study, path, error))
        return false;
    char *plain = study_format(study, path, error), *kept = NULL;
    if (!plain)
        return false;
    Patched patched = carry_over(&study->file, path, plain);
    const char *text = patched.text ? patched.text : plain;
    bool ok = back_up(path, patched.is_whole ? study->file.text : NULL, &kept, error) &&
              file_write_text(path, text, error) &&
              study_text_set(&study->file, text, path, NULL, error);
    if (ok && backup)
        *backup = kept;
    else
        free(kept);
    free(patched.text);
    free(plain);
    return ok;
}
