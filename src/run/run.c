/* What the owner of a run can do to it. */
#include "run/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "run/archive.h"
#include "run/engine.h"
#include "study/paths.h"
#include "study/variation.h"

static const double FOLLOW_SECONDS = 0.02; /* between looks at the caller's cancel flag */

static bool set_save_path(Run *run, const char *path, umdp_error *error) {
    if (problem_origin(run->record->problem) && !run->record->study->criteria.policy.text)
        return error_set(error, UMDP_BAD_USAGE,
                         "a run can be saved only if its study has the pinned policy");
    char *copy = strdup(path);
    if (!copy)
        return error_no_memory(error);
    free(run->save_path);
    run->save_path = copy;
    return true;
}

static bool plan_saving(Run *run, const Study *study, umdp_error *error) {
    const char *path =
        study->options.save_path ? study->options.save_path : study->options.resume_path;
    run->save_anew =
        path && !(study->options.resume_path && path_is_same(path, study->options.resume_path));
    return !path || ((!run->save_anew || archive_may_replace(path, error)) &&
                     set_save_path(run, path, error));
}

static Run *run_new(const Study *study, const RunSetup *setup, umdp_error *error) {
    double levels[MOST_QUANTILES];
    if (!study_quantiles(study, levels, &(size_t){0}, error))
        return NULL;
    if (study->targets.until_decided && isnan(study->targets.require)) {
        error_set(error, UMDP_BAD_USAGE, "--until-decided needs --require F to decide on");
        return NULL;
    }
    Run *run = calloc(1, sizeof *run);
    if (!run) {
        error_no_memory(error);
        return NULL;
    }
    pthread_mutex_init(&run->lock, NULL);
    condition_init(&run->work);
    condition_init(&run->news);
    run->setup = setup ? *setup : (RunSetup){0};
    run->owners = 2;
    run->started = clock_seconds();
    run->identity = (uint64_t)(run->started * 1e9) ^ ((uint64_t)(uintptr_t)run << 32);
    run->paused = run->setup.paused;
    run->budget = study_budget(study);
    run->planned = isnan(study->targets.until_width) && !study->targets.until_decided;
    run->until_decided = study->targets.until_decided ? study->targets.require : NAN;
    run->alpha = study->targets.alpha;
    run->nu = study->targets.nu;
    run->until_width = study->targets.until_width;
    run->version = 1;
    exposure_retain(run->setup.exposure);
    return run;
}

Run *run_adopt(Record *record, const RunSetup *setup, unsigned workers, umdp_error *error) {
    Run *run = run_new(record->study, setup, error);
    if (!run)
        return NULL;
    run->record = record_retain(record);
    run->workers = workers;
    run->prepared = true;
    engine_update(run);
    return run;
}

Run *run_start(const Study *study, const RunSetup *setup, umdp_error *error) {
    Run *run = run_new(study, setup, error);
    if (!run)
        return NULL;
    run->has_supervisor = true;
    run->record = record_new(study, run->setup.problem, error);
    if (run->record) {
        run->record->watched = run->setup.notify != NULL;
        run->record->freshness =
            study->options.resume_path ? SAMPLES_AS_GIVEN : run->setup.freshness;
        run->record->length = run->budget;
    }
    if (run->record &&
        (!run->setup.before || looks_add_all(&run->record->before, run->setup.before, error)) &&
        plan_saving(run, study, error) &&
        thread_start(&run->supervisor, engine_supervise, run, error))
        return run;
    engine_destroy(run);
    return NULL;
}

const Snapshot *run_snapshot(Run *run, umdp_error *error) {
    pthread_mutex_lock(&run->lock);
    run->notified = false;
    const Snapshot *snapshot = engine_snapshot(run, error);
    pthread_mutex_unlock(&run->lock);
    if (!snapshot || !run->setup.exposure || snapshot->samples == 0 ||
        exposure_note(run->setup.exposure, snapshot->look, &run->record->before, error))
        return snapshot;
    snapshot_release(snapshot);
    return NULL;
}

static void update_and_unlock(Run *run) {
    engine_update(run);
    pthread_cond_broadcast(&run->news);
    pthread_mutex_unlock(&run->lock);
}

/* Before the run is prepared, only the supervisor may look at the record. */
static uint64_t counted(const Run *run) {
    return run->prepared ? run->record->samples : 0;
}

static void change_budget(Run *run, uint64_t samples) {
    uint64_t size = run->prepared ? run->record->size : UMDP_ENDLESS;
    if (counted(run) > 0 && least(samples, size) != least(run->budget, size))
        run->planned = false;
    run->budget = samples;
}

static void set_paused(Run *run, bool paused) {
    pthread_mutex_lock(&run->lock);
    run->paused = paused;
    run->step_target = 0;
    update_and_unlock(run);
}

void run_pause(Run *run) {
    set_paused(run, true);
}

void run_resume(Run *run) {
    set_paused(run, false);
}

void run_step(Run *run, uint64_t samples) {
    pthread_mutex_lock(&run->lock);
    uint64_t from = run->step_target > counted(run) ? run->step_target : counted(run);
    run->step_target = from + least(samples, STUDY_UNSET - 1 - from);
    if (run->step_target > run->budget)
        change_budget(run, run->step_target);
    run->paused = true;
    run->early_end = END_NONE;
    update_and_unlock(run);
}

void run_set_budget(Run *run, uint64_t samples) {
    pthread_mutex_lock(&run->lock);
    change_budget(run, samples);
    run->step_target = least(run->step_target, samples);
    update_and_unlock(run);
}

void run_set_targets(Run *run, double alpha, double nu, double until_width) {
    pthread_mutex_lock(&run->lock);
    bool same_width = alpha == run->alpha && until_width == run->until_width;
    run->alpha = alpha;
    run->nu = nu;
    run->until_width = until_width;
    run->planned =
        isnan(until_width) && isnan(run->until_decided) && (run->planned || counted(run) == 0);
    if (!same_width) {
        run->early_end = END_NONE;
        if (run->prepared)
            engine_check_end(run);
    }
    update_and_unlock(run);
}

bool run_save(Run *run, const char *path, umdp_error *error) {
    if (!archive_may_replace(path, error))
        return false;
    pthread_mutex_lock(&run->lock);
    bool known = run->save_path && path_is_same(run->save_path, path);
    bool ok = known || set_save_path(run, path, error);
    if (ok && !known) {
        run->save_anew = true;
        run->saved = 0;
    }
    update_and_unlock(run);
    return ok;
}

void run_stop(Run *run) {
    pthread_mutex_lock(&run->lock);
    if (run->closing) {
        pthread_mutex_unlock(&run->lock);
        return;
    }
    bool settled = run->saved_version == run->version;
    run->closing = true;
    run->preparing.cancel = true;
    run->working.cancel = true;
    engine_update(run);
    if (settled)
        run->saved_version = run->version; /* stopping is nothing to save */
    pthread_mutex_unlock(&run->lock);
}

static bool is_at_rest(const Run *run) {
    RunState state = engine_state(run);
    if (state == RUN_PREPARING)
        return run->closing;
    return state != RUN_SAMPLING &&
           (!run->prepared || !run->save_path || run->saved_version == run->version);
}

bool run_wait(Run *run, double seconds) {
    double deadline = clock_seconds() + seconds;
    pthread_mutex_lock(&run->lock);
    while (!is_at_rest(run) && condition_wait_until(&run->news, &run->lock, deadline))
        continue;
    bool at_rest = is_at_rest(run);
    pthread_mutex_unlock(&run->lock);
    return at_rest;
}

void run_free(Run *run) {
    if (!run)
        return;
    run_stop(run);
    if (run->has_supervisor)
        pthread_join(run->supervisor, NULL);
    engine_destroy(run);
}

void run_abandon(Run *run) {
    if (!run)
        return;
    pthread_detach(run->supervisor);
    run_stop(run);
    if (atomic_fetch_sub(&run->owners, 1) == 1)
        engine_destroy(run);
}

RunState run_poll(Run *run, umdp_progress *progress) {
    pthread_mutex_lock(&run->lock);
    RunState state = engine_state(run);
    uint64_t total = run->prepared ? least(run->budget, run->record->size) : run->preparing.total;
    if (progress) {
        progress->total = total == UMDP_ENDLESS ? 0 : total;
        progress->done = run->prepared ? run->record->samples : run->preparing.done;
        progress->stage = run->prepared ? "sampling" : run->preparing.stage;
    }
    pthread_mutex_unlock(&run->lock);
    return state;
}

const Snapshot *run_follow(Run *run, umdp_progress *progress, umdp_error *error) {
    while (!run_wait(run, progress ? FOLLOW_SECONDS : INFINITY) && progress)
        if (progress->cancel)
            run_stop(run);
        else
            run_poll(run, progress);
    return run_snapshot(run, error);
}

const Snapshot *run_complete(const Study *study, const RunSetup *setup, umdp_progress *progress,
                             umdp_error *error) {
    Run *run = run_start(study, setup, error);
    const Snapshot *snapshot = run ? run_follow(run, progress, error) : NULL;
    run_free(run);
    if (!snapshot || snapshot->state == RUN_FINISHED)
        return snapshot;
    if (snapshot->state == RUN_FAILED)
        *error = snapshot->error;
    else
        error_set(error, UMDP_CANCELLED, "cancelled");
    snapshot_release(snapshot);
    return NULL;
}
