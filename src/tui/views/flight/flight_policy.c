#include "tui/views/flight/flight_policy.h"

#include <stdlib.h>

#include "job/export.h"
#include "job/run.h"
#include "tui/widgets/prompts.h"

bool flight_view_is_searching(const FlightView *view) {
    return view->choice.work.job && view->choice.purpose == PURPOSE_SEARCH;
}

static void choose(FlightView *view, const Study *study, Purpose purpose) {
    work_clear(&view->choice.work);
    job_result_release(view->choice.start);
    view->choice.start = NULL;
    view->choice.purpose = purpose;
    work_start(&view->choice.work, view->session, &policy_job, study, &view->property,
               sizeof view->property);
}

/* The policy on screen. */
static void choose_shown(FlightView *view, Purpose purpose) {
    Study study = *view->shown_result->study; /* shares its strings */
    uint64_t number = view->shown->policy->number;
    study.options.sample = number ? number : STUDY_UNSET;
    study.options.search = STUDY_UNSET;
    study.options.across = NULL;
    const PolicyResult *searched =
        view->shown_result->kind == &policy_job ? policy_found(view->shown_result) : NULL;
    if (searched)
        study.criteria.policy = (StudyText){.text = searched->text};
    choose(view, &study, purpose);
}

void flight_view_pin(void *state, int argument) {
    (void)argument;
    FlightView *view = state;
    char sample[56];
    flight_view_name_sample(view, sample, sizeof sample);
    snprintf(view->choice.origin, sizeof view->choice.origin, "%s%s%s", sample,
             *view->shown->label ? ", " : "", view->shown->label);
    choose_shown(view, PURPOSE_PIN);
}

static void set_policy(FlightView *view, const char *text, const char *origin) {
    umdp_error error;
    if (!study_text_set(&session_change_study(view->session)->criteria.policy, text, NULL, origin,
                        &error)) {
        ui_fail(session_ui(view->session), &error);
        return;
    }
    session_note_edit(view->session);
    session_restart(view->session, text ? SAMPLES_FRESH : SAMPLES_FRESH_IF_SEEN);
}

void flight_view_unpin(void *state, int argument) {
    (void)argument;
    set_policy(state, NULL, NULL);
    ui_message(session_ui(view_session(state)), "Each sample has its own policy again");
}

void flight_view_search(void *state, int across) {
    FlightView *view = state;
    const Snapshot *snapshot = session_snapshot(view->session);
    static char all[] = "all";
    Study study = *snapshot->study; /* shares its strings */
    study.criteria.policy = (StudyText){0};
    study.options.search = policy_usual_samples(snapshot, view->property);
    study.options.across = across ? all : NULL;
    const char *on = across ? "all distributions" : study.sampling.snippet.label;
    snprintf(view->choice.origin, sizeof view->choice.origin, "a search%s%s", on ? " on " : "",
             on ? on : "");
    choose(view, &study, PURPOSE_SEARCH);
}

void flight_view_stop_search(void *state, int argument) {
    (void)argument;
    job_cancel(((FlightView *)state)->choice.work.job);
}

typedef struct {
    Ui *ui;
    const JobResult *result;
    Path path;
} Saving;

static bool save(void *context, umdp_progress *progress, umdp_error *error) {
    const Saving *saving = context;
    return output_write(saving->result, OUTPUT_TABLE, saving->path.text, progress, error);
}

static void finish_saving(void *context, bool ok) {
    Saving *saving = context;
    if (ok)
        ui_message(
            saving->ui, "Wrote the policy's %s decisions to %s; --policy pins it",
            result_count(policy_decisions(policy_found(saving->result)->rollout->policy)).text,
            path_shorten(saving->path.text).text);
    job_result_release(saving->result);
    free(saving);
}

static void start_saving(const FlightView *view) {
    Saving *saving = malloc(sizeof *saving);
    if (!ui_needs_memory(session_ui(view->session), saving))
        return;
    *saving = (Saving){session_ui(view->session), job_result_retain(view->choice.work.result),
                       view->choice.path};
    tasks_start(session_tasks(view->session),
                (Task){"Writing the policy", save, finish_saving, saving});
}

static void take_path(void *context, const char *path) {
    FlightView *view = context;
    if (!view->shown || !view->shown->policy) {
        ui_message(session_ui(view->session), "The model has changed, and has no policy yet");
        return;
    }
    view->choice.path = path_format("%s", path);
    choose_shown(view, PURPOSE_SAVE);
}

void flight_view_save_policy(void *state, int argument) {
    (void)argument;
    FlightView *view = state;
    if (!view->schedule.holding) /* The policy must not change while its name is typed. */
        flight_view_hold(view, view->shown->sample);
    dialog_ask_file(session_ui(view->session), "Export the policy as CSV", "policy.csv", take_path,
                    view);
}

static void show_search(FlightView *view, const JobResult *result) {
    const PolicyResult *found = policy_found(result);
    if (!view->choice.start && found->search.found == found->search.start)
        view->choice.start = job_result_retain(result);
    if (found->rollout != view->shown)
        flight_view_show(view, result, found->rollout);
}

static void conclude(FlightView *view, const JobResult *result) {
    const PolicyResult *found = policy_found(result);
    Ui *ui = session_ui(view->session);
    if (result->state == JOB_FAILED) {
        ui_fail(ui, &result->error);
    } else if (found && view->choice.purpose == PURPOSE_SAVE) {
        start_saving(view);
    } else if (found) {
        set_policy(view, found->text, view->choice.origin);
        ui_message(ui, "Pinned the policy of %s; every view now counts it", view->choice.origin);
        if (found->is_searched) {
            view->table.is_wanted |= !result->study->sampling.data;
            view->schedule.holding = true;
            view->schedule.held = SAMPLE_TYPICAL;
            return;
        }
    }
    if (view->choice.purpose == PURPOSE_SEARCH)
        flight_view_outdate(view);
}

static void poll_ceiling(FlightView *view, const Snapshot *snapshot) {
    Ceiling *ceiling = &view->ceiling;
    bool is_wanted = problem_origin(snapshot->problem) && flight_view_has_claims(view->session);
    if (!is_wanted || ceiling->run != snapshot->run || ceiling->alpha != snapshot->alpha) {
        work_clear(&ceiling->work);
        ceiling->run = snapshot->run;
        ceiling->alpha = snapshot->alpha;
        Study study = *session_study(view->session); /* shares its strings */
        study.criteria.policy = (StudyText){0};
        if (snapshot->budget == UMDP_ENDLESS)
            study.targets.samples = compare_usual_samples(snapshot->model);
        if (is_wanted)
            work_start(&ceiling->work, view->session, &run_job, &study, NULL, 0);
    }
    work_poll(&ceiling->work, view->session);
}

void flight_view_poll_policy(FlightView *view) {
    Work *work = &view->choice.work;
    bool has_ended = work_poll(work, view->session);
    if (view->choice.purpose == PURPOSE_SEARCH && (work->job || has_ended) && work->result &&
        policy_found(work->result))
        show_search(view, work->result);
    if (has_ended && work->result)
        conclude(view, work->result);
    poll_ceiling(view, session_snapshot(view->session));
}
