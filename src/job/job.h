/* A job: a long operation that the command line, the workbench and the library drive alike.
 *
 * What it does is its kind's (job/kind.h). Only job_wait, job_follow and job_free block. One thread
 * owns a job, but its results may go anywhere. */
#ifndef JOB_JOB_H
#define JOB_JOB_H

#include "run/run.h"

typedef struct Job Job;
typedef struct JobKind JobKind;

/* Zero is a good value for every member. */
typedef struct {
    const Study *study; /* is copied; NULL only for a kind that needs no problem */
    Problem *problem;   /* used if it fits the study, even while it is being prepared */
    Exposure *exposure; /* the record that the job reads and adds to; without it, an empty one */
    Freshness freshness;
    bool paused;
    bool keeps_samples;       /* outcomes and parameters, even if no output needs them */
    bool has_outside_workers; /* see run/outside.h */
    void *argument;           /* the kind's own; the job takes it over, even if it cannot start */

    /* Called on any thread when there is news. It must be quick and call nothing here. A job that
     * has it is watched: it publishes as it goes, and may go on to what only a screen shows. */
    void (*notify)(void *context);
    void *context;
} JobInput;

typedef enum {
    JOB_WORKING,
    JOB_PAUSED,
    JOB_DONE, /* steering can take a count further */
    JOB_CANCELLED,
    JOB_FAILED,
} JobState;

enum {
    JOB_RUNS = 8
};

/* What a job has found, at one moment. It never changes, and may outlive its job. */
typedef struct {
    const JobKind *kind;
    const Study *study; /* as the job was given it */
    Problem *problem;   /* perhaps not ready */
    JobState state;
    umdp_error error;               /* when it has failed or is cancelled */
    const void *found;              /* what the kind has published last, or NULL */
    const Snapshot *runs[JOB_RUNS]; /* the counts that it has started, and then NULL */
} JobResult;

/* Faults of the model, the distribution or the work show later, in a result. */
Job *job_start(const JobKind *kind, const JobInput *input, umdp_error *error);

/* Copies the stage, done and total into `progress`, which may be NULL. */
JobState job_poll(Job *job, umdp_progress *progress);

/* A new reference; NULL only when memory has run out. Its samples count as seen from now on. */
const JobResult *job_result(Job *job, umdp_error *error);
const JobResult *job_result_retain(const JobResult *result);
void job_result_release(const JobResult *result); /* takes NULL */

/* Its first count, once that has samples that stand; or NULL. Of a design, it is the validation. */
const Snapshot *job_result_count(const JobResult *result);

/* Whether it has anything to show, also after a failure or a cancellation. */
bool job_result_stands(const JobResult *result);

typedef struct {
    enum {
        STEER_PAUSE,
        STEER_RESUME,
        STEER_STEP,    /* counts `samples` more, or takes one more step, and pauses */
        STEER_TARGETS, /* the budget `samples`, and the alpha, nu and until_width of `targets` */
    } what;
    uint64_t samples;
    const Targets *targets;
} Steering;

void job_steer(Job *job, Steering steering);

/* For the input of the next job. Valid as long as this one; if the kind needs none, the one
 * that it was given. */
Problem *job_problem(const Job *job);

/* A count of the job, to save it or to lend it workers; NULL if it has not started. */
Run *job_run(Job *job, size_t index);

/* Stops for good. What is counted and published stands. */
void job_cancel(Job *job);

/* Whether, within this time, it has ended and its counts have come to rest with all saved. */
bool job_wait(Job *job, double seconds);

/* Waits for that, and shows how far it is in `progress`, which can cancel it. As job_result. */
const JobResult *job_follow(Job *job, umdp_progress *progress, umdp_error *error);

/* Both cancel the job, and take NULL. The first waits for its threads. The second returns at once
 * and lets them clean up; `notify` is not called after it. */
void job_free(Job *job);
void job_abandon(Job *job);

#endif
