/* Curves over steps, and their bands. In tries.prism, "done" comes within T steps with probability
 * 1 − (1 − p)^T. In two.prism it comes with probability p at step 1, and p + q/2 − pq/2 at step 2.
 */
#include "support/program.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "umdp/stats.h"

#define TRIES "tries.prism --prop 'P=? [ F<=T \"done\" ]' "

static void write_models(void) {
    scratch_write("tries.prism",
                  "dtmc const double p; module m s : [0..1];\n"
                  "[] s=0 -> p : (s'=1) + 1-p : true; endmodule label \"done\" = s=1;");
    scratch_write("two.prism", "mdp const double p; const double q; module m s : [0..3];\n"
                               "[] s=0 -> p : (s'=1) + 1-p : (s'=2); [] s=2 -> (s'=3);\n"
                               "[] s=2 -> q/2 : (s'=1) + 1-q/2 : (s'=3); endmodule");
}

static void the_band_runs_through_the_extremes(void **state) {
    (void)state;
    write_models();
    scratch_write("p.csv", "p\n0.5\n0.1\n0.9\n0.3\n0.7\n");
    json_t *band = shell_json("umdp predict " TRIES "--data p.csv --over T=1,2,5 --trim 1 --json "
                              "--values v.csv --out band.csv --svg plots --report r.html");
    assert_true(json_number_at(band, "samples") == 5 && json_number_at(band, "times.2") == 5);
    assert_true(json_number_at(band, "complexity") == 4);
    assert_true(json_number_at(band, "containment") == umdp_containment(5, 4, 0.01));
    assert_true(json_number_at(band, "low.1") <= 0.51 && json_number_at(band, "high.1") >= 0.91);
    assert_close(json_number_at(band, "low.2"), 1 - pow(0.7, 5), 1e-6);
    assert_close(json_number_at(band, "high.2"), 1 - pow(0.3, 5), 1e-6);
    assert_contains(scratch_read("v.csv"), "sample,p,T=1,T=2,T=5\n1,0.5,0.");
    assert_close(strtod(shell_text("tail -1 v.csv | cut -d, -f4"), NULL), 0.91, 1e-6);
    assert_contains(scratch_read("band.csv"), "T,low,high,q05,q25,q50,q75,q95\n1,0.");
    assert_contains(scratch_read("plots/curves.svg"), "The probability over T");
    assert_contains(scratch_read("r.html"), "Its complexity is 4.");
    assert_contains(scratch_read("r.html"), "umdp predict study.lua");
}

static void complexity_goes_by_rank_however_small_the_values(void **state) {
    (void)state;
    write_models();
    /* The rows are the extremes at step 1, at step 2, and at neither. */
    for (int tiny = 0; tiny <= 1; tiny++) {
        scratch_write("rows.csv", "a,b\n0.1,0.5\n0.5,0\n0.2,0\n0.4,1\n0.3,0.5\n0.35,0.5\n");
        json_t *band =
            shell_json("umdp predict two.prism --prop 'Pmax=? [ F<=T s=1 ]' --over T=1,2 "
                       "--data rows.csv -e 'p, q = row.a * %s, row.b * %s' --json",
                       tiny ? "1e-13" : "1", tiny ? "1e-13" : "1");
        assert_true(json_number_at(band, "complexity") == 4);
        assert_close(json_number_at(band, "low.1"), tiny ? 2e-14 : 0.2, 1e-6);
    }
}

static void validation_counts_other_samples(void **state) {
    (void)state;
    write_models();
    static const char line[] =
        "umdp predict " TRIES "--over T=0:2:6 --samples 40 --validate 3000 --json";
    json_t *band = shell_json("%s --threads 1", line), *again = shell_json("%s --threads 3", line);
    assert_true(json_number_at(band, "validation.skip") == 40);
    assert_string_equal(json_text_at(band, "validation.method"), "exact");
    assert_string_equal(json_text_at(band, "sentence"), json_text_at(band, "validation.sentence"));
    assert_true(json_equal(json_at(band, "validation"), json_at(again, "validation")));
    double inside =
        sqrt(1 - json_number_at(band, "low.1")) - sqrt(1 - json_number_at(band, "high.1"));
    assert_true(json_number_at(band, "validation.bounds.exact.lower") < inside);
    assert_true(json_number_at(band, "validation.bounds.exact.upper") > inside);
    assert_true(json_number_at(band, "validation.undecided") == 0);

    band = shell_json("%s --given 'p < 0.25'", line);
    assert_true(json_number_at(band, "given.drawn") == 40 && json_number_at(band, "samples") < 20);
    assert_null(strstr(shell_text("%s --given 'p > 2' --json=false", line), "nan"));
    shell_text("%s --given 'p > 2' --report none.html", line);
    assert_contains(scratch_read("none.html"), "Its complexity is 0.");
    assert_null(strstr(scratch_read("none.html"), "<td>nan"));
    assert_true(json_number_at(band, "high.1") < 1 - 0.75 * 0.75);
    assert_in_range((int)json_number_at(band, "validation.samples"), 650, 850);
}

static void other_commands_take_one_time(void **state) {
    (void)state;
    write_models();
    scratch_write("s.lua", "return { model = 'tries.prism', property = 'P=? [ F<=T s=1 ]',\n"
                           "over = 'T=1:1:3', snippet = 'p = 0.5', samples = 3 }");
    assert_close(json_number_at(shell_json("umdp run s.lua --json"), "properties.0.values.max"),
                 0.875, 1e-9);
    assert_close(
        json_number_at(shell_json("umdp run s.lua --const T=2 --json"), "properties.0.values.max"),
        0.75, 1e-9);
    assert_close(json_number_at(shell_json("umdp predict s.lua --const T=2 --json"), "high.2"),
                 0.875, 1e-9);
}

static void mistakes_are_refused(void **state) {
    (void)state;
    write_models();
    assert_refused(2, "needs --over", "umdp predict " TRIES);
    assert_refused(2, "with T in it", "umdp predict tries.prism --prop 'P=? [ F s=1 ]' --over T=1");
    scratch_write("decay.sm",
                  "ctmc const double r; module m x : bool; [] !x -> r : (x'=true); endmodule");
    assert_refused(1, "a rate has no default distribution",
                   "umdp predict decay.sm --prop 'P=? [ F<=T x ]' --over T=1");
    assert_refused(2, "rising numbers", "umdp predict " TRIES "--over T=2,1");
    assert_refused(1, "more than 10000 values", "umdp predict " TRIES "--over T=1:1:1e9");
    assert_refused(1, "30 million values", "umdp predict " TRIES "--over T=1,2 --samples 1e8");
    assert_refused(2, "more than 10 samples",
                   "umdp predict " TRIES "--over T=1 --samples 10 --trim 5");
    assert_refused(1, "gives no valid model",
                   "umdp predict " TRIES "--over T=1 -e 'p = uniform(0, 2)'");
    json_t *band = shell_json("umdp predict " TRIES
                              "--over T=1 -e 'p = uniform(0, 2)' --count-invalid --json");
    assert_string_equal(json_text_at(band, "high.0"), "inf");
}

static void containment_solves_its_equation(void **state) {
    (void)state;
    /* With n = 2 and c = 1, it is 2t = α/2; with n = 2 and c = 0, t² = α/2 · (1 + t). */
    assert_close(umdp_containment(2, 1, 0.1), 0.025, 1e-9);
    assert_close(umdp_containment(2, 0, 0.5), (1 + sqrt(17)) / 8, 1e-9);
    assert_true(umdp_containment(2, 1, 0.1) <= 0.025 && umdp_containment(7, 7, 0.1) == 0);
    require_corpus();
    umdp_error error;
    char *text = file_read_text(TEST_CORPUS_DIR "/slurf/bounds.tsv", 1 << 16, &error);
    assert_ok(text, &error);
    for (const char *at = strchr(text, '\n'); at[1]; at = strchr(at, '\n')) {
        uint64_t samples = (uint64_t)number_parse(at, &at),
                 complexity = (uint64_t)number_parse(at, &at);
        double alpha = 1 - number_parse(at, &at);
        assert_close(umdp_containment(samples, complexity, alpha), number_parse(at, &at), 1e-8);
    }
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_band_runs_through_the_extremes),
        scratch_test(complexity_goes_by_rank_however_small_the_values),
        scratch_test(validation_counts_other_samples),
        scratch_test(other_commands_take_one_time),
        scratch_test(mistakes_are_refused),
        cmocka_unit_test(containment_solves_its_equation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
