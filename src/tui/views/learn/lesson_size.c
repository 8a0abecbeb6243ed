#include "tui/views/learn/lesson_size.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/pool.h"
#include "run/result.h"

enum {
    KNOB_NU,
    KNOB_SAMPLES
};
enum {
    MODELS = 4,
    RELAYS = 200,
    SAMPLES_MOST = 3000
};

static const uint64_t sizes[] = {30, 100, 300, 1000, SAMPLES_MOST};
static const double tolerances[] = {0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001};

static const struct {
    const char *name, *path; /* without a path: the line of relays */
} models[MODELS] = {
    {"example 1", "models/example1.lua"},
    {"relays", NULL},
    {"brp", "models/brp.lua"},
    {"nand", "models/nand.lua"},
};

/* A message passes a line of relays, each with its own unknown chance of losing it. */
static char *relay_model(void) {
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    fputs("dtmc\n", stream);
    for (int i = 0; i < RELAYS; i++)
        fprintf(stream, "const double p%d;\n", i);
    fprintf(stream, "module line\nat : [-1..%d] init 0;\n", RELAYS);
    for (int i = 0; i < RELAYS; i++)
        fprintf(stream, "[] at=%d -> p%d/%d : (at'=-1) + 1-p%d/%d : (at'=at+1);\n", i, i, RELAYS, i,
                RELAYS);
    fputs("endmodule\n", stream);
    if (fclose(stream) == 0)
        return text;
    free(text);
    return NULL;
}

static Study *relay_study(const LessonState *learning, umdp_error *error) {
    char *text = relay_model();
    if (!text) {
        error_no_memory(error);
        return NULL;
    }
    Study *study = lesson_study_of(learning, text, "P<=0.4 [ F at=-1 ]", NULL, error);
    free(text);
    return study;
}

static bool start(LessonState *learning, umdp_error *error) {
    for (size_t i = 0; i < MODELS; i++) {
        Study *study = models[i].path ? lesson_study(learning, models[i].path, error)
                                      : relay_study(learning, error);
        if (!lesson_start_run(learning, i, study, SAMPLES_MOST, error))
            return false;
    }
    return true;
}

/* The least K with (1 − ν)^K ≤ α. */
static double samples_needed(double nu, double alpha) {
    return (double)umdp_samples_needed(UMDP_EXACT, 0, 0, nu, alpha);
}

static void describe_knob(const LessonState *learning, int knob, char *buffer, size_t size) {
    if (knob == KNOB_NU)
        snprintf(buffer, size, "tolerance ν = %g", tolerances[learning->knobs[knob]]);
    else
        snprintf(buffer, size, "samples K = %s", result_count(sizes[learning->knobs[knob]]).text);
}

static void narrate_table(const LessonState *learning, FILE *text) {
    (void)learning;
    fputs("Four models were just built and sampled, from a handful of states to many thousands, "
          "and from one parameter to hundreds. Each has its own F. But look at the last column: "
          "the same number of samples pins F down about equally well in all of them.\n"
          "# Turn K, and the gaps shrink together.\n",
          text);
}

static void narrate_gaps(const LessonState *learning, FILE *text) {
    (void)learning;
    fputs("A solved sample is one toss of a coin that shows \"satisfied\" with chance F. The "
          "bound sees only the tosses, never the model behind them. So all four gaps fall like "
          "1/√K, and differ only by how near F is to one half. A large model makes each sample "
          "slower, but needs no more of them.\n",
          text);
}

static void narrate_plan(const LessonState *learning, FILE *text) {
    double nu = tolerances[learning->knobs[KNOB_NU]];
    fprintf(text,
            "So you can plan before you have a model. If no sample violates, %s samples show "
            "with %s confidence that at most %g%% of systems do. A grid of just ten values for "
            "each of the relays' %d parameters would have 10^%d points.\n"
            "# Turn ν: ten times stricter takes ten times the samples.\n",
            result_count((uint64_t)samples_needed(nu, LESSON_ALPHA)).text,
            result_confidence(LESSON_ALPHA).text, 100 * nu, RELAYS, RELAYS);
}

static void explain(const LessonState *learning, FILE *text) {
    double nu = tolerances[learning->knobs[KNOB_NU]];
    fprintf(
        text,
        "# No size in the formula\nSamples are independent, so the number of violations is "
        "binomial, whatever was solved to find each verdict. Without a violation, α = (1 − ν)^K, "
        "and so\n  K ≥ ln α / ln(1 − ν)\n    = ln %g / ln %g → %s\n\n# What does count\n"
        "Costs that are optimised on the samples can fit their luck. Their number W enters the "
        "scenario bound; states and uncertain parameters never do.\n\nThe table shows the exact "
        "method's bounds, each at %s confidence.\n",
        LESSON_ALPHA, 1 - nu, result_count((uint64_t)samples_needed(nu, LESSON_ALPHA)).text,
        result_confidence(LESSON_ALPHA).text);
}

static Layer model_layer(size_t model) {
    return (Layer){.role = role_series((unsigned)model),
                   .dash = dash_series(model),
                   .label = models[model].name};
}

static void chart_intervals(const LessonState *learning, Chart *chart) {
    chart->title = "The same number of samples on four models";
    chart->x = (Axis){.percent = true, .high = 1};
    chart->y = (Axis){.low = -0.5, .high = MODELS - 0.5};
    for (size_t i = 0; i < MODELS; i++) {
        umdp_counts counts =
            lesson_run_counts(&learning->runs[i], sizes[learning->knobs[KNOB_SAMPLES]]);
        umdp_bounds bounds = umdp_bound(UMDP_EXACT, counts, LESSON_ALPHA);
        double row = (double)(MODELS - 1 - i);
        chart_layer(
            chart,
            (Layer){.kind = LAYER_ROWS, .role = model_layer(i).role, .name = models[i].name});
        chart_span(chart, counts.samples ? bounds.upper : 0, row, bounds.lower);
    }
}

static void chart_gaps(const LessonState *learning, Chart *chart) {
    chart->title = "The gap between the bounds, as samples arrive";
    chart->x = (Axis){.label = "K", .scale = SCALE_LOG, .low = 10, .high = SAMPLES_MOST};
    chart->y = (Axis){.scale = SCALE_LOG, .percent = true, .low = 0.02, .high = 1};
    for (size_t i = 0; i < MODELS; i++) {
        const Snapshot *snapshot = learning->runs[i].snapshot;
        chart_layer(chart, model_layer(i));
        for (size_t j = 0; snapshot && j < snapshot->overall->history_count; j += 1 + j / 64) {
            umdp_counts counts = snapshot->overall->history[j];
            umdp_bounds bounds = umdp_bound(UMDP_EXACT, counts, LESSON_ALPHA);
            chart_point(chart, (double)counts.samples, bounds.upper - bounds.lower);
        }
    }
}

static void chart_plan(const LessonState *learning, Chart *chart) {
    static const double alphas[] = {1e-2, 1e-6};
    double nu = tolerances[learning->knobs[KNOB_NU]];
    chart->title = "The samples that any model needs, if none violates";
    chart->x = (Axis){.label = "1/ν", .scale = SCALE_LOG};
    chart->y = (Axis){.label = "K", .scale = SCALE_LOG, .low = 10, .high = 2e4};
    for (unsigned i = 0; i < COUNT_OF(alphas); i++) {
        chart_layer(chart, (Layer){.role = role_series(i),
                                   .dash = dash_series(i),
                                   .label = chart_format(chart, "%s confidence",
                                                         result_confidence(alphas[i]).text)});
        for (size_t j = 0; j < COUNT_OF(tolerances); j++)
            chart_point(chart, 1 / tolerances[j], samples_needed(tolerances[j], alphas[i]));
    }
    double needed = samples_needed(nu, LESSON_ALPHA);
    chart->cursor = (ChartCursor){
        true, 1 / nu, needed, chart_format(chart, "K = %s", result_count((uint64_t)needed).text)};
}

static Area draw_table(const LessonState *learning, Area area) {
    area_take_top(&area, (area.height - 4 * MODELS - 4) / 2);
    Area table = area_take_top(&area, MODELS + 2);
    area_printf(table, 0, 0, PLAIN(ROLE_MUTED), "%-10s %9s %11s %10s %19s %9s", "model", "states",
                "parameters", "violating", "F lies between", "gap");
    for (int i = 0; i < MODELS; i++) {
        const LessonRun *run = &learning->runs[i];
        uint64_t samples = sizes[learning->knobs[KNOB_SAMPLES]];
        area_text(table, 0, i + 1, PLAIN(model_layer((size_t)i).role), models[i].name);
        if (lesson_run_kept(run) < samples) {
            area_text(table, 14, i + 1, PLAIN(ROLE_MUTED),
                      run->snapshot ? "sampling…" : "building…");
            continue;
        }
        umdp_counts counts = lesson_run_counts(run, samples);
        umdp_bounds bounds = umdp_bound(UMDP_EXACT, counts, LESSON_ALPHA);
        int x = area_printf(
            table, 10, i + 1, PLAIN(ROLE_TEXT), " %9s %11zu %10s %9s and %5s",
            result_count(run->snapshot->model->states).text, run->snapshot->model->parameter_count,
            result_count(counts.violated).text, result_percent(bounds.lower, ROUND_DOWN).text,
            result_upper(bounds.upper).text);
        area_printf(table, x, i + 1, STYLE(ROLE_TEXT, STYLE_BOLD), " %8.1f%%",
                    100 * (bounds.upper - bounds.lower));
    }
    return area_take_top(&area, area.height < 3 * MODELS + 2 ? MODELS + 1 : 3 * MODELS + 2);
}

static bool ask_samples(const LessonState *learning, LessonAnswer *answer, umdp_error *error) {
    (void)error;
    double shares[MODELS];
    answer->title = "The samples for a gap of one point, forecast from each model's counts";
    for (size_t i = 0; i < MODELS; i++) {
        umdp_counts counts = lesson_run_counts(&learning->runs[i], SAMPLES_MOST);
        uint64_t needed =
            counts.samples + umdp_samples_for_width(UMDP_EXACT, counts, LESSON_ALPHA, 0.01);
        answer_bar(answer, (double)needed, "%s: %s", models[i].name, result_count(needed).text);
        shares[i] = (double)counts.satisfied / (double)counts.samples;
    }
    answer->value = answer->bars[1].value / answer->bars[0].value;
    answer_say(answer,
               "The relays need %.2f times as many. Only F matters: a count varies most when F is "
               "one half, and the relays' %.0f%% is further from that than Example 1's %.0f%%.",
               answer->value, 100 * shares[1], 100 * shares[0]);
    return true;
}

static const LessonQuestion question = {
    "You want the bounds on F just one percentage point apart. Example 1 has one parameter, and "
    "the relays have 200. How many samples do the relays need, compared with Example 1?",
    {{"Fewer", 1}, {"More, up to √200 times as many", 15}, {"About 200 times as many", INFINITY}},
    ask_samples,
};

static const Page pages[] = {
    {.narrate = narrate_table,
     .chart = chart_intervals,
     .draw = draw_table,
     .knobs[KNOB_SAMPLES] = true},
    {.narrate = narrate_gaps, .chart = chart_gaps},
    {.narrate = narrate_plan, .chart = chart_plan, .knobs[KNOB_NU] = true},
};

const Lesson size_lesson = {
    .name = "size",
    .title = "Why model size does not matter",
    .summary = "Eight states or many thousands: the same samples give the same precision.",
    .pages = pages,
    .page_count = COUNT_OF(pages),
    .question = &question,
    .knobs = {[KNOB_NU] = {COUNT_OF(tolerances) - 1, 4}, [KNOB_SAMPLES] = {COUNT_OF(sizes) - 1, 3}},
    .start = start,
    .describe_knob = describe_knob,
    .explain = explain,
};
