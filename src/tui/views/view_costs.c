#include "tui/views/view_costs.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "plot/results/synthesis_charts.h"
#include "tui/views/costs_text.h"
#include "tui/views/designer.h"
#include "tui/widgets/prompts.h"
#include "tui/widgets/widget.h"

/* An area of this size shows all plots; a smaller one shows one at a time. */
enum {
    GRID_WIDTH = 84,
    GRID_HEIGHT = 35,
    BRIEF_HEIGHT = 26, /* below it, the summary has one row for each entry */
};

typedef struct {
    Session *session;
    Designer designer;
    SynthesisPlot plot;
    bool zoomed, shows_grid;
    bool has_cursor;
    size_t cursor;  /* a step of the trade-off */
    size_t control; /* the first that the plots show */
    Area panels[SYNTHESIS_PLOT_COUNT];
    ChartFrame trade_off;
} Costs;

static bool suits(const Session *session) {
    return session_study(session)->criteria.controls.count > 0;
}

/* The result, if it has anything to show. */
static const SynthesisResult *shown_result(const Costs *costs) {
    const SynthesisResult *result = designer_design(&costs->designer);
    return result && costs->designer.result->state != JOB_FAILED && result->now.samples > 0 ? result
                                                                                            : NULL;
}

static const TradeOffPoint *cursor_step(const Costs *costs) {
    const SynthesisResult *result = shown_result(costs);
    return result && costs->has_cursor && costs->cursor < result->trade_off.count
               ? &result->trade_off.items[costs->cursor]
               : NULL;
}

static double tick(Session *session, void *state, double elapsed) {
    Costs *costs = state;
    (void)elapsed;
    if (!suits(session))
        designer_close(&costs->designer);
    else if (session_snapshot(session) && designer_update(&costs->designer, session))
        costs->has_cursor = false;
    return 0;
}

static const char *fill_chart(const Costs *costs, SynthesisPlot plot, Chart *chart) {
    return synthesis_chart(shown_result(costs), plot,
                           (SynthesisFocus){costs->control, cursor_step(costs)}, chart);
}

static void draw_plot(Costs *costs, SynthesisPlot plot, Area area) {
    Chart chart = {0};
    fill_chart(costs, plot, &chart);
    Area inside = panel_focused(area, chart.title, costs->shows_grid && plot == costs->plot);
    if (plot == costs->plot) {
        const char *words = costs_plot_words(shown_result(costs), plot);
        int rows = paragraph_rows(inside, inside.width - 2, words);
        area_paragraph(area_inset(area_take_top(&inside, rows), 1, 0),
                       STYLE(ROLE_MUTED, STYLE_ITALIC), words);
    }
    ChartFrame frame = chart_draw(&chart, inside);
    chart_free(&chart);
    costs->panels[plot] = area;
    if (plot == SYNTHESIS_PLOT_TRADE_OFF)
        costs->trade_off = frame;
    if (plot == SYNTHESIS_PLOT_SAMPLES && !shown_result(costs)->dots_are_exact)
        panel_footer(area, PLAIN(ROLE_MUTED), "as last solved");
    if (plot == SYNTHESIS_PLOT_TRADE_OFF && cursor_step(costs)) {
        char reading[80];
        snprintf(reading, sizeof reading, "L = %u, τ = %s", cursor_step(costs)->discarded,
                 number_format(cursor_step(costs)->tau, 5).text);
        panel_footer(area, STYLE(ROLE_CURSOR, STYLE_BOLD), reading);
    }
    if (!costs->shows_grid) {
        char place[16];
        snprintf(place, sizeof place, "%d/%d", (int)plot + 1, SYNTHESIS_PLOT_COUNT);
        panel_note(area, PLAIN(ROLE_MUTED), place);
    }
}

static void draw_summary(const Costs *costs, Area *area) {
    static const char *const STATES[] = {"", "sampling", "discarding", "done"};
    const SynthesisResult *result = shown_result(costs);
    const Snapshot *validation = job_result_count(costs->designer.result);
    bool brief = area->height < BRIEF_HEIGHT;
    int rows =
        costs_draw_summary(area_part(*area, 0, 0, area->width - 4, 0), result, validation, brief);
    Area top = area_take_top(area, rows + 2);
    costs_draw_summary(area_inset(panel(top, "Design"), 1, 0), result, validation, brief);
    panel_note(top, PLAIN(result->state == SYNTHESIS_DONE ? ROLE_MUTED : ROLE_ACCENT),
               STATES[result->state]);
}

static void draw_nothing(const Session *session, const Costs *costs, Area area) {
    const JobResult *result = costs->designer.result;
    Area inside = panel(area, "Design");
    if (!suits(session)) {
        placeholder(
            inside, "This study has no controls",
            "Controls are cost parameters that umdp chooses for you. Name them in the study, "
            "as in controls = { price = { 0.1, 2 } }, or open brp-timeouts or steering.");
    } else if (result && result->state == JOB_FAILED) {
        char text[sizeof(umdp_error)];
        umdp_error_format(&result->error, text, sizeof text);
        inside = area_inset(inside, 1, 1);
        area_text(area_take_top(&inside, 2), 0, 0, STYLE(ROLE_ERROR, STYLE_BOLD),
                  "The controls cannot be chosen");
        area_paragraph(inside, PLAIN(ROLE_TEXT), text);
    } else {
        placeholder(inside, "No samples yet",
                    session_is_paused(session) ? "Resume, or press n for the next batch." : NULL);
    }
}

static void draw(Session *session, void *state, Area area) {
    Costs *costs = state;
    memset(costs->panels, 0, sizeof costs->panels);
    costs->trade_off = (ChartFrame){0};
    if (!shown_result(costs)) {
        draw_nothing(session, costs, area);
        return;
    }
    costs->shows_grid = !costs->zoomed && area.width >= GRID_WIDTH && area.height >= GRID_HEIGHT;
    if (!costs->zoomed)
        draw_summary(costs, &area);
    if (!costs->shows_grid) {
        draw_plot(costs, costs->plot, area);
        return;
    }
    Area left = area_take_left(&area, area.width / 2);
    draw_plot(costs, SYNTHESIS_PLOT_FEASIBLE_SET, area_take_top(&left, (left.height + 1) / 2));
    draw_plot(costs, SYNTHESIS_PLOT_SAMPLES, left);
    draw_plot(costs, SYNTHESIS_PLOT_TAU, area_take_top(&area, area.height * 3 / 10));
    draw_plot(costs, SYNTHESIS_PLOT_CONTROLS, area_take_top(&area, area.height * 3 / 7));
    draw_plot(costs, SYNTHESIS_PLOT_TRADE_OFF, area);
}

/* The trade-off runs one way along its axis, so the nearest step is found by walking it. */
static void place_cursor(Costs *costs, double x) {
    const SynthesisResult *result = shown_result(costs);
    const TradeOff *steps = &result->trade_off;
    size_t at = 0;
    while (at + 1 < steps->count && synthesis_trade_off_x(result, &steps->items[at]) +
                                            synthesis_trade_off_x(result, &steps->items[at + 1]) <
                                        2 * x)
        at++;
    costs->cursor = at;
    costs->has_cursor = true;
}

static void mouse(void *state, Mouse event) {
    Costs *costs = state;
    double x, y;
    if (!shown_result(costs) || (event.kind != MOUSE_PRESS && event.kind != MOUSE_DRAG))
        return;
    for (int plot = 0; plot < SYNTHESIS_PLOT_COUNT; plot++)
        if (area_contains(costs->panels[plot], event.x, event.y))
            costs->plot = (SynthesisPlot)plot;
    if (chart_frame_data(&costs->trade_off, event.x, event.y, &x, &y))
        place_cursor(costs, x);
}

static void move_cursor(void *state, int direction) {
    Costs *costs = state;
    const SynthesisResult *result = shown_result(costs);
    costs->plot = SYNTHESIS_PLOT_TRADE_OFF;
    if (!cursor_step(costs))
        place_cursor(costs, synthesis_trade_off_x(result, &result->now));
    if (direction < 0 ? costs->cursor > 0 : costs->cursor + 1 < result->trade_off.count)
        costs->cursor += (size_t)direction;
}

static void set_discards(Session *session, uint64_t count, bool allowed) {
    Study *study = session_change_study(session);
    study->targets.discard = count;
    study->targets.discard_allowed = allowed;
    session_note_edit(session);
}

static void discard_to_cursor(void *state, int argument) {
    (void)argument;
    set_discards(view_session(state), cursor_step(state)->discarded, false);
}

static bool accept_count(void *context, const char *text, umdp_error *error) {
    Study *study = session_change_study(view_session(context));
    if (!study_set(study, "discard", text, error))
        return false;
    set_discards(view_session(context), study->targets.discard, false);
    return true;
}

static void pick_rule(void *context, size_t rule) {
    Session *session = view_session(context);
    if (rule == DISCARD_FIXED)
        dialog_prompt(session_ui(session), "Discard", "How many samples", "", accept_count,
                      context);
    else if (rule == DISCARD_ALLOWED && isnan(session_study(session)->targets.nu))
        ui_message(session_ui(session), "That needs a tolerance: set ν first.");
    else
        set_discards(session, STUDY_UNSET, rule == DISCARD_ALLOWED);
}

static void choose_rule(void *state, int argument) {
    static const MenuItem RULES[] = {
        [DISCARD_NEEDED] = {"As needed", "until τ meets the threshold", 'n'},
        [DISCARD_FIXED] = {"A fixed number", NULL, 'f'},
        [DISCARD_ALLOWED] = {"As allowed", "the most that ν and α allow", 'a'},
    };
    const SynthesisResult *result = shown_result(state);
    (void)argument;
    dialog_menu(session_ui(view_session(state)), "Discard",
                "The scenario bound needs the number fixed before the samples are seen. After a "
                "change, r designs on fresh ones.",
                RULES, COUNT_OF(RULES), result ? result->rule : 0, pick_rule, state);
}

static void turn_plot(void *state, int direction) {
    Costs *costs = state;
    costs->plot = (SynthesisPlot)(((int)costs->plot + SYNTHESIS_PLOT_COUNT + direction) %
                                  SYNTHESIS_PLOT_COUNT);
}

static void toggle_zoom(void *state, int argument) {
    Costs *costs = state;
    (void)argument;
    costs->zoomed = !costs->zoomed;
}

static void turn_axes(void *state, int argument) {
    Costs *costs = state;
    (void)argument;
    costs->control++;
    if (costs->plot != SYNTHESIS_PLOT_CONTROLS)
        costs->plot = SYNTHESIS_PLOT_FEASIBLE_SET;
}

static void next_batch(void *state, int argument) {
    (void)argument;
    job_steer(((Costs *)state)->designer.job, (Steering){.what = STEER_STEP});
}

static bool has_controls(const void *state) {
    return suits(view_session(state));
}

static bool has_result(const void *state) {
    return shown_result(state) != NULL;
}

static bool has_trade_off(const void *state) {
    return has_result(state) && shown_result(state)->trade_off.count > 0;
}

static bool has_cursor(const void *state) {
    return cursor_step(state) != NULL;
}

static bool has_many_controls(const void *state) {
    return has_result(state) && shown_result(state)->feasible->count > 2;
}

static bool is_held_up(const void *state) {
    const Designer *designer = &((const Costs *)state)->designer;
    return session_is_paused(view_session(state)) && designer->job &&
           !designer_is_finished(designer);
}

static const Action ACTIONS[] = {
    {"n", "batch", "while paused, take the next batch or discard", next_batch, 0, is_held_up},
    {"enter", "adopt", "discard as many as at the cursor", discard_to_cursor, 0, has_cursor},
    {"up k", "plot", "previous or next plot", turn_plot, -1, has_result},
    {"down j", "plot", NULL, turn_plot, 1, has_result},
    {"left h", "trade-off", "move along the trade-off", move_cursor, -1, has_trade_off},
    {"right l", "trade-off", NULL, move_cursor, 1, has_trade_off},
    {"D", "discard", "choose how many samples are discarded", choose_rule, 0, has_controls},
    {"z", "zoom", "give the plot the whole view", toggle_zoom, 0, has_result},
    {"a", "axes", "show the next controls", turn_axes, 0, has_many_controls},
    {0},
};

static void explain(Session *session, void *state, FILE *text) {
    (void)session;
    const Costs *costs = state;
    if (shown_result(costs))
        costs_explain(shown_result(costs), job_result_count(costs->designer.result), text);
    else
        fputs("This view chooses a study's controllable costs, so that the worst sampled cost is "
              "least. It has no design to explain yet.\n",
              text);
}

static const char *chart(Session *session, void *state, size_t index, Chart *result) {
    (void)session;
    if (!shown_result(state) || index >= SYNTHESIS_PLOT_COUNT)
        return NULL;
    return fill_chart(state, (SynthesisPlot)index, result);
}

static const char *aside(const Session *session, const void *state) {
    const Designer *designer = &((const Costs *)state)->designer;
    if (!designer->result || designer->result->state == JOB_FAILED || !suits(session) ||
        !session_snapshot(session))
        return NULL;
    if (designer->job &&
        (!designer_is_finished(designer) || designer_design(designer)->validation > 0))
        return "design unfinished: press 5";
    return designer_is_current(designer, session) ? NULL : "design outdated: press 5";
}

static const JobResult *own_result(const Session *session, const void *state) {
    (void)session;
    return ((const Costs *)state)->designer.result;
}

/* Until the validation is on screen, the run's headline is about other controls. */
static Role headline(const Session *session, const void *state, int columns, char *text,
                     size_t size) {
    (void)session;
    const Designer *designer = &((const Costs *)state)->designer;
    if (!designer->job)
        return ROLE_TEXT;
    if (!shown_result(state) || !designer_is_finished(designer) ||
        shown_result(state)->validation > 0) {
        snprintf(text, size, "The design is unfinished, so nothing is claimed for it yet.");
        return ROLE_WARNING;
    }
    Claim claim = synthesis_claim(shown_result(state));
    claim_sentence(&claim, columns, text, size);
    return claim.holds ? ROLE_SATISFIED : ROLE_WARNING;
}

/* A design that ended out of sight would restart the count under the user's hands. */
static void leave(Session *session, void *state) {
    (void)session;
    designer_pause(&((Costs *)state)->designer);
}

static void close_view(Session *session, void *state) {
    (void)session;
    designer_close(&((Costs *)state)->designer);
}

const View costs_view = {
    .name = "costs",
    .title = "Costs",
    .side_panel_if_wide = true,
    .needs_run = true,
    .state_size = sizeof(Costs),
    .actions = ACTIONS,
    .suits = suits,
    .draw = draw,
    .mouse = mouse,
    .tick = tick,
    .explain = explain,
    .chart = chart,
    .result = own_result,
    .headline = headline,
    .aside = aside,
    .leave = leave,
    .close = close_view,
};
