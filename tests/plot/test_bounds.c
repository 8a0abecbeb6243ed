/* What the exported plots of the bounds say about their own standing. */
#include "plot/results/bounds.h"
#include "support/check.h"

static void assert_captions(Snapshot snapshot, const char *confidence, const char *history) {
    const Tally tally = {.counts = {.samples = 100, .satisfied = 90, .violated = 7}};
    snapshot.alpha = 0.01;
    const BoundsPlot plot = bounds_plot_of(&snapshot, &tally);
    Chart chart = {0};
    bounds_confidence_chart(&plot, &chart);
    assert_string_equal(chart.caption, confidence);
    chart_free(&chart);
    bounds_history_chart(&plot, &chart);
    assert_contains(chart.caption, history);
    chart_free(&chart);
}

static void captions_name_the_methods_that_hold(void **state) {
    (void)state;
    assert_captions((Snapshot){.fixed_length = true}, "10 of 100 samples are not satisfied",
                    "99% confidence; before the last sample only anytime holds");
    assert_captions((Snapshot){0},
                    "10 of 100 samples are not satisfied; the length was not fixed beforehand, so "
                    "only anytime holds",
                    "so only anytime holds");
    assert_captions(
        (Snapshot){.fixed_length = true, .exploratory = true},
        "10 of 100 samples are not satisfied; the threshold is exploratory, so only union holds",
        "no guarantees");
    assert_captions((Snapshot){.exploratory = true},
                    "10 of 100 samples are not satisfied; the threshold is exploratory, so these "
                    "are no guarantees",
                    "no guarantees");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(captions_name_the_methods_that_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
