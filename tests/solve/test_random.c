/* Every path through the solver against independent methods, on seeded random models.
 * UMDP_MODELS sets how many of each kind are tried. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/solving.h"
#include "support/toy.h"

/* More than one group of lanes, and not a whole number of them. */
enum {
    SAMPLES = 19
};

typedef struct {
    Toy toy;
    ToyQuestion question;
    char property[128];
    double parameters[SAMPLES][TOY_PARAMETERS], expected[SAMPLES];
} Trial;

/* How often each path was taken, so that the test cannot pass by missing one. */
typedef struct {
    int closed_forms, cores, end_components, infinite, intervals;
} Seen;

static void expect(bool condition, const Trial *trial, int sample, const char *what, double found) {
    const double *p = trial->parameters[sample];
    if (!condition)
        fail_test("%s at %g %g %g: %s: found %.17g, expected %.17g\n%s", trial->property, p[0],
                  p[1], p[2], what, found, trial->expected[sample], trial->toy.text);
}

static bool agrees(double found, double expected, double relative) {
    return found == expected ||
           (isfinite(expected) && fabs(found - expected) <= relative * expected);
}

static void write_property(Trial *trial, const char *relation, double threshold) {
    toy_write_property(trial->question, relation, threshold, trial->property,
                       sizeof trial->property);
}

/* Parameters are multiples of 1/1024, so that the oracle's model is exact; some are 0 or 1. */
static void make_trial(Trial *trial, uint64_t *seed, bool is_mdp, bool stepped) {
    static const char *const relations[] = {"<", "<=", ">=", ">"};
    toy_generate(&trial->toy, seed, is_mdp);
    ToyQuestion question = {(ToyPath)toy_random(seed, 4), toy_random(seed, 2), 0, -1};
    if (stepped) {
        question.path = question.path == TOY_REACH_COST ? TOY_INSTANT : question.path;
        question.first = question.path <= TOY_GLOBALLY ? (int)toy_random(seed, 4) : 0;
        if (question.first == 0 || toy_random(seed, 2))
            question.last = question.first + (int)toy_random(seed, 6);
    }
    trial->question = question;
    for (int sample = 0; sample < SAMPLES; sample++) {
        for (int i = 0; i < TOY_PARAMETERS; i++) {
            unsigned kind = toy_random(seed, 12);
            trial->parameters[sample][i] =
                kind < 2 ? kind : (kind == 2 ? 1 : 1 + toy_random(seed, 1023)) / 1024.0;
        }
        trial->expected[sample] = toy_value(&trial->toy, trial->parameters[sample], question);
    }
    double threshold = isfinite(trial->expected[0]) ? trial->expected[0] * 0.99 : 5;
    write_property(trial, relations[toy_random(seed, 4)],
                   toy_random(seed, 8) ? threshold : toy_random(seed, 2));
}

static void check_outcome(const Trial *trial, int sample, const umdp_outcome *outcome,
                          const umdp_question *question) {
    double expected = trial->expected[sample];
    expect(outcome->lower <= expected * (1 + 1e-14), trial, sample, "lower", outcome->lower);
    expect(outcome->upper >= expected * (1 - 1e-14), trial, sample, "upper", outcome->upper);
    if (expected == 0 || isinf(expected))
        expect(outcome->lower == outcome->upper, trial, sample, "settled", outcome->upper);
    bool ties = outcome->lower != outcome->upper && agrees(question->threshold, expected, 1e-9);
    if (!ties)
        expect(outcome->verdict ==
                   umdp_judge(expected, expected, question->relation, question->threshold),
               trial, sample, "verdict", outcome->verdict);
}

static void check_policy(const Trial *trial, Solving *solving, int sample) {
    uint32_t policy[TOY_STATES];
    int by_variable[TOY_STATES] = {0};
    umdp_outcome outcome;
    assert_ok(umdp_solve_policy(solving->workspace, trial->parameters[sample], 1e-6, policy, NULL,
                                &outcome, NULL, &solving->error),
              &solving->error);
    expect(agrees(outcome.value, trial->expected[sample], 1e-6), trial, sample,
           "value with a policy", outcome.value);
    for (uint32_t state = 0; state < umdp_model_describe(solving->model)->states; state++) {
        int32_t s;
        umdp_model_valuation(solving->model, state, &s);
        const char *action = umdp_model_action(solving->model, state, policy[state]);
        by_variable[s] = action[0] ? action[1] - '0' : 0;
    }
    double attained =
        toy_policy_value(&trial->toy, trial->parameters[sample], trial->question, by_variable);
    expect(agrees(attained, trial->expected[sample], 1e-6), trial, sample, "policy", attained);
}

static void run_trial(const Trial *trial, bool stepped, Seen *seen) {
    umdp_outcome outcomes[UMDP_ISA_NEON + 1][2]
                         [SAMPLES]; /* by instruction set, then verdicts only and values */
    for (int isa = UMDP_ISA_SCALAR; isa <= UMDP_ISA_NEON; isa++) {
        if (!umdp_isa_is_available((umdp_isa)isa))
            continue;
        Solving solving;
        assert_ok(solving_open(&solving, trial->toy.text, trial->property, NULL, (umdp_isa)isa),
                  &solving.error);
        for (int values = 0; values < 2; values++)
            assert_ok(umdp_solve(solving.workspace, trial->parameters[0], SAMPLES, values * 1e-6,
                                 outcomes[isa][values], NULL, &solving.error),
                      &solving.error);
        for (int sample = 0; sample < SAMPLES; sample++) {
            const umdp_outcome *quick = &outcomes[isa][0][sample],
                               *full = &outcomes[isa][1][sample];
            check_outcome(trial, sample, quick, &umdp_model_describe(solving.model)->question);
            check_outcome(trial, sample, full, &umdp_model_describe(solving.model)->question);
            expect(agrees(full->value, trial->expected[sample], 1e-6), trial, sample, "value",
                   full->value);
            expect(quick->verdict == full->verdict, trial, sample, "verdicts differ",
                   quick->verdict);
            expect(quick->lower == outcomes[UMDP_ISA_SCALAR][0][sample].lower &&
                       quick->upper == outcomes[UMDP_ISA_SCALAR][0][sample].upper &&
                       full->value == outcomes[UMDP_ISA_SCALAR][1][sample].value,
                   trial, sample, "instruction sets differ", full->value);
            umdp_outcome alone = solving_one(&solving, trial->parameters[sample], 0);
            expect(alone.lower == quick->lower && alone.upper == quick->upper, trial, sample,
                   "the batch matters", alone.lower);
            if (!stepped && isa == UMDP_ISA_SCALAR)
                check_policy(trial, &solving, sample);
            seen->infinite += isinf(full->value) != 0;
            seen->intervals += isnan(quick->value) != 0;
        }
        const umdp_solver_info *info = umdp_solver_describe(solving.solver);
        seen->closed_forms += info->instructions > 0 && info->core_states == 0;
        seen->cores += info->core_states > 0;
        seen->end_components += info->end_components > 0;
        solving_close(&solving);
    }
}

static Seen run_trials(uint64_t seed, bool is_mdp, bool stepped) {
    static Trial trial;
    Seen seen = {0};
    const char *wanted = getenv("UMDP_MODELS");
    for (long i = wanted ? strtol(wanted, NULL, 10) : 400; i > 0; i--) {
        make_trial(&trial, &seed, is_mdp, stepped);
        run_trial(&trial, stepped, &seen);
    }
    return seen;
}

static void chains(void **state) {
    (void)state;
    Seen seen = run_trials(1, false, false);
    assert_true(seen.closed_forms > 100 && seen.infinite > 100);
}

static void mdps(void **state) {
    (void)state;
    Seen seen = run_trials(2, true, false);
    assert_true(seen.closed_forms > 10 && seen.cores > 50 && seen.end_components > 5);
    assert_true(seen.infinite > 100 && seen.intervals > 500);
}

static void step_bounds(void **state) {
    (void)state;
    assert_true(run_trials(3, false, true).cores > 10);
    assert_true(run_trials(4, true, true).cores > 10);
}

static void linear_program(void **state) {
    (void)state;
    static Trial trial;
    uint64_t seed = 5;
    int between = 0;
    for (int i = 0; i < 300; i++) {
        toy_generate(&trial.toy, &seed, i % 4 != 0);
        Solving solving;
        assert_ok(solving_open(&solving, trial.toy.text, "Pmax=? [ \"safe\" U \"goal\" ]", NULL,
                               UMDP_ISA_BEST),
                  &solving.error);
        for (int j = 0; j < TOY_PARAMETERS; j++)
            trial.parameters[0][j] = toy_random(&seed, 17) / 16.0;
        trial.expected[0] = toy_linear_program(&trial.toy, trial.parameters[0]);
        double value = solving_one(&solving, trial.parameters[0], 1e-9).value;
        expect(fabs(value - trial.expected[0]) < 1e-7, &trial, 0, "the linear program", value);
        between += value > 0 && value < 1;
        solving_close(&solving);
    }
    assert_true(between > 50);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(chains), cmocka_unit_test(mdps),
                                       cmocka_unit_test(step_bounds),
                                       cmocka_unit_test(linear_program)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
