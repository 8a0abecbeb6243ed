/* A changed study starts a second run, which replaces the one on screen only once it has results.
 * So a fault never takes the last good run away. */
#include "tui/session/session.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/order.h"
#include "job/run.h"
#include "tui/terminal/terminal.h"

enum {
    CATCH_UP_SAMPLES = 10000, /* that a changed distribution gets while the user has paused */
    FEWEST_SHARED_ROWS = 40,  /* half of fewer would prove next to nothing */
};

static const double WARM_UP_SECONDS = 0.02; /* so that new curves do not flicker in from nothing */
static const double PROGRESS_SECONDS = 0.1;
static const double RESTING_SECONDS = 0.8;    /* after which a slider counts as let go */
static const double CHEAP_COUNT_SECONDS = 10; /* of sampling, that are repeated without asking */

struct Session {
    Ui *ui;
    Tasks tasks;
    Editor editor;
    Events events;
    bool wants_values;
    Edits edits;
    uint64_t restarts; /* grows whenever a run starts or comes on screen */

    Study *study;
    Exposure *exposure;
    Job *run; /* the one on screen */
    const JobResult *result;
    const Snapshot *snapshot; /* its first count */
    Job *next;                /* one that is starting; after a failure it is kept for its problem */
    const JobResult *starting;
    enum {
        ROWS_COUNTED,
        ROWS_OFFERED_FOR_QUERY, /* if the threshold is yet to be chosen */
        ROWS_OFFERED,
    } rows;               /* of the next count */
    bool waits_for_offer; /* the shown count does, until the editor is left */
    bool next_failed;
    double next_since;
    double restart_at; /* when a slide is due to restart the run, or 0 */
    double settle_at;  /* when it is due to move on to fresh samples, or 0 */
    umdp_error fault;
    bool paused, yields;
    uint64_t renewals;
    size_t property;
    bool together; /* the bounds are those of all properties at once */

    /* A whole word: the compiler may read neighbouring bytes along with a flag. */
    _Alignas(8) atomic_int woken;
};

Ui *session_ui(const Session *session) {
    return session->ui;
}

Tasks *session_tasks(Session *session) {
    return &session->tasks;
}

Events *session_events(Session *session) {
    return &session->events;
}

void session_post(Session *session, SessionEventKind kind, const char *text) {
    events_post(&session->events, kind, text);
}

void session_wake(void *session) {
    ((Session *)session)->woken = true;
    terminal_wake();
}

bool session_is_woken(const Session *session) {
    return session->woken;
}

Editor *session_editor(Session *session) {
    return &session->editor;
}

bool session_is_editing(const Session *session) {
    return session->editor.focused;
}

const Vocabulary *session_vocabulary(const Session *session) {
    return &session->editor.vocabulary;
}

const umdp_data *session_data(const Session *session) {
    return session->editor.data;
}

Blame session_blame(const Session *session) {
    return blame_find(&session->fault, session->study, session->snapshot,
                      session_is_outdated(session));
}

void session_note_edit(Session *session) {
    session->edits.settings++;
}

void session_note_snippet_edit(Session *session) {
    session->edits.snippet++;
}

Edits session_edits(const Session *session) {
    return session->edits;
}

const Snapshot *session_starting(const Session *session) {
    return session->starting ? session->starting->runs[0] : NULL;
}

double session_restart_seconds(const Session *session) {
    return clock_seconds() - session->next_since;
}

void session_slide(Session *session, double seconds) {
    session->restart_at = clock_seconds() + seconds;
    session->settle_at = session->restart_at + (session->editor.focused ? 0 : RESTING_SECONDS);
}

bool session_is_sliding(const Session *session) {
    return session->settle_at > 0;
}

void session_next_property(Session *session) {
    bool was_last = session->property + 1 == session->snapshot->property_count;
    session->property = was_last || session->together ? 0 : session->property + 1;
    session->together = was_last;
}

bool session_save_run(Session *session, const char *path, umdp_error *error) {
    return run_save(job_run(session->run, 0), path, error);
}

const Study *session_study(const Session *session) {
    return session->study;
}

Study *session_change_study(Session *session) {
    return session->study;
}

uint64_t session_version(const Session *session) {
    return session->restarts;
}

const umdp_error *session_fault(const Session *session) {
    return &session->fault;
}

const Snapshot *session_snapshot(const Session *session) {
    return session->snapshot;
}

size_t session_property(const Session *session) {
    return session->property;
}

const Tally *session_tally(const Session *session) {
    return session_snapshot(session)
               ? &session_snapshot(session)->tallies[session_property(session)]
               : NULL;
}

const Tally *session_counted(const Session *session) {
    return session_snapshot(session) && session->together ? session_snapshot(session)->overall
                                                          : session_tally(session);
}

bool session_is_together(const Session *session) {
    return session->together;
}

const JobResult *session_result(const Session *session) {
    return session->result;
}

Claim session_claim(const Session *session) {
    return result_claim(session->snapshot, session_counted(session));
}

/* The first sample from which on the record has none. */
static uint64_t first_fresh(const Session *session) {
    Looks looks = {0};
    umdp_error error;
    uint64_t first = exposure_recall(session->exposure, 0, &looks, &error)
                         ? look_first_fresh(session->snapshot->look, &looks)
                         : UINT64_MAX;
    looks_clear(&looks);
    return first;
}

static uint64_t source_size(const Snapshot *snapshot) {
    return umdp_distribution_size(sample_source_distribution(snapshot->source));
}

bool session_has_fresh_samples(const Session *session) {
    const Snapshot *snapshot = session->snapshot;
    return !snapshot || !snapshot->source || !snapshot->study->sampling.data ||
           first_fresh(session) < source_size(snapshot);
}

bool session_is_restarting(const Session *session) {
    return session->next && !session->next_failed;
}

bool session_is_paused(const Session *session) {
    return session->paused;
}

static void hold(Job *job, bool holds) {
    if (job)
        job_steer(job, (Steering){.what = holds ? STEER_PAUSE : STEER_RESUME});
}

static void set_starting(Session *session, Job *run) {
    job_result_release(session->starting);
    job_abandon(session->next);
    session->starting = NULL;
    session->next = run;
    session->restarts++;
    session->next_failed = false;
}

/* The shown run sleeps while another starts, to leave that the cores. */
static void begin(Session *session, Job *run) {
    hold(session->run, true);
    set_starting(session, run);
    session->next_since = clock_seconds();
}

void session_stop_saving(Study *study) {
    umdp_error error;
    study_set(study, "save", NULL, &error);
    study_set(study, "resume", NULL, &error);
}

/* Takes the reference over. */
static void show(Session *session, const JobResult *result) {
    const Snapshot *snapshot = result ? result->runs[0] : NULL;
    editor_set_model(&session->editor, snapshot ? snapshot->model : NULL);
    job_result_release(session->result);
    session->result = result;
    session->snapshot = snapshot;
    if (!snapshot || session->property >= snapshot->property_count)
        session->property = 0;
    session->together &= snapshot && snapshot->property_count > 1;
    if (snapshot && snapshot->samples > 0 && session->study->options.save_path)
        session_stop_saving(session->study);
}

static void record_fault(Session *session, const umdp_error *error) {
    session->fault = *error;
    if (!session->editor.focused || !session_blame(session).on_snippet)
        ui_fail(session->ui, error);
}

static void wake_shown_run(Session *session) {
    if (!session->paused && !session->yields && !session->waits_for_offer)
        hold(session->run, false);
}

static void refresh_shown(Session *session) {
    umdp_error error;
    const JobResult *result = session->run ? job_result(session->run, &error) : NULL;
    if (!result)
        return;
    const Snapshot *snapshot = result->runs[0];
    bool had_failed = session->snapshot && session->snapshot->run == snapshot->run &&
                      session->snapshot->state == RUN_FAILED;
    if (snapshot->state == RUN_FAILED && !had_failed && !session->next)
        record_fault(session, &snapshot->error);
    /* Without parameters, every sample is the same system. */
    if (snapshot->model && snapshot->model->parameter_count == 0 &&
        snapshot->budget == UMDP_ENDLESS)
        job_steer(session->run, (Steering){STEER_TARGETS, 1, &session->study->targets});
    show(session, result);
}

/* A threshold that is chosen by looking needs rows that were not seen to confirm it. */
static bool should_offer_rows(const Session *session) {
    const Snapshot *snapshot = session->snapshot;
    return session->rows != ROWS_COUNTED && snapshot && snapshot->source &&
           (session->rows == ROWS_OFFERED ||
            snapshot->overall->question.relation == UMDP_NO_THRESHOLD) &&
           source_size(snapshot) >= FEWEST_SHARED_ROWS && snapshot->state == RUN_PAUSED &&
           first_fresh(session) == 0;
}

/* Never into the middle of typing, which would also spend the rows on half a snippet. */
static void offer_rows(Session *session) {
    if (!session->waits_for_offer || session->editor.focused || session->next ||
        session->restart_at > 0)
        return;
    session->waits_for_offer = false;
    session->rows = ROWS_COUNTED;
    session->paused = true;
    session_post(session, SESSION_OFFER_ROWS, NULL);
}

static void promote(Session *session) {
    const Snapshot *old = session->snapshot;
    if (session->fault.status != UMDP_OK && session->ui->complaint.status != UMDP_OK)
        ui_clear_message(session->ui);
    if (old && old->save_path && !session_starting(session)->save_path)
        ui_message(session->ui, "This is a new count. The last one stays saved in %s.",
                   path_base(old->save_path));
    session->fault.status = UMDP_OK;
    session->study->sampling.first_sample = session_starting(session)->study->sampling.first_sample;
    job_abandon(session->run);
    session->run = session->next;
    session->next = NULL;
    set_starting(session, NULL);
    refresh_shown(session);
    session->waits_for_offer = should_offer_rows(session);
    if (session->waits_for_offer && session->editor.focused)
        ui_message(session->ui, "The rows are counted when you leave the editor.");
    if (!session->waits_for_offer && session->rows != ROWS_COUNTED && session->snapshot) {
        session->rows = ROWS_COUNTED;
        wake_shown_run(session);
    }
    if (session->yields && !session->paused)
        hold(session->run, true);
}

static void refresh_starting(Session *session) {
    umdp_error error;
    const JobResult *result =
        session_is_restarting(session) ? job_result(session->next, &error) : NULL;
    if (!result)
        return;
    job_result_release(session->starting);
    session->starting = result;
    const Snapshot *snapshot = result->runs[0];
    if (snapshot->state != RUN_PREPARING && job_problem(session->next))
        editor_set_data(&session->editor,
                        data_cache_find(problem_data_cache(job_problem(session->next)),
                                        &snapshot->study->sampling));
    bool warm = snapshot->samples > 0 && clock_seconds() >= session->next_since + WARM_UP_SECONDS;
    if (snapshot->state == RUN_FAILED && (session->run || !snapshot->model)) {
        session->next_failed = true;
        record_fault(session, &snapshot->error);
        wake_shown_run(session);
    } else if (snapshot->model && snapshot->state != RUN_PREPARING &&
               (snapshot->state != RUN_SAMPLING || warm || !session->run)) {
        promote(session);
    }
}

static Problem *reusable_problem(const Session *session) {
    Problem *newest = session->next ? job_problem(session->next) : NULL;
    if (newest && problem_fits(newest, session->study))
        return newest;
    return session->run ? job_problem(session->run) : NULL;
}

static uint64_t budget_of(const Study *study) {
    return study->targets.samples == STUDY_UNSET ? UMDP_ENDLESS : study->targets.samples;
}

static Job *start_job(Session *session, const JobKind *kind, JobInput input, umdp_error *error) {
    input.problem = input.problem ? input.problem : reusable_problem(session);
    input.exposure = session->exposure;
    input.notify = session_wake;
    input.context = session;
    if (input.study->sampling.data && input.freshness != SAMPLES_FRESH)
        input.freshness = SAMPLES_AS_GIVEN;
    return job_start(kind, &input, error);
}

Job *session_start_job(Session *session, const JobKind *kind, JobInput input) {
    Study study = *(input.study ? input.study : session->study); /* the job copies it in depth */
    study.options.save_path = study.options.resume_path = NULL;
    input.study = &study;
    umdp_error error;
    Job *job = start_job(session, kind, input, &error);
    if (!job)
        ui_fail(session->ui, &error);
    return job;
}

static void start_count(Session *session, Freshness freshness) {
    Study study = *session->study;
    if (!study.sampling.data || study.targets.samples != STUDY_UNSET || study.options.resume_path ||
        study.criteria.controls.count > 0)
        session->rows = ROWS_COUNTED;
    study.targets.samples = budget_of(&study);
    study.criteria.with_values |= session->wants_values;
    umdp_error error;
    Job *run = start_job(session, &run_job,
                         (JobInput){.study = &study,
                                    .freshness = freshness,
                                    .paused = session->paused || session->rows != ROWS_COUNTED,
                                    .keeps_samples = true},
                         &error);
    if (study.options.resume_path) /* whatever comes of it, no other count may replace that one */
        session_stop_saving(session->study);
    if (!run) {
        session->restarts++;
        record_fault(session, &error);
        return;
    }
    bool catches_up = session->paused && session->snapshot && freshness != SAMPLES_FRESH &&
                      session->rows == ROWS_COUNTED;
    uint64_t shown = catches_up ? least(session->snapshot->samples, study.targets.samples) : 0;
    if (shown)
        job_steer(run, (Steering){STEER_STEP, least(shown, CATCH_UP_SAMPLES), NULL});
    begin(session, run);
}

void session_restart(Session *session, Freshness freshness) {
    session->renewals += freshness == SAMPLES_FRESH;
    session->restart_at = 0;
    if (freshness == SAMPLES_FRESH || freshness == SAMPLES_FRESH_IF_SEEN)
        session->settle_at = 0;
    if (freshness == SAMPLES_FRESH && !session_has_fresh_samples(session))
        ui_message(session->ui, "Every row has been seen: a fresh count takes fresh data.");
    if (!session->run && session->rows == ROWS_COUNTED)
        session->rows = ROWS_OFFERED_FOR_QUERY;
    if (session->editor.focused && !(session->snapshot && session->snapshot->samples > 0))
        session->rows = ROWS_OFFERED;
    start_count(session, freshness);
}

void session_restart_on_data(Session *session) {
    session->rows = ROWS_OFFERED;
    session_restart(session, SAMPLES_IN_PLACE);
}

void session_show_job(Session *session, Job *job) {
    session->restart_at = session->settle_at = 0;
    session->rows = ROWS_COUNTED;
    begin(session, job);
}

void session_cancel_start(Session *session) {
    set_starting(session, NULL);
    error_set(&session->fault, UMDP_CANCELLED, "Cancelled. Press r to start again.");
    ui_message(session->ui, "%s", session->fault.message);
    wake_shown_run(session);
}

static Job *active_run(const Session *session) {
    return session_is_restarting(session) ? session->next : session->run;
}

void session_pause(Session *session, bool paused) {
    session->paused = paused;
    bool waits = paused || (session->yields && !session_is_restarting(session));
    hold(active_run(session), waits);
    refresh_shown(session);
}

void session_yield(Session *session, bool yields) {
    if (yields != session->yields && !session->paused && !session_is_restarting(session))
        hold(session->run, yields);
    session->yields = yields;
}

uint64_t session_renewals(const Session *session) {
    return session->renewals;
}

void session_step(Session *session, uint64_t samples) {
    session->paused = true;
    if (active_run(session))
        job_steer(active_run(session), (Steering){STEER_STEP, samples, NULL});
}

void session_retarget(Session *session) {
    const Steering steering = {STEER_TARGETS, budget_of(session->study), &session->study->targets};
    if (session->run)
        job_steer(session->run, steering);
    if (session->next)
        job_steer(session->next, steering);
    refresh_shown(session);
}

bool session_lacks_values(const Session *session) {
    return session->wants_values && session_tally(session) && !session_tally(session)->has_values;
}

bool session_pays_for_values(const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    return snapshot && session_tally(session)->has_values &&
           session_tally(session)->question.relation != UMDP_NO_THRESHOLD &&
           !umdp_solver_describe(problem_solver(snapshot->problem, session_property(session)))
                ->values_are_free;
}

/* Whether the user would miss this count. */
static bool is_worth_keeping(const Snapshot *snapshot) {
    return snapshot->sample_seconds > CHEAP_COUNT_SECONDS || snapshot->save_path ||
           snapshot->study->options.save_path || snapshot->study->options.resume_path;
}

void session_want_values(Session *session, bool wanted) {
    bool were_wanted = session->wants_values;
    session->wants_values = wanted;
    if (were_wanted && !wanted && session_pays_for_values(session) &&
        !session->study->criteria.with_values && session->snapshot->state == RUN_SAMPLING)
        ui_message(session->ui,
                   "This count computes values, which is slower. r starts one without.");
    if (!session->wants_values || session->fault.status != UMDP_OK)
        return;
    refresh_starting(session);
    const Snapshot *newest =
        session_is_restarting(session) ? session_starting(session) : session->snapshot;
    if (!newest || newest->study->criteria.with_values || is_worth_keeping(newest) ||
        (session->snapshot && !session_lacks_values(session)))
        return;
    if (newest->samples)
        ui_message(session->ui, "Counting again, with values: so far only verdicts were computed.");
    session_restart(session, SAMPLES_IN_PLACE);
}

bool session_is_outdated(const Session *session) {
    return session->snapshot && session->fault.status != UMDP_OK &&
           (session->snapshot->state != RUN_FAILED || session->next);
}

/* Returns the time at which more is due. */
static double follow_slide(Session *session, double now) {
    bool settles = session->settle_at > 0 && !session->editor.focused;
    if (settles && now >= session->settle_at) {
        session->settle_at = 0;
        if (session->restart_at > 0 ||
            (!session->study->sampling.data && session->fault.status == UMDP_OK))
            session_restart(session, SAMPLES_FRESH_IF_SEEN);
        return INFINITY;
    }
    if (session->restart_at > 0 && now >= session->restart_at)
        session_restart(session, SAMPLES_AS_GIVEN);
    return session->restart_at > 0 ? session->restart_at : settles ? session->settle_at : INFINITY;
}

double session_poll(Session *session, bool take_snapshots) {
    double now = clock_seconds(), slide = follow_slide(session, now), due = INFINITY;
    if (take_snapshots) {
        session->woken = false;
        refresh_shown(session);
        refresh_starting(session);
    }
    offer_rows(session);
    if (session_is_restarting(session)) {
        double warm = session->next_since + WARM_UP_SECONDS;
        due = warm > now ? warm : now + fmin(PROGRESS_SECONDS, (now - session->next_since) / 4);
    }
    return fmin(due, slide);
}

static void close_study(Session *session, void (*end_run)(Job *)) {
    tasks_finish(&session->tasks);
    show(session, NULL);
    end_run(session->next);
    end_run(session->run);
    session->next = session->run = NULL;
    set_starting(session, NULL);
    study_free(session->study);
    editor_free(&session->editor);
    editor_set_data(&session->editor, NULL);
    exposure_release(session->exposure);
    session->restart_at = session->settle_at = 0;
    session->fault.status = UMDP_OK;
    session->paused = session->yields = session->waits_for_offer = false;
    session->rows = ROWS_COUNTED;
}

Session *session_new(Ui *ui) {
    Session *session = calloc(1, sizeof *session);
    if (session) {
        session->ui = session->tasks.ui = session->editor.field.ui = ui;
        session->editor.field.has_lines = true;
    }
    return session;
}

void session_free(Session *session) {
    if (session)
        close_study(session, job_free);
    free(session);
}

void session_replace_study(Session *session, Study *study) {
    study_free(session->study);
    session->study = study;
    session->restarts++;
    editor_load(&session->editor, study->sampling.snippet.text);
}

void session_adopt(Session *session, Study *study, Exposure *exposure) {
    exposure_retain(exposure);
    close_study(session, job_abandon);
    session->exposure = exposure;
    session->study = study;
    editor_load(&session->editor, study->sampling.snippet.text);
}
