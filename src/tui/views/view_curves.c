#include "tui/views/view_curves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "job/predict.h"
#include "plot/results/fan.h"
#include "study/time_bound.h"
#include "tui/dialogs/settings.h"
#include "tui/session/settings.h"
#include "tui/views/follower.h"
#include "tui/widgets/prompts.h"
#include "tui/widgets/widget.h"

enum {
    PROPOSED_STEPS = 40
};

typedef struct {
    Session *session;
    Follower follower;
    size_t from_end; /* the cursor, in times before the last */
    bool flips_scale, shows_curves;
    ChartFrame frame;
} CurvesView;

static const Prediction *shown(const CurvesView *view) {
    return follower_found(&view->follower);
}

static size_t cursor(const CurvesView *view) {
    size_t last = shown(view)->times->count - 1;
    return view->from_end < last ? last - view->from_end : 0;
}

static bool suits(const Session *session) {
    const Snapshot *snapshot = session_snapshot(session);
    return session_study(session)->spec.over ||
           (snapshot && (snapshot->model->is_ctmc || session_tally(session)->question.is_stepped));
}

static double tick(Session *session, void *state, double elapsed) {
    CurvesView *view = state;
    (void)elapsed;
    if (session_study(session)->spec.over)
        follower_update(&view->follower, session, &predict_job, session_study(session));
    else
        follower_close(&view->follower, session);
    return 0;
}

static void fill_chart(const CurvesView *view, size_t at, Chart *chart) {
    fan_chart(chart, shown(view),
              (FanPlot){fan_wants_log(shown(view)) != view->flips_scale, view->shows_curves, at});
}

static void draw_reading(const CurvesView *view, Area rows) {
    const Prediction *prediction = shown(view);
    const BandPoint *point = &prediction->band[cursor(view)];
    const ClaimBasis *band = &prediction->claim.basis;
    umdp_counts fresh = prediction->validation.basis.counts;
    int x =
        area_printf(rows, 0, 0, STYLE(ROLE_ACCENT, STYLE_BOLD), "%s = %s", prediction->times->name,
                    number_format(prediction->times->numbers[cursor(view)], 6).text);
    x = area_text(rows, x, 0, PLAIN(ROLE_MUTED), "  band ");
    x = area_printf(rows, x, 0, STYLE(ROLE_SERIES_1, STYLE_BOLD), "%s to %s",
                    number_round(point->low, 3, ROUND_DOWN).text,
                    number_round(point->high, 3, ROUND_UP).text);
    NumberText median = number_format(point->fan[FAN_LEVELS / 2], 3);
    if (!isnan(point->fan[FAN_LEVELS / 2]) &&
        x + area_measure(rows, "  median ") + area_measure(rows, median.text) <= rows.width)
        area_text(rows, area_text(rows, x, 0, PLAIN(ROLE_MUTED), "  median "), 0, PLAIN(ROLE_TEXT),
                  median.text);
    if (prediction->drawn < prediction->wanted)
        progress_bar(area_part(rows, 0, 1, rows.width, 1), "the band is growing", prediction->drawn,
                     prediction->wanted);
    else if (fresh.samples > 0)
        area_printf(rows, 0, 1, PLAIN(ROLE_MUTED),
                    rows.width < 56 ? "frozen at %s; %s of %s fresh left it"
                                    : "frozen at %s curves; %s of %s fresh ones left it",
                    result_count(band->counts.samples).text,
                    words_brief((double)(fresh.samples - fresh.satisfied)).text,
                    words_brief((double)fresh.samples).text);
    else
        area_printf(rows, 0, 1, PLAIN(ROLE_MUTED), "frozen at %s curves, of which %s shape it",
                    result_count(band->counts.samples).text, result_count(band->controls).text);
}

static void draw(Session *session, void *state, Area area) {
    CurvesView *view = state;
    const umdp_error *fault = follower_fault(&view->follower);
    view->frame = (ChartFrame){0};
    if (!session_study(session)->spec.over)
        placeholder(panel(area, "Curves"), "How does it go over time?",
                    "Press t to give the times. Each sample then becomes a curve over the time or "
                    "step bound of the property, as in P=? [ F<=T \"down\" ].");
    else if (!shown(view))
        placeholder(panel(area, "Curves"), fault ? "These curves do not run" : NULL,
                    fault ? fault->message : "Solving the first curves…");
    if (!shown(view))
        return;
    Area foot = area_take_bottom(&area, 4);
    draw_reading(view, area_inset(panel(foot, "At the cursor"), 1, 0));
    if (shown(view)->trim > 0)
        panel_note(
            foot, PLAIN(ROLE_MUTED),
            path_format("%s trimmed on each side", result_count(shown(view)->trim).text).text);
    if (fault)
        panel_footer(foot, PLAIN(ROLE_ERROR), words_gist(fault));
    Chart chart = {0};
    fill_chart(view, cursor(view), &chart);
    view->frame = chart_draw(&chart, panel(area, shown(view)->model->question.text));
    chart_free(&chart);
}

static bool has_curves(const void *state) {
    return shown(state) != NULL;
}

static void move(void *state, int steps) {
    CurvesView *view = state;
    size_t last = shown(view)->times->count - 1;
    view->from_end = last - (size_t)fmin(fmax((double)cursor(view) + steps, 0), (double)last);
}

static void mouse(void *state, Mouse event) {
    CurvesView *view = state;
    double x, y;
    if (!shown(view) || !chart_frame_data(&view->frame, event.x, event.y, &x, &y))
        return;
    const Variation *times = shown(view)->times;
    for (size_t i = 0; i < times->count; i++)
        if (fabs(times->numbers[i] - x) < fabs(times->numbers[cursor(view)] - x))
            view->from_end = times->count - 1 - i;
}

/* A bound that is a number gets the name of the times. */
static bool accept_times(void *context, const char *text, umdp_error *error) {
    Session *session = view_session(context);
    const char *property = session_tally(session)->question.text;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "= "), text);
    if (!strchr(text, '=') && text[0])
        return error_set(error, UMDP_BAD_USAGE, "give the times as T=LO:STEP:HI or T=a,b,c");
    if (!text[0] || session_study(session)->spec.over ||
        isnan(time_bound_find(property, &(double){0})))
        return settings_set(session, "over", text, error);
    const StudyTexts *all = &session_study(session)->spec.properties;
    size_t index = session_property(session);
    bool is_listed =
        all->count == session_snapshot(session)->property_count && !all->items[index].path;
    char *named = time_bound_name(property, name, error);
    bool ok = named &&
              settings_set_property(session, is_listed ? index : all->count, named, error) &&
              settings_set(session, "over", text, error);
    free(named);
    return ok;
}

static void ask_times(void *state, int unused) {
    (void)unused;
    Session *session = view_session(state);
    const char *over = session_study(session)->spec.over;
    double from, to = time_bound_find(session_tally(session)->question.text, &from);
    double step = (to - from) / PROPOSED_STEPS;
    step = session_snapshot(session)->model->is_ctmc ? step : ceil(step);
    Path proposed = path_format(
        "T=%s:%s:%s", number_format(to - step * floor((to - from) / step + 1e-9), 12).text,
        number_format(step, 12).text, number_format(to, 12).text);
    dialog_prompt(session_ui(session), "Times",
                  "T=LO:STEP:HI or T=a,b,c. T stands for the property's bound.",
                  over       ? over
                  : step > 0 ? proposed.text
                             : "T=",
                  accept_times, state);
}

static void ask_trim(void *state, int unused) {
    (void)unused;
    settings_ask(view_session(state), "trim");
}

static void trim_more(void *state, int more) {
    Session *session = view_session(state);
    uint64_t trim = session_study(session)->targets.trim;
    umdp_error error;
    trim = more > 0 ? 2 * trim + !trim : trim / 2;
    if (2 * trim < shown(state)->wanted &&
        !settings_set(session, "trim", number_format((double)trim, 0).text, &error))
        ui_fail(session_ui(session), &error);
}

static void flip(void *state, int curves) {
    CurvesView *view = state;
    *(curves ? &view->shows_curves : &view->flips_scale) ^= true;
}

static void explain(Session *session, void *state, FILE *text) {
    (void)session;
    const Prediction *prediction = shown(state);
    fputs(
        "# The curves\nEach sample is a system, and its curve is the property's value at each of "
        "the times. The shaded parts hold 90% and 50% of the samples at each time by itself. They "
        "describe the samples, and promise nothing.\n\n"
        "# The band\nIt runs from the lowest curve to the highest at each time. Trimming leaves "
        "out so many on each side, for a narrower band that holds fewer systems. The claim is "
        "about a new system's whole curve, at all of these times at once.\n",
        text);
    if (!prediction)
        return;
    char sentence[SENTENCE_BYTES];
    claim_sentence(&prediction->claim, 0, sentence, sizeof sentence);
    fprintf(
        text,
        "\n# From its own samples\nOf its %s curves, %s are among the outermost at some time. "
        "That is its complexity, and the smaller it is, the more the band can promise. %s\n\n"
        "# From fresh samples\nThat bound needs the number of curves fixed beforehand. So the band "
        "is then frozen, and fresh curves are counted against it, as a run counts verdicts. Once "
        "there are some, the headline comes from them.\n",
        result_count(prediction->claim.basis.counts.samples).text,
        result_count(prediction->claim.basis.controls).text, sentence);
}

static const char *export_chart(Session *session, void *state, size_t index, Chart *chart) {
    (void)session;
    if (index > 0 || !shown(state))
        return NULL;
    fill_chart(state, SIZE_MAX, chart);
    return "curves";
}

static const JobResult *own_result(const Session *session, const void *state) {
    (void)session;
    return ((const CurvesView *)state)->follower.shown;
}

static Role headline(const Session *session, const void *state, int columns, char *text,
                     size_t size) {
    (void)session;
    if (!shown(state))
        return ROLE_TEXT;
    const Claim *claim = prediction_headline(shown(state));
    claim_sentence(claim, columns, text, size);
    return claim->holds ? ROLE_SATISFIED : ROLE_WARNING;
}

static void leave(Session *session, void *state) {
    follower_pause(&((CurvesView *)state)->follower, session);
}

static void close_view(Session *session, void *state) {
    follower_close(&((CurvesView *)state)->follower, session);
}

static const Action ACTIONS[] = {
    {"left h", "time", "move the cursor from time to time", move, -1, has_curves},
    {"right l", "time", NULL, move, 1, has_curves},
    {"+ =", "trim", "leave more or fewer of the outermost curves out of the band", trim_more, 1,
     has_curves},
    {"-", "trim", NULL, trim_more, -1, has_curves},
    {"t", "times", "give the times, as T=LO:STEP:HI or T=a,b,c", ask_times, 0, NULL},
    {"n", NULL, "type how many curves to trim", ask_trim, 0, has_curves},
    {"a", "log axis", "switch between a linear and a logarithmic axis", flip, 0, has_curves},
    {"c", "curves", "show or hide the curves of single systems", flip, 1, has_curves},
    {0},
};

const View curves_view = {
    .name = "curves",
    .title = "Curves",
    .side_panel_if_wide = true,
    .needs_run = true,
    .state_size = sizeof(CurvesView),
    .actions = ACTIONS,
    .suits = suits,
    .draw = draw,
    .mouse = mouse,
    .tick = tick,
    .explain = explain,
    .chart = export_chart,
    .result = own_result,
    .headline = headline,
    .leave = leave,
    .close = close_view,
};
