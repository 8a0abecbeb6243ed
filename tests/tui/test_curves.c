/* The Curves view. In tries.prism, s=1 comes within T steps with probability 1 − (1 − p)^T. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/screen.h"

static void start(Screen *screen, const char *fields) {
    char study[256];
    snprintf(study, sizeof study,
             "return { model = 'tries.prism', snippet = 'p = uniform(0.5, 0.6)', %s }", fields);
    screen_write(screen, "tries.prism",
                 "dtmc const double p; module m s : [0..1];\n"
                 "[] s=0 -> p : (s'=1) + 1-p : true; endmodule");
    screen_write(screen, "tries.lua", study);
    screen_start(screen, 80, 24, "tries.lua --threads 1");
}

static void curves_follow_the_cursor_the_trim_and_the_snippet(void **state) {
    Screen *screen = *state;
    start(screen, "property = 'P=? [ F<=T s=1 ]', over = 'T=1:1:3'");
    screen_wait(screen, "frozen at 1,000 curves;");
    screen_wait(screen, "99% confidence, at least 99.");
    screen_keys(screen, "Left Left");
    screen_wait(screen, "T = 1  band 0.5 to 0.6");
    screen_keys(screen, "n C-u 2 5 0 Enter");
    screen_wait(screen, "250 trimmed");
    screen_wait(screen, "T = 1  band 0.52");
    screen_keys(screen, "e End");
    screen_type(screen, " / 2");
    screen_wait(screen, "T = 1  band 0.26");
    screen_keys(screen, "Escape");
    screen_wait(screen, "99% confidence, at least");
}

static void a_numbered_bound_becomes_the_time(void **state) {
    Screen *screen = *state;
    start(screen, "property = 'P>=0.9 [ F<=4 s=1 ]'");
    screen_wait(screen, "99% confidence");
    screen_keys(screen, "9");
    screen_wait(screen, "How does it go over time?");
    screen_keys(screen, "t");
    screen_wait(screen, "T=0:1:4");
    screen_keys(screen, "Enter");
    assert_contains(screen_wait(screen, "T = 4  band 0.937 to 0.975"), "threshold");
    screen_keys(screen, "X v Enter");
    screen_wait(screen, "tries-values.csv");
}

static void a_bare_ctmc_gets_a_snippet_around_its_rates(void **state) {
    Screen *screen = *state;
    screen_write(screen, "decay.sm",
                 "ctmc const double rate = 1/4; module m gone : bool;\n"
                 "[] !gone -> rate : (gone'=true); endmodule label \"gone\" = gone;");
    screen_start(screen, 80, 24, "decay.sm --const rate=open --threads 1");
    screen_wait(screen, "the chance to reach it in time");
    screen_keys(screen, "Down Enter Enter");
    screen_wait(screen, "rate = 0.25 * lognormal(0, 0.2)");
    screen_keys(screen, "Enter");
    screen_wait(screen, "sampling");
    screen_keys(screen, "9 t Enter");
    /* Which samples are fresh depends on timing. Their median's standard error is 0.002. */
    const char *band = strstr(screen_wait(screen, "frozen at 1,000 curves"), "T = 10  band");
    assert_non_null(band);
    assert_close(strtod(strstr(band, "median ") + strlen("median "), NULL), 1 - exp(-2.5), 0.015);
}

static void a_number_is_shown_whole_or_not_at_all(void **state) {
    Screen *screen = *state;
    start(screen, "property = 'P=? [ F<=T s=1 ]', over = 'T=1:1:1', snippet = 'p = 1.234e-10'");
    screen_wait(screen, "median 1.23e-10");
    screen_keys(screen, "e");
    assert_null(strstr(screen_wait(screen, "Distribution"), "  median "));
}

static void nine_tabs_leave_room_for_the_star(void **state) {
    Screen *screen = *state;
    screen_start(screen, 80, 24, "steering --view curves --samples 10 --threads 1");
    assert_contains(screen_wait(screen, "How does it go over time?"), "9Curves");
    screen_keys(screen, "e Down End");
    screen_type(screen, " + 0");
    screen_wait(screen, "…*");
    screen_click_text(screen, "6Model");
    screen_wait(screen, "Solver");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(curves_follow_the_cursor_the_trim_and_the_snippet),
        screen_test(a_bare_ctmc_gets_a_snippet_around_its_rates),
        screen_test(a_numbered_bound_becomes_the_time),
        screen_test(a_number_is_shown_whole_or_not_at_all),
        screen_test(nine_tabs_leave_room_for_the_star),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
