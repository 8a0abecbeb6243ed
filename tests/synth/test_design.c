/* Designs whose answers are known: optima, discarding, when the bound holds, and faults. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "run/run.h"
#include "support/corpus.h"
#include "support/designs.h"
#include "support/program.h"

/* One step, which costs `cost`. */
static const char *one_step(const char *cost) {
    static char text[512];
    snprintf(text, sizeof text,
             "dtmc const double u; const double v; const double w;\n"
             "module m s : [0..1]; [go] s=0 -> (s'=1); [] s=1 -> true; endmodule\n"
             "rewards [go] true : %s; endrewards\n",
             cost);
    return text;
}

#define MIX "w*u + (1-w)*v"
#define MIX_FIELDS(threshold) "controls = { w = { 0, 1 } }, property = 'R" threshold " [ F s=1 ]', "

static void the_corpus_problem_gives_its_optimum(void **state) {
    (void)state;
    FILE *table = corpus_table("cost/expected.tsv");
    char line[256], *at = line;
    assert_non_null(fgets(line, sizeof line, table));
    fclose(table);
    double tau = strtod(at, &at), message = strtod(at, &at), acknowledgement = strtod(at, &at);
    const JobResult *synthesis = design_succeeds(design_study(
        "",
        "model = '%s/paper/brp-cost.pm', data = '%s/cost/channels.csv',"
        "constants = { N = 16, MAX = 5 }, property = 'R<=20 [ F s=5 | (s=0 & srep=3) ]',"
        "controls = { TOMsg = { 0.1, 2 }, TOAck = { 0.1, 2 } }, constraints = { 'TOMsg + 0.6*TOAck "
        ">= 1' }",
        TEST_CORPUS_DIR, TEST_CORPUS_DIR));
    const SynthesisResult *result = synth_design(synthesis);
    assert_int_equal(result->now.samples, 300);
    assert_int_equal(result->now.discarded, 0);
    assert_close(result->now.tau, tau, 1e-9);
    assert_close(result->now.point[0], message, 1e-9);
    assert_close(result->now.point[1], acknowledgement, 1e-9);
    assert_null(synthesis_withheld(result));
    job_result_release(synthesis);
}

/* The area of the unit square above the line w·u + (1 − w)·v = τ. */
static double violation(double w, double tau) {
    double small = fmin(w, 1 - w), large = 1 - small, gap = 1 - tau;
    if (gap <= small)
        return gap * gap / (2 * small * large);
    return gap <= large ? (gap - small / 2) / large : 1 - tau * tau / (2 * small * large);
}

static bool is_wrong(const JobResult *synthesis, double claimed) {
    const SynthesisResult *result = synth_design(synthesis);
    return violation(result->now.point[0], result->now.tau) > claimed;
}

/* Over many seeds, each bound may be wrong in a share α of them. The bound that ignores the
 * choosing, on the design's own samples, must be wrong far more often: so this test can fail. */
static void the_stated_confidence_holds(void **state) {
    enum {
        REPEATS = 400,
        SAMPLES = 40
    };
    const double alpha = 0.1, allowed = REPEATS * alpha + 3 * sqrt(REPEATS * alpha * (1 - alpha));
    (void)state;
    umdp_error error;
    Study *base =
        design_study(one_step(MIX), MIX_FIELDS("=?") "samples = %d, alpha = %g", SAMPLES, alpha);
    Problem *problem = problem_new(base, NULL, &error);
    assert_ok(problem, &error);
    for (base->targets.discard = 0; base->targets.discard <= 4; base->targets.discard += 4) {
        int scenario = 0, fresh = 0, naive = 0;
        for (base->sampling.seed = 1; base->sampling.seed <= REPEATS; base->sampling.seed++) {
            const JobResult *synthesis = design_perform(base, problem);
            const SynthesisResult *result = synth_design(synthesis);
            assert_null(synthesis_withheld(result));
            scenario += is_wrong(synthesis,
                                 umdp_tolerance(UMDP_SCENARIO, synthesis_evidence(result), alpha));
            naive +=
                is_wrong(synthesis, umdp_tolerance(UMDP_EXACT, synthesis_evidence(result), alpha));
            const Snapshot *run = job_result_count(synthesis);
            assert_true(run && run->look.first == SAMPLES && run->samples == SAMPLES);
            fresh +=
                is_wrong(synthesis, 1 - umdp_bound(UMDP_EXACT, run->overall->counts, alpha).lower);
            job_result_release(synthesis);
        }
        print_message(
            "L = %d: of %d, scenario is wrong in %d, fresh samples in %d, reused ones in %d\n",
            (int)base->targets.discard, REPEATS, scenario, fresh, naive);
        assert_true(scenario <= allowed && fresh <= allowed && naive > allowed);
    }
    problem_release(problem);
    study_free(base);
}

static size_t count_above(const JobResult *synthesis, double limit) {
    const SynthesisResult *result = synth_design(synthesis);
    double *values = design_true_values(synthesis, result->now.point);
    size_t count = 0;
    for (uint32_t i = 0; i < result->now.samples; i++)
        count += values[i] > limit;
    free(values);
    return count;
}

static void discards_only_what_is_needed(void **state) {
    (void)state;
    const JobResult *synthesis =
        design_succeeds(design_study(one_step("u + w"), MIX_FIELDS("<=0.6") "samples = 5000"));
    const SynthesisResult *result = synth_design(synthesis);
    assert_int_equal(result->verdict, UMDP_SATISFIED);
    assert_in_range(result->now.discarded, 1850, 2150);
    assert_int_equal(result->now.discarded, count_above(synthesis, 0.6));
    assert_contains(synthesis_withheld(result), "not fixed beforehand");
    for (size_t i = 1; i < result->trade_off.count; i++)
        assert_true(result->trade_off.items[i].tau < result->trade_off.items[i - 1].tau);
    char sentence[1024];
    assert_int_equal(synthesis_answer(result, NULL, sentence, sizeof sentence), ANSWER_NOT_SHOWN);
    job_result_release(synthesis);
}

static void discards_as_many_as_allowed(void **state) {
    (void)state;
    const JobResult *synthesis = design_succeeds(design_study(
        one_step(MIX), MIX_FIELDS("<=0.85") "samples = 20000, nu = 0.1, discard_allowed = true"));
    const SynthesisResult *result = synth_design(synthesis);
    umdp_evidence evidence = synthesis_evidence(result);
    assert_int_equal(evidence.violations, count_above(synthesis, result->now.tau + 1e-12));
    assert_true(umdp_tolerance(UMDP_SCENARIO, evidence, 0.01) <= 0.1);
    evidence.violations++;
    assert_true(umdp_tolerance(UMDP_SCENARIO, evidence, 0.01) > 0.1);
    char sentence[1024];
    assert_int_equal(synthesis_answer(result, NULL, sentence, sizeof sentence), ANSWER_YES);
    assert_contains(sentence, "at least 90");
    job_result_release(synthesis);
}

static void a_threshold_out_of_reach_discards_nothing(void **state) {
    (void)state;
    const JobResult *synthesis =
        design_succeeds(design_study(one_step("1 + " MIX), MIX_FIELDS("<=0.9") "samples = 300"));
    const SynthesisResult *result = synth_design(synthesis);
    assert_true(result->out_of_reach && result->now.discarded == 0);
    assert_close(result->now.tau, result->trade_off.items[0].tau, 1e-12);
    char sentence[1024];
    assert_int_equal(synthesis_answer(result, NULL, sentence, sizeof sentence), ANSWER_NOT_SHOWN);
    assert_contains(sentence, "does not meet the threshold");
    job_result_release(synthesis);
}

/* A problem still fits a study whose property differs only in its threshold. */
static void a_reused_problem_takes_the_new_threshold(void **state) {
    (void)state;
    umdp_error error;
    Study *built = design_study(one_step("u + w"), MIX_FIELDS("<=2") "samples = 100");
    Study *moved = design_study(one_step("u + w"), MIX_FIELDS("<=0.5") "samples = 100");
    Problem *problem = problem_new(built, NULL, &error);
    assert_ok(problem, &error);
    const JobResult *synthesis = design_perform(moved, problem);
    assert_ptr_equal(synthesis->problem, problem);
    const SynthesisResult *result = synth_design(synthesis);
    assert_true(result->question.threshold == 0.5 && result->now.tau < 0.5);
    job_result_release(synthesis);
    problem_release(problem);
    study_free(moved);
    study_free(built);
}

static void a_query_with_a_threshold_asks_for_some_policy_if_it_minimises(void **state) {
    (void)state;
    const JobResult *synthesis = design_succeeds(design_study(
        "mdp const double u; module m s : [0..1]; [a] s=0 -> (s'=1); [b] s=0 -> (s'=1); endmodule\n"
        "rewards [a] true : u; [b] true : 5; endrewards",
        "property = 'Rmin=? [ F s=1 ]', threshold = 2, samples = 100"));
    char sentence[1024];
    synthesis_answer(synth_design(synthesis), NULL, sentence, sizeof sentence);
    assert_contains(sentence, "have some policy that meets");
    job_result_release(synthesis);
}

static void repeated_samples_tie(void **state) {
    static const char *const FIELDS =
        MIX_FIELDS("<=2.5") "samples = 90, snippet = 'u = choice{ 1, 2, 3 } v = u'";
    (void)state;
    const JobResult *synthesis =
        design_succeeds(design_study(one_step(MIX), "%s, discard = 3", FIELDS));
    const SynthesisResult *result = synth_design(synthesis);
    assert_true(result->now.tau == 3 && result->now.discarded == 0);
    assert_true(result->now.point[0] == 0); /* any w will do, and the least is taken */
    assert_contains(synthesis_withheld(result), "does not violate");
    job_result_release(synthesis);
    synthesis = design_succeeds(design_study(one_step(MIX), "%s", FIELDS));
    assert_true(synth_design(synthesis)->now.tau == 2);
    assert_int_equal(synth_design(synthesis)->now.discarded, count_above(synthesis, 2.5));
    job_result_release(synthesis);
}

static void optima_at_awkward_scales_and_bounds(void **state) {
    static const struct {
        const char *cost, *controls;
        double tau, w;
    } CASES[] = {
        {"1e-12*(w*u + 1)", "w = { 2, 3 } }", 3e-12, 2},
        {"1e12*(4 - w*u)", "w = { 2, 3 } }", 1e12, 3},
        {"w*u + 0.001", "w = { 1e-3, 1e12 } }", 2e-3, 1e-3},
        {"w*u", "w = { 0, math.huge } }", 0, 0},
        {"w*u", "w = { -math.huge, math.huge } }, constraints = { '3*w >= 1e-7' }", 1e-7 / 3,
         1e-7 / 3},
        {"1 - w*u", "w = { -5, 5 } }, constraints = { 'w <= 1' }", 0, 1},
        {"w*u", "w = { 2, 2 } }", 2, 2},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const JobResult *synthesis = design_succeeds(design_study(
            one_step(CASES[i].cost),
            "property = 'R=? [ F s=1 ]', samples = 3, snippet = 'u = 1 v = 1', controls = { %s",
            CASES[i].controls));
        assert_close(synth_design(synthesis)->now.tau, CASES[i].tau, 1e-9);
        assert_close(synth_design(synthesis)->now.point[0], CASES[i].w, 1e-9);
        job_result_release(synthesis);
    }
}

#define TRIES(type, branches)                                                                      \
    type " const double u; const double w; module m s : [0..2];\n[go] s=0 -> " branches            \
         "\n[] s>0 -> true; endmodule rewards [go] true : w; endrewards"

static void each_fault_has_its_message(void **state) {
    static const struct {
        const char *cost, *model, *fields, *cause, *file;
    } CASES[] = {
        {"w*w + u", NULL, "", "affine", "model.prism"},
        {"min(w, u)", NULL, "", "affine", "model.prism"},
        {NULL, TRIES("dtmc", "w : (s'=1) + 1-w : true;"), "", "probability", "model.prism"},
        {MIX, NULL, "constraints = { 'w >= 0.6', 'w <= 0.5' }", "contradict each other",
         "study.lua"},
        {MIX, NULL, "constraints = { 'w*w >= 0.6' }", "must be linear", "study.lua"},
        {"10 - w*u", NULL, "controls = { w = { 0, math.huge } }", "unbounded", ""},
        {"w*u", NULL, "controls = { w = { -math.huge, 1 } }", "unbounded", NULL},
        {"w - 0.3", NULL, "", "every cost at 0 or above", "model.prism"},
        /* Negative only in the corner that is the optimum, and not for the worst sample. */
        {"1 + u - v - w", NULL, "controls = { v = { 0, 0.75 }, w = { 0, 0.75 } }",
         "at v = 0.75, w = 0.75\nThe bounds and constraints must keep", "model.prism"},
        {NULL, TRIES("dtmc", "u : (s'=1) + 1-u : (s'=2);"), "", "goal may never be reached, so",
         ""},
        {NULL, TRIES("mdp", "(s'=1); [] s=0 -> true;"), "", "never be reached under some policy",
         ""},
        {NULL, TRIES("mdp", "(s'=2); [] s=0 -> true;"), "property = 'Rmin<=9 [ F s=1 ]'",
         "under any policy", ""},
        {NULL, TRIES("dtmc", "u : (s'=1) + 1-u : true;"), "snippet = 'u = choice{ 0, 1 }'",
         ": u = 0", ""},
        {NULL, TRIES("dtmc", "u : (s'=1) + 1-u : true;"), "snippet = 'u = 2'", "in sample 1: u = 2",
         "model.prism"},
        {NULL, TRIES("mdp", "(s'=1); [] s=0 -> true;"), "property = 'Rmax<=9 [ C<=3 ]'",
         "step bound", ""},
        {MIX, NULL, "property = 'P>=0.5 [ F s=1 ]'", "about a probability", ""},
        {MIX, NULL, "controls = { W = { 0, 1 } }", "did you mean 'w'", "study.lua"},
        {MIX, NULL, "discard = 20", "at least one must be kept", ""},
        {MIX, NULL, "discard_allowed = true", "needs a tolerance", ""},
        {MIX, NULL, "samples = 1e9", "at most 10000000", ""},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        umdp_error error =
            design_fails(design_study(CASES[i].cost ? one_step(CASES[i].cost) : CASES[i].model,
                                      MIX_FIELDS("<=9") "samples = 20,\n%s", CASES[i].fields));
        assert_contains(error.message, CASES[i].cause);
        if (CASES[i].file)
            assert_string_equal(error.file, CASES[i].file);
    }
}

static void invalid_samples_can_be_set_aside(void **state) {
    (void)state;
    const JobResult *synthesis =
        design_succeeds(design_study(TRIES("dtmc", "u : (s'=1) + 1-u : true;"),
                                     "controls = { w = { 1, 2 } }, property = 'R<=9 [ F s=1 ]', "
                                     "samples = 100, count_invalid = true,"
                                     "snippet = 'u = choice{ 2, 2, 0.5 }'"));
    const SynthesisResult *result = synth_design(synthesis);
    assert_in_range(result->invalid, 50, 85);
    assert_close(result->now.tau, 2, 1e-12);
    assert_contains(synthesis_withheld(result), "invalid");
    job_result_release(synthesis);
}

static const JobResult *await(Job *job, SynthesisState state, uint32_t samples) {
    for (int i = 0; i < 60000; i++) {
        umdp_error error;
        const JobResult *result = job_result(job, &error);
        assert_ok(result, &error);
        const SynthesisResult *design = synth_design(result);
        if (design && design->state == state && design->now.samples == samples)
            return result;
        job_result_release(result);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    fail_test("the synthesis did not get to %u samples", samples);
}

static void ignore_news(void *unused) {
    (void)unused;
}

static void the_background_steps_and_agrees(void **state) {
    (void)state;
    umdp_error error;
    Study *study = design_study(one_step(MIX), MIX_FIELDS("<=0.9") "samples = 3000");
    const JobInput input = {.study = study, .paused = true, .notify = ignore_news};
    Job *live = job_start(&synth_job, &input, &error);
    Job *abandoned = job_start(&synth_job, &input, &error);
    assert_ok(live && abandoned, &error);
    const JobResult *direct = design_succeeds(study);
    for (uint32_t samples = 1; samples <= 3; samples++) {
        job_steer(live, (Steering){.what = STEER_STEP});
        const JobResult *step = await(live, SYNTHESIS_SAMPLING, samples);
        assert_contains(synthesis_withheld(synth_design(step)), "has not reached");
        job_result_release(step);
    }
    job_steer(live, (Steering){.what = STEER_RESUME});
    const JobResult *last = await(live, SYNTHESIS_DONE, 3000);
    assert_true(synth_design(last)->now.tau == synth_design(direct)->now.tau);
    assert_int_equal(synth_design(last)->now.discarded, synth_design(direct)->now.discarded);
    job_free(abandoned);
    job_free(live);
    job_result_release(last);
    job_result_release(direct);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_corpus_problem_gives_its_optimum),
        cmocka_unit_test(the_stated_confidence_holds),
        cmocka_unit_test(discards_only_what_is_needed),
        cmocka_unit_test(discards_as_many_as_allowed),
        cmocka_unit_test(a_threshold_out_of_reach_discards_nothing),
        cmocka_unit_test(a_reused_problem_takes_the_new_threshold),
        cmocka_unit_test(a_query_with_a_threshold_asks_for_some_policy_if_it_minimises),
        cmocka_unit_test(repeated_samples_tie),
        cmocka_unit_test(optima_at_awkward_scales_and_bounds),
        cmocka_unit_test(each_fault_has_its_message),
        cmocka_unit_test(invalid_samples_can_be_set_aside),
        cmocka_unit_test(the_background_steps_and_agrees),
    };
    return cmocka_run_group_tests(tests, scratch_setup, scratch_teardown);
}
