/* Each way of making a claim, repeated over many seeds where the truth is known. It must be wrong
 * no more often than α allows. The seeds are fixed, and the margin is 3.1 standard deviations.
 *
 * In coin.prism the probability of "heads" is p, and here p is uniform. So F = 1 − threshold, and a
 * quantile is its level. α is large, so that a claim which did not pay would be found out. */
#include <math.h>
#include <stdlib.h>

#include "base/pool.h"
#include "job/predict.h"
#include "job/run.h"
#include "job/sweep.h"
#include "job/synth.h"
#include "run/quantiles.h"
#include "run/study_open.h"
#include "sample/data/table.h"
#include "support/program.h"

/* A sanitizer looks for other faults than too many wrong claims, and makes each run slow to start.
 */
enum {
#ifdef __SANITIZE_ADDRESS__
    TRIALS = 4
#else
    TRIALS = 200
#endif
};

static const double ALPHA = 0.2;
static umdp_error error;

typedef struct {
    Study *study;
    Problem *problem;
    Exposure *exposure;
} Trial;

static void set(const Trial *trial, const char *name, const char *value) {
    assert_ok(study_set(trial->study, name, value, &error), &error);
}

static const JobResult *perform(Trial *trial, const JobKind *kind, Freshness freshness) {
    const JobInput input = {.study = trial->study,
                            .problem = trial->problem,
                            .exposure = trial->exposure,
                            .freshness = freshness,
                            .keeps_samples = true};
    Job *job = job_start(kind, &input, &error);
    const JobResult *result = job ? job_follow(job, NULL, &error) : NULL;
    job_free(job);
    assert_ok(result, &error);
    assert_ok(result->state == JOB_DONE, &result->error);
    return result;
}

static Claim count(Trial *trial, Freshness freshness) {
    const JobResult *result = perform(trial, &run_job, freshness);
    Claim claim = result_claim(result->runs[0], result->runs[0]->overall);
    job_result_release(result);
    return claim;
}

static bool says_too_much(Claim claim, double truth) {
    assert_true(claim.holds);
    return claim.bounds.lower > truth;
}

static bool fixed_length(Trial *trial) {
    Claim claim = count(trial, SAMPLES_AS_GIVEN);
    assert_int_equal(claim.method, UMDP_EXACT);
    return says_too_much(claim, 0.5);
}

/* With F = 0.016, one run in five has no satisfied sample, which tempts a headline to change sides.
 */
static bool headline_near_zero(Trial *trial) {
    set(trial, "threshold", "0.984");
    char sentence[SENTENCE_BYTES];
    Claim claim = count(trial, SAMPLES_AS_GIVEN);
    claim_sentence(&claim, 0, sentence, sizeof sentence);
    assert_contains(sentence,
                    claim.basis.counts.satisfied ? "at least" : "no share can be promised");
    return says_too_much(claim, 0.016);
}

static bool until_it_looks_good(Trial *trial) {
    Claim claim = count(trial, SAMPLES_AS_GIVEN);
    while (claim.bounds.lower <= 0.5 && trial->study->targets.samples < 3000) {
        trial->study->targets.samples *= 2;
        claim = count(trial, SAMPLES_AS_GIVEN);
        /* The first look's risk is its own. What follows must not add as much again. */
        assert_int_equal(claim.method, UMDP_ANYTIME);
    }
    return claim.method == UMDP_ANYTIME && says_too_much(claim, 0.5);
}

static bool until_decided(Trial *trial) {
    set(trial, "samples", "3000");
    set(trial, "require", "0.5001");
    set(trial, "until_decided", "true");
    return claim_proves((Claim[]){count(trial, SAMPLES_AS_GIVEN)}, 0.5001);
}

static bool part_of_sorted_rows(Trial *trial) {
    double rows[400][2] = {{0}};
    for (size_t i = 0; i < 400; i++)
        rows[i][0] = 1 - ((double)i + 0.5) / 400;
    umdp_data *table = data_from_array((const char *[]){"p", "q"}, 2, rows[0], 400, &error);
    assert_ok(table && study_set_table(trial->study, table, &error), &error);
    umdp_data_free(table);
    set(trial, "samples", NULL);
    set(trial, "until_width", "0.3");
    return says_too_much(count(trial, SAMPLES_AS_GIVEN), 0.5);
}

/* Tries thresholds on the same samples, and keeps the one that is most flattering. */
static double pick_threshold(Trial *trial) {
    double best = -1, picked = 0;
    count(trial, SAMPLES_AS_GIVEN);
    for (int tenths = 1; tenths < 10; tenths += 2) {
        double threshold = trial->study->criteria.threshold = tenths / 10.0 + 0.01;
        Claim claim = count(trial, SAMPLES_AS_GIVEN);
        assert_true(claim.exploratory && !claim.holds);
        double luck = claim_bounds(&claim, UMDP_EXACT).lower - (1 - threshold);
        picked = luck > best ? threshold : picked;
        best = fmax(best, luck);
    }
    return trial->study->criteria.threshold = picked;
}

static bool picked_threshold_by_union(Trial *trial) {
    double threshold = pick_threshold(trial);
    Claim claim = count(trial, SAMPLES_AS_GIVEN);
    assert_int_equal(claim.flaws[UMDP_UNION], FLAW_NONE);
    return claim_bounds(&claim, UMDP_UNION).lower > 1 - threshold;
}

static bool picked_threshold_confirmed(Trial *trial) {
    double threshold = pick_threshold(trial);
    return says_too_much(count(trial, SAMPLES_FRESH_IF_SEEN), 1 - threshold);
}

static bool worst_case(Trial *trial) {
    const JobResult *result = perform(trial, &run_job, SAMPLES_AS_GIVEN);
    const Tally *tally = result->runs[0]->tallies;
    bool wrong = says_too_much(result_worst_claim(result->runs[0], tally), 1 - tally->floor);
    job_result_release(result);
    return wrong;
}

static bool quantile(Trial *trial) {
    set(trial, "quantiles", "0.8");
    const JobResult *result = perform(trial, &run_job, SAMPLES_AS_GIVEN);
    Quantiles found;
    assert_ok(result_quantiles(result->runs[0], result->runs[0]->tallies, &found, &error), &error);
    job_result_release(result);
    assert_true(found.items[0].claim.holds && found.items[0].upper - found.items[0].lower < 0.3);
    return found.items[0].lower > 0.8 || found.items[0].upper < 0.8;
}

static bool quantile_given_a_condition(Trial *trial) {
    set(trial, "snippet", "p = uniform() q = uniform() if q < 0.5 then p = 0.99 end");
    set(trial, "given", "q >= 0.5");
    set(trial, "samples", "200");
    return quantile(trial);
}

static bool any_quantile_of_the_band(Trial *trial) {
    const JobResult *result = perform(trial, &run_job, SAMPLES_AS_GIVEN);
    bool wrong = false;
    for (int percent = 5; percent < 100; percent += 10) {
        Quantile found;
        assert_ok(result_quantile(result->runs[0], result->runs[0]->tallies, 100, percent / 100.0,
                                  &found, &error),
                  &error);
        wrong |= found.lower > found.level || found.upper < found.level;
    }
    job_result_release(result);
    return wrong;
}

/* The knob turns p round a circle, so the points differ in their samples' verdicts, but not in F.
 */
static const JobResult *sweep_circle(Trial *trial) {
    set(trial, "snippet", "p = (uniform() + knob('turn', 0)) % 1 q = 0");
    set(trial, "threshold", "0.9");
    set(trial, "vary", "turn=0:0.1:0.9");
    return perform(trial, &sweep_job, SAMPLES_AS_GIVEN);
}

static bool any_point_of_a_sweep(Trial *trial) {
    const JobResult *result = sweep_circle(trial);
    const Sweep *sweep = result->found;
    bool wrong = false;
    for (size_t i = 0; i < sweep->grid->point_count; i++)
        wrong |=
            says_too_much(sweep->points[i].claim, 0.1) || sweep->points[i].claim.bounds.upper < 0.1;
    job_result_release(result);
    return wrong;
}

/* Every point misses the target, by a hair. So no point meets it, and there is no break-even. */
static bool break_even(Trial *trial) {
    set(trial, "target", "0.1001");
    set(trial, "samples", "600");
    const JobResult *result = sweep_circle(trial);
    const Sweep *sweep = result->found;
    bool wrong = sweep->meeting > 0 || sweep->break_even_count > 0;
    job_result_release(result);
    return wrong;
}

/* The cost is c·p + (1 − c)·(1 − p), where the control c is at least 0.6: it rises with p. */
static bool design(Trial *trial, bool by_validation) {
    const JobResult *result = perform(trial, &synth_job, SAMPLES_AS_GIVEN);
    const Snapshot *fresh = job_result_count(result);
    const SynthesisResult *found = synth_design(result);
    double c = sample_source_fixed(fresh->source, &(size_t){0})->value;
    double cost = by_validation ? fresh->overall->question.threshold : found->now.tau;
    bool wrong =
        says_too_much(by_validation ? result_claim(fresh, fresh->overall) : synthesis_claim(found),
                      (cost - (1 - c)) / (2 * c - 1));
    job_result_release(result);
    return wrong;
}

static bool design_on_its_own_samples(Trial *trial) {
    return design(trial, false);
}

static bool design_on_fresh_samples(Trial *trial) {
    return design(trial, true);
}

/* In two.prism the curve is (x, x + y) but for a factor near 1 − x, with x and y uniform up to
 * 1e-12. So the share inside a band is an area, which is summed in strips of x. */
static bool band(Trial *trial, const Claim *(*claim_of)(const Prediction *prediction)) {
    const JobResult *result = perform(trial, &predict_job, SAMPLES_AS_GIVEN);
    const BandPoint *edges = ((const Prediction *)result->found)->band;
    double left = 1e12 * edges[0].low, width = 1e12 * (edges[0].high - edges[0].low), inside = 0;
    for (int strip = 0; strip < 500; strip++) {
        double x = left + width * (strip + 0.5) / 500;
        inside += width / 500 *
                  fmax(fmin(1e12 * edges[1].high - x, 1) - fmax(1e12 * edges[1].low - x, 0), 0);
    }
    const Claim *claim = claim_of(result->found);
    assert_true(claim->bounds.lower > 0.4);
    bool wrong = says_too_much(*claim, inside);
    job_result_release(result);
    return wrong;
}

static const Claim *containment(const Prediction *prediction) {
    return &prediction->claim;
}

static bool band_on_its_own_samples(Trial *trial) {
    return band(trial, containment);
}

static bool band_on_fresh_samples(Trial *trial) {
    set(trial, "validate", "100");
    return band(trial, prediction_headline);
}

typedef struct {
    const char *name;
    bool (*is_wrong)(Trial *trial);
    const char *study;
    bool is_tight; /* it spends most of α, so a test that never found it wrong would be blind */
} Way;

static void is_wrong_no_more_often_than_alpha(void **state) {
    const Way *way = *state;
    write_small_models();
    scratch_write("coin.lua", "return { model = 'coin.prism', property = 'P>=0.5 [ F s=1 ]',\n"
                              "samples = 100 }");
    scratch_write("pay.prism",
                  "dtmc const double p; const double c; const double d; module m s : [0..3];\n"
                  "[] s=0 -> p : (s'=1) + 1-p : (s'=2); [] s>0 -> (s'=3); endmodule\n"
                  "rewards s=1 : c; s=2 : d; endrewards");
    scratch_write("pay.lua",
                  "return { model = 'pay.prism', property = 'R<=0.55 [ F s=3 ]', samples = 40,\n"
                  "controls = { c = {0.6, 0.9}, d = {0, 1} }, constraints = { 'c + d = 1' },\n"
                  "discard = 3, validate = 60 }");
    scratch_write("two.prism", "dtmc const double p; const double q; module m s : [0..3];\n"
                               "[] s=0 -> p/1e12 : (s'=1) + 1-p/1e12 : (s'=2);\n"
                               "[] s=2 -> q/1e12 : (s'=1) + 1-q/1e12 : (s'=3); endmodule");
    scratch_write("two.lua", "return { model = 'two.prism', property = 'P=? [ F<=T s=1 ]',\n"
                             "over = 'T=1,2', samples = 60, trim = 2 }");
    Study *study = study_open(way->study, NULL, &error);
    Problem *problem = study ? problem_new(study, NULL, &error) : NULL;
    assert_ok(problem, &error);
    study->targets.alpha = ALPHA;
    study->options.threads = 1;
    int wrong = 0;
    for (study->sampling.seed = 1; study->sampling.seed <= TRIALS; study->sampling.seed++) {
        Trial trial = {study_copy(study, &error), problem, exposure_new(&error)};
        wrong += way->is_wrong(&trial);
        exposure_release(trial.exposure);
        study_free(trial.study);
    }
    problem_release(problem);
    study_free(study);
    assert_in_range(wrong, way->is_tight ? TRIALS * ALPHA / 5 : 0,
                    TRIALS * ALPHA + 3.1 * sqrt(TRIALS * ALPHA * (1 - ALPHA)));
}

int main(void) {
    static Way ways[] = {
        {"a fixed length", fixed_length, "coin.lua", true},
        {"a headline near zero", headline_near_zero, "coin.lua", false},
        {"until it looks good", until_it_looks_good, "coin.lua", false},
        {"until decided", until_decided, "coin.lua", false},
        {"a part of sorted rows", part_of_sorted_rows, "coin.lua", false},
        {"a picked threshold, by union", picked_threshold_by_union, "coin.lua", false},
        {"a picked threshold, confirmed", picked_threshold_confirmed, "coin.lua", true},
        {"the worst case", worst_case, "coin.lua", true},
        {"a quantile", quantile, "coin.lua", true},
        {"a quantile, given a condition", quantile_given_a_condition, "coin.lua", true},
        {"any quantile of the band", any_quantile_of_the_band, "coin.lua", false},
        {"any point of a sweep", any_point_of_a_sweep, "coin.lua", true},
        {"a break-even", break_even, "coin.lua", false},
        {"a design, on its own samples", design_on_its_own_samples, "pay.lua", false},
        {"a design, on fresh samples", design_on_fresh_samples, "pay.lua", true},
        {"a band near 1e-12, on its own samples", band_on_its_own_samples, "two.lua", false},
        {"a band near 1e-12, on fresh samples", band_on_fresh_samples, "two.lua", true},
    };
    struct CMUnitTest tests[COUNT_OF(ways)];
    for (size_t i = 0; i < COUNT_OF(ways); i++)
        tests[i] = (struct CMUnitTest){ways[i].name, is_wrong_no_more_often_than_alpha,
                                       scratch_setup, scratch_teardown, &ways[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
