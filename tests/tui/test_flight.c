/* The Flight view, in tmux. */
#include <stdio.h>
#include <string.h>

#include "support/screen.h"

static void write_yard(Screen *screen) {
    screen_write(screen, "yard.lua",
                 "return { size = { 8, 6, 2 }, start = { 0, 0, 0 },\n"
                 "  target = { x = 7, y = 5, z = 0 }, obstacles = { { x = 4, y = { 0, 3 } } } }\n");
    screen_write(screen, "study.lua",
                 "local function weather(name, odds) return { name = name, snippet = [[\n"
                 "assign(params'^sky', 0.25) assign(params'^push', uniform(0, 0.1))\n"
                 "for _, sky in ipairs{'clear', 'cloudy', 'rain', 'storm'} do\n"
                 "  assign(params('^wind_' .. sky), dirichlet]] .. odds .. ') end' } end\n"
                 "return { scene = 'yard.lua', distributions = {\n"
                 "  weather('eastward', '{99, 1, 1, 1, 1, 1, 1, 1}'),\n"
                 "  weather('polar', '{1, 1, 99, 1, 1, 1, 1, 1}') } }\n");
}

static bool shows_other_sample(const char *text, void *context) {
    const char *note = strstr(text, " sample ");
    return note && strncmp(note, context, strlen(context)) != 0;
}

static void the_valley_opens_flying(void **state) {
    Screen *screen = *state;
    screen_start(screen, 160, 48, "valley --threads 1 --samples 32");
    const char *text = screen_wait(screen, "expected route");
    assert_contains(text, "3D · uniform");
    assert_contains(text, " Top ");
    assert_contains(text, "tolerance ν");
    screen_wait(screen, "start");
    screen_wait(screen, "target");
    screen_wait(screen, "some policy exists");
    screen_wait_dots_change(screen);
}

static void samples_weathers_and_routes_change(void **state) {
    Screen *screen = *state;
    write_yard(screen);
    screen_start(screen, 80, 24, "study.lua --threads 1");
    char first[16];
    snprintf(first, sizeof first, "%s", strstr(screen_wait(screen, "wind →"), " sample "));
    screen_wait_until(screen, shows_other_sample, first, "another sample");
    screen_keys(screen, "w");
    screen_wait(screen, "wind ↑");
    screen_keys(screen, "a");
    screen_wait(screen, "eastward ");
    screen_wait_gone(screen, "eastward…");
    screen_keys(screen, "a v");
    screen_wait(screen, "Top · polar");
    screen_keys(screen, "v");
    screen_wait(screen, "Side · polar");
}

static void a_paused_scene_turns_and_steps(void **state) {
    Screen *screen = *state;
    write_yard(screen);
    screen_start(screen, 100, 30, "study.lua --threads 1 --samples 3");
    screen_wait(screen, "sample 3 ");
    screen_keys(screen, "n [");
    char before[16384];
    snprintf(before, sizeof before, "%s", screen_wait(screen, "sample 2 "));
    screen_keys(screen, "Left Left Left");
    screen_wait_gone(screen, before);
    screen_keys(screen, "0");
    screen_wait(screen, before);
    screen_drag(screen, 60, 10, 70, 12);
    screen_wait_gone(screen, before);
    screen_keys(screen, "0");
    screen_wait(screen, before);
    screen_keys(screen, "n n n n n n n n");
    screen_wait_gone(screen, before);
    screen_keys(screen, ".");
    screen_wait(screen, "sample 4 ");
    screen_keys(screen, "W");
    screen_wait(screen, "(worst)");
}

static void a_policy_is_pinned_certified_and_exported(void **state) {
    Screen *screen = *state;
    write_yard(screen);
    screen_start(screen, 160, 48, "study.lua --threads 1 --samples 40");
    screen_wait(screen, "sample 40 ");
    screen_keys(screen, "M");
    screen_wait(screen, "the mean sample");
    screen_keys(screen, "p");
    screen_wait(screen, "Pinned policy");
    screen_wait(screen, "on 40 fresh samples");
    screen_keys(screen, "S Enter");
    assert_contains(screen_read(screen, "policy.csv"), "carrying,action,choice,effect,value");
    screen_keys(screen, "w");
    screen_wait(screen, "3D · polar");
    screen_wait(screen, "the mean sample, eastward");
    screen_keys(screen, "1");
    screen_wait(screen, "the pinned policy must meet it");
    screen_wait(screen, "under the pinned policy");
    screen_keys(screen, "4 p");
    screen_wait(screen, "p pins it");
    screen_wait_gone(screen, "has its own policy again");
    screen_keys(screen, "1");
    assert_null(strstr(screen_wait(screen, "Methods"), "pinned"));
}

/* Rows make it plain which samples have been used: of 25, the run counts 10, and a trial 10 more.
 */
static void a_pinned_count_is_renewed_with_the_main_one(void **state) {
    Screen *screen = *state;
    screen_write(screen, "pick.prism",
                 "mdp const double p; module m s : [0..2];\n"
                 "[a] s=0 -> p : (s'=1) + 1-p : (s'=2); [b] s=0 -> (s'=2); endmodule\n");
    screen_write(screen, "rows.csv",
                 "p\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n"
                 ".9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n.9\n");
    screen_start(
        screen, 80, 24,
        "pick.prism --prop 'Pmax>=0.5 [ F s=1 ]' --data rows.csv --samples 10 --view flight");
    screen_wait(screen, "p pins it");
    screen_keys(screen, "p");
    screen_wait(screen, "on 10 fresh samples");
    screen_keys(screen, "r");
    screen_wait(screen, "on 5 fresh samples");
}

static void a_model_without_a_grid_still_has_policies(void **state) {
    Screen *screen = *state;
    screen_start(screen, 80, 24, "consensus --threads 1 --samples 50 --view flight");
    screen_wait(screen, "Where they differ");
    screen_wait(screen, "every policy works");
    screen_wait(screen, "p pin  "); /* a sample's policy is there */
    screen_write(screen, "policy.csv", "precious");
    screen_keys(screen, "S Enter");
    screen_wait(screen, "The file exists");
    assert_string_equal(screen_read(screen, "policy.csv"), "precious");
    screen_keys(screen, "y");
    screen_wait(screen, "Wrote the policy");
    assert_contains(screen_read(screen, "policy.csv"), "tally,next1,next2,action");
}

/* North and south each suit half of the days. The ferry is best on none, and good enough on all. */
static void a_search_pins_its_policy_and_shows_where_it_differs(void **state) {
    Screen *screen = *state;
    screen_write(screen, "ferry.prism",
                 "mdp const double n; const double z; module trip s : [0..2];\n"
                 "[north] s=0 -> n : (s'=1) + 1-n : (s'=2);\n"
                 "[south] s=0 -> z : (s'=1) + 1-z : (s'=2);\n"
                 "[ferry] s=0 -> 0.82 : (s'=1) + 0.18 : (s'=2); endmodule\n");
    screen_write(
        screen, "ferry.lua",
        "return { model = 'ferry.prism', property = 'Pmax>=0.8 [ F s=1 ]', distributions = {\n"
        "  { name = 'dry', snippet = 'n, z = 0.99, 0.75' },\n"
        "  { name = 'wet', snippet = 'n, z = 0.75, 0.99' } } }\n");
    screen_start(screen, 100, 30, "ferry.lua --threads 1 --samples 100 --view flight");
    screen_wait(screen, "mean of wet");
    screen_keys(screen, "A");
    screen_wait(screen, "this policy  ");
    assert_contains(screen_wait(screen, "s=0  "), "north");
    screen_wait(screen, "of 100 fresh samples");
    screen_keys(screen, "Down");
    assert_contains(screen_wait(screen, "south"), "ferry  ");
    screen_keys(screen, "S Enter");
    assert_contains(screen_read(screen, "policy.csv"), "\n0,ferry,3,s'=1,0.82,");
    screen_start(screen, 100, 30, "ferry.lua --policy policy.csv --samples 100");
    screen_wait(screen, "the pinned policy must meet it");
}

static void a_search_over_a_map_ends_in_a_table_of_weathers(void **state) {
    Screen *screen = *state;
    write_yard(screen);
    screen_start(screen, 120, 36, "study.lua --threads 1 --samples 16");
    screen_wait(screen, "flights that arrive");
    screen_keys(screen, "F");
    screen_wait(screen, "3D · eastward · pinned");
    screen_wait(screen, "mean of polar");
    screen_wait(screen, "of 16 fresh samples");
    screen_keys(screen, "t");
    screen_wait(screen, "Pinned policy");
}

static void the_public_drone_flies_from_a_short_study(void **state) {
    require_corpus();
    Screen *screen = *state;
    screen_write(screen, "drone.lua",
                 "return {\n"
                 "  model = '" TEST_CORPUS_DIR "/paper/drone.nm',\n"
                 "  property = 'Pmax>=0.9 [ F attarget ]',\n"
                 "  view = { x = 'x', y = 'y', z = 'z', obstacle = 'crash', goal = 'attarget' },\n"
                 "}\n");
    screen_start(screen, 120, 40, "drone.lua --threads 1 --samples 16");
    screen_wait(screen, "expected route");
    screen_wait(screen, "flights that arrive");
    screen_wait_dots_change(screen);
}

static void a_pinned_policy_is_kept_in_the_draft_and_with_the_study(void **state) {
    Screen *screen = *state;
    screen_write(screen, "roads.nm",
                 "mdp const double p; module m s:[0..2];\n"
                 "[road] s=0 -> p:(s'=1) + 1-p:(s'=2);\n"
                 "[boat] s=0 -> 0.8:(s'=1) + 0.2:(s'=2); endmodule");
    screen_write(screen, "roads.lua",
                 "return { model = 'roads.nm', property = 'Pmax>=0.7 [ F s=1 ]', samples = 5000 }");
    screen_write(screen, "roads.policy.csv", "mine");
    screen_start(screen, 100, 30, "roads.lua --view flight");
    screen_wait(screen, "F find policy");
    screen_keys(screen, "F");
    screen_wait(screen, "Pinned the policy");
    screen_keys(screen, "C-c");
    assert_int_equal(screen_wait_exit(screen), 130);
    screen_start(screen, 100, 30, "roads.lua");
    screen_wait(screen, "Restore");
    screen_keys(screen, "Enter");
    screen_wait(screen, "the pinned policy must meet it");
    screen_keys(screen, "C-s Enter");
    screen_wait(screen, "Saved roads.lua");
    assert_contains(screen_read(screen, "roads.lua"), "policy = \"roads.policy-2.csv\"");
    assert_contains(screen_read(screen, "roads.policy-2.csv"), "boat");
    assert_string_equal(screen_read(screen, "roads.policy.csv"), "mine");
    screen_start(screen, 100, 30, "roads.lua");
    screen_wait(screen, "5,000 samples  0 violate");
    screen_wait(screen, "the pinned policy must meet it");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(the_valley_opens_flying),
        screen_test(samples_weathers_and_routes_change),
        screen_test(a_paused_scene_turns_and_steps),
        screen_test(a_policy_is_pinned_certified_and_exported),
        screen_test(a_pinned_policy_is_kept_in_the_draft_and_with_the_study),
        screen_test(a_pinned_count_is_renewed_with_the_main_one),
        screen_test(a_model_without_a_grid_still_has_policies),
        screen_test(a_search_pins_its_policy_and_shows_where_it_differs),
        screen_test(a_search_over_a_map_ends_in_a_table_of_weathers),
        screen_test(the_public_drone_flies_from_a_short_study),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
