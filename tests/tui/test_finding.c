/* Finding one's way: the list of actions, the bar of views, and the gallery. */
#include <string.h>

#include "support/coin.h"

static void any_action_is_found_by_its_words(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 200");
    screen_type(screen, ":worst value");
    screen_wait(screen, "W  move the threshold to the worst");
    screen_wait_gone(screen, "pause or go on");
    screen_keys(screen, "Enter");
    screen_wait(screen, "200 100.0%");
    screen_type(screen, ":risk\r0.05\r");
    screen_wait(screen, "With 95% confidence");
}

static void the_bar_has_only_the_views_that_apply(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 10");
    assert_null(strstr(screen_wait(screen, "6 Model"), "Costs"));
    screen_keys(screen, "3 Tab");
    screen_wait(screen, "module tosses");
    screen_keys(screen, "5");
    assert_contains(screen_wait(screen, "This study has no controls"), "5 Costs");
}

static void the_gallery_filters_and_remembers(void **state) {
    Screen *screen = *state;
    coin_start(screen, "--samples 10");
    screen_read(screen, ".local/state/umdp/recent");
    screen_start(screen, 80, 24, "--samples 10");
    screen_wait(screen, "▸ coin.lua");
    screen_type(screen, "/consens");
    screen_wait(screen, "▸ consensus");
    screen_keys(screen, "Enter");
    screen_wait(screen, "policies must meet it");
}

static void a_bare_model_says_what_it_assumes(void **state) {
    Screen *screen = *state;
    coin_write(screen);
    screen_start(screen, 80, 24, "coin.prism --prop 'P=? [ F \"heads\" ]' --samples 10");
    screen_wait(screen, "assumed uniform");
}

static void an_mdp_without_a_map_offers_its_policies_and_constants(void **state) {
    Screen *screen = *state;
    screen_write(screen, "roads.nm",
                 "mdp const double p; const double ferry = 0.8; module m s:[0..2];\n"
                 "[road] s=0 -> p:(s'=1) + 1-p:(s'=2);\n"
                 "[boat] s=0 -> ferry:(s'=1) + 1-ferry:(s'=2); endmodule label \"there\" = s=1;");
    screen_write(screen, "roads.props", "Pmax>=0.9 [ F s=1 ]");
    screen_write(screen, "pumps.props", "P=? [ F down ]");
    screen_write(screen, "pumps.sm", "ctmc");
    screen_start(screen, 100, 30, "roads.nm");
    assert_null(strstr(screen_wait(screen, "roads.props"), "pumps.props"));
    screen_keys(screen, "Enter");
    screen_wait(screen, "4 Policy");
    screen_keys(screen, "8 v");
    screen_wait(screen, "What should vary?");
    screen_wait(screen, " ferry ");
}

static void rates_are_edited_from_the_offer(void **state) {
    Screen *screen = *state;
    screen_write(screen, "pump.sm",
                 "ctmc const double fail; module m s:[0..1]; [] s=0 -> fail:(s'=1); endmodule");
    screen_start(screen, 80, 24, "pump.sm --prop 'P<=0.5 [ F<=1 s=1 ]'");
    assert_null(strstr(screen_wait(screen, "Start from this snippet"), "Uniform"));
    screen_keys(screen, "e");
    assert_contains(screen_wait(screen, "esc done"), "fail = uniform");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(any_action_is_found_by_its_words),
        screen_test(the_bar_has_only_the_views_that_apply),
        screen_test(the_gallery_filters_and_remembers),
        screen_test(a_bare_model_says_what_it_assumes),
        screen_test(an_mdp_without_a_map_offers_its_policies_and_constants),
        screen_test(rates_are_edited_from_the_offer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
