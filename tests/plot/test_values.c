#include <math.h>
#include <stdlib.h>

#include "plot/results/values.h"
#include "support/check.h"

enum {
    SAMPLES = 1000
};

/* Heavy-tailed costs with some infinite and some missing, read in uneven instalments. */
static Values read_costs(umdp_outcome *outcomes) {
    unsigned short stream[3] = {1, 2, 3};
    for (int i = 0; i < SAMPLES; i++)
        outcomes[i].value = i % 100 == 0 ? INFINITY : i % 100 == 1 ? NAN : pow(erand48(stream), -2);
    Tally tally = {.outcomes = outcomes};
    Values values = {0};
    umdp_error error;
    for (uint64_t kept = 1; kept < 3 * (uint64_t)SAMPLES; kept *= 3) {
        Snapshot snapshot = {.tallies = &tally, .kept = kept < SAMPLES ? kept : SAMPLES, .run = 1};
        assert_ok(values_update(&values, &snapshot, 0, &error), &error);
    }
    return values;
}

static void values_arrive_in_order_of_size(void **state) {
    (void)state;
    umdp_outcome outcomes[SAMPLES];
    Values values = read_costs(outcomes);
    assert_int_equal(values.count, 990);
    assert_int_equal(values.finite, 980);
    for (int i = 0; i < SAMPLES; i += 7) {
        size_t at_most = 0;
        for (int j = 0; j < SAMPLES; j++)
            at_most += outcomes[j].value <= outcomes[i].value;
        assert_int_equal(values_at_most(&values, outcomes[i].value), at_most);
    }
    assert_true(values_want_log(&values));
    values_free(&values);
}

static void no_bar_crosses_the_threshold_and_none_is_lost(void **state) {
    (void)state;
    umdp_outcome outcomes[SAMPLES];
    Values values = read_costs(outcomes);
    for (int threshold = 2; threshold < 5000; threshold += threshold / 2) {
        umdp_question question = {
            .is_cost = true, .relation = UMDP_AT_MOST, .threshold = threshold};
        ValuePlot plot = {values_axis(&values, &question, true), question, NAN, 40};
        Chart chart = {0};
        values_histogram(&chart, &values, &plot);
        double total = 0, previous = NAN;
        for (size_t i = 0; i < chart.layers[0].count + chart.layers[1].count; i++) {
            ChartPoint bar = chart.points[i];
            assert_true(i < chart.layers[0].count ? bar.z <= threshold : bar.x >= threshold);
            bool is_second_half = i == chart.layers[0].count && bar.x == threshold &&
                                  chart.points[i - 1].z == threshold && bar.y == previous;
            total += is_second_half ? 0 : bar.y;
            previous = bar.y;
        }
        assert_close(total * 990, (double)values_at_most(&values, plot.axis.high), 1e-9);
        chart_free(&chart);
    }
    values_free(&values);
}

static void what_the_axis_leaves_out_is_said(void **state) {
    (void)state;
    umdp_outcome outcomes[SAMPLES];
    Values values = read_costs(outcomes);
    umdp_question question = {.is_cost = true};
    Chart chart = {0};
    values_distribution(&chart, &values,
                        &(ValuePlot){values_axis(&values, &question, false), question, NAN, 40});
    assert_contains(chart.caption, "off the axis, 10 infinite");
    chart_free(&chart);
    values_free(&values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_arrive_in_order_of_size),
        cmocka_unit_test(no_bar_crosses_the_threshold_and_none_is_lost),
        cmocka_unit_test(what_the_axis_leaves_out_is_said),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
