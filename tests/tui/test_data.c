/* Data files in the workbench. */
#include <stdio.h>
#include <string.h>

#include "support/screen.h"

#define COIN "coin.prism --prop 'P>=0.5 [ F s=1 ]'"

static void write_coin(Screen *screen) {
    screen_write(screen, "coin.prism",
                 "dtmc const double p; module m s:[0..2];\n"
                 "[] s=0 -> p:(s'=1) + 1-p:(s'=2); endmodule\n");
}

static void what_was_read_is_on_screen(void **state) {
    Screen *screen = *state;
    write_coin(screen);
    screen_write(screen, "a.csv", "bench,p (%)\nleft,62\nright,47\nback,71\nMean,60\n");
    screen_start(screen, 120, 36, COIN " --data a.csv");
    const char *text = screen_wait(screen, "3 rows, below the header");
    assert_contains(text, "left out 1 summary row");
    assert_contains(text, "p from column 2 'p (%)' / 100");
    screen_keys(screen, "O");
    assert_contains(screen_wait(screen, "→ p"), "0.47");
}

static void columns_are_named_and_go_with_their_file(void **state) {
    Screen *screen = *state;
    write_coin(screen);
    screen_write(screen, "a.csv", "left,0.62\nright,0.47\n");
    screen_write(screen, "b.csv", "p,weight\n0.9,3\n0.8,4\n0.7,5\n");
    screen_start(screen, 120, 36, COIN " --data a.csv");
    screen_wait(screen, "The columns need names");
    screen_keys(screen, "O c");
    screen_type(screen, "_,p");
    screen_keys(screen, "Enter");
    screen_wait(screen, "p from column 2");
    screen_keys(screen, "d");
    screen_type(screen, "b.csv");
    screen_wait(screen, "b.csv");
    screen_keys(screen, "Enter");
    assert_contains(screen_wait(screen, "3 rows"), "p from column 1");
}

static void rows_wait_while_the_snippet_for_them_is_typed(void **state) {
    Screen *screen = *state;
    write_coin(screen);
    char rows[2048] = "Site,Loss rate (%),Größe\n";
    for (int i = 0; i < 60; i++)
        snprintf(rows + strlen(rows), sizeof rows - strlen(rows), "s%d,%d,1\n", i, i * i * 37 % 61);
    screen_write(screen, "a.csv", rows);
    screen_start(screen, 120, 36, COIN " --data a.csv");
    screen_wait(screen, "not named like the");
    screen_keys(screen, "O");
    screen_wait(screen, " s11 ");
    screen_keys(screen, "q e");
    screen_type(screen, "local loss = row.");
    assert_contains(screen_wait(screen, "row.loss_rate"), "row[3]");
    screen_type(screen, "l");
    screen_keys(screen, "Tab");
    screen_wait(screen, "counted when you leave the editor");
    screen_keys(screen, "Enter");
    screen_type(screen, "p = 1 - loss");
    screen_wait(screen, "2 p = 1 - loss");
    screen_keys(screen, "Escape");
    assert_contains(screen_wait(screen, "Hold rows back?"), " 0 samples");
    screen_keys(screen, "h");
    screen_wait(screen, "finished  30 samples");
}

static void piped_rows_that_drift_are_marked(void **state) {
    Screen *screen = *state;
    write_coin(screen);
    screen_start_shell(screen, 120, 36);
    screen_type(screen, "seq 400 | awk '{print 0.5 + sin($1 / 9) / 3}' | $UMDP " COIN
                        " --data - --columns p");
    screen_keys(screen, "Enter");
    screen_wait(screen, "The rows depend on each other");
    screen_keys(screen, "O");
    assert_contains(screen_wait(screen, "neighbouring rows resemble"), "standard input");
    screen_keys(screen, "q q");
    screen_wait_gone(screen, "Specification");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        screen_test(what_was_read_is_on_screen),
        screen_test(columns_are_named_and_go_with_their_file),
        screen_test(rows_wait_while_the_snippet_for_them_is_typed),
        screen_test(piped_rows_that_drift_are_marked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
