#include "tui/views/bounds_text.h"

#include <math.h>

#include "base/number.h"
#include "chart/raster.h"
#include "plot/results/bounds.h"
#include "run/result.h"
#include "tui/views/formula.h"
#include "tui/widgets/widget.h"

/* Whether a method's conditions are met, which says nothing of the specification. */
static const char *standing(const Claim *claim, umdp_method method) {
    Flaw flaw = claim->flaws[method];
    return flaw == FLAW_NONE             ? (method == claim->method ? "yes: headline" : "yes")
           : flaw == FLAW_OPEN_LENGTH    ? "needs fixed K"
           : flaw == FLAW_DEPENDENT_ROWS ? "dependent rows"
                                         : "exploratory";
}

void bounds_draw_table(const Session *session, Area inside, unsigned hidden, double nu) {
    Claim claim = session_claim(session);
    inside = area_inset(inside, 1, 0);
    int swatch = inside.width >= 56 ? 4 : 0;
    Area names = area_take_left(&inside, swatch + 8), standings = area_take_right(&inside, 16);
    int columns = isnan(nu) || inside.width < 33 ? 2 : 3, width = inside.width / columns;
    Area lower = area_take_left(&inside, width), upper = area_take_left(&inside, width);
    area_take_left(&standings, 2);
    area_text(standings, 0, 0, PLAIN(ROLE_MUTED), "valid here");
    area_label(lower, 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED), width > 10 ? "F at least" : "at least");
    area_label(upper, 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED), "at most");
    if (columns == 3)
        area_label(inside, 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED), "α at ν");
    for (int y = 1; y < BOUNDS_TABLE_ROWS; y++) {
        umdp_method method = (umdp_method)(y - 1);
        Layer layer = bounds_method_layer(method);
        layer.dash = DASH_SOLID;
        bool shown = !(hidden >> method & 1), holds = claim.flaws[method] == FLAW_NONE;
        unsigned bold = method == claim.method ? STYLE_BOLD : 0;
        Style style = STYLE(bold ? ROLE_TITLE : holds ? ROLE_TEXT : ROLE_MUTED, bold);
        umdp_bounds bounds = claim_bounds(&claim, method);
        if (shown && swatch)
            raster_swatch(area_part(names, 0, y, 3, 1), &layer);
        else if (swatch)
            area_text(names, 0, y, PLAIN(ROLE_MUTED), "off");
        area_text(names, swatch, y, STYLE(shown ? layer.role : ROLE_MUTED, bold), layer.label);
        area_label(lower, y, ALIGN_RIGHT, style, result_percent(bounds.lower, ROUND_DOWN).text);
        area_label(upper, y, ALIGN_RIGHT, style, result_upper(bounds.upper).text);
        if (columns == 3)
            area_label(inside, y, ALIGN_RIGHT, style,
                       result_alpha(claim_log_alpha(&claim, method, nu)).text);
        area_text(standings, 0, y, style, standing(&claim, method));
    }
}

typedef struct {
    char target[80];
    uint64_t more;
} Forecast;

enum {
    FORECASTS_MOST = 4
};

static Forecast forecast_width(const Session *session, double width) {
    Forecast forecast = {.more =
                             umdp_samples_for_width(UMDP_ANYTIME, session_counted(session)->counts,
                                                    session_snapshot(session)->alpha, width)};
    snprintf(forecast.target, sizeof forecast.target, "width %s", number_format(width, 3).text);
    return forecast;
}

/* The user's targets first, then the next powers of ten for the width. */
static size_t make_forecasts(const Session *session, double nu, Forecast *forecasts, size_t most) {
    const Snapshot *snapshot = session_snapshot(session);
    umdp_counts counts = session_counted(session)->counts;
    size_t count = 0;
    if (!isnan(nu)) {
        forecasts[count].more =
            umdp_samples_for_lower(UMDP_ANYTIME, counts, snapshot->alpha, 1 - nu);
        snprintf(forecasts[count++].target, sizeof forecasts->target, "F ≥ %s",
                 number_format(1 - nu, 6).text);
    }
    if (!isnan(snapshot->until_width) && count < most)
        forecasts[count++] = forecast_width(session, snapshot->until_width);
    umdp_bounds bounds = umdp_bound(UMDP_ANYTIME, counts, snapshot->alpha);
    double exponent = ceil(log10(fmax(bounds.upper - bounds.lower, 1e-12)));
    for (int i = 1; count < most; i++)
        if (pow(10, exponent - i) != snapshot->until_width)
            forecasts[count++] = forecast_width(session, pow(10, exponent - i));
    return count;
}

static void spell_forecast(const Session *session, uint64_t more, bool with_time, char *text,
                           size_t size) {
    const Snapshot *snapshot = session_snapshot(session);
    double seconds =
        (double)more * snapshot->sample_seconds / (double)snapshot->overall->counts.samples;
    with_time &= snapshot->sample_seconds > 0.05 && !snapshot->study->sampling.data;
    if (more == 0 || more == UMDP_NEVER)
        snprintf(text, size, more ? "out of reach" : "reached");
    else
        snprintf(text, size, "%s more%s%s", words_brief((double)more).text, with_time ? ", " : "",
                 with_time ? words_seconds(seconds).text : "");
}

void bounds_draw_forecast(const Session *session, Area inside, double nu) {
    inside = area_inset(inside, 1, 0);
    Forecast forecasts[FORECASTS_MOST];
    size_t count = make_forecasts(session, nu, forecasts, FORECASTS_MOST);
    fact(inside, 0, "target", PLAIN(ROLE_MUTED), "samples");
    for (size_t i = 0; i < count; i++) {
        char text[96];
        uint64_t more = forecasts[i].more;
        spell_forecast(session, more, true, text, sizeof text);
        int end = area_text(inside, 0, (int)i + 1, PLAIN(ROLE_TEXT), forecasts[i].target);
        if (end + 1 + area_measure(inside, text) > inside.width)
            spell_forecast(session, more, false, text, sizeof text);
        area_label(inside, (int)i + 1, ALIGN_RIGHT,
                   PLAIN(more == 0            ? ROLE_SATISFIED
                         : more == UMDP_NEVER ? ROLE_WARNING
                                              : ROLE_NUMBER),
                   text);
    }
}

void bounds_forecast_line(const Session *session, double nu, char *line, size_t size) {
    Forecast forecast;
    char text[96];
    make_forecasts(session, nu, &forecast, 1);
    spell_forecast(session, forecast.more, true, text, sizeof text);
    snprintf(line, size, "%s: %s", forecast.target, text);
}

static void explain_method(const Session *session, umdp_method method, double nu, FILE *text) {
    const Snapshot *snapshot = session_snapshot(session);
    umdp_evidence evidence = result_evidence(session_counted(session)->counts);
    Flaw flaw = session_claim(session).flaws[method];
    fprintf(text, "# %s (%s%s)\n", umdp_method_describe(method)->name,
            flaw ? "not valid here: " : "valid here", flaw ? flaw_words(flaw) : "");
    if (isnan(nu))
        formula_at_confidence(text, method, evidence, snapshot->alpha);
    else
        formula_at_tolerance(text, method, evidence, nu);
    fputc('\n', text);
}

static const char *why_this_method(const Claim *claim) {
    if (claim->basis.flaw == FLAW_DEPENDENT_ROWS)
        return "# Why it is no guarantee\nEvery method needs independent samples, and the rows of "
               "the data seem to depend on each other. O tells how, and what helps.\n\n";
    if (claim->exploratory)
        return "# Why it is exploratory\nThe question was chosen with these samples in sight, so "
               "they may flatter it. Press r to count fresh ones.\n\n";
    if (claim->method == UMDP_EXACT)
        return "# Why exact\nThe run has completed a length that was fixed beforehand, so every "
               "method holds, and this one is the tightest.\n\n";
    return "# Why anytime\nYou can watch and stop when you like, and only this method allows "
           "that. The others need a K that was fixed beforehand: set a sample budget with s, "
           "press r, and let the run finish.\n\n";
}

void bounds_explain(const Session *session, double nu, FILE *text) {
    const Snapshot *snapshot = session_snapshot(session);
    umdp_counts counts = session_counted(session)->counts;
    Claim claim = session_claim(session);
    char sentence[SENTENCE_BYTES];
    claim_sentence(&claim, 0, sentence, sizeof sentence);
    fprintf(
        text,
        "# The claim\n%s\n\n"
        "Each sample draws all parameters, which gives one system, and the solver proves whether "
        "that meets the specification. F is the share of %s that do. Of K = %s samples, "
        "L = %s are not proved to.\n\n",
        sentence,
        sample_source_condition(session_snapshot(session)->source)
            ? "the systems within the condition"
            : "all systems",
        result_count(counts.samples).text, result_count(result_evidence(counts).violations).text);
    fprintf(text,
            "# The plots\nA method claims F ≥ 1 − ν, and is wrong with probability at most α. The "
            "first plot shows the α that each ν costs; the dotted line is your α = %s, and where a "
            "curve crosses it lies that method's bound. The second shows the bounds on both sides "
            "closing in. Each side holds on its own, and undecided samples count against both. "
            "Before the last sample, only the anytime curves are claims. "
            "Ghosts are drawn by the headline's method, to compare shapes; they claim nothing.\n\n",
            number_format(snapshot->alpha, 6).text);
    fputs(why_this_method(&claim), text);
    for (unsigned i = 0; i < UMDP_METHOD_COUNT && counts.samples; i++)
        explain_method(session, (umdp_method)((claim.method + i) % UMDP_METHOD_COUNT), nu, text);
    fputs(
        "# The forecast\nHow many more samples the anytime bound needs for a target, if the shares "
        "of verdicts stay as they are. It is an estimate, and no guarantee.\n",
        text);
}
