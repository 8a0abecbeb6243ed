/* Proved boxes against the values at their corners and at random points, on seeded random models
 * and on models that are built to mislead. UMDP_MODELS sets how many of each kind are tried. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "job/regions/search.h"
#include "support/check.h"
#include "support/solving.h"
#include "support/toy.h"

enum {
    CORNERS = 1 << TOY_PARAMETERS,
    POINTS = CORNERS + 3
};

static double uniform(uint64_t *seed) {
    return toy_random(seed, 1 << 20) / 0x1p20;
}

/* The corners come first. */
static void point_of(const Enclosure *box, size_t count, unsigned number, uint64_t *seed,
                     double *point) {
    for (size_t i = 0; i < count; i++)
        point[i] = number >= CORNERS  ? box[i].low + uniform(seed) * (box[i].high - box[i].low)
                   : number >> i & 1U ? box[i].high
                                      : box[i].low;
}

typedef struct {
    Toy toy;
    ToyQuestion question;
    char property[128];
    Solving solving;
    uint64_t seed;
    size_t checked;
} Trial;

static Enclosure values_seen(Trial *trial, const Enclosure *box) {
    Enclosure seen = {INFINITY, 0};
    for (unsigned i = 0; i < POINTS; i++) {
        double point[TOY_PARAMETERS];
        point_of(box, TOY_PARAMETERS, i, &trial->seed, point);
        seen =
            enclosure_hull(seen, enclosure_point(toy_value(&trial->toy, point, trial->question)));
    }
    return seen;
}

static void draw_question(Trial *trial, int kind) {
    uint64_t *seed = &trial->seed;
    toy_generate(&trial->toy, seed, kind % 2);
    ToyQuestion question = {(ToyPath)toy_random(seed, 4), toy_random(seed, 2), 0, -1};
    if (kind % 6 >= 4) {
        question.path = question.path == TOY_REACH_COST ? TOY_INSTANT : question.path;
        question.first = question.path <= TOY_GLOBALLY ? (int)toy_random(seed, 3) : 0;
        question.last = question.first + (int)toy_random(seed, 6);
    }
    trial->question = question;
}

static bool value_varies(const Trial *trial) {
    double one = toy_value(&trial->toy, (double[]){0.25, 0.5, 0.75}, trial->question);
    return fabs(one - toy_value(&trial->toy, (double[]){0.5, 0.75, 0.25}, trial->question)) > 1e-6;
}

/* On most random models the graph settles the value, so few of those are kept. */
static void open_trial(Trial *trial, int kind) {
    static const char *const relations[] = {"<", "<=", ">=", ">"};
    uint64_t *seed = &trial->seed;
    do
        draw_question(trial, kind);
    while (!value_varies(trial) && toy_random(seed, 16) != 0);
    toy_write_property(trial->question, relations[toy_random(seed, 4)], 0.5, trial->property,
                       sizeof trial->property);
    assert_ok(solving_open(&trial->solving, trial->toy.text, trial->property, NULL, UMDP_ISA_BEST),
              &trial->solving.error);
}

static umdp_relation relation_of(const Solving *solving) {
    return umdp_model_describe(solving->model)->question.relation;
}

static umdp_verdict verdict_of(const Trial *trial, double value, double threshold) {
    return umdp_judge(value, value, relation_of(&trial->solving), threshold);
}

static bool proves(const Trial *trial, Prover *prover, const Enclosure *box, umdp_verdict wanted,
                   double threshold) {
    umdp_error error;
    Attempt attempt = {box, wanted, 3, false};
    assert_ok(
        prover_attempt(prover, relation_of(&trial->solving), threshold, &attempt, 1, NULL, &error),
        &error);
    return attempt.proved;
}

/* No samples screen these attempts, and their thresholds lie just within the values of the box. */
static void challenge(Trial *trial, Prover *prover, int *narrow, int *proved) {
    Enclosure box[TOY_PARAMETERS];
    double width = ldexp(1, -1 - (int)toy_random(&trial->seed, 20));
    for (size_t i = 0; i < TOY_PARAMETERS; i++) {
        box[i].low = (1 + toy_random(&trial->seed, 1022)) / 1024.0 * (1 - width);
        box[i].high = box[i].low + width;
    }
    assert_int_equal(prover_inspect(prover, box).regularity, BOX_REGULAR);
    Enclosure seen = values_seen(trial, box);
    for (int sign = -1; sign <= 1 && seen.low > 0 && isfinite(seen.high); sign += 2) {
        double extreme = sign < 0 ? seen.low : seen.high;
        double inside = extreme * (1 - sign * 1e-10), outside = extreme * (1 + sign * 0.01);
        umdp_verdict wanted = verdict_of(trial, extreme, outside);
        if (proves(trial, prover, box, wanted, inside))
            fail_test("%s: proved beyond %.17g, at %g %g %g + %g\n%s", trial->property, extreme,
                      box[0].low, box[1].low, box[2].low, width, trial->toy.text);
        *narrow += width < 1e-4;
        *proved += proves(trial, prover, box, wanted, outside) && width < 1e-4;
    }
}

static int model_count(void) {
    const char *asked = getenv("UMDP_MODELS");
    return 6 * (asked ? (int)strtol(asked, NULL, 10) : 30);
}

static void no_bound_passes_a_value_of_its_box(void **state) {
    (void)state;
    static const Enclosure DOMAIN[TOY_PARAMETERS] = {{0, 1}, {0, 1}, {0, 1}};
    Trial trial = {.seed = 16};
    int narrow = 0, proved = 0;
    for (int kind = 0; kind < model_count(); kind++) {
        umdp_error error;
        open_trial(&trial, kind);
        Lifting *lifting = lifting_new(trial.solving.solver, DOMAIN, NULL, &error);
        Prover *prover = lifting ? prover_new(lifting, &error) : NULL;
        assert_ok(prover, &error);
        for (int i = 0; i < 6; i++)
            challenge(&trial, prover, &narrow, &proved);
        prover_free(prover);
        lifting_free(lifting);
        solving_close(&trial.solving);
    }
    assert_true(narrow > model_count());
    assert_true(proved > 0.97 * narrow);
}

static RegionSearch *search(Solving *solving, double threshold, const Enclosure *domain,
                            double coverage, unsigned threads) {
    RegionTask task = {.goals = &(Goal){.solver = solving->solver,
                                        .relation = relation_of(solving),
                                        .threshold = threshold},
                       .goal_count = 1,
                       .property = "",
                       .model = umdp_model_describe(solving->model),
                       .domain = domain,
                       .coverage = coverage,
                       .threads = threads};
    RegionSearch *made = region_search_new(&task, NULL, &solving->error);
    assert_ok(made, &solving->error);
    const Regions *regions = region_search_result(made);
    while (regions->end == REGIONS_GROWING && partition_boxes(&regions->partition) < 3000)
        assert_ok(region_search_step(made, NULL, &solving->error), &solving->error);
    return made;
}

typedef struct {
    Trial *trial;
    const Regions *regions;
    double threshold, shares[UMDP_INVALID + 1];
} Audit;

/* The oracle is slow, so it sees about thirty boxes of each search. */
static void audit_box(void *context, const Enclosure *box, umdp_verdict verdict) {
    Audit *audit = context;
    Trial *trial = audit->trial;
    const Partition *partition = &audit->regions->partition;
    audit->shares[verdict] += partition_share(partition, box);
    if (verdict == UMDP_UNDECIDED ||
        toy_random(&trial->seed, (unsigned)partition_boxes(partition)) >= 30)
        return;
    Enclosure seen = values_seen(trial, box);
    trial->checked++;
    if (verdict_of(trial, seen.low, audit->threshold) != verdict ||
        verdict_of(trial, seen.high, audit->threshold) != verdict)
        fail_test("%s at %.17g: a box has values from %.17g to %.17g\n%s", trial->property,
                  audit->threshold, seen.low, seen.high, trial->toy.text);
}

/* Some sides reach 0 and 1, where transitions vanish, and some are single points. */
static void no_box_of_a_search_is_wrong(void **state) {
    (void)state;
    static const Enclosure SIDES[] = {{1e-5, 1 - 1e-5}, {0, 1}, {0.25, 0.75}, {0.5, 1},
                                      {0, 0.5},         {0, 0}, {1, 1},       {0.5, 0.5}};
    Trial trial = {.seed = 61};
    int covered = 0, divided = 0;
    for (int kind = 0; kind < model_count(); kind++) {
        open_trial(&trial, kind);
        Enclosure domain[TOY_PARAMETERS], box[TOY_PARAMETERS];
        double point[TOY_PARAMETERS];
        for (size_t i = 0; i < TOY_PARAMETERS; i++)
            domain[i] = SIDES[toy_random(&trial.seed, COUNT_OF(SIDES))];
        point_of(domain, TOY_PARAMETERS, CORNERS, &trial.seed, point);
        double value = toy_value(&trial.toy, point, trial.question);
        Audit audit = {&trial, .threshold = value > 0 && isfinite(value) ? value * 0.9871 : 0.3};
        RegionSearch *made = search(&trial.solving, audit.threshold, domain, 0.8, 1);
        const Regions *regions = audit.regions = region_search_result(made);
        partition_visit(&regions->partition, box, audit_box, &audit);
        assert_close(audit.shares[UMDP_SATISFIED], regions->satisfied, 1e-12);
        assert_close(audit.shares[UMDP_VIOLATED], regions->violated, 1e-12);
        assert_close(audit.shares[UMDP_UNDECIDED] + regions->satisfied + regions->violated, 1,
                     1e-12);
        covered += regions->end == REGIONS_COVERED;
        divided += regions->satisfied > 0 && regions->violated > 0;
        region_search_free(made);
        solving_close(&trial.solving);
    }
    assert_true(covered > 0.97 * model_count());
    assert_true(divided > model_count() / 8);
    assert_true(trial.checked > 2 * (size_t)model_count());
}

static void solve_box(void *context, const Enclosure *box, umdp_verdict verdict) {
    Trial *trial = context;
    for (unsigned i = CORNERS - 4; i < POINTS && verdict != UMDP_UNDECIDED; i++) {
        double point[2];
        point_of(box, 2, i, &trial->seed, point);
        if (solving_one(&trial->solving, point, 0).verdict != verdict)
            fail_test("wrong at %.17g %.17g:\n%s", point[0], point[1], trial->toy.text);
    }
}

/* The shares that are known must lie between what is proved and what is left. */
static void misleading_models_keep_their_true_shares(void **state) {
    (void)state;
    static const struct {
        const char *commands, *property;
        double satisfied, invalid;
    } CASES[] = {
        /* A ridge between the corners, and a spike between all samples. */
        {"[] s=0 -> 4*p*(1-p):(s'=1) + 1-4*p*(1-p):(s'=2);", "P>=0.75 [ F s=1 ]", 0.5, 0},
        {"[] s=0 -> (p>0.3&p<0.31?0.9:0.1):(s'=1) + (p>0.3&p<0.31?0.1:0.9):(s'=2);",
         "P>=0.5 [ F s=1 ]", 0.01, 0},
        /* One parameter with opposite effects: von Neumann's coin. */
        {"[] s=0 -> p:(s'=3) + 1-p:(s'=4); [] s=3 -> p:(s'=0) + 1-p:(s'=1);"
         "[] s=4 -> p:(s'=2) + 1-p:(s'=0);",
         "P>=0.49 [ F s=1 ]", 1, 0},
        {"[] s=0 -> p/(p+q):(s'=1) + q/(p+q):(s'=2);", "P>0.5 [ F s=1 ]", 0.5, 0},
        {"[] s=0 -> pow(p,2):(s'=1) + 1-pow(p,2):(s'=2);", "P<0.25 [ F s=1 ]", 0.5, 0},
        {"[] s=0 -> min(p,q):(s'=1) + 1-min(p,q):(s'=2);", "P>=0.5 [ F s=1 ]", 0.25, 0},
        {"[] s=0 -> p:(s'=1) + q:(s'=2) + 1-p-q:(s'=3);", "P>=0.5 [ F s=1 ]", 0.125, 0.5},
        {"[] s=0 -> p:(s'=1) + 1-p:(s'=2); [] s=0 -> q:(s'=1) + 1-q:(s'=2);", "P>=0.25 [ X s=1 ]",
         0.875, 0},
        {"[] s=0 -> p:(s'=1) + 1-p:(s'=0);", "R<=4 [ F s=1 ]", 0.75, 0},
        /* A cycle that is left slowly. */
        {"[] s=0 -> p/1000:(s'=1) + 1-p/1000:(s'=3); [] s=3 -> q/1000:(s'=2) + 1-q/1000:(s'=0);",
         "P>=0.5 [ F s=1 ]", 0.500083, 0},
    };
    static const Enclosure DOMAIN[] = {{0, 1}, {0, 1}};
    Trial trial = {.seed = 3};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        snprintf(trial.toy.text, sizeof trial.toy.text,
                 "dtmc const double p; const double q; module m s:[0..6]; %s"
                 "[] s=6 -> p*q:(s'=1) + 1-p*q:(s'=2); endmodule rewards true:1; endrewards",
                 CASES[i].commands);
        assert_ok(
            solving_open(&trial.solving, trial.toy.text, CASES[i].property, NULL, UMDP_ISA_BEST),
            &trial.solving.error);
        double threshold = umdp_model_describe(trial.solving.model)->question.threshold;
        RegionSearch *made = search(&trial.solving, threshold, DOMAIN, 0.97, 1);
        const Regions *regions = region_search_result(made);
        Enclosure box[2];
        partition_visit(&regions->partition, box, solve_box, &trial);
        if (regions->satisfied > CASES[i].satisfied + 1e-6 || regions->invalid > CASES[i].invalid ||
            regions->violated > 1 - CASES[i].satisfied - CASES[i].invalid + 1e-6 ||
            regions->satisfied + regions->violated + regions->invalid < 0.97)
            fail_test("%s: %g satisfied, %g violated, %g invalid", CASES[i].commands,
                      regions->satisfied, regions->violated, regions->invalid);
        region_search_free(made);
        solving_close(&trial.solving);
    }
}

static double solved(Trial *trial, const Enclosure *box, unsigned number) {
    double point[2];
    point_of(box, 2, number, &trial->seed, point);
    return solving_one(&trial->solving, point, 1e-9).value;
}

/* A function of the parameters is the bias of von Neumann's coin, and so has opposite effects. The
 * margins are far below the width of the box, where only the mean value form succeeds. */
static void derivatives_prove_what_lifting_cannot_and_no_more(void **state) {
    (void)state;
    static const char *const BIASES[] = {
        "p",        "p*q",        "p/(p+q)", "pow(p,3)",  "pow(q,0.5)",
        "min(p,q)", "max(p,1-q)", "-p*q+q",  "p<q?p:q/2", "floor(9*p)/20+q/2"};
    static const Enclosure DOMAIN[] = {{0.05, 0.95}, {0.05, 0.95}};
    Trial trial = {.seed = 7};
    for (size_t i = 0; i < 2 * COUNT_OF(BIASES); i++) {
        snprintf(trial.toy.text, sizeof trial.toy.text,
                 "mdp const double p; const double q; formula f = %s; module m s:[0..6] init 6;"
                 "[] s=6 -> (s'=0); [] s=6 -> 0.2+q/3:(s'=1) + 0.8-q/3:(s'=2);"
                 "[] s=0 -> f:(s'=3) + 1-f:(s'=4); [] s=3 -> f:(s'=0) + 1-f:(s'=5);"
                 "[] s=4 -> f:(s'=2) + 1-f:(s'=0); [] s=5 -> 1-f/2:(s'=1) + f/2:(s'=2); endmodule",
                 BIASES[i / 2]);
        umdp_error *error = &trial.solving.error;
        assert_ok(solving_open(&trial.solving, trial.toy.text,
                               i % 2 ? "Pmin>0.5 [ F s=1 ]" : "Pmax>0.5 [ F s=1 ]", NULL,
                               i % 3 ? UMDP_ISA_BEST : UMDP_ISA_SCALAR),
                  error);
        Lifting *lifting = lifting_new(trial.solving.solver, DOMAIN, NULL, error);
        Prover *prover = lifting ? prover_new(lifting, error) : NULL;
        assert_ok(prover, error);
        int proved = 0;
        for (int round = 0; round < 200; round++) {
            double width = round % 2 ? 1e-5 : 0.2 * uniform(&trial.seed);
            Enclosure box[2], seen = {INFINITY, 0};
            for (size_t j = 0; j < 2; j++) {
                box[j].low = 0.15 + 0.5 * uniform(&trial.seed);
                box[j].high = box[j].low + width;
            }
            for (unsigned number = 4; number < 2 * POINTS; number++)
                seen = enclosure_hull(seen, enclosure_point(solved(&trial, box, number)));
            if (proves(&trial, prover, box, UMDP_SATISFIED, seen.low + 1e-12) ||
                proves(&trial, prover, box, UMDP_VIOLATED, seen.high - 1e-12))
                fail_test("%s: proved too much at %.17g %.17g + %g", BIASES[i / 2], box[0].low,
                          box[1].low, width);
            proved += round % 2 && proves(&trial, prover, box, UMDP_SATISFIED, seen.low - 1e-8) &&
                      proves(&trial, prover, box, UMDP_VIOLATED, seen.high + 1e-8);
        }
        if (proved < 95)
            fail_test("%s: only %d of 100 are proved", BIASES[i / 2], proved);
        prover_free(prover);
        lifting_free(lifting);
        solving_close(&trial.solving);
    }
}

static void threads_and_instructions_change_no_box(void **state) {
    (void)state;
    static const Enclosure DOMAIN[] = {{0.01, 0.99}, {0.01, 0.99}};
    Solving solvings[2];
    RegionSearch *made[2];
    for (unsigned i = 0; i < 2; i++) {
        assert_ok(solving_open(&solvings[i],
                               "mdp const double p; const double q; module m s:[0..9] init 4;"
                               "[] s>0&s<9 -> p:(s'=s+1) + 1-p:(s'=s-1);"
                               "[] s>0&s<9 -> p*q:(s'=s+1) + 1-p*q:(s'=s-1); endmodule",
                               "Pmin>=0.3 [ F s=9 ]", NULL, i ? UMDP_ISA_SCALAR : UMDP_ISA_BEST),
                  &solvings[i].error);
        made[i] = search(&solvings[i], 0.3, DOMAIN, 0.995, 1 + 2 * i);
    }
    const Partition *one = &region_search_result(made[0])->partition;
    const Partition *other = &region_search_result(made[1])->partition;
    assert_true(one->node_count > 200);
    assert_int_equal(one->node_count, other->node_count);
    assert_memory_equal(one->nodes, other->nodes, one->node_count * sizeof *one->nodes);
    for (unsigned i = 0; i < 2; i++) {
        region_search_free(made[i]);
        solving_close(&solvings[i]);
    }
}

static long double exactly(Operator op, long double a, long double b) {
    return op == OP_ADD        ? a + b
           : op == OP_SUBTRACT ? a - b
           : op == OP_MULTIPLY ? a * b
           : op == OP_DIVIDE   ? a / b
           : op == OP_POWER    ? powl(a, b)
                               : logl(a) / logl(b);
}

static void enclosures_hold_the_unrounded_result(void **state) {
    (void)state;
    static const Operator OPERATORS[] = {OP_ADD,    OP_SUBTRACT, OP_MULTIPLY,
                                         OP_DIVIDE, OP_POWER,    OP_LOG};
    uint64_t seed = 5;
    int finite = 0;
    for (int i = 0; i < 60000; i++) {
        Operator op = OPERATORS[i % 6];
        Enclosure operands[2];
        for (int j = 0; j < 2; j++) {
            double low = ldexp((uniform(&seed) - 0.3) / 3, (int)toy_random(&seed, 8) - 3);
            low = toy_random(&seed, 8) ? low : toy_random(&seed, 2) ? round(low) : low * 1e-300;
            operands[j] = (Enclosure){low, toy_random(&seed, 2) ? low : low + uniform(&seed)};
        }
        Enclosure result = enclosure_apply(op, operands[0], operands[1]);
        finite += enclosure_is_finite(result);
        for (unsigned number = 4; number < POINTS && enclosure_is_finite(result); number++) {
            double point[2];
            point_of(operands, 2, number, &seed, point);
            long double value = exactly(op, point[0], point[1]);
            if (!(value >= result.low && value <= result.high))
                fail_test("operator %d of %a and %a", op, point[0], point[1]);
        }
    }
    assert_true(finite > 40000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(enclosures_hold_the_unrounded_result),
        cmocka_unit_test(no_bound_passes_a_value_of_its_box),
        cmocka_unit_test(no_box_of_a_search_is_wrong),
        cmocka_unit_test(misleading_models_keep_their_true_shares),
        cmocka_unit_test(derivatives_prove_what_lifting_cannot_and_no_more),
        cmocka_unit_test(threads_and_instructions_change_no_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
