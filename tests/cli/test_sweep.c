/* Sweeps, quantiles and the other questions of tuning. In coin.prism, "heads" has probability p. */
#include "support/program.h"

#include <math.h>
#include <string.h>

#include "base/pool.h"

#define COIN "coin.prism --prop 'P>=0.5 [ F \"heads\" ]' "

/* F = 0.5 / (1 - low). */
#define LOW "-e 'p = uniform(knob(\"low\", 0), 1) q = 0' "

static json_t *point(json_t *sweep, size_t index) {
    return json_array_get(json_at(sweep, "points"), index);
}

static void assert_counts_as_run(json_t *point, json_t *run) {
    assert_true(json_number_at(point, "samples") == json_number_at(run, "samples"));
    assert_true(json_number_at(point, "satisfied") == json_number_at(run, "satisfied"));
    assert_true(json_number_at(point, "bounds.exact.lower") <
                json_number_at(run, "bounds.exact.lower"));
    assert_true(json_number_at(point, "bounds.exact.upper") >
                json_number_at(run, "bounds.exact.upper"));
}

static void a_point_counts_as_its_own_run_would(void **state) {
    (void)state;
    write_small_models();
    scratch_write("steps.prism",
                  "dtmc const double p; const double r; const int N;\n"
                  "module m n : [0..N]; lost : bool;\n"
                  "[] n<N & !lost -> p*r : (n'=n+1) + 1-p*r : (lost'=true); endmodule");
    shell_text("sed 's/int N;/int N = 9;/; s/double r;/double r = 1;/' steps.prism >set.prism");
    assert_counts_as_run(
        point(shell_json(
                  "umdp sweep set.prism --prop 'P>=0.2 [ F n=N ]' --vary N=3 --samples 900 --json"),
              0),
        shell_json(
            "umdp run steps.prism --prop 'P>=0.2 [ F n=N ]' --const N=3,r=1 --samples 900 --json"));
    scratch_write("named.lua",
                  "return { model = 'coin.prism', property = 'P>=0.5 [ F s=1 ]',\n"
                  "distributions = { { name = 'a', snippet = 'p = beta(2, 2) q = 0' },\n"
                  "{ name = 'b', snippet = 'p = beta(knob(\"k\", 3), 2) q = 0' } } }");
    static const struct {
        const char *study, *vary, *run;
    } CASES[] = {
        {COIN LOW, "low=0:0.1:0.4", "--set low=0.2"},
        {COIN, "threshold=0.9,0.1,0.7", "--threshold 0.7"},
        {"steps.prism --prop 'P>=0.2 [ F n=N ]' --const N=2", "r=0.6:0.1:1", "--const r=0.8"},
        {"steps.prism --prop 'P>=0.2 [ F n=N ]' --const N=2 -e 'p = uniform(r / 2, 1)'",
         "r=1:-0.1:0.7", "--const r=0.8"},
        {"steps.prism --prop 'P>=0.2 [ F n=N ]' --const r=1", "N=1:1:4", "--const N=3"},
        {"named.lua", "k=1,5 --vary use=b,b", "--use b --set k=1"},
        {"named.lua", "use --vary k=4,9", "--use a"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_counts_as_run(
            point(shell_json("umdp sweep %s --vary %s --samples 900 --json", CASES[i].study,
                             CASES[i].vary),
                  2),
            shell_json("umdp run %s %s --samples 900 --json", CASES[i].study, CASES[i].run));
}

static void ranges_step_in_decimals(void **state) {
    (void)state;
    write_small_models();
    json_t *sweep = shell_json("umdp sweep " COIN "-e 'p = uniform() + 0 * knob(\"k\", 0) q = 0' "
                               "--vary k=-0.3:0.1:0.75 --samples 1 --json");
    assert_int_equal(json_array_size(json_at(sweep, "points")), 11);
    for (size_t i = 0; i < 11; i++)
        assert_true(json_number_at(point(sweep, i), "at.k") == ((double)i - 3) / 10);
}

static void break_evens_assume_no_order(void **state) {
    (void)state;
    write_small_models();
    /* F = 1 - |k|, so the target is met from -0.2 to 0.2, and there exactly. */
    static const char sweep[] = "umdp sweep " COIN "--target 0.8 --samples 20000 --json "
                                "-e 'p = uniform() - math.abs(knob(\"k\", 0)) > 0 and 1 or 0 q = "
                                "0' --vary k=0.6,0,-0.2,-0.5,0.1,0.3";
    json_t *found = shell_json("%s --threads 1", sweep);
    assert_true(json_is_false(json_at(found, "points.0.meets")));
    assert_true(json_is_true(json_at(found, "points.1.meets")));
    assert_true(json_is_null(json_at(found, "points.2.meets")));
    assert_int_equal(json_array_size(json_at(found, "break_even")), 2);
    assert_true(json_number_at(found, "break_even.0.low") == -0.5 &&
                json_number_at(found, "break_even.0.high") == 0);
    assert_true(json_number_at(found, "break_even.1.low") == 0.1 &&
                json_number_at(found, "break_even.1.high") == 0.3);
    assert_true(json_number_at(found, "points.0.samples") < 600);
    assert_true(json_number_at(found, "points.2.samples") == 20000);
    assert_string_equal(json_text_at(found, "points.2.method"), "anytime");
    json_t *again = shell_json("%s --threads 5", sweep);
    for (size_t i = 0; i < 6; i++)
        assert_same_counts(point(found, i), point(again, i));
}

static void a_large_grid_has_every_point(void **state) {
    (void)state;
    write_small_models();
    json_t *sweep =
        shell_json("umdp sweep " COIN LOW
                   "--vary low=0:0.05:0.4 --vary threshold=0.5:0.1:0.9 --samples 700 --json");
    assert_true(json_number_at(sweep, "samples") == 45 * 700);
    assert_true(json_number_at(sweep, "points.30.at.low") == 0.15 &&
                json_number_at(sweep, "points.30.at.threshold") == 0.8);
    assert_counts_as_run(
        point(sweep, 30),
        shell_json("umdp run " COIN LOW "--set low=0.15 --threshold 0.8 --samples 700 --json"));
}

static void it_exports_and_its_report_repeats_it(void **state) {
    (void)state;
    write_small_models();
    const char *text =
        shell_text("umdp sweep " COIN LOW
                   "--vary low=0,0.45 --target 0.7 --out points.csv --svg plots --report r.html");
    assert_contains(text, "the target of 70% is met at low = 0.45 and missed at 0.");
    assert_contains(scratch_read("points.csv"),
                    "low,samples,satisfied,violated,lower,upper,method,holds,target\n0,502,");
    assert_contains(scratch_read("points.csv"), ",anytime,true,meets\n");
    assert_contains(scratch_read("plots/sweep.svg"), "target 70%");
    const char *report = scratch_read("r.html");
    assert_contains(report, "<td>0.45<td>502<td>");
    assert_contains(report, "umdp sweep study.lua");
    assert_contains(report, "low=0,0.45");
    assert_contains(report, "target = 0.7");
}

static void a_point_that_fails_costs_no_other(void **state) {
    (void)state;
    write_small_models();
    Ended ended = shell("umdp sweep " COIN LOW "--vary low=-1,0.2,-2 --samples 300 --json");
    assert_int_equal(ended.status, 1);
    assert_contains(ended.err, "(at low = -1)");
    json_t *sweep = json_parse(ended.out);
    assert_null(json_object_get(point(sweep, 0), "bounds"));
    assert_true(json_number_at(sweep, "points.1.samples") == 300);
}

static void a_heading_says_which_point_it_is_of(void **state) {
    (void)state;
    write_small_models();
    scratch_write("coin.pctl", "P>=0.5 [ F \"heads\" ]");
    const char *text =
        shell_text("umdp sweep coin.prism coin.pctl --vary threshold=0.7,0.1 --target 80%% " LOW);
    assert_contains(text, "Shown for     threshold = 0.1\n");
    assert_contains(text, "the target of 80% is met at threshold = 0.1");
    assert_null(strstr(shell_text("umdp sweep " COIN LOW "--vary low=0,0.1"), "Shown for"));
}

static void mistakes_are_refused(void **state) {
    (void)state;
    write_small_models();
    static const struct {
        const char *line, *message;
        int status;
    } CASES[] = {
        {"sweep " COIN LOW, "a sweep needs --vary", 2},
        {"sweep " COIN LOW "--vary low", "NAME=LO:STEP:HI or NAME=a,b,c", 2},
        {"sweep " COIN LOW "--vary low=0:1", "three numbers", 2},
        {"sweep " COIN LOW "--vary low=0:-1:1", "leads from LO to HI", 2},
        {"sweep " COIN LOW "--vary low=0,,1", "an empty value", 2},
        {"sweep " COIN LOW "--vary low=0:1e-12:1", "more than 2500 values", 1},
        {"sweep " COIN LOW "--vary low=0:0.01:1 --vary threshold=0:0.01:1", "10201 points", 1},
        {"sweep " COIN LOW "--vary low=0 --vary low=1", "names low twice", 2},
        {"sweep " COIN LOW "--vary lwo=0,1", "a knob of the snippet, a constant", 1},
        {"sweep " COIN LOW "--vary use", "no named distributions", 2},
        {"sweep coin.prism --prop 'P=? [ F s=1 ]' " LOW "--vary low=0", "with a threshold", 2},
        {"run " COIN "--quantile 95", "above 0 and below 1", 2},
        {"run " COIN "--until-decided", "needs --require", 2},
        {"bound --nu 0 --alpha 0.1", "no number of samples", 1},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(CASES[i].status, CASES[i].message, "umdp %s", CASES[i].line);
}

static void quantiles_are_order_statistics(void **state) {
    (void)state;
    write_small_models();
    /* For 100 draws at 1/2, P(X ≥ 64) = P(X ≤ 36) = 0.0033 and P(X ≥ 63) = 0.0060. No 100 samples
     * bound the 0.99 quantile from above. */
    json_t *run =
        shell_json("umdp run coin.prism --prop 'R=? [ F s>0 ]' --samples 100 --json --quantile 0.5 "
                   "--quantile 0.99 --values v.csv --curves c.csv --report r.html");
    static const char rank[] =
        "tail -n +2 v.csv | cut -d, -f3 | sort -g | sed -n %dp | { read q; echo [$q]; }";
    assert_close(json_number_at(run, "quantiles.0.lower") - 1,
                 json_number_at(shell_json(rank, 37), "0"), 1e-9);
    assert_close(json_number_at(run, "quantiles.0.upper") - 1,
                 json_number_at(shell_json(rank, 64), "0"), 1e-9);
    assert_string_equal(json_text_at(run, "quantiles.1.upper"), "inf");
    assert_contains(shell_text("grep ,quantile.0.5,exact,100, c.csv"), ",true\n");
    assert_contains(scratch_read("r.html"), "The 0.5 quantile is from 1.");
    assert_contains(scratch_read("r.html"),
                    "These samples put no limit on the expected cost in 99%");

    scratch_write(
        "s.lua",
        "return { model = 'choice.prism', property = 'Pmax>=0.1 [ F s=1 ]', quantiles = 0.25 }");
    run = shell_json("umdp run s.lua --json"); /* the larger of two is at most 1/2 in a quarter */
    assert_true(json_number_at(run, "quantiles.0.lower") > 0.47 &&
                json_number_at(run, "quantiles.0.lower") < 0.5);
    assert_true(json_number_at(run, "quantiles.0.upper") > 0.5 &&
                json_number_at(run, "quantiles.0.upper") < 0.53);
}

static void a_requirement_is_decided_early(void **state) {
    (void)state;
    write_small_models();
    json_t *met =
        shell_json("umdp run " COIN "--require 0.4 --until-decided --json --curves c.csv");
    assert_string_equal(
        shell_text("grep ,true$ c.csv | grep -vc ,anytime, || grep -q ,true$ c.csv"), "0\n");
    assert_string_equal(json_text_at(met, "ended"), "decided");
    assert_string_equal(json_text_at(met, "method"), "anytime");
    assert_true(json_number_at(met, "samples") < 2000 &&
                json_number_at(met, "bounds.anytime.lower") >= 0.4);
    Ended missed = shell("umdp run " COIN "--require 0.6 --until-decided --json");
    assert_int_equal(missed.status, 3);
    assert_true(json_number_at(json_parse(missed.out), "bounds.anytime.upper") < 0.6);
    assert_true(json_number_at(shell_json("umdp run " COIN "--require 0.4 --json"), "samples") ==
                10000);
    Ended never = shell("umdp run " COIN "-e 'p = 0.9 q = 0' --require 1 --until-decided --json");
    assert_int_equal(never.status, 3);
    assert_string_equal(json_text_at(json_parse(never.out), "ended"), "too close");
}

static void bound_finds_the_number_of_samples(void **state) {
    (void)state;
    assert_true(json_number_at(shell_json("umdp bound --nu 0.01 --alpha 0.01 --json"), "samples") ==
                ceil(log(0.01) / log(0.99)));
    static const char *const METHODS[] = {"exact", "anytime", "union", "scenario --controls 3"};
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        double needed = json_number_at(
            shell_json("umdp bound --nu 0.05 --alpha 1e-4 --violations 7 --method %s --json",
                       METHODS[i]),
            "samples");
        for (int fewer = 0; fewer <= 1; fewer++) {
            json_t *back =
                shell_json("umdp bound --nu 0.05 --samples %.0f --violations 7 --method %s --json",
                           needed - fewer, METHODS[i]);
            assert_int_equal(json_number_at(back, "alpha") > 1e-4, fewer);
        }
    }
}

static void one_point_on_dependent_rows_marks_the_table(void **state) {
    (void)state;
    write_small_models();
    shell_text("awk 'BEGIN { print \"p,q\"; for (i = 0; i < 900; i++) print 0.5 + 0.4 * sin(i / "
               "20) \",0.5\" }' >rows.csv");
    scratch_write("mixed.lua", "return { model = 'coin.prism', data = 'rows.csv', samples = 900,\n"
                               "  property = 'P<=0.4 [ F \"heads\" ]', distributions = {\n"
                               "  { name = 'measured', snippet = 'p, q = row.p, row.q' },\n"
                               "  { name = 'assumed', snippet = 'p, q = 0.1, 0.5' } } }\n");
    const char *text = shell_text("umdp sweep mixed.lua --vary use=assumed,measured");
    assert_contains(text, "No guarantee, since the rows seem dependent");
    assert_contains(text, "The best bound is at use = assumed: with 99% confidence");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_point_counts_as_its_own_run_would),
        scratch_test(ranges_step_in_decimals),
        scratch_test(break_evens_assume_no_order),
        scratch_test(a_large_grid_has_every_point),
        scratch_test(it_exports_and_its_report_repeats_it),
        scratch_test(a_point_that_fails_costs_no_other),
        scratch_test(a_heading_says_which_point_it_is_of),
        scratch_test(mistakes_are_refused),
        scratch_test(quantiles_are_order_statistics),
        scratch_test(a_requirement_is_decided_early),
        scratch_test(bound_finds_the_number_of_samples),
        scratch_test(one_point_on_dependent_rows_marks_the_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
