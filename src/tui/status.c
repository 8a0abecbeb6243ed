/* The two rows under the view: the result in one sentence, and the state of the run. */
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "run/result.h"
#include "tui/state.h"
#include "tui/widget.h"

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

/* The same claim as result_sentence, in fewer and fewer words. */
static void shorten(const App *app, int level, char *sentence, size_t size) {
    const Snapshot *snapshot = app_snapshot(app);
    umdp_counts counts = app_counted(app)->counts;
    if (counts.satisfied + counts.violated == 0) {
        snprintf(sentence, size, "No sample has a verdict, so nothing is known.");
        return;
    }
    umdp_bounds bounds = umdp_bound(result_method(snapshot), counts, snapshot->alpha);
    const char *side = counts.satisfied ? "least" : "most";
    ResultText share = counts.satisfied ? result_percent(bounds.lower, ROUND_DOWN)
                                        : result_percent(bounds.upper, ROUND_UP);
    const umdp_question *question = &app_tally(app)->question;
    const char *goal =
        app->session.together               ? "meet all the properties"
        : problem_origin(snapshot->problem) ? "meet it with this policy"
        : question->direction != UMDP_NO_CHOICE
            ? (question->some_policy ? "meet it with some policy" : "meet it with all policies")
        : level < 2 ? "meet the specification"
                    : "meet it";
    static const char *const subjects[] = {" of these systems", " of systems", ""};
    if (snapshot->exploratory)
        snprintf(sentence, size, "Exploratory: at %s %s would %s. r confirms.", side, share.text,
                 goal);
    else
        snprintf(sentence, size, "With %s confidence, at %s %s%s %s.",
                 result_confidence(snapshot->alpha).text, side, share.text, subjects[level], goal);
}

static bool has_threshold(const App *app) {
    return app_tally(app)->question.relation != UMDP_NO_THRESHOLD || app->session.together;
}

void status_draw_headline(App *app, Area row) {
    const Snapshot *snapshot = app_snapshot(app);
    if (!snapshot)
        return;
    row = area_inset(row, 1, 0);
    if (!has_threshold(app)) {
        area_label(row, 0, ALIGN_LEFT, PLAIN(ROLE_WARNING),
                   app_view(app)->needs_values
                       ? "The property has no threshold: ← → choose one, and c confirms it."
                       : "The property has no threshold: 2 shows its values, and s changes it.");
        return;
    }
    bool outdated = session_is_outdated(app);
    if (outdated)
        area_take_left(&row, area_text(row, 0, 0, STYLE(ROLE_ERROR, STYLE_BOLD),
                                       row.width < 90 ? "Earlier run: " : "Before the change: "));
    char sentence[512] = "No samples yet, so nothing can be claimed.";
    umdp_counts counts = app_counted(app)->counts;
    if (counts.samples && snapshot->model->parameter_count == 0)
        snprintf(sentence, sizeof sentence, "No parameters: the one system %s the specification.",
                 counts.satisfied  ? "meets"
                 : counts.violated ? "violates"
                                   : "may miss");
    else if (counts.samples)
        result_sentence(snapshot, app_counted(app), sentence, sizeof sentence);
    for (int level = 0;
         level < 3 && snapshot->model->parameter_count && area_measure(row, sentence) > row.width;
         level++)
        shorten(app, level, sentence, sizeof sentence);
    draw_sentence(row, sentence,
                  outdated                ? ROLE_MUTED
                  : snapshot->exploratory ? ROLE_WARNING
                                          : ROLE_SATISFIED);
}

void status_draw_progress(Area area, const char *stage, uint64_t done, uint64_t total) {
    char text[256];
    snprintf(text, sizeof text, "%s%s%s", stage, done ? "  " : "",
             done ? result_count(done).text : "");
    Area bar = area.height > 1 ? area_take_bottom(&area, 1) : area_take_right(&area, 16);
    area_label(area, 0, bar.y > area.y ? ALIGN_CENTRE : ALIGN_LEFT, PLAIN(ROLE_MUTED), text);
    area_fill(bar, PLAIN(ROLE_GRID), U'─');
    /* Without a total, a short bar goes to and fro. */
    int length = total ? (int)(bar.width * fmin((double)done / (double)total, 1)) : bar.width / 4;
    int start = total ? 0 : (int)(fabs(fmod(clock_seconds(), 2) - 1) * (bar.width - length + 1));
    area_fill(area_part(bar, start, 0, length, 1), PLAIN(ROLE_ACCENT), U'━');
}

static void draw_busy(Area row, const char *title, const char *stage, uint64_t done,
                      uint64_t total) {
    area_clear(row, PLAIN(ROLE_TEXT));
    row = area_inset(row, 1, 0);
    area_take_left(&row, area_printf(row, 0, 0, STYLE(ROLE_ACCENT, STYLE_BOLD), "◐ %s", title) + 2);
    key_hint(area_take_right(&row, 13), 2, 0, "esc", "cancels");
    status_draw_progress(row, stage ? stage : "", done, total);
}

static int draw_state(const App *app, Area row) {
    const Snapshot *snapshot = app_snapshot(app);
    RunState state = snapshot->state;
    if (app_is_restarting(app))
        state = app_is_paused(app) ? RUN_PAUSED : RUN_SAMPLING;
    const char *text = state == RUN_FAILED                       ? "✗ stopped"
                       : state == RUN_PAUSED                     ? "‖ paused"
                       : state != RUN_FINISHED                   ? "● sampling"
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
    frame_add_spot(app, chip, key);
}

static void draw_counts(const App *app, Area row) {
    const Snapshot *snapshot = app_snapshot(app);
    const Tally *tally = app_counted(app);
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
    if (snapshot->save_path)
        x = draw_count(row, x, ROLE_TEXT, result_count(snapshot->saved).text, "saved");
    if (judged && snapshot->model->parameter_count)
        x = draw_count(row, x, ROLE_TEXT, umdp_method_describe(result_method(snapshot))->name,
                       "bound");
    if (snapshot->state == RUN_SAMPLING && snapshot->sample_seconds > 0.2)
        x = draw_count(row, x, ROLE_TEXT,
                       words_brief((double)snapshot->samples / snapshot->sample_seconds).text,
                       session_pays_for_values(app) ? "a second, with values" : "a second");
    if (snapshot->budget != UMDP_ENDLESS && snapshot->state != RUN_FINISHED && row.width - x > 18)
        status_draw_progress(area_take_right(&row, 16), "", snapshot->samples, snapshot->budget);
}

void status_draw(App *app, Area row) {
    const Session *session = &app->session;
    const Snapshot *starting = session->starting;
    if (app_is_restarting(app) && starting &&
        (!session->snapshot || clock_seconds() > session->next_since + SLOW_START_SECONDS)) {
        if (starting->model)
            draw_busy(row, "preparing", "the first samples", 0, 0);
        else
            draw_busy(row, "preparing", starting->stage, starting->stage_done,
                      starting->stage_total);
        return;
    }
    row = area_inset(row, 1, 0);
    if (session_is_outdated(app))
        draw_chip(app, &row, ROLE_ERROR, "✗ last good run", 'x');
    else if (session->is_stale)
        draw_chip(app, &row, ROLE_WARNING, "changed on disk: R", 'R');
    if (session->snapshot)
        draw_counts(app, row);
}

void status_draw_notice(App *app, Area row) {
    const umdp_progress *progress;
    const char *task = tasks_current(app, &progress);
    if (task && !app->message[0])
        draw_busy(row, task, progress->stage, progress->done, progress->total);
    if (!app->message[0])
        return;
    bool failed = app->complaint.status != UMDP_OK;
    area_clear(row, PLAIN(ROLE_TEXT));
    row = area_inset(row, 1, 0);
    area_put(area_take_left(&row, 2), 0, 0, STYLE(failed ? ROLE_ERROR : ROLE_ACCENT, STYLE_BOLD),
             failed ? U'✗' : U'▸');
    if (failed && !app->editing && !dialog_top(app, NULL))
        key_hint(area_take_right(&row, 8), 2, 0, "x", "more");
    area_label(row, 0, ALIGN_LEFT, PLAIN(failed ? ROLE_ERROR : ROLE_TEXT), app->message);
}
