/* Capabilities in seeded random order, as a restless person would try them. What one of them leaves
 * in the study, every other must take: the program may refuse, but not crash or hang. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/hash.h"
#include "support/screen.h"

enum {
    STEPS = 90,
    PAUSE_MICROSECONDS = 60000, /* in which a job may or may not end */
};

/* The keys of each, separated by bars. None names a path outside the test's folder. */
static const char MOVES[] =
    "4 p|4 F|4 A|4 t|4 W|4 S Enter|3 F|3 b|3 Enter|8 v Enter|8 Enter|8 V Enter|9 t Enter|9 +|"
    "2 Left c|2 f c|2 p c|5|e C-n PageUp|e C-n C-t|w|P|r|R|Space|C-s Enter|X h Enter|X r Enter|"
    "X j Enter|X t Enter|1 p Enter|1 c|K Right|O|x";

static const char *pick_move(uint64_t *random) {
    static char move[32];
    const char *at = MOVES;
    *random = hash_mix(*random, 1);
    for (uint64_t skipped = *random % 1000; skipped > 0; skipped--)
        at = strchr(at, '|') ? strchr(at, '|') + 1 : MOVES;
    snprintf(move, sizeof move, "%.*s", (int)strcspn(at, "|"), at);
    return move;
}

static void play(Screen *screen, const char *arguments) {
    char rows[2048] = "p,q\n";
    for (int i = 0; i < 80; i++)
        snprintf(rows + strlen(rows), sizeof rows - strlen(rows), "0.%02d,0.9%d\n",
                 (int)(hash_mix(1, (uint64_t)i) % 100), i % 10);
    screen_write(screen, "rows.csv", rows);
    screen_write(screen, "roads.nm",
                 "mdp const double p; const double q; const double ferry = 0.4;\n"
                 "module m s:[0..2]; [road] s=0 -> p*q:(s'=1) + 1-p*q:(s'=2);\n"
                 "[boat] s=0 -> ferry:(s'=1) + 0.3:true + 0.7-ferry:(s'=2); endmodule");
    screen_write(screen, "roads.lua",
                 "return { model = 'roads.nm', samples = 3000, distributions = {\n"
                 "  { name = 'dry', snippet = 'p = beta(8, 2) q = knob(\"grip\", 0.9, 0, 1)' },\n"
                 "  { name = 'wet', snippet = 'p = beta(3, 3) q = beta(9, 1)' } },\n"
                 "  property = { 'Pmax>=0.55 [ F<=4 s=1 ]', 'Pmin=? [ F s=1 ]' } }");
    screen_start(screen, 100, 30, arguments);
    screen_wait(screen, " samples");
    uint64_t random = hash_text(arguments);
    for (int step = 0; step < STEPS; step++) {
        screen_keys(screen, pick_move(&random));
        usleep(PAUSE_MICROSECONDS);
        screen_keys(screen, "Escape Escape");
    }
    screen_keys(screen, "Escape Escape C-c");
    assert_int_equal(screen_wait_exit(screen), 130);
}

static void on_named_distributions(void **state) {
    play(*state, "roads.lua");
}

static void on_data(void **state) {
    play(*state, "roads.nm --prop 'Pmax>=0.55 [ F<=4 s=1 ]' --data rows.csv");
}

static void on_controls(void **state) {
    play(*state, "two-links");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(on_named_distributions),
        screen_test(on_data),
        screen_test(on_controls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
