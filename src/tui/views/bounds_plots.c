#include "tui/views/bounds_plots.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"
#include "run/result.h"
#include "tui/widgets/widget.h"

enum {
    USUAL_DECADES = 2,
    MOST_ZOOMS = 6, /* that the sample axis follows, in or out */
    ROWS_FOR_LABELS = 16,
    ROWS_FOR_ALL_METHODS = 20, /* in a lower plot of the bounds, they would run into one line */
};

static BoundsPlot plot_of(const Session *session, BoundsPlots *plots) {
    BoundsPlot plot = bounds_plot_of(session_snapshot(session), session_counted(session));
    plot.hidden = plots->hidden;
    plot.ghosts = plots->ghosts.runs;
    plot.ghost_count = plots->ghosts.count;
    plot.depth = plots->depth;
    plot.decades = USUAL_DECADES * pow(1.5, -plots->zooms);
    plot.memo = &plots->memo;
    return plot;
}

static void make_confidence(const BoundsPlots *plots, BoundsPlot plot, Chart *chart) {
    chart->x = plots->nu_zoom;
    bounds_confidence_chart(&plot, chart);
    if (!plots->has_cursor)
        return;
    double log_alpha = umdp_log_alpha(plot.headline, result_evidence(plot.run.counts), plots->nu);
    chart->cursor.shown = true;
    chart->cursor.x = plots->nu;
    chart->cursor.y = fmax(log_alpha / M_LN10, chart->y.low);
    chart->cursor.text = chart_format(chart, "ν %s  α %s", number_format(plots->nu, 8).text,
                                      result_alpha(log_alpha).text);
}

static void make_history(const BoundsPlots *plots, BoundsPlot plot, Chart *chart) {
    bounds_history_chart(&plot, chart);
    if (plots->marked_samples == 0)
        return;
    umdp_counts counts = plot.run.counts;
    for (size_t i = plot.run.history_count;
         i-- > 0 && (double)plot.run.history[i].samples >= plots->marked_samples;)
        counts = plot.run.history[i];
    umdp_bounds bounds = umdp_bound(plot.headline, counts, plot.alpha);
    chart->cursor.shown = true;
    chart->cursor.x = (double)counts.samples;
    chart->cursor.y = bounds.lower;
    chart->cursor.text = chart_format(chart, "%s: %s to %s", result_count(counts.samples).text,
                                      result_percent(bounds.lower, ROUND_DOWN).text,
                                      result_upper(bounds.upper).text);
}

const char *bounds_export(const Session *session, BoundsPlots *plots, size_t index, Chart *chart) {
    if (index > 1)
        return NULL;
    (index == 0 ? make_confidence : make_history)(plots, plot_of(session, plots), chart);
    return index == 0 ? "confidence" : "bounds";
}

static ChartFrame draw_chart(Chart *chart, Area area, bool no_legend) {
    chart->no_legend = no_legend;
    if (area.height < ROWS_FOR_LABELS)
        chart->y.label = NULL;
    ChartFrame frame = chart_draw(chart, panel(area, chart->title));
    chart_free(chart);
    return frame;
}

/* In the panel's lower border, with the initials that the curves carry. */
static void draw_legend(const BoundsPlots *plots, Area area) {
    Area border = area_part(area, 2, area.height - 1, area.width - 4, 1);
    for (int x = 0, method = 0; method < UMDP_METHOD_COUNT; method++) {
        Layer layer = bounds_method_layer((umdp_method)method);
        if (plots->hidden >> method & 1)
            continue;
        int end = area_printf(border, x, 0, PLAIN(layer.role), " %s ", layer.label);
        area_restyle(area_part(border, x + 1, 0, 1, 1), STYLE(0, STYLE_BOLD | STYLE_UNDERLINE));
        x = end + 1;
    }
}

void bounds_draw_confidence(const Session *session, BoundsPlots *plots, Area area) {
    Chart chart = {0};
    BoundsPlot plot = plot_of(session, plots);
    plot.lettered = true;
    make_confidence(plots, plot, &chart);
    plots->confidence = draw_chart(&chart, area, true);
    draw_legend(plots, area);
    if (plots->nu_zoom.low < plots->nu_zoom.high)
        panel_note(area, PLAIN(ROLE_WARNING), "zoomed");
}

void bounds_draw_inset(const Session *session, Area area) {
    Chart chart = {0};
    BoundsPlot plot = bounds_plot_of(session_snapshot(session), session_counted(session));
    plot.hidden = BOUNDS_ALL_METHODS & ~(1U << plot.headline);
    bounds_confidence_chart(&plot, &chart);
    draw_chart(&chart, area, true);
    panel_footer(area, PLAIN(ROLE_MUTED), "1 compares the methods");
}

void bounds_draw_history(const Session *session, BoundsPlots *plots, Area area) {
    Chart chart = {0};
    BoundsPlot plot = plot_of(session, plots);
    bool alone = area.height < ROWS_FOR_ALL_METHODS && !(plot.hidden >> plot.headline & 1);
    plot.lettered = alone;
    if (alone)
        plot.hidden |= BOUNDS_ALL_METHODS & ~(1U << plot.headline | 1U << UMDP_ANYTIME);
    make_history(plots, plot, &chart);
    plots->history = draw_chart(&chart, area, area.height < ROWS_FOR_LABELS);
    if (area.height < ROWS_FOR_LABELS && alone)
        panel_note(area, PLAIN(role_series(plot.headline)),
                   umdp_method_describe(plot.headline)->name);
}

void bounds_place_cursor(BoundsPlots *plots, double nu, int columns) {
    const Axis *axis = &plots->confidence.x;
    double column = (axis->high - axis->low) / fmax(plots->confidence.plot.width, 1);
    if (!(column > 0))
        return;
    double step = pow(10, floor(log10(column)));
    step *= column >= 5 * step ? 5 : column >= 2 * step ? 2 : 1;
    plots->nu = fmin(fmax(step * (round(nu / step) + columns), axis->low), axis->high);
    plots->has_cursor = true;
}

/* The cursor's ν, or else that of the headline's bound. */
static double centre_of(const Session *session, const BoundsPlots *plots) {
    const Snapshot *snapshot = session_snapshot(session);
    if (plots->has_cursor)
        return plots->nu;
    return umdp_tolerance(session_claim(session).method,
                          result_evidence(session_counted(session)->counts), snapshot->alpha);
}

static Axis zoomed(const Axis *drawn, double centre, int direction) {
    double half = fmax((drawn->high - drawn->low) * (direction > 0 ? 0.25 : 1), 1e-12);
    double low = fmax(fmin(centre - half, 1 - 2 * half), 0);
    return (Axis){.low = low, .high = fmin(low + 2 * half, 1)};
}

void bounds_move_cursor(const Session *session, BoundsPlots *plots, int columns) {
    bounds_place_cursor(plots, centre_of(session, plots), plots->has_cursor ? columns : 0);
}

void bounds_zoom(const Session *session, BoundsPlots *plots, int direction) {
    if (direction == 0 || session_counted(session)->counts.samples == 0) {
        plots->nu_zoom = (Axis){0};
        plots->zooms = 0;
        plots->depth = 0;
        return;
    }
    plots->nu_zoom = zoomed(&plots->confidence.x, centre_of(session, plots), direction);
    plots->zooms += abs(plots->zooms + direction) <= MOST_ZOOMS ? direction : 0;
}
