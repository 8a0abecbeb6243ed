/* A study, for other programs. */
#include <pthread.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/float_mode.h"
#include "base/suggest.h"
#include "job/library/library.h"
#include "run/study_open.h"
#include "sample/data/table.h"
#include "study/options.h"

/* What a study has in common with its copies. */
typedef struct {
    atomic_size_t references;
    Exposure *exposure;
    pthread_mutex_t lock; /* guards the next */
    Problem *problem;
} Shared;

struct umdp_study {
    Study *study;
    Shared *shared;
};

static void release(Shared *shared) {
    if (!shared || atomic_fetch_sub(&shared->references, 1) > 1)
        return;
    exposure_release(shared->exposure);
    problem_release(shared->problem);
    pthread_mutex_destroy(&shared->lock);
    free(shared);
}

/* Takes over the study, which may be NULL, and one reference. */
static umdp_study *wrap(Study *study, Shared *shared, umdp_error *error) {
    umdp_study *handle = study ? malloc(sizeof *handle) : NULL;
    if (handle) {
        *handle = (umdp_study){study, shared};
        return handle;
    }
    if (study)
        error_no_memory(error);
    study_free(study);
    release(shared);
    return NULL;
}

umdp_study *umdp_study_open(const char *name, umdp_progress *progress, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    Shared *shared = calloc(1, sizeof *shared);
    if (!shared) {
        error_no_memory(error);
        return NULL;
    }
    shared->references = 1;
    pthread_mutex_init(&shared->lock, NULL);
    shared->exposure = exposure_new(error);
    return wrap(shared->exposure ? study_open(name, progress, error) : NULL, shared, error);
}

umdp_study *umdp_study_copy(const umdp_study *study, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    study->shared->references++;
    return wrap(study_copy(study->study, error), study->shared, error);
}

void umdp_study_free(umdp_study *study) {
    if (!study)
        return;
    study_free(study->study);
    release(study->shared);
    free(study);
}

static const Option *find_option(const char *name, umdp_error *error) {
    const Option *found = option_by_field(name) ? option_by_field(name) : option_by_flag(name);
    if (found)
        return found;
    Suggestion suggestion = {.wrong = name};
    size_t count;
    const Option *options = options_all(&count);
    for (size_t i = 0; i < count; i++)
        suggestion_offer(&suggestion, options[i].field ? options[i].field : options[i].flag);
    error_set(error, UMDP_BAD_USAGE, "there is no option '%s'", name);
    suggestion_append(&suggestion, error);
    option_append_advice(name, error);
    return NULL;
}

bool umdp_study_set(umdp_study *study, const char *name, const char *value, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    const Option *option = find_option(name, error);
    if (!option || !study_set(study->study, name, value, error))
        return false;
    /* The study's choice among its properties, and its threshold, were about the old ones. */
    return option_value(option, study->study) != &study->study->spec.properties ||
           (study_set(study->study, "select", NULL, error) &&
            study_set(study->study, "threshold", NULL, error) &&
            study_set(study->study, "threshold_index", NULL, error));
}

bool umdp_study_add(umdp_study *study, const char *name, const char *value, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    const Option *option = find_option(name, error);
    if (!option)
        return false;
    if (!value || (option->kind != OPTION_TEXTS && option->kind != OPTION_FILES &&
                   option->kind != OPTION_CONSTANTS))
        return error_set(error, UMDP_BAD_USAGE, "%s is no list to add to", name);
    return option_set(option, study->study, name, value, true, error);
}

bool umdp_study_set_rows(umdp_study *study, const char *const *names, size_t columns,
                         const double *values, uint64_t rows, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    umdp_data *table = data_from_array(names, columns, values, rows, error);
    bool ok = table && study_set_table(study->study, table, error);
    umdp_data_free(table);
    return ok;
}

Job *library_start(umdp_study *study, const JobKind *kind, umdp_error *error) {
    Shared *shared = study->shared;
    pthread_mutex_lock(&shared->lock);
    Problem *old = shared->problem;
    const JobInput input = {.study = study->study,
                            .problem = old,
                            .exposure = shared->exposure,
                            .keeps_samples = study->study->criteria.with_values};
    Job *job = job_start(kind, &input, error);
    bool is_kept = job && job_problem(job) && !study->study->criteria.policy.text;
    if (is_kept)
        shared->problem = problem_retain(job_problem(job));
    pthread_mutex_unlock(&shared->lock);
    problem_release(is_kept ? old : NULL);
    return job;
}
