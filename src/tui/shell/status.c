#include "tui/shell/status.h"

#include <math.h>
#include <string.h>

#include "run/result.h"
#include "tui/widgets/dialog.h"
#include "tui/widgets/widget.h"

static const double SLOW_START_SECONDS = 0.25; /* a quicker restart is not worth a flicker */

/* Draws a sentence with its percentages picked out. */
static void draw_sentence(Area row, const char *sentence, Role role) {
    area_label(row, 0, ALIGN_LEFT, PLAIN(ROLE_TITLE), sentence);
    for (const char *end = sentence; (end = strchr(end, '%')); end++) {
        const char *start = end;
        while (start > sentence && start[-1] != ' ')
            start--;
        int x = area_text_part(area_part(row, 0, 0, 0, 0), 0, 0, PLAIN(role), sentence,
                               (size_t)(start - sentence));
        area_restyle(area_part(row, x, 0, (int)(end - start) + 1, 1), STYLE(role, STYLE_BOLD));
    }
}

static bool has_threshold(const App *app) {
    return session_tally(app->session)->question.relation != UMDP_NO_THRESHOLD ||
           session_is_together(app->session);
}

/* What the user can do about a claim that is marked. */
static Path way_out(const Session *session, const Claim *claim) {
    Claim picked = claim_by(*claim, UMDP_UNION);
    if (!claim->exploratory)
        return path_format("%s", "");
    if (!session_has_fresh_samples(session))
        return picked.holds ? path_format(" The union bound proves %s.",
                                          result_percent(picked.bounds.lower, ROUND_DOWN).text)
                            : path_format(" No row is fresh.");
    if (!session_is_sliding(session) || session_study(session)->sampling.data)
        return path_format(" %sr confirms.", session_is_editing(session) ? "Esc " : "");
    return path_format("%s", session_is_editing(session) ? " Esc confirms." : "");
}

static Role word_claim(const Session *session, int columns, char *sentence, size_t size) {
    Claim claim = session_claim(session);
    umdp_counts counts = claim.basis.counts;
    if (counts.samples == 0) {
        snprintf(sentence, size, "No samples yet, so nothing can be claimed.");
    } else if (session_snapshot(session)->model->parameter_count == 0) {
        snprintf(sentence, size, "No parameters: the one system %s the specification.",
                 counts.satisfied  ? "meets"
                 : counts.violated ? "violates"
                                   : "may miss");
    } else {
        Path hint = way_out(session, &claim);
        claim_sentence(&claim, columns - (int)strlen(hint.text), sentence, size);
        size_t length = strlen(sentence);
        snprintf(sentence + length, size - length, "%.100s", hint.text);
    }
    return claim.holds ? ROLE_SATISFIED : ROLE_WARNING;
}

void status_draw_headline(App *app, Area row) {
    const Snapshot *snapshot = session_snapshot(app->session);
    bool outdated = session_is_outdated(app->session);
    if (!snapshot || (outdated && snapshot->samples == 0))
        return;
    row = area_inset(row, 1, 0);
    if (outdated)
        area_take_left(&row, area_text(row, 0, 0, STYLE(ROLE_ERROR, STYLE_BOLD),
                                       row.width < 90 ? "Earlier run: " : "Before the change: "));
    const View *view = app_view(app);
    char sentence[SENTENCE_BYTES];
    Role own = view->headline && app_shows_view(app)
                   ? view->headline(app->session, app_view_state(app), row.width, sentence,
                                    sizeof sentence)
                   : ROLE_TEXT;
    if (own != ROLE_TEXT) {
        draw_sentence(row, sentence, outdated ? ROLE_MUTED : own);
        return;
    }
    if (!has_threshold(app)) {
        area_label(row, 0, ALIGN_LEFT, PLAIN(ROLE_WARNING),
                   app_view(app)->needs_values
                       ? "The property has no threshold: ← → choose one, and c confirms it."
                       : "The property has no threshold: 2 shows its values, and s changes it.");
        return;
    }
    Role role = word_claim(app->session, row.width, sentence, sizeof sentence);
    draw_sentence(row, sentence, outdated ? ROLE_MUTED : role);
}

static void draw_busy(Area row, const char *title, const char *stage, uint64_t done,
                      uint64_t total) {
    area_clear(row, PLAIN(ROLE_TEXT));
    row = area_inset(row, 1, 0);
    area_take_left(&row, area_printf(row, 0, 0, STYLE(ROLE_ACCENT, STYLE_BOLD), "◐ %s", title) + 2);
    key_hint(area_take_right(&row, 13), 2, 0, "esc", "cancels");
    progress_bar(row, stage ? stage : "", done, total);
}

static int draw_state(const App *app, Area row) {
    const Snapshot *snapshot = session_snapshot(app->session);
    RunState state = snapshot->state;
    if (session_is_restarting(app->session))
        state = session_is_paused(app->session) ? RUN_PAUSED : RUN_SAMPLING;
    const char *text = state == RUN_FAILED ? "✗ stopped"
                       : state == RUN_PAUSED
                           ? (session_is_paused(app->session) ? "‖ paused" : "‖ waiting")
                       : state != RUN_FINISHED                   ? "● sampling"
                       : snapshot->end == END_DECIDED            ? "■ decided"
                       : snapshot->end == END_TOO_CLOSE          ? "■ too close to tell"
                       : snapshot->end == END_WIDTH_OUT_OF_REACH ? "■ out of reach"
                                                                 : "■ finished";
    Role role = state == RUN_FAILED     ? ROLE_ERROR
                : state == RUN_PAUSED   ? ROLE_WARNING
                : state == RUN_FINISHED ? ROLE_ACCENT
                                        : ROLE_SATISFIED;
    return area_text(row, 0, 0, STYLE(role, STYLE_BOLD), text);
}

/* Left out unless all of it fits. */
static int draw_count(Area row, int x, Role role, const char *number, const char *word) {
    if (x + 3 + area_measure(row, number) + area_measure(row, word) > row.width)
        return x;
    x = area_text(row, x + 2, 0, PLAIN(role), number);
    return area_text(row, x + 1, 0, PLAIN(ROLE_MUTED), word);
}

static void draw_chip(App *app, Area *row, Role role, const char *text, Key key) {
    Area chip = area_take_right(row, area_measure(*row, text) + 1);
    area_label(chip, 0, ALIGN_RIGHT, STYLE(role, STYLE_BOLD), text);
    ui_add_spot(&app->ui, chip, key);
}

static void draw_counts(const App *app, Area row) {
    const Snapshot *snapshot = session_snapshot(app->session);
    const Tally *tally = session_counted(app->session);
    umdp_counts counts = tally->counts;
    uint64_t undecided = counts.samples - counts.satisfied - counts.violated - tally->invalid;
    bool judged = has_threshold(app);
    int x = draw_count(row, draw_state(app, row), ROLE_TITLE, result_count(counts.samples).text,
                       counts.samples == 1 ? "sample" : "samples");
    /* What counts against both bounds comes first, so that it is the last to be left out. */
    if (judged && undecided)
        x = draw_count(row, x, ROLE_WARNING, result_count(undecided).text, "undecided");
    if (tally->invalid)
        x = draw_count(row, x, ROLE_WARNING, result_count(tally->invalid).text, "invalid");
    if (judged)
        x = draw_count(row, x, ROLE_VIOLATED, result_count(counts.violated).text, "violate");
    double required = session_study(app->session)->targets.require;
    if (judged && !isnan(required)) {
        Claim claim = result_claim(snapshot, snapshot->overall);
        bool is_met = claim_proves(&claim, required), is_missed = claim_refutes(&claim, required);
        x = draw_count(row, x,
                       is_met      ? ROLE_SATISFIED
                       : is_missed ? ROLE_VIOLATED
                                   : ROLE_WARNING,
                       path_format("%s%%", number_format(100 * required, 8).text).text,
                       is_met      ? "is met"
                       : is_missed ? "is missed"
                                   : "is open");
    }
    if (snapshot->save_path)
        x = draw_count(row, x, ROLE_TEXT, result_count(snapshot->saved).text, "saved");
    if (judged && snapshot->model->parameter_count)
        x = draw_count(row, x, ROLE_TEXT,
                       umdp_method_describe(session_claim(app->session).method)->name, "bound");
    if (snapshot->state == RUN_SAMPLING && snapshot->sample_seconds > 0.2)
        x = draw_count(row, x, ROLE_TEXT,
                       words_brief((double)snapshot->samples / snapshot->sample_seconds).text,
                       session_pays_for_values(app->session) ? "a second, with values"
                                                             : "a second");
    if (snapshot->budget != UMDP_ENDLESS && snapshot->state != RUN_FINISHED && row.width - x > 18)
        progress_bar(area_take_right(&row, 16), "", snapshot->samples, snapshot->budget);
}

/* The state of a view's own job; the view has its numbers. */
static void draw_job(const JobResult *result, Area row) {
    static const struct {
        const char *text;
        Role role;
    } STATES[] = {[JOB_WORKING] = {"● working", ROLE_SATISFIED},
                  [JOB_PAUSED] = {"‖ paused", ROLE_WARNING},
                  [JOB_DONE] = {"■ finished", ROLE_ACCENT},
                  [JOB_CANCELLED] = {"■ stopped", ROLE_WARNING},
                  [JOB_FAILED] = {"✗ fault", ROLE_ERROR}};
    area_take_left(&row, area_text(row, 0, 0, STYLE(STATES[result->state].role, STYLE_BOLD),
                                   STATES[result->state].text) +
                             2);
    if (result->state == JOB_FAILED)
        area_label(row, 0, ALIGN_LEFT, PLAIN(ROLE_MUTED), words_gist(&result->error));
}

/* The side panel says so too, if it is shown. */
static bool assumes_uniform(const App *app) {
    const Snapshot *snapshot = session_snapshot(app->session);
    return snapshot && snapshot->model->parameter_count > 0 && !app->editor_area.canvas &&
           !snapshot->study->sampling.snippet.text && !snapshot->study->sampling.data;
}

void status_draw(App *app, Area row) {
    const Snapshot *starting = session_starting(app->session);
    if (session_is_restarting(app->session) && starting &&
        (!session_snapshot(app->session) ||
         session_restart_seconds(app->session) > SLOW_START_SECONDS)) {
        if (starting->model)
            draw_busy(row, "preparing", "the first samples", 0, 0);
        else
            draw_busy(row, "preparing", starting->stage, starting->stage_done,
                      starting->stage_total);
        return;
    }
    row = area_inset(row, 1, 0);
    if (session_is_outdated(app->session) && session_snapshot(app->session)->samples > 0)
        draw_chip(app, &row, ROLE_ERROR, "✗ last good run", 'x');
    else if (app->document.is_stale)
        draw_chip(app, &row, ROLE_WARNING, "changed on disk: R", 'R');
    else if (assumes_uniform(app))
        draw_chip(app, &row, ROLE_WARNING,
                  row.width < 100 ? "assumed uniform: e" : "parameters assumed uniform: e", 'e');
    if (app_result_apart(app))
        draw_job(app_result_apart(app), row);
    else if (session_snapshot(app->session))
        draw_counts(app, row);
}

void status_draw_notice(App *app, Area row) {
    const umdp_progress *progress;
    const char *task = tasks_current(session_tasks(app->session), &progress);
    if (task && !app->ui.message[0])
        draw_busy(row, task, progress->stage, progress->done, progress->total);
    if (!app->ui.message[0])
        return;
    bool failed = app->ui.complaint.status != UMDP_OK;
    area_clear(row, PLAIN(ROLE_TEXT));
    row = area_inset(row, 1, 0);
    area_put(area_take_left(&row, 2), 0, 0, STYLE(failed ? ROLE_ERROR : ROLE_ACCENT, STYLE_BOLD),
             failed ? U'✗' : U'▸');
    if (failed && !session_is_editing(app->session) && !dialog_top(&app->ui, NULL))
        key_hint(area_take_right(&row, 8), 2, 0, "x", "more");
    area_label(row, 0, ALIGN_LEFT, PLAIN(failed ? ROLE_ERROR : ROLE_TEXT), app->ui.message);
}
