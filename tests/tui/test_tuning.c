/* Sweeps, knobs, promises and comparisons, in a terminal. In the coin study with p uniform on
 * (0, 1), F = 1 − threshold / q. */
#include <math.h>
#include <string.h>

#include "base/number.h"
#include "support/coin.h"

#define KNOB "--samples 2000 -e 'p = uniform(0, 1) q = knob(\"gain\", 0.5, 0.25, 1)'"

static double number_after(const char *text, const char *words) {
    assert_contains(text, words);
    return number_parse(strstr(text, words) + strlen(words), NULL);
}

static void one_key_sweeps_the_number_at_the_cursor(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 20000 -e 'p = uniform(0, 1)\nq = 0.6 -- was 0.7'");
    screen_keys(screen, "e Down End C-t");
    screen_wait(screen, "Put the cursor on a number");
    screen_keys(screen, "C-p C-t");
    assert_contains(screen_wait(screen, "■ finished"), "q_1 is in  q = 0.6");
    screen_type(screen, "aq_1=0.3:0.1:0.9\rt0.55\r");
    screen_wait(screen, "is met at q_1 = 0.6 and missed at 0.5.");
    screen_keys(screen, "Right Right");
    const char *text = screen_wait(screen, "q_1 = 0.8  meets");
    assert_true(number_after(text, "F from ") < 68.75 && number_after(text, "% to ") > 68.75);
    screen_keys(screen, "Enter");
    assert_contains(screen_wait(screen, "is in  q = 0.8 -- was 0.7"), "missed at 0.5.");
    screen_keys(screen, "X t Enter");
    assert_contains(screen_read(screen, "coin.csv"), "\n0.9,");
    screen_keys(screen, "X h Enter");
    assert_contains(screen_read(screen, "coin-report.html"), "missed at 0.5");
    screen_keys(screen, "X p Enter");
    assert_contains(screen_read(screen, "coin-sweep.svg"), "target 55%");
    screen_keys(screen, "1");
    coin_wait_claim(screen, 65, 69);
    assert_null(strstr(screen_wait(screen, "With 99% confidence"), "knob"));
}

static void two_numbers_give_a_heat_map_and_follow_edits(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 300 -e 'p = uniform(0.2, 1) q = 6e-1'");
    screen_keys(screen, "e C-n C-t e C-n C-n C-g");
    screen_wait(screen, "depends on p_1 and q_1");
    screen_type(screen, "ap_1=0.25,0.5\rAq_1=0.125,0.5\r");
    screen_wait(screen, "4 points");
    screen_keys(screen, "e Home");
    screen_type(screen, "local unused = 1 ");
    screen_keys(screen, "Escape");
    screen_wait(screen, "■ finished");
    screen_keys(screen, "Right Up");
    assert_contains(screen_wait(screen, "p_1 = 0.5, q_1 = 0.5 "), "to 100");
    screen_keys(screen, "Enter");
    screen_wait(screen, "uniform(0.5, 1) q = 0.5");
    screen_keys(screen, "u");
    screen_wait_gone(screen, "and q_1");
}

static void the_default_distribution_can_be_swept(void **state) {
    Screen *screen = *state;
    coin_write(screen);
    screen_start(screen, 80, 24, "coin.prism --prop 'P>=0.25 [ F s=2 ]' --samples 100");
    screen_wait(screen, "finished");
    screen_keys(screen, "e C-n C-t");
    assert_contains(screen_wait(screen, "all at once"), "is in  p = uniform(0, 1)");
    screen_keys(screen, "e BSpace");
    screen_wait(screen, "is gone");
    screen_type(screen, "0.5");
    screen_wait(screen, "is in  p = uniform(0.5, 1)");
}

static void the_threshold_and_constants_are_offered(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 500 --const q=0.5 -e 'p = uniform(0, 1)'");
    screen_keys(screen, "8");
    screen_wait(screen, "What would have to change?");
    screen_keys(screen, "v Down Enter");
    assert_contains(screen_wait(screen, "q = 0.5 "), "q is 0.5 now");
    screen_keys(screen, "v Enter");
    screen_wait(screen, "threshold is 0.25 now");
    screen_type(screen, "anothing=1:2\r");
    screen_wait(screen, "three numbers");
    screen_type(screen, ":3\r");
    screen_wait(screen, "This sweep does not run");
}

static void a_sweep_from_the_command_line_zooms(void **state) {
    Screen *screen = *state;
    coin_write(screen);
    screen_start(screen, 160, 48,
                 "coin.lua " KNOB " --samples 20000 --vary gain=0.3:0.1:1 --target 0.55");
    assert_contains(screen_wait(screen, "met at gain = 0.6 and missed at 0.5."), "Bounds on F");
    screen_keys(screen, "+");
    screen_wait(screen, " 0.52 ");
    screen_click_text(screen, " 0.44 ");
    screen_wait(screen, "gain = 0.44  fails");
}

static void knobs_are_sliders(void **state) {
    Screen *screen = *state;
    coin_start(screen, KNOB);
    coin_wait_claim(screen, 45, 50);
    screen_keys(screen, "K L L L");
    screen_wait(screen, "●       1 │");
    coin_wait_claim(screen, 70, 75);
    screen_wait(screen, "With 99% confidence"); /* it has moved on to fresh samples */
    screen_type(screen, "t2\r");
    screen_wait(screen, "goes from 0.25 to 1");
    screen_keys(screen, "Escape");
    screen_wait_gone(screen, "goes from");
    screen_keys(screen, "u Enter");
    screen_wait(screen, "gain is 0.5 now");
    screen_keys(screen, "1");
    screen_wait(screen, "K slides");
    screen_click_text(screen, "━");
    screen_wait(screen, "gain      ●");
    screen_keys(screen, "e C-n C-n C-n PPage Escape"); /* its default is edited, and so it counts */
    coin_wait_claim(screen, 53, 59);
}

static void a_threshold_is_promised_from_the_band(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 20000");
    screen_wait(screen, "finished");
    screen_keys(screen, "2");
    assert_contains(screen_wait(screen, "◆ in 95%"), "You can promise");
    screen_keys(screen, "p");
    double promised = number_after(screen_wait(screen, "was 0.25"), "the probability is at least ");
    assert_true(promised > 0.03 && promised < 0.05);
    screen_keys(screen, "X p Down Enter Enter");
    assert_contains(screen_read(screen, "coin-distribution.svg"), "99% band");
    screen_start(screen, 80, 24, "coin.lua --samples 2000 --quantile 0.8");
    assert_in_range(100 * number_after(screen_wait(screen, "finished"), "in 80%        P ≤ "), 80,
                    86);
}

static void the_samples_needed_become_the_budget(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 10 -e 'p = 1 q = 1'");
    screen_keys(screen, "% Enter");
    assert_contains(screen_wait(screen, "459 samples"), "if none of them violates");
    screen_keys(screen, "Enter");
    assert_contains(screen_wait(screen, "finished  459 samples"), "at least 99.00%");
}

static void a_requirement_is_decided(void **state) {
    Screen *screen = *state;
    coin_start(screen, "");
    screen_type(screen, ":required\r0.6\r:once decided\r");
    assert_contains(screen_wait(screen, "■ decided"), "60% is met");
    screen_type(screen, ":required\r0.9\r");
    screen_wait(screen, "90% is missed");
    screen_wait(screen, "■ decided"); /* by the new count: until then, space would pause */
    screen_keys(screen, "Space");
    screen_wait(screen, "● sampling");
}

static void pins_and_distributions_are_compared_and_exported(void **state) {
    Screen *screen = *state;
    coin_write(screen);
    screen_write(screen, "two.lua",
                 "return { model = 'coin.prism', samples = 1000, property = 'P>=0.25 [ F s=2 ]',\n"
                 "  distributions = { { name = 'never', snippet = 'p = 0.1 q = 1' },\n"
                 "                    { name = '=sure', snippet = 'p = 1 q = 1' } } }");
    screen_start(screen, 80, 24, "two.lua");
    screen_wait(screen, "finished");
    screen_type(screen, "pold\rc");
    screen_wait(screen, "99.40%"); /* (α / 4)^(1/1000) */
    screen_keys(screen, "Down Down Down Enter");
    screen_wait(screen, "at least 99.54%");
    screen_wait(screen, "99.40%");
    screen_keys(screen, "X t Enter");
    const char *table = screen_read(screen, "two.csv");
    assert_contains(table, "\nold,pinned,\"P>=0.25 [ F s=2 ]; never\",1000,0,1000,0.01,0,");
    assert_contains(table, "\nthis run,now,");
    assert_null(strstr(table, "\n=sure"));
    screen_keys(screen, "X p Enter");
    assert_contains(screen_read(screen, "two-comparison.svg"), "old (99%)");
}

static void a_comparison_out_of_sight_lets_the_run_go_on(void **state) {
    Screen *screen = *state;
    coin_write(screen);
    screen_write(screen, "two.lua",
                 "return { model = 'coin.prism', samples = 1e10,\n"
                 "  property = { 'P>=0.25 [ F s=2 ]', 'P=? [ F s=2 ]' },\n"
                 "  distributions = { { name = 'a', snippet = 'p = uniform(0, 1) q = 1' },\n"
                 "                    { name = 'b', snippet = 'p = uniform(0, 1) q = 0.5' } } }");
    screen_start(screen, 80, 24, "two.lua --threads 1");
    screen_wait(screen, "● sampling");
    screen_keys(screen, "c");
    screen_wait(screen, "‖ waiting");
    screen_keys(screen, "P");
    screen_wait(screen, "● sampling");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(one_key_sweeps_the_number_at_the_cursor),
        screen_test(two_numbers_give_a_heat_map_and_follow_edits),
        screen_test(the_default_distribution_can_be_swept),
        screen_test(the_threshold_and_constants_are_offered),
        screen_test(a_sweep_from_the_command_line_zooms),
        screen_test(knobs_are_sliders),
        screen_test(a_threshold_is_promised_from_the_band),
        screen_test(the_samples_needed_become_the_budget),
        screen_test(a_requirement_is_decided),
        screen_test(pins_and_distributions_are_compared_and_exported),
        screen_test(a_comparison_out_of_sight_lets_the_run_go_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
