#include "tui/views/designer.h"

#include <math.h>

#include "base/hash.h"
#include "study/options.h"

/* The design follows the run on screen, so a broken snippet leaves it as it is. The result shares
 * its strings. */
static Study design_study(const Designer *designer, const Session *session) {
    Study study = *session_snapshot(session)->study;
    study.targets = session_study(session)->targets;
    study.criteria.with_values = session_study(session)->criteria.with_values;
    if (designer->sets_threshold && study.criteria.threshold == designer->tau)
        study.criteria.threshold = NAN;
    return study;
}

/* Leaves out what handing a design over changes. */
static uint64_t hash_design(Study study) {
    StudyControls controls = study.criteria.controls;
    study.criteria.controls = (StudyControls){0};
    study.sampling.first_sample = 0;
    uint64_t hash = study_hash(&study, PART_SPEC | PART_CRITERIA | PART_SAMPLING | PART_TARGETS);
    for (const StudyControl *control = controls.items; control < controls.items + controls.count;
         control++)
        hash = hash_mix(hash_mix(hash, hash_text(control->name)),
                        hash_mix(hash_number(control->low), hash_number(control->high)));
    return hash;
}

/* When the workbench moves to fresh samples, so does the design. Rows of data are too few. */
static bool has_same_draws(const Designer *designer, const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    const Snapshot *validation = designer->result ? designer->result->runs[0] : NULL;
    uint64_t first = snapshot->study->sampling.first_sample;
    return designer->source == snapshot->look.source &&
           (snapshot->study->sampling.data || first == designer->run_first ||
            (validation && first == validation->study->sampling.first_sample));
}

bool designer_is_current(const Designer *designer, const Session *session) {
    return has_same_draws(designer, session) &&
           designer->asked == hash_design(design_study(designer, session));
}

const SynthesisResult *designer_design(const Designer *designer) {
    return designer->result ? synth_design(designer->result) : NULL;
}

bool designer_is_finished(const Designer *designer) {
    return designer_design(designer) && designer_design(designer)->state == SYNTHESIS_DONE;
}

static void start_design(Designer *designer, Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    Study study = design_study(designer, session);
    if (designer->result && has_same_draws(designer, session))
        study.sampling.first_sample =
            (designer_design(designer) ? designer_design(designer)->study : designer->result->study)
                ->sampling.first_sample;
    umdp_error error;
    Study *open = study_copy(&study, &error);
    for (size_t i = 0; open && i < open->criteria.controls.count; i++)
        open->criteria.controls.items[i].value = NAN;
    Job *job = !ui_needs_memory(session_ui(session), open)
                   ? NULL
                   : session_start_job(session, &synth_job,
                                       (JobInput){.study = open,
                                                  .problem = snapshot->problem,
                                                  .freshness = SAMPLES_FRESH_IF_SEEN,
                                                  .paused = session_is_paused(session),
                                                  .keeps_samples = true});
    study_free(open);
    designer_close(designer);
    designer->job = job;
    designer->asked = hash_design(study);
    designer->source = snapshot->look.source;
    designer->run_first = snapshot->study->sampling.first_sample;
}

static void hand_over(Designer *designer, Session *session) {
    const SynthesisResult *design = designer_design(designer);
    synthesis_hold_controls(design, session_change_study(session));
    designer->sets_threshold = isnan(design->question.threshold);
    designer->tau = design->now.tau;
    session_show_job(session, designer->job);
    designer->job = NULL;
}

static void take_result(Designer *designer, const JobResult *result) {
    job_result_release(designer->result);
    designer->result = result;
}

bool designer_update(Designer *designer, Session *session) {
    const JobResult *shown = session_result(session);
    if (designer->result && shown->study == designer->result->study)
        take_result(designer, job_result_retain(shown));
    bool renew = !designer->asked || !designer_is_current(designer, session);
    if (renew)
        start_design(designer, session);
    if (!designer->job)
        return renew;
    if (designer->is_paused != session_is_paused(session) || renew)
        job_steer(designer->job,
                  (Steering){.what = session_is_paused(session) ? STEER_PAUSE : STEER_RESUME});
    designer->is_paused = session_is_paused(session);
    umdp_error error;
    const JobResult *result = job_result(designer->job, &error);
    if (result)
        take_result(designer, result);
    if (result && result->runs[0] && result->runs[0]->model && result->state != JOB_FAILED &&
        !session_is_restarting(session))
        hand_over(designer, session);
    return renew;
}

void designer_pause(Designer *designer) {
    designer->is_paused = true;
    if (designer->job)
        job_steer(designer->job, (Steering){.what = STEER_PAUSE});
}

void designer_close(Designer *designer) {
    job_abandon(designer->job);
    designer->job = NULL;
    designer->asked = 0;
    take_result(designer, NULL);
}
