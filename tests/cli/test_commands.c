/* The commands as a user types them. */
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "support/program.h"
#include "support/screen.h"

#define COIN "coin.prism --prop 'P>=0.3 [ F \"heads\" ]'"

static const char *last_line(const char *text) {
    const char *start = text + strlen(text) - 1;
    while (start > text && start[-1] != '\n')
        start--;
    return start;
}

static void run_encloses_a_known_answer(void **state) {
    (void)state;
    json_t *run = shell_json("umdp run example1 --json --alpha 1e-6 --nu 0.45");
    assert_int_equal(json_number_at(run, "samples"), 10000);
    assert_int_equal(json_number_at(run, "satisfied") + json_number_at(run, "violated"), 10000);
    assert_true(json_number_at(run, "bounds.exact.lower") < 0.5736);
    assert_true(json_number_at(run, "bounds.exact.upper") > 0.5736);
    assert_true(json_number_at(run, "bounds.exact.upper") < 0.62);
    assert_true(json_number_at(run, "seconds.prepare") > 0);
    assert_true(json_number_at(run, "seconds.sample") > 0);
    assert_string_equal(json_text_at(run, "method"), "exact");
    json_t *bound = shell_json("umdp bound --samples 10000 --violations %.0f --nu 0.45 --json "
                               "--method union",
                               json_number_at(run, "violated"));
    assert_true(json_equal(json_at(bound, "alpha"), json_at(run, "bounds.union.alpha")));

    const char *text = shell_text("umdp example1 --alpha 1e-6"); /* there is no terminal */
    assert_contains(last_line(text), json_text_at(run, "sentence"));
    assert_contains(last_line(text), "With 99.9999% confidence, at least 5");
}

static void says_which_policies_are_meant(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"Pmax>=0.3", "have some policy"}, {"Pmin<=0.3", "have some policy"},
        {"P>=0.3", "under all policies"},  {"Pmax<=0.3", "under all policies"},
        {"Pmin=?", "under some policy"},
    };
    write_small_models();
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_contains(
            last_line(shell_text("umdp run choice.prism --samples 99 --prop '%s [ F s=1 ]'",
                                 CASES[i][0])),
            CASES[i][1]);
}

static void check_gives_one_value(void **state) {
    (void)state;
    write_small_models();
    json_t *json = shell_json("umdp check " COIN " --const p=0.25 --const q=2 --json "
                              "--prop 'R=? [ F s=1 ]' --prop 'R=? [ F s>0 ]'");
    assert_close(json_number_at(json, "value"), 0.25, 1e-12);
    assert_string_equal(json_text_at(json, "verdict"), "violated");
    assert_int_equal(json_number_at(json, "states"), 3);
    assert_int_equal(json_number_at(json, "transitions"), 4);
    assert_string_equal(json_text_at(json, "properties.1.value"), "inf");
    assert_close(json_number_at(json, "properties.2.value"), 3, 1e-12);
    assert_contains(shell_text("umdp check " COIN " --const p=0.5,q=0"),
                    "The probability is 0.5, so the specification is met.");
    assert_refused(1, "--const q=", "umdp check " COIN " --const p=0.5");
    assert_refused(1, "coin.prism:6:", "umdp check " COIN " --const p=1.5,q=0");
}

static void check_prints_only_proved_digits(void **state) {
    (void)state;
    const char *check = "umdp check consensus --const p1=0.4,p2=0.55";
    json_t *json = shell_json("%s --json", check);
    const char *text = strstr(shell_text("%s", check), "probability is 0.");
    assert_non_null(text);
    text += strlen("probability is ");
    double half_unit = 0.5 * pow(10, -(double)strspn(text + 2, "0123456789"));
    assert_true(half_unit < 1e-5);
    assert_true(strtod(text, NULL) - half_unit <= json_number_at(json, "lower"));
    assert_true(strtod(text, NULL) + half_unit >= json_number_at(json, "upper"));
}

static void info_names_the_parts(void **state) {
    (void)state;
    write_small_models();
    json_t *json = shell_json("umdp info choice.prism --json");
    assert_int_equal(json_number_at(json, "states"), 4);
    assert_int_equal(json_number_at(json, "transitions"), 9);
    assert_string_equal(json_text_at(json, "parameters.1"), "q");
    assert_string_equal(json_text_at(json, "labels.0"), "heads");
    scratch_write("sum.prism", "dtmc const double a; const double b; module m s : [0..2];\n"
                               "[] s=0 -> a : (s'=1) + b : (s'=2); endmodule");
    assert_contains(shell_text("umdp info sum.prism"), "Sum to one    a + b");
}

static void bound_goes_both_ways(void **state) {
    (void)state;
    const char *counts = "umdp bound --samples 100 --violations 0 --method exact";
    assert_close(json_number_at(shell_json("%s --alpha 0.05 --json", counts), "nu"),
                 1 - pow(0.05, 0.01), 1e-9);
    assert_close(json_number_at(shell_json("%s --nu 0.1 --json", counts), "alpha"), pow(0.9, 100),
                 1e-9);
    assert_close(
        json_number_at(shell_json("%s --samples 1e6 --nu 0.9 --json", counts), "log10_alpha"), -1e6,
        1e-9);
    assert_contains(shell_text("%s --nu 0.1", counts), "99.997343%, at least 90.0% of");
}

static void bounds_each_property_and_all_together(void **state) {
    (void)state;
    write_small_models();
    scratch_write("rows.csv", "p,q\n0.5,0.1\n0.5,0.9\n0.1,0.1\n0.1,0.9\n0.9,0.2\n");
    scratch_write("two.props",
                  "\"=likely\": P>=0.3 [ F \"heads\" ];\n\"cheap\": R<=1.5 [ F s>0 ]\n");
    json_t *json = shell_json("umdp run coin.prism --props two.props --data rows.csv --json "
                              "--values v.csv --curves c.csv --result r.json");
    assert_int_equal(json_number_at(json, "samples"), 5);
    assert_int_equal(json_number_at(json, "properties.0.satisfied"), 3);
    assert_int_equal(json_number_at(json, "properties.1.satisfied"), 3);
    assert_int_equal(json_number_at(json, "satisfied"), 2);
    assert_int_equal(json_number_at(json, "violated"), 3);
    assert_true(json_equal(json, json_parse(scratch_read("r.json"))));
    assert_string_equal(shell_text("cut -d, -f1-3,5,7,8 v.csv | head -3"),
                        "sample,p,q,verdict,verdict_2,verdict_all\n"
                        "1,0.5,0.1,satisfied,satisfied,satisfied\n"
                        "2,0.5,0.9,satisfied,violated,violated\n");
    assert_contains(scratch_read("c.csv"), "\n\"'=likely\",bounds,exact,5,3,2,0.01,-2,");

    json = shell_json("umdp run coin.prism --prop two.props --select cheap --data rows.csv --json "
                      "--samples 99 --skip 2");
    assert_int_equal(json_number_at(json, "samples"), 3);
    json_t *skipped =
        shell_json("umdp run coin.prism --prop two.props --select cheap --data rows.csv --json "
                   "--samples 2");
    assert_int_equal(json_number_at(json, "satisfied") + json_number_at(skipped, "satisfied"), 3);
    assert_string_equal(json_text_at(json, "ended"), "data");
}

/* The last file's values are solved anew, since its run was saved with verdicts alone. */
static void values_come_in_order_from_any_threads(void **state) {
    (void)state;
    write_small_models();
    const char *run = "umdp run choice.prism --prop 'Pmax>=0.5 [ F s=1 ]' --samples 100001";
    shell_text("%s --threads 1 --values one.csv && %s --threads 3 --values three.csv && "
               "%s --save a.run && umdp run a.run --threads 3 --values anew.csv && "
               "cmp one.csv three.csv && cmp one.csv anew.csv",
               run, run, run);
    shell_text("diff <(cut -d, -f1 one.csv | sed 1d) <(seq 100001)");
}

static void require_sets_the_exit_status(void **state) {
    (void)state;
    write_small_models();
    shell_text("umdp run " COIN " --require 0.6");
    assert_refused(3, "falls short of the required 0.7", "umdp run " COIN " --require 0.7");
    assert_refused(3, "no property has a threshold",
                   "umdp run coin.prism --prop 'P=? [ F s=1 ]' --require 0.1");
}

static void invalid_draws_stop_the_run_or_count_against_it(void **state) {
    (void)state;
    write_small_models();
    scratch_write("rows.csv", "p,q\n0.5,0\n0.1,0\n1.25,0\n0.5,0\n");
    Ended ended = shell("umdp run " COIN " --data rows.csv");
    assert_int_equal(ended.status, 1);
    assert_string_equal(ended.out, "");
    assert_contains(ended.err, "coin.prism:6:");
    assert_contains(ended.err, "data row 3 (line 4) gives no valid model: p = 1.25, q = 0");
    json_t *json = shell_json("umdp run " COIN " --data rows.csv --count-invalid --json");
    assert_true(json_number_at(json, "satisfied") == 2 && json_number_at(json, "violated") == 1);
    assert_true(json_number_at(json, "undecided") == 1 && json_number_at(json, "invalid") == 1);

    json = shell_json("umdp run " COIN " -e 'p = uniform(0, 2) q = 0' --count-invalid "
                      "--until-width 0.1 --json");
    assert_string_equal(json_text_at(json, "ended"), "width out of reach");
    assert_contains(shell_text("umdp run " COIN " -e 'p = 2 q = 0' --count-invalid --samples 9"),
                    "so nothing is known.");
}

static void flags_override_the_study(void **state) {
    (void)state;
    write_small_models();
    shell_text("mkdir inner");
    scratch_write(
        "inner/s.lua",
        "return { model = '../coin.prism', property = 'P>=0.3 [ F s=1 ]', samples = 50,\n"
        "constants = { q = 0 }, distributions = { { name = 'high', snippet = 'p = 0.9' },\n"
        "{ name = 'low', snippet = 'p = 0.1' } } }");
    scratch_write("rows.csv", "p\n0.5\n0.1\n");
    static const struct {
        const char *flags;
        double satisfied;
    } CASES[] = {{"", 50},
                 {"--use low", 0},
                 {"--samples=7", 7},
                 {"-e 'p = 0.2'", 0},
                 {"--threshold 0.95", 0},
                 {"--data rows.csv", 1},
                 {"--const q=1 --prop 'R>=1.5 [ F s>0 ]'", 50}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_int_equal(
            json_number_at(shell_json("umdp run inner/s.lua --json %s", CASES[i].flags),
                           "satisfied"),
            CASES[i].satisfied);
}

static void a_threshold_stays_with_its_property(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"run s.lua", "P>=0.6 [ F s=2 ]"},
        {"run s.lua --prop 'P>=0.9 [ F s=1 ]' --prop 'P>=0.8 [ F s=2 ]'", "P>=0.8 [ F s=2 ]"},
        {"run s.lua --select 1", "P>=0.1 [ F s=1 ]"},
        {"run s.lua --select 2", "P>=0.6 [ F s=2 ]"},
        {"policy s.lua --select 2", "\n\nP>=0.6 [ F s=2 ]"},
        {"check s.lua --const p=0.5,q=0",
         "P>=0.6 [ F s=2 ]\nThe probability is 0.5, so the specification is not met."},
        {"check coin.prism --const p=0.5,q=0 --prop 'P=? [ F s=1 ]' --threshold 0.7",
         "P<=0.7 [ F s=1 ]\nThe probability is 0.5, so the specification is met."},
        {"policy choice.prism --prop 'Pmin=? [ F s=1 ]' --threshold 0.7 --certify --samples 50",
         "some policy exists"},
    };
    write_small_models();
    scratch_write("s.lua", "return { model = 'coin.prism', threshold = 0.6, threshold_index = 1,\n"
                           "property = { 'P>=0.1 [ F s=1 ]', 'P>=0.2 [ F s=2 ]' }, samples = 9 }");
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_contains(shell_text("umdp %s", CASES[i][0]), CASES[i][1]);
}

static void a_model_without_parameters_is_one_system(void **state) {
    (void)state;
    write_small_models();
    shell_text("sed -i 's/double p;/double p = 0.25;/' coin.prism");
    const char *text = shell_text("umdp run " COIN " --const q=0");
    assert_contains(text, "one system, and it does not meet the specification.\n");
    assert_contains(last_line(text), "--const p=open");
    assert_null(strchr(text, '%'));
    assert_contains(shell_text("umdp info coin.prism"), "p = 0.25");
    scratch_write("s.lua", "return { model = 'coin.prism', constants = { p = 'open', q = 0 } }");
    assert_contains(shell_text("umdp info s.lua"), "Parameters    p\n");
}

static void writes_plots_and_a_report(void **state) {
    (void)state;
    json_t *run =
        shell_json("umdp run brp --const N=4 --samples 300 --report r.html --svg plots --json");
    shell_text("test $(ls plots/*.svg | wc -l) -ge 2");
    assert_contains(scratch_read("r.html"), json_text_at(run, "sentence"));
}

static void refuses_bad_usage(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"run", "a file is missing"},
        {"rnu brp", "did you mean 'run'?"},
        {"run brp crowds", "unexpected argument 'crowds'"},
        {"check coin.prism 'P=? [ F s=1 ]'", "needs --prop in front"},
        {"coin.prism coin.csv", "needs --data in front"},
        {"run brp --confidence 0.95", "an alpha of 0.05 is a confidence of 95%"},
        {"run brp --require 180%", "a number from 0 to 1"},
        {"run brp --sampels 5", "did you mean --samples?"},
        {"run brp --samples", "needs a value"},
        {"run brp --samples 0", "a whole number of at least 1"},
        {"run brp --samples -5", "a whole number"},
        {"run brp --samples 10x", "a whole number"},
        {"run brp --seed 99999999999999999999", "a whole number"},
        {"run brp --alpha 1", "above 0 and below 1"},
        {"run brp --alpha nan", "above 0 and below 1"},
        {"run brp --isa sse", "best|scalar"},
        {"run brp --const N", "NAME=VALUE"},
        {"run brp -e 'pK=1' --dist d.lua", "only one of"},
        {"run coin.prism", "--prop 'P>=0.9 [ F \"heads\" ]'"},
        {"run " COIN " --values coin.prism", "already uses coin.prism"},
        {"run s.lua --curves unused.lua", "already uses unused.lua"},
        {"info brp --seed 2", "umdp info does not take --seed"},
        {"bound --samples 5 --violations 6 --alpha 0.1 --method exact", "more violations"},
        {"bound --samples 5 --violations 1 --method exact", "give two of"},
        {"bound --samples 5 --violations 1 --nu 0.5 --method best", "anytime|scenario"},
        {"bound --samples 5 --violations 1 --nu 0.5 --method exact --controls 1", "only --method"},
    };
    write_small_models();
    scratch_write("unused.lua", "p = 1 q = 1");
    scratch_write("s.lua", "return { model = 'coin.prism', snippet = 'p = 0 q = 0',\n"
                           "distributions = { { name = 'a', distribution = 'unused.lua' } } }");
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(2, CASES[i][1], "umdp %s", CASES[i][0]);
}

static void bad_input_gets_its_place(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"brp --dist 'pK = 0.5'", "Lua text goes in snippet or -e"},
        {"missing.prism", "missing.prism: cannot read"},
        {"broken.prism --prop 'P>=1 [ F true ]'", "broken.prism:6:"},
        {"coin.prism --prop 'P>=0.3 [ F \"head\" ]'", "property:1:12:"},
        {COIN " -e 'p = 1\nq = nil + 1'", "snippet:2:"},
        {COIN " -e 'p = 1'", "q"},
        {COIN " --values no/such/folder.csv", "no/such/folder.csv: cannot write"},
        {COIN " --samples inf --svg coin.prism", "coin.prism is no folder"},
        {COIN " --samples inf --svg no/such", "cannot make the folder no/such"},
        {COIN " --threshold 2", "from 0 to 1"},
        {COIN " --select other", "no property 'other'"},
        {COIN " --max-states 2", "--max-states"},
        {COIN " >/dev/full", "cannot write to standard output"},
        {"property.lua", "property.lua:2:24:"},
        {"snippet.lua", "snippet.lua:4:"},
    };
    write_small_models();
    shell_text("sed 's/1-p/1-r/' coin.prism > broken.prism");
    scratch_write("property.lua",
                  "return { model = 'coin.prism',\nproperty = 'P>=0.3 [ F t=1 ]' }");
    scratch_write("snippet.lua", "return { model = 'coin.prism', property = 'P>=0.3 [ F s=1 ]',\n"
                                 "snippet = [[\np = 0.5\nq = bta(1, 1)\n]] }");
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(1, CASES[i][1], "umdp run %s", CASES[i][0]);
}

static void control_characters_never_reach_the_terminal(void **state) {
    (void)state;
    write_small_models();
    scratch_write("s.lua", "return { title = '\\27[2J\\u{9b}', model = 'coin.prism',\n"
                           "property = 'P>=0.3 [ F s=1 ]', snippet = 'p = 1 q = 0 -- \\27[2J' }");
    const char *text = shell_text("umdp run s.lua --samples 5");
    assert_contains(text, "?[2J?\n");
    assert_null(strchr(text, '\033'));
}

static void an_interrupted_run_prints_what_stands(void **state) {
    (void)state;
    write_small_models();
    pid_t program = shell_start("exec umdp run " COIN " --samples 1e12 --threads 1 --save long.run "
                                "--curves c.csv --json");
    await_saved("long.run", 0);
    kill(program, SIGINT);
    Ended ended = shell_finish();
    assert_int_equal(ended.status, 130);
    json_t *json = json_parse(ended.out);
    assert_string_equal(json_text_at(json, "method"), "anytime");
    assert_true(json_is_false(json_at(json, "bounds.exact.holds")));
    assert_int_equal(json_number_at(json, "samples"), await_saved("long.run", 0));
    assert_contains(scratch_read("c.csv"), "confidence,anytime");
}

static void a_terminal_shows_progress_until_ctrl_c(void **state) {
    Screen *screen = *state;
    screen_start_shell(screen, 120, 40);
    screen_type(screen, "$UMDP run example1 --samples 1e12 --threads 1; echo status $?");
    screen_keys(screen, "Enter");
    screen_wait(screen, " of 1,000,000,000,000, ");
    screen_keys(screen, "C-c");
    const char *text = screen_wait(screen, "status 130");
    assert_contains(text, "; interrupted");
    assert_contains(text, "With 99% confidence, at least 5");
    assert_null(strstr(text, "sampling ["));
}

static void help_files_are_current(void **state) {
    (void)state;
    assert_contains(shell_text("umdp --version"), "umdp " UMDP_VERSION);
    assert_contains(shell_text("umdp run --help"), "--until-width D");
    assert_null(strstr(shell_text("umdp help bound"), "--seed"));
    Ended ended =
        shell("cd '%s' && umdp help man | diff - docs/umdp.1 && "
              "umdp help completion | diff - scripts/umdp.bash && umdp help reference | "
              "diff - <(sed '1,/^<!-- umdp help reference/d' docs/command-line.md | sed 1d)",
              TEST_SOURCE_DIR);
    if (ended.status != 0)
        fail_test("run scripts/update-help:\n%s%s", ended.out, ended.err);
}

static void completes_in_bash(void **state) {
    (void)state;
    static const char *const CASES[][2] = {{"umdp ch", "check choice.prism\n"},
                                           {"umdp run --until-w", "--until-width\n"},
                                           {"umdp run cro", "crowds\n"},
                                           {"umdp bound --method e", "exact\n"},
                                           {"umdp run --data co", "coin.prism\n"}};
    write_small_models();
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_string_equal(
            shell_text("source <(umdp help completion); COMP_WORDS=(%s); "
                       "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _umdp; echo \"${COMPREPLY[@]}\"",
                       CASES[i][0]),
            CASES[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(run_encloses_a_known_answer),
        scratch_test(says_which_policies_are_meant),
        scratch_test(check_gives_one_value),
        scratch_test(check_prints_only_proved_digits),
        scratch_test(info_names_the_parts),
        scratch_test(bound_goes_both_ways),
        scratch_test(bounds_each_property_and_all_together),
        scratch_test(values_come_in_order_from_any_threads),
        scratch_test(require_sets_the_exit_status),
        scratch_test(invalid_draws_stop_the_run_or_count_against_it),
        scratch_test(flags_override_the_study),
        scratch_test(a_threshold_stays_with_its_property),
        scratch_test(a_model_without_parameters_is_one_system),
        scratch_test(writes_plots_and_a_report),
        scratch_test(refuses_bad_usage),
        scratch_test(bad_input_gets_its_place),
        scratch_test(control_characters_never_reach_the_terminal),
        scratch_test(an_interrupted_run_prints_what_stands),
        screen_test(a_terminal_shows_progress_until_ctrl_c),
        scratch_test(help_files_are_current),
        scratch_test(completes_in_bash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
