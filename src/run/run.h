/* A run: threads that draw and solve the samples of a study, and count them in order.
 *
 * What it counts, and where it stops, depend on the study alone: not on threads, timing or the
 * instruction set. Only run_wait, run_follow, run_free and run_complete block. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "run/record.h"

typedef struct Run Run;

/* Zero is a good value for every member. */
typedef struct {
    Problem *problem;    /* used if it fits the study, even while it is still being prepared */
    bool paused;         /* start with no sample counted */
    Exposure *exposure;  /* notes the samples of every snapshot that is taken; may be NULL */
    const Looks *before; /* the record when the study was decided on; is copied; may be NULL */
    Freshness freshness;
    uint64_t compared; /* see ClaimBasis */
    uint64_t fewest;   /* samples before it may stop early */
    bool counts_only;  /* keep no outcomes and parameters in memory, unless saving needs them */
    bool has_outside_workers; /* see outside.h; they return no parameters, so none are kept */

    /* Called on one of the run's threads when there is news, and not again until a snapshot has
     * been taken. It must be quick and call nothing here: write to a pipe, say. */
    void (*notify)(void *context);
    void *context;
} RunSetup;

/* Copies the study. Faults of the model or distribution show in a snapshot, as RUN_FAILED.
 * It saves to study->save_path and continues study->resume_path, so clear those for a run that
 * should do neither. `setup` may be NULL. */
Run *run_start(const Study *study, const RunSetup *setup, umdp_error *error);

/* A run of a prepared record, with no threads: all its `workers` are outside (run/outside.h). It is
 * not saved, and is ended with run_free. */
Run *run_adopt(Record *record, const RunSetup *setup, unsigned workers, umdp_error *error);

/* NULL only when memory has run out. */
const Snapshot *run_snapshot(Run *run, umdp_error *error);

/* Also copies how far it is into `progress`, which may be NULL. It shows no samples. */
RunState run_poll(Run *run, umdp_progress *progress);

/* The counts stand still from this call on, and the threads soon sleep. */
void run_pause(Run *run);
void run_resume(Run *run);

/* Counts this many more samples, past the budget if need be, and pauses. */
void run_step(Run *run, uint64_t samples);

/* A budget that changes after the first sample is no longer a length fixed beforehand. */
void run_set_budget(Run *run, uint64_t samples);

/* `nu` and `until_width` may be NaN. */
void run_set_targets(Run *run, double alpha, double nu, double until_width);

/* Saves all that is counted, and from then on every second. An earlier saved run at the path is
 * kept as "PATH~", and any other file is refused at once. A later failure to save fails the run. */
bool run_save(Run *run, const char *path, umdp_error *error);

/* Stops for good at the present count, as run_free would, but can still be waited for and read. */
void run_stop(Run *run);

/* Whether, within this time, it has come to rest (paused, finished or failed) with all saved. */
bool run_wait(Run *run, double seconds);

/* Both cancel the run, save what is counted, and take NULL. The first waits for the threads. The
 * second returns at once and lets them clean up; `notify` is not called after it. */
void run_free(Run *run);
void run_abandon(Run *run);

/* Waits until the run comes to rest, showing how far it is in `progress`. If that is cancelled, it
 * stops the run and waits for the save. Returns the last snapshot, whatever its state. */
const Snapshot *run_follow(Run *run, umdp_progress *progress, umdp_error *error);

/* A whole run in one call. NULL if it fails or is cancelled. */
const Snapshot *run_complete(const Study *study, const RunSetup *setup, umdp_progress *progress,
                             umdp_error *error);

#endif
