/* The Bounds view: α against ν, and the bounds on F as samples arrive. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "plot/results/bounds.h"
#include "run/result.h"
#include "tui/app.h"
#include "tui/dialogs/dialog.h"
#include "tui/views/bounds_text.h"
#include "tui/views/ghosts.h"
#include "tui/widget.h"

enum {
    USUAL_DECADES = 2,
    ROWS_FOR_ALL_METHODS = 20, /* in a lower plot of the bounds, they would run into one line */
};

typedef enum {
    SHOW_ALL,
    SHOW_CONFIDENCE,
    SHOW_HISTORY,
    SHOW_TABLES,
    SHOW_KINDS,
} Showing;

typedef struct {
    BoundsMemo memo;
    Ghosts ghosts;
    const Snapshot *drawn; /* the newest, while the view is shown */
    unsigned pins;         /* how many were made, for the next label */
    unsigned hidden;
    Showing showing;
    bool has_cursor;
    double nu;             /* at the cursor */
    double marked_samples; /* where the second plot was clicked, or 0 */
    Axis nu_zoom;          /* the range that the user chose; empty while it follows the curves */
    int zooms;             /* how often the user has zoomed in, less how often out */
    double depth;
    ChartFrame confidence, history; /* as last drawn */
    Area table;
} BoundsView;

static BoundsPlot plot_of(const App *app, BoundsView *view) {
    const Snapshot *snapshot = app_snapshot(app);
    const Tally *tally = app_counted(app);
    return (BoundsPlot){.run = {NULL, tally->counts, tally->history, tally->history_count},
                        .alpha = snapshot->alpha,
                        .nu = snapshot->nu,
                        .headline = result_method(snapshot),
                        .hidden = view->hidden,
                        .ghosts = view->ghosts.runs,
                        .ghost_count = view->ghosts.count,
                        .depth = view->depth,
                        .decades = USUAL_DECADES * pow(1.5, -view->zooms),
                        .memo = &view->memo};
}

/* The cursor's ν, or else the target's, or NaN. */
static double nu_in_focus(const App *app, const BoundsView *view) {
    return view->has_cursor ? view->nu : app_snapshot(app)->nu;
}

static void make_confidence(const BoundsView *view, BoundsPlot plot, Chart *chart) {
    chart->x = view->nu_zoom;
    bounds_confidence_chart(&plot, chart);
    if (!view->has_cursor)
        return;
    double log_alpha = umdp_log_alpha(plot.headline, bounds_evidence(plot.run.counts), view->nu);
    chart->cursor.shown = true;
    chart->cursor.x = view->nu;
    chart->cursor.y = fmax(log_alpha / M_LN10, chart->y.low);
    chart->cursor.text = chart_format(chart, "ν %s  α %s", number_format(view->nu, 8).text,
                                      result_alpha(log_alpha).text);
}

static void make_history(const BoundsView *view, BoundsPlot plot, Chart *chart) {
    bounds_history_chart(&plot, chart);

    if (view->marked_samples == 0)
        return;
    umdp_counts counts = plot.run.counts;
    for (size_t i = plot.run.history_count;
         i-- > 0 && (double)plot.run.history[i].samples >= view->marked_samples;)
        counts = plot.run.history[i];
    umdp_bounds bounds = umdp_bound(plot.headline, counts, plot.alpha);
    chart->cursor.shown = true;
    chart->cursor.x = (double)counts.samples;
    chart->cursor.y = bounds.lower;
    chart->cursor.text = chart_format(chart, "%s: %s to %s", words_count(counts.samples).text,
                                      result_percent(bounds.lower, ROUND_DOWN).text,
                                      result_percent(bounds.upper, ROUND_UP).text);
}

static const char *export_chart(App *app, void *state, size_t index, Chart *chart) {
    if (index > 1)
        return NULL;
    (index == 0 ? make_confidence : make_history)(state, plot_of(app, state), chart);
    return index == 0 ? "confidence" : "bounds";
}

static ChartFrame draw_chart(Chart *chart, Area area, bool lettered) {
    chart->no_legend = lettered;
    if (area.height < 16)
        chart->y.label = NULL;
    ChartFrame frame = chart_draw(chart, panel(area, chart->title));
    chart_free(chart);
    return frame;
}

/* In the panel's lower border, with the initials that the curves carry. */
static void draw_legend(const BoundsView *view, Area area) {
    Area border = area_part(area, 2, area.height - 1, area.width - 4, 1);
    for (int x = 0, method = 0; method < UMDP_METHOD_COUNT; method++) {
        Layer layer = bounds_method_layer((umdp_method)method);
        if (view->hidden >> method & 1)
            continue;
        int end = area_printf(border, x, 0, PLAIN(layer.role), " %s ", layer.label);
        area_restyle(area_part(border, x + 1, 0, 1, 1), STYLE(0, STYLE_BOLD | STYLE_UNDERLINE));
        x = end + 1;
    }
}

static void draw_confidence(App *app, BoundsView *view, Area area) {
    Chart chart = {0};
    BoundsPlot plot = plot_of(app, view);
    plot.lettered = true;
    make_confidence(view, plot, &chart);
    view->confidence = draw_chart(&chart, area, true);
    draw_legend(view, area);
    if (view->nu_zoom.low < view->nu_zoom.high)
        panel_note(area, PLAIN(ROLE_WARNING), "zoomed");
}

static void draw_history(App *app, BoundsView *view, Area area) {
    Chart chart = {0};
    BoundsPlot plot = plot_of(app, view);
    bool alone = area.height < ROWS_FOR_ALL_METHODS && !(plot.hidden >> plot.headline & 1);
    plot.lettered = alone;
    if (alone)
        plot.hidden = BOUNDS_ALL_METHODS & ~(1U << plot.headline);
    make_history(view, plot, &chart);
    view->history = draw_chart(&chart, area, area.height < 16);
    if (area.height < 16 && alone)
        panel_note(area, PLAIN(role_series(plot.headline)),
                   umdp_method_describe(plot.headline)->name);
}

/* The axes follow the curves, so an edit would seem to change nothing but their labels. Against a
 * ghost of the run before it, the curves are seen to move. */
static void follow_edits(App *app, BoundsView *view) {
    const Snapshot *now = app_snapshot(app), *then = view->drawn;
    Ghosts *ghosts = &view->ghosts;
    bool restarted = then && then->run != now->run;
    bool edited = restarted && app_is_editing(app);
    if (restarted && !edited)
        ghosts_drop_passing(ghosts);
    if (edited && !ghosts->has_passing && then->samples && then->problem == now->problem)
        ghosts_add(ghosts, "before",
                   app_is_together(app) ? then->overall : &then->tallies[app_property(app)], true);
    view->drawn = snapshot_retain(now);
    snapshot_release(then);
}

static void draw_tables(App *app, BoundsView *view, Area area) {
    double nu = nu_in_focus(app, view);
    Area forecast = area.height > 2 * BOUNDS_TABLE_ROWS + 3
                        ? area_take_bottom(&area, area.height / 2)
                    : area.width >= 96 ? area_take_right(&area, 36)
                                       : (Area){0};
    view->table = panel(area, "Methods");
    bounds_draw_table(app, view->table, view->hidden, nu);
    char note[96];
    snprintf(note, sizeof note, "at %s confidence",
             result_confidence(app_snapshot(app)->alpha).text);
    panel_note(area, PLAIN(ROLE_MUTED), note);
    if (forecast.canvas)
        bounds_draw_forecast(app, panel(forecast, "Forecast"), nu);
}

static void draw(App *app, void *state, Area area) {
    BoundsView *view = state;
    view->table = (Area){0};
    follow_edits(app, view);
    if (app_tally(app)->question.relation == UMDP_NO_THRESHOLD &&
        app_counted(app) == app_tally(app)) {
        placeholder(
            panel(area, "Bounds"), "No threshold, so nothing to bound",
            "Press 2 to see the values and choose a threshold, or s to change the property.");
        return;
    }
    if (view->showing == SHOW_TABLES) {
        draw_tables(app, view, area);
        return;
    }
    bool has_tables = view->showing == SHOW_ALL && area.height >= 30;
    if (has_tables)
        draw_tables(app, view, area_take_bottom(&area, BOUNDS_TABLE_ROWS + 2));
    Area top = area_take_top(&area, view->showing == SHOW_ALL          ? (area.height + 1) / 2
                                    : view->showing == SHOW_CONFIDENCE ? area.height
                                                                       : 0);
    if (top.height)
        draw_confidence(app, view, top);
    if (area.height)
        draw_history(app, view, area);
    if (!has_tables || area.width < 96) {
        char line[256];
        bounds_forecast_line(app, nu_in_focus(app, view), line, sizeof line);
        panel_footer(area, PLAIN(ROLE_MUTED), line);
    }
}

/* To a round number of about one column, so that the cursor reads well. */
static void place_cursor(BoundsView *view, double nu, int columns) {
    const Axis *axis = &view->confidence.x;
    double column = (axis->high - axis->low) / fmax(view->confidence.plot.width, 1);
    if (!(column > 0))
        return;
    double step = pow(10, floor(log10(column)));
    step *= column >= 5 * step ? 5 : column >= 2 * step ? 2 : 1;
    view->nu = fmin(fmax(step * (round(nu / step) + columns), axis->low), axis->high);
    view->has_cursor = true;
}

static void move_cursor(App *app, void *state, int columns) {
    BoundsView *view = state;
    const Snapshot *snapshot = app_snapshot(app);
    double bound = umdp_tolerance(result_method(snapshot),
                                  bounds_evidence(app_counted(app)->counts), snapshot->alpha);
    place_cursor(view, view->has_cursor ? view->nu : bound, view->has_cursor ? columns : 0);
}

static bool has_cursor(const App *app, const void *state) {
    const BoundsView *view = state;
    return (view->has_cursor || view->marked_samples > 0) && !app_is_restarting(app);
}

static bool has_nu_cursor(const App *app, const void *state) {
    (void)app;
    return ((const BoundsView *)state)->has_cursor;
}

static void hide_cursor(App *app, void *state, int unused) {
    (void)app, (void)unused;
    BoundsView *view = state;
    view->has_cursor = false;
    view->marked_samples = 0;
}

static void target_cursor(App *app, void *state, int unused) {
    umdp_error error;
    if (app_set(app, "nu", number_format(((BoundsView *)state)->nu, 8).text, &error))
        hide_cursor(app, state, unused);
    else
        app_fail(app, &error);
}

static Axis zoomed(const Axis *drawn, double centre, int direction) {
    double half = fmax((drawn->high - drawn->low) * (direction > 0 ? 0.25 : 1), 1e-12);
    double low = fmax(fmin(centre - half, 1 - 2 * half), 0);
    return (Axis){.low = low, .high = fmin(low + 2 * half, 1)};
}

static void zoom(App *app, void *state, int direction) {
    BoundsView *view = state;
    umdp_counts counts = app_counted(app)->counts;
    if (direction == 0 || counts.samples == 0) {
        view->nu_zoom = (Axis){0};
        view->zooms = 0;
        view->depth = 0;
        return;
    }
    double bound = umdp_tolerance(result_method(app_snapshot(app)), bounds_evidence(counts),
                                  app_snapshot(app)->alpha);
    view->nu_zoom = zoomed(&view->confidence.x, view->has_cursor ? view->nu : bound, direction);
    view->zooms += abs(view->zooms + direction) <= 6 ? direction : 0;
}

static void deepen(App *app, void *state, int direction) {
    (void)app;
    BoundsView *view = state;
    double depth = -view->confidence.y.low;
    view->depth = fmin(fmax(direction > 0 ? 2 * depth : ceil(depth / 2), 1), 300);
}

static void toggle_method(App *app, void *context, size_t method) {
    (void)app;
    ((BoundsView *)context)->hidden ^= 1U << method;
}

static void choose_methods(App *app, void *state, int unused) {
    (void)unused;
    char labels[UMDP_METHOD_COUNT][32];
    MenuItem items[UMDP_METHOD_COUNT];
    for (unsigned i = 0; i < UMDP_METHOD_COUNT; i++) {
        const umdp_method_info *method = umdp_method_describe((umdp_method)i);
        snprintf(labels[i], sizeof labels[i], "[%s] %s",
                 ((BoundsView *)state)->hidden >> i & 1 ? " " : "x", method->name);
        items[i] = (MenuItem){labels[i], method->origin, method->name[0]};
    }
    dialog_menu(app, "Show or hide a method", NULL, items, UMDP_METHOD_COUNT, 0, toggle_method,
                state);
}

static bool accept_ghost(App *app, void *context, const char *label, umdp_error *error) {
    BoundsView *view = context;
    view->pins++;
    return ghosts_add(&view->ghosts, label[0] ? label : "pinned", app_counted(app), false) ||
           error_no_memory(error);
}

static bool has_samples(const App *app, const void *state) {
    (void)state;
    return app_snapshot(app)->samples > 0;
}

static void pin(App *app, void *state, int unused) {
    (void)unused;
    const char *distribution = app_snapshot(app)->study->snippet.label;
    char label[64];
    snprintf(label, sizeof label, "run %u", ((BoundsView *)state)->pins + 1);
    dialog_prompt(app, "Pin this run", "It stays in both plots as a ghost, under this label.",
                  distribution ? distribution : label, accept_ghost, state);
}

static bool has_ghosts(const App *app, const void *state) {
    (void)app;
    return ((const BoundsView *)state)->ghosts.count > 0;
}

static void unpin(App *app, void *state, int unused) {
    (void)app, (void)unused;
    Ghosts *ghosts = &((BoundsView *)state)->ghosts;
    ghosts_drop(ghosts, ghosts->count - 1);
}

static void ask_target(App *app, void *state, int width) {
    (void)state;
    app_ask_setting(app, width ? "until_width" : "nu");
}

static void enlarge(App *app, void *state, int unused) {
    (void)app, (void)unused;
    BoundsView *view = state;
    view->showing = (view->showing + 1) % SHOW_KINDS;
}

static void point(App *app, void *state, Mouse mouse) {
    BoundsView *view = state;
    bool both = view->showing == SHOW_ALL;
    double x, y;
    if (mouse.kind == MOUSE_WHEEL_UP || mouse.kind == MOUSE_WHEEL_DOWN)
        zoom(app, view, mouse.kind == MOUSE_WHEEL_UP ? 1 : -1);
    else if (mouse.kind == MOUSE_PRESS && area_contains(view->table, mouse.x, mouse.y - 1) &&
             mouse.y - view->table.y < BOUNDS_TABLE_ROWS)
        toggle_method(app, view, (size_t)(mouse.y - view->table.y - 1));
    else if ((both || view->showing == SHOW_CONFIDENCE) &&
             chart_frame_data(&view->confidence, mouse.x, mouse.y, &x, &y))
        place_cursor(view, x, 0);
    else if ((both || view->showing == SHOW_HISTORY) &&
             chart_frame_data(&view->history, mouse.x, mouse.y, &x, &y))
        view->marked_samples = x;
}

static void explain(App *app, void *state, FILE *text) {
    bounds_explain(app, nu_in_focus(app, state), text);
}

static void leave(App *app, void *state) {
    (void)app;
    BoundsView *view = state;
    snapshot_release(view->drawn);
    view->drawn = NULL;
}

static void close_view(App *app, void *state) {
    leave(app, state);
    while (has_ghosts(app, state))
        ghosts_drop(&((BoundsView *)state)->ghosts, 0);
}

static const Action ACTIONS[] = {
    {"left h", "cursor", "move a cursor that reads off ν and α", move_cursor, -1, NULL},
    {"right l", "cursor", NULL, move_cursor, 1, NULL},
    {"shift-left H", NULL, "move it by ten", move_cursor, -10, NULL},
    {"shift-right L", NULL, NULL, move_cursor, 10, NULL},
    {"enter", "target", "make the cursor's ν the target", target_cursor, 0, has_nu_cursor},
    {"esc", NULL, "hide the cursor", hide_cursor, 0, has_cursor},
    {"p", "pin", "pin this run as a ghost", pin, 0, has_samples},
    {"u", "unpin", "remove the last ghost", unpin, 0, has_ghosts},
    {"+ =", "zoom", "zoom in or out", zoom, 1, NULL},
    {"-", "zoom", NULL, zoom, -1, NULL},
    {"down j", NULL, "show smaller α, or only larger", deepen, 1, NULL},
    {"up k", NULL, NULL, deepen, -1, NULL},
    {"0", NULL, "let the axes follow the curves again", zoom, 0, NULL},
    {"m", "methods", "show or hide methods", choose_methods, 0, NULL},
    {"t", NULL, "type a target ν", ask_target, false, NULL},
    {"W", NULL, "stop at a width", ask_target, true, NULL},
    {"z", "enlarge", "enlarge each plot in turn, then the tables", enlarge, 0, NULL},
    {0},
};

const View bounds_view = {
    .name = "bounds",
    .title = "Bounds",
    .side_panel = true,
    .needs_run = true,
    .state_size = sizeof(BoundsView),
    .actions = ACTIONS,
    .draw = draw,
    .mouse = point,
    .explain = explain,
    .chart = export_chart,
    .leave = leave,
    .close = close_view,
};
