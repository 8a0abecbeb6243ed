#include "tui/views/learn/lesson_proof.h"

#include <stdlib.h>

#include "job/regions/open.h"
#include "job/run.h"
#include "plot/results/regions.h"
#include "run/result.h"

enum {
    KNOB_EFFORT,
    PAGE_PLANE = 0,
    MODELS = 7,
    PLANE = 1, /* the model with two parameters */
    TEN = 5,   /* and that with ten */
    EFFORTS = 5,
    USUAL_EFFORT = 3,
    DOTS = 300
};

static const size_t relays[MODELS] = {1, 2, 3, 4, 6, 10, 2500};
static const uint64_t efforts[EFFORTS] = {30, 100, 300, 1000, 3000}; /* boxes, or samples */
static const double STEP_SECONDS = 0.5;

typedef struct {
    const JobResult *count;
    umdp_bounds certain[EFFORTS];
} Entry;

typedef struct {
    uint64_t seed;
    Entry entries[MODELS + 1]; /* the last is the question's: ten relays, eight of them spares */
    RegionSearch *plane;       /* which grows on the first page */
    double waited;
    bool ended;
    umdp_error error;
} Race;

/* A message takes one of the relays at random, so it is lost with the mean of their chances. By
 * symmetry, F is one half. The spares among them share one message in a hundred. */
static Study *relay_study(size_t count, size_t spares, umdp_error *error) {
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (stream) {
        fputs("dtmc\n", stream);
        for (size_t i = 1; i <= count; i++)
            fprintf(stream, "const double p%zu;\n", i);
        fprintf(stream, "module message\nat : [-2..%zu] init 0;\n", count);
        for (size_t i = 1; i <= count; i++)
            fprintf(stream, "[] at=%zu -> p%zu : (at'=-1) + 1-p%zu : (at'=-2);\n", i, i, i);
        for (size_t i = 1; i <= count - spares; i++) {
            fputs("[] at=0 -> ", stream);
            for (size_t spare = count - spares + 1; spare <= count; spare++)
                fprintf(stream, "0.01/%zu : (at'=%zu) + ", spares, spare);
            fprintf(stream, "%s : (at'=%zu);\n", spares ? "0.99" : "1", i);
        }
        fputs("endmodule\n", stream);
    }
    Study *study =
        (stream && fclose(stream) == 0) || error_no_memory(error) ? study_new(error) : NULL;
    bool ok = study && study_text_set(&study->spec.model, text, "relays", NULL, error) &&
              study_set(study, "property", "P<=0.5 [ F at=-1 ]", error);
    free(text);
    if (ok)
        return study;
    study_free(study);
    return NULL;
}

static bool sample(Race *race, size_t model, umdp_progress *progress, umdp_error *error) {
    Study *study = model < MODELS ? relay_study(relays[model], 0, error)
                                  : relay_study(relays[TEN], relays[TEN] - relays[PLANE], error);
    if (!study)
        return false;
    study->sampling.seed = race->seed + model;
    study->targets.samples = efforts[EFFORTS - 1];
    study->options.threads = 1;
    Job *job = job_start(&run_job, &(JobInput){.study = study, .keeps_samples = true}, error);
    const JobResult *count = race->entries[model].count =
        job ? job_follow(job, progress, error) : NULL;
    job_free(job);
    study_free(study);
    if (count && count->state != JOB_DONE)
        *error = count->error;
    return count && count->state == JOB_DONE;
}

static RegionSearch *open_search(const Entry *entry, double coverage, umdp_progress *progress,
                                 umdp_error *error) {
    const Snapshot *snapshot = entry->count->runs[0];
    Study study = *snapshot->study;
    study.options.coverage = coverage;
    return region_search_open(snapshot->problem, &study, NULL, progress, error);
}

/* Notes the last bounds that took no more boxes than each effort. */
static bool prove(Entry *entry, umdp_progress *progress, umdp_error *error) {
    RegionSearch *search = open_search(entry, 0.9999, progress, error);
    for (bool goes_on = search; goes_on;) {
        const Regions *regions = region_search_result(search);
        size_t boxes = partition_boxes(&regions->partition);
        for (size_t i = 0; i < EFFORTS; i++)
            if (boxes <= efforts[i])
                entry->certain[i] = regions->certain;
        if (regions->end != REGIONS_GROWING || boxes > efforts[EFFORTS - 1]) {
            region_search_free(search);
            return true;
        }
        goes_on = region_search_step(search, progress, error);
    }
    region_search_free(search);
    return false;
}

static bool run_race(void *context, umdp_progress *progress, umdp_error *error) {
    Race *race = context;
    bool ok = true;
    for (size_t i = 0; ok && i <= MODELS; i++)
        ok = sample(race, i, progress, error) && prove(&race->entries[i], progress, error);
    if (ok && (race->plane = open_search(&race->entries[PLANE], 0.99, progress, error)))
        return true;
    race->error = *error;
    return false;
}

static void end_race(void *context, bool ok) {
    (void)ok;
    ((Race *)context)->ended = true;
}

static bool start(LessonState *learning, umdp_error *error) {
    (void)error;
    Race *race = learning->state;
    learning->playing = true;
    race->seed = learning->seed * MODELS;
    tasks_start(session_tasks(learning->session), (Task){NULL, run_race, end_race, race});
    return true;
}

static void stop(LessonState *learning) {
    Race *race = learning->state;
    tasks_cancel_one(session_tasks(learning->session), race);
    tasks_await(session_tasks(learning->session), race);
    region_search_free(race->plane);
    for (size_t i = 0; i <= MODELS; i++)
        job_result_release(race->entries[i].count);
}

static bool is_ready(const LessonState *learning) {
    const Race *race = learning->state;
    return race->ended && race->plane;
}

static const Regions *plane_of(const LessonState *learning) {
    return region_search_result(((const Race *)learning->state)->plane);
}

static void step(LessonState *learning) {
    Race *race = learning->state;
    if (!is_ready(learning))
        return;
    if (plane_of(learning)->end == REGIONS_GROWING && race->error.status == UMDP_OK)
        region_search_step(race->plane, NULL, &race->error);
    learning->playing &= plane_of(learning)->end == REGIONS_GROWING;
}

static bool tick(LessonState *learning, double elapsed, double *wait, umdp_error *error) {
    Race *race = learning->state;
    if (race->ended && race->error.status != UMDP_OK) {
        *error = race->error;
        return false;
    }
    if (!is_ready(learning) || !learning->playing || learning->page != PAGE_PLANE)
        return true;
    race->waited += elapsed;
    if (race->waited >= STEP_SECONDS) {
        race->waited = 0;
        step(learning);
    }
    *wait = STEP_SECONDS - race->waited;
    return true;
}

static void describe_knob(const LessonState *learning, int knob, char *buffer, size_t size) {
    snprintf(buffer, size, "boxes or samples: %s",
             result_count(efforts[learning->knobs[knob]]).text);
}

static umdp_bounds bounds_of(const LessonState *learning, size_t model, bool by_proof) {
    const Entry *entry = &((const Race *)learning->state)->entries[model];
    int effort = learning->knobs[KNOB_EFFORT];
    LessonRun run = {.snapshot = entry->count->runs[0]};
    return by_proof
               ? entry->certain[effort]
               : umdp_bound(UMDP_EXACT, lesson_run_counts(&run, efforts[effort]), LESSON_ALPHA);
}

static void narrate_plane(const LessonState *learning, FILE *text) {
    const Regions *regions = plane_of(learning);
    fprintf(text,
            "A message takes one of two relays, which lose it with chances p1 and p2. At most half "
            "may be lost. A sample judges one point; a proof judges a whole box, and a box that "
            "fails is cut in two. The volumes bound F with no α at all.\n"
            "# With %s box%s, F is certainly between %s and %s.\n",
            result_count(partition_boxes(&regions->partition)).text,
            regions->partition.node_count > 1 ? "es" : "",
            result_percent(regions->certain.lower, ROUND_DOWN).text,
            result_percent(regions->certain.upper, ROUND_UP).text);
}

static void narrate_table(const LessonState *learning, FILE *text) {
    (void)learning;
    fputs("Now add relays. Each brings a parameter, and F stays exactly 50%. Both methods get the "
          "same effort: so many boxes, or so many samples. With one or two parameters, proof is "
          "sharper, and certain too. With ten it knows almost nothing.\n"
          "# Turn the effort up, and see which rows gain.\n",
          text);
}

static void narrate_gaps(const LessonState *learning, FILE *text) {
    (void)learning;
    fputs("Boxes must line the border between the verdicts, and each parameter gives that border "
          "another dimension. Halving each of 2,500 sides just once makes 10^752 boxes. A sample "
          "is one toss of a coin in any dimension, so only sampling survives. Its price is α.\n",
          text);
}

static void explain(const LessonState *learning, FILE *text) {
    (void)learning;
    fprintf(
        text,
        "# Proving a box\nParameter lifting lets every state pick its own worst parameters "
        "within the box. If the value still stays on one side of the threshold, so does that "
        "of every point.\n\n# The two gaps\nBoxes of side w along a border in d dimensions "
        "number about (1/w)^(d−1), and leave about w unknown. So after N boxes, or K samples,\n"
        "  proof:     gap ≈ N^(−1/(d−1))\n  sampling:  gap ≈ K^(−1/2)\nThe rates meet at d = 3. "
        "The samples' bounds are the exact method's, each at %s confidence.\n\n"
        "# On your own model\nPress b in the Parameters view, or run umdp regions.\n",
        result_confidence(LESSON_ALPHA).text);
}

static void chart_plane(const LessonState *learning, Chart *chart) {
    const Snapshot *snapshot = ((const Race *)learning->state)->entries[PLANE].count->runs[0];
    regions_chart(chart, plane_of(learning), NULL, snapshot,
                  &(Scatter){.x = 0, .y = 1, .most = DOTS, .strict = true});
    regions_annotate(chart, plane_of(learning));
}

static Role method_role(bool by_proof) {
    return role_series(by_proof);
}

static void chart_gaps(const LessonState *learning, Chart *chart) {
    chart->title = "The gap between the bounds on F, at the same effort";
    chart->x = (Axis){.label = "parameters", .scale = SCALE_LOG, .low = 1, .high = 3000};
    chart->y = (Axis){.percent = true, .high = 1};
    for (size_t by_proof = 0; by_proof < 2; by_proof++) {
        chart_layer(chart, (Layer){.role = method_role(by_proof),
                                   .dash = dash_series(1 - by_proof),
                                   .label = by_proof ? "proof" : "sampling"});
        for (size_t i = 0; i < MODELS; i++) {
            umdp_bounds bounds = bounds_of(learning, i, by_proof);
            chart_point(chart, (double)relays[i], bounds.upper - bounds.lower);
        }
    }
}

/* The bounds in figures, and as a stretch of a line from 0% to 100%. */
static void draw_interval(Area cell, umdp_bounds bounds, Role role) {
    int x =
        area_printf(cell, 0, 0, PLAIN(ROLE_TEXT), "%6s to %-6s ",
                    result_percent(bounds.lower, ROUND_DOWN).text, result_upper(bounds.upper).text);
    int length = cell.width - x - 2;
    for (int i = 0; i < length; i++) {
        bool within = i + 1 > bounds.lower * length && i < bounds.upper * length;
        area_put(cell, x + i, 0, PLAIN(within ? role : ROLE_GRID), within ? U'■' : U'─');
    }
}

static Area draw_table(const LessonState *learning, Area area) {
    enum {
        FIRST_COLUMN = 13
    };
    int pitch = area.height > 2 * MODELS + 2 ? 2 : 1, width = (area.width - FIRST_COLUMN) / 2;
    area_take_top(&area, (area.height - pitch * MODELS - 1) / 2);
    area_text(area, 0, 0, PLAIN(ROLE_MUTED), "parameters");
    for (int side = 0; side < 2; side++) {
        int x = FIRST_COLUMN + side * width;
        area_text(area, x, 0, STYLE(method_role(side == 0), STYLE_BOLD),
                  side == 0 ? "F by proof: certain" : "F by sampling: at α = 0.01");
        for (int i = 0; i < MODELS; i++)
            draw_interval(area_part(area, x, pitch * (i + 1), width, 1),
                          bounds_of(learning, (size_t)i, side == 0), method_role(side == 0));
    }
    for (int i = 0; i < MODELS; i++)
        area_printf(area, 0, pitch * (i + 1), PLAIN(ROLE_TEXT), "%10s",
                    result_count(relays[i]).text);
    return area_take_top(&area, 0);
}

static double unproved(const Race *race, size_t model) {
    umdp_bounds bounds = race->entries[model].certain[USUAL_EFFORT];
    return bounds.upper - bounds.lower;
}

static bool ask_spares(const LessonState *learning, LessonAnswer *answer, umdp_error *error) {
    (void)error;
    const Race *race = learning->state;
    answer->value = unproved(race, MODELS);
    answer->title = "The gap between the certain bounds, after 1,000 boxes";
    answer_share(answer, unproved(race, PLANE), "2 relays");
    answer_share(answer, answer->value, "2 relays, 8 spares");
    answer_share(answer, unproved(race, TEN), "10 relays");
    answer_say(answer,
               "The gap is %.1f%%. A box is cut along the parameters that move the value most, "
               "and the spares hardly move it. So proof pays for the parameters that matter, "
               "not for all that the model has. Try it first, and sample where it stalls.",
               100 * answer->value);
    return true;
}

static const LessonQuestion question = {
    "Take ten relays again, but let eight be spares, which together carry one message in a "
    "hundred. The model still has ten parameters. How far apart are the certain bounds on F "
    "after 1,000 boxes?",
    {{"A few points: nearly as with two relays", 0.2},
     {"About 50 points", 0.75},
     {"Nearly 100 points: as with ten relays", 1}},
    ask_spares,
};

static const Page pages[] = {
    [PAGE_PLANE] = {.narrate = narrate_plane, .chart = chart_plane, .step = step},
    {.narrate = narrate_table, .draw = draw_table, .knobs[KNOB_EFFORT] = true},
    {.narrate = narrate_gaps, .chart = chart_gaps, .knobs[KNOB_EFFORT] = true},
};

const Lesson proof_lesson = {
    .name = "proof",
    .title = "Proof or sampling?",
    .summary = "Boxes give certainty for two parameters. Only samples survive 2,500.",
    .pages = pages,
    .page_count = COUNT_OF(pages),
    .question = &question,
    .knobs = {[KNOB_EFFORT] = {EFFORTS - 1, USUAL_EFFORT}},
    .state_size = sizeof(Race),
    .start = start,
    .stop = stop,
    .tick = tick,
    .is_ready = is_ready,
    .describe_knob = describe_knob,
    .explain = explain,
};
