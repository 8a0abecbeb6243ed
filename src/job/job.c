#include "job/job.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "job/state.h"
#include "study/options.h"

static const double FOLLOW_SECONDS = 0.02; /* between looks at a caller's cancel flag */

typedef struct {
    JobResult result; /* first, so that each points to the other */
    atomic_size_t references;
    Job *job;
    Found *found;
} Holder;

static void release(Job *job) {
    if (atomic_fetch_sub(&job->references, 1) > 1)
        return;
    found_release(job->kind, job->found);
    if (job->memory)
        job->release_memory(job->memory);
    if (job->input.argument && job->kind->free_argument)
        job->kind->free_argument(job->input.argument);
    problem_release(job->input.problem);
    exposure_release(job->input.exposure);
    study_free((Study *)job->input.study);
    looks_clear(&job->before);
    looks_clear(&job->used);
    pthread_cond_destroy(&job->changed);
    pthread_mutex_destroy(&job->lock);
    free(job);
}

static void let_go(Job *job, void (*end_run)(Run *run)) {
    if (atomic_fetch_sub(&job->users, 1) > 1)
        return;
    for (size_t i = 0; i < job->run_count; i++)
        end_run(job->runs[i]);
    release(job);
}

static void *work(void *context) {
    Job *job = context;
    umdp_error error;
    bool ok = job->kind->perform(job, &error);
    pthread_mutex_lock(&job->lock);
    if (!ok)
        job->error = error;
    job->ended = true;
    job_announce(job);
    pthread_mutex_unlock(&job->lock);
    let_go(job, run_abandon);
    return NULL;
}

/* A hash of what the user has decided. A view's need for values, and the workbench's counting
 * without an end, are no decisions. */
static uint64_t decisions(const Study *study) {
    Study plain = *study;
    plain.criteria.with_values = false;
    if (plain.targets.samples == UMDP_ENDLESS)
        plain.targets.samples = STUDY_UNSET;
    return study_hash(&plain, PART_SPEC | PART_CRITERIA | PART_SAMPLING | PART_TARGETS) | 1;
}

static bool take_input(Job *job, const JobInput *given, umdp_error *error) {
    JobInput *own = &job->input;
    const Study *study = given->study;
    own->exposure = given->exposure ? exposure_retain(given->exposure) : exposure_new(error);
    if (!own->exposure || (study && !(own->study = study_copy(study, error))))
        return false;
    if (job->kind->needs_problem && !(own->problem = problem_begin(study, given->problem, error)))
        return false;
    if (!job->kind->needs_problem && given->problem)
        own->problem = problem_retain(given->problem);
    bool is_old = study && job->kind->follows_study && given->freshness != SAMPLES_FRESH;
    return exposure_recall(own->exposure, is_old ? decisions(study) : 0, &job->before, error) &&
           looks_add_all(&job->used, &job->before, error);
}

Job *job_start(const JobKind *kind, const JobInput *input, umdp_error *error) {
    Job *job = calloc(1, sizeof *job);
    if (!job) {
        if (input->argument && kind->free_argument)
            kind->free_argument(input->argument);
        error_no_memory(error);
        return NULL;
    }
    *job = (Job){.kind = kind, .input = *input, .users = 1, .references = 1};
    job->input.study = NULL;
    job->input.problem = NULL;
    job->paused = input->paused;
    job->ended = !kind->perform;
    pthread_mutex_init(&job->lock, NULL);
    condition_init(&job->changed);
    bool ok = take_input(job, input, error) && (!kind->begin || kind->begin(job, error));
    if (ok && kind->perform) {
        job->users = 2;
        ok = job->has_thread = thread_start(&job->thread, work, job, error);
        job->users -= !ok;
    }
    if (ok)
        return job;
    job_free(job);
    return NULL;
}

/* Needs the lock. */
static JobState state_of(const Job *job, const RunState *runs) {
    bool is_unfinished = false, has_failed = false, is_cancelled = job->progress.cancel;
    if (!job->ended)
        return job->paused && !is_cancelled ? JOB_PAUSED : JOB_WORKING;
    for (size_t i = 0; i < job->run_count; i++) {
        if (!is_cancelled && (runs[i] == RUN_PREPARING || runs[i] == RUN_SAMPLING))
            return JOB_WORKING;
        has_failed |= runs[i] == RUN_FAILED;
        is_unfinished |= runs[i] != RUN_FINISHED;
    }
    if (has_failed || (job->error.status != UMDP_OK && job->error.status != UMDP_CANCELLED))
        return JOB_FAILED;
    if (job->error.status == UMDP_CANCELLED || (is_unfinished && is_cancelled))
        return JOB_CANCELLED;
    return is_unfinished ? JOB_PAUSED : JOB_DONE;
}

/* The progress is that of the first unfinished count, if there is one. */
JobState job_poll(Job *job, umdp_progress *progress) {
    RunState runs[JOB_RUNS] = {0};
    pthread_mutex_lock(&job->lock);
    Run *shown = job->ended && job->run_count > 0 ? job->runs[0] : NULL;
    for (size_t i = job->run_count; i-- > 0;)
        if ((runs[i] = run_poll(job->runs[i], NULL)) != RUN_FINISHED)
            shown = job->runs[i];
    JobState state = state_of(job, runs);
    pthread_mutex_unlock(&job->lock);
    if (shown) {
        run_poll(shown, progress);
    } else if (progress) {
        progress->total = job->progress.total;
        progress->done = job->progress.done;
        progress->stage = job->progress.stage;
    }
    return state;
}

static void free_holder(Holder *holder) {
    for (size_t i = 0; i < JOB_RUNS; i++)
        snapshot_release(holder->result.runs[i]);
    found_release(holder->result.kind, holder->found);
    release(holder->job);
    free(holder);
}

const JobResult *job_result(Job *job, umdp_error *error) {
    Holder *holder = calloc(1, sizeof *holder);
    if (!holder) {
        error_no_memory(error);
        return NULL;
    }
    JobResult *result = &holder->result;
    *result =
        (JobResult){.kind = job->kind, .study = job->input.study, .problem = job->input.problem};
    atomic_init(&holder->references, 1);
    holder->job = job;
    job->references++;
    RunState runs[JOB_RUNS] = {0};
    bool ok = true;
    pthread_mutex_lock(&job->lock);
    if ((holder->found = job->found)) {
        job->found->references++;
        result->found = job->found->data;
    }
    result->error = job->error;
    for (size_t i = 0; ok && i < job->run_count; i++) {
        ok = (result->runs[i] = run_snapshot(job->runs[i], error)) != NULL;
        if (ok && (runs[i] = result->runs[i]->state) == RUN_FAILED)
            result->error = result->runs[i]->error;
    }
    result->state = state_of(job, runs);
    pthread_mutex_unlock(&job->lock);
    if (result->state == JOB_CANCELLED)
        error_set(&result->error, UMDP_CANCELLED, "cancelled");
    if (result->state == JOB_FAILED && result->study)
        study_locate_snippet(result->study, &result->error);
    if (ok)
        return result;
    free_holder(holder);
    return NULL;
}

const JobResult *job_result_retain(const JobResult *result) {
    ((Holder *)result)->references++;
    return result;
}

const Snapshot *job_result_count(const JobResult *result) {
    const Snapshot *run = result->runs[0];
    return snapshot_stands(run) && run->samples > 0 ? run : NULL;
}

void job_result_release(const JobResult *result) {
    Holder *holder = (Holder *)result;
    if (holder && atomic_fetch_sub(&holder->references, 1) == 1)
        free_holder(holder);
}

bool job_result_stands(const JobResult *result) {
    return result->found || snapshot_stands(result->runs[0]);
}

static void steer_run(Run *run, Steering steering) {
    switch (steering.what) {
    case STEER_PAUSE:
        run_pause(run);
        break;
    case STEER_RESUME:
        run_resume(run);
        break;
    case STEER_STEP:
        run_step(run, steering.samples);
        break;
    case STEER_TARGETS:
        run_set_targets(run, steering.targets->alpha, steering.targets->nu,
                        steering.targets->until_width);
        run_set_budget(run, steering.samples);
        break;
    }
}

void job_steer(Job *job, Steering steering) {
    pthread_mutex_lock(&job->lock);
    if (steering.what != STEER_TARGETS) {
        job->steps = steering.what == STEER_STEP ? job->steps + 1 : 0;
        job->paused = steering.what != STEER_RESUME;
    }
    for (size_t i = 0; i < job->run_count; i++)
        steer_run(job->runs[i], steering);
    pthread_cond_broadcast(&job->changed);
    pthread_mutex_unlock(&job->lock);
}

Problem *job_problem(const Job *job) {
    return job->input.problem;
}

Run *job_run(Job *job, size_t index) {
    pthread_mutex_lock(&job->lock);
    Run *run = index < job->run_count      ? job->runs[index]
               : index < job->shared_count ? job->shared[index]
                                           : NULL;
    pthread_mutex_unlock(&job->lock);
    return run;
}

void job_cancel(Job *job) {
    pthread_mutex_lock(&job->lock);
    job->progress.cancel = true;
    for (size_t i = 0; i < job->run_count; i++)
        run_stop(job->runs[i]);
    pthread_cond_broadcast(&job->changed);
    pthread_mutex_unlock(&job->lock);
}

bool job_wait(Job *job, double seconds) {
    double deadline = clock_seconds() + seconds;
    pthread_mutex_lock(&job->lock);
    while (!job->ended && condition_wait_until(&job->changed, &job->lock, deadline))
        continue;
    bool at_rest = job->ended;
    pthread_mutex_unlock(&job->lock);
    for (size_t i = 0; at_rest && i < job->run_count; i++)
        at_rest = run_wait(job->runs[i], deadline - clock_seconds());
    return at_rest;
}

const JobResult *job_follow(Job *job, umdp_progress *progress, umdp_error *error) {
    while (!job_wait(job, progress ? FOLLOW_SECONDS : INFINITY) && progress)
        if (progress->cancel)
            job_cancel(job);
        else
            job_poll(job, progress);
    return job_result(job, error);
}

void job_free(Job *job) {
    if (!job)
        return;
    job_cancel(job);
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    let_go(job, run_free);
}

void job_abandon(Job *job) {
    if (!job)
        return;
    pthread_mutex_lock(&job->lock);
    job->is_abandoned = true;
    pthread_mutex_unlock(&job->lock);
    job_cancel(job);
    if (job->has_thread)
        pthread_detach(job->thread);
    let_go(job, run_abandon);
}
