/* Numbers in words must never claim more than the number does. */
#include <math.h>

#include "base/number.h"
#include "claim/words.h"
#include "support/check.h"

static void shares_round_to_the_safe_side(void **state) {
    (void)state;
    assert_string_equal(result_percent(0.78499, ROUND_DOWN).text, "78.4%");
    assert_string_equal(result_percent(0.78401, ROUND_UP).text, "78.5%");
    assert_string_equal(result_percent(0.5, ROUND_UP).text, "50.0%");
    assert_string_equal(result_percent(0.9999954, ROUND_UP).text, "99.99954%");
    assert_string_equal(result_percent(0.000123, ROUND_DOWN).text, "0.012%");
    assert_string_equal(result_percent(0, ROUND_DOWN).text, "0%");
    assert_string_equal(result_percent(NAN, ROUND_UP).text, "100%");
    assert_string_equal(result_percent(nextafter(1, 0), ROUND_DOWN).text, "99.999999999999%");
    assert_string_equal(result_percent_within(0.9999954, ROUND_UP, 3).text, "100%");
    assert_string_equal(result_percent_within(0.9999954, ROUND_DOWN, 3).text, "99.999%");
    assert_string_equal(result_percent_within(1e-7, ROUND_UP, 3).text, "0.001%");
    assert_string_equal(result_upper(1 - 1e-9).text, "100%");
    assert_string_equal(result_upper(1.01e-9).text, "0.00000011%");
    assert_string_equal(number_round(31001, 4, ROUND_UP).text, "31010");
    assert_string_equal(number_format(1e6, 3).text, "1e+06");
    for (int i = 1; i < 20000; i++) {
        double share = pow(i / 20000.0, 1 + i % 7);
        share = i % 2 ? share : 1 - share;
        assert_true(number_parse(result_percent(share, ROUND_DOWN).text, NULL) <=
                    100 * share * (1 + 1e-15));
        assert_true(number_parse(result_percent(share, ROUND_UP).text, NULL) >=
                    100 * share * (1 - 1e-15));
        assert_true(number_parse(number_round(share, 3, ROUND_DOWN).text, NULL) <= share);
        assert_true(number_parse(number_round(share, 3, ROUND_UP).text, NULL) >= share);
        assert_close(number_parse(number_round(share, 3, ROUND_UP).text, NULL), share, 0.011);
    }
}

static void confidence_is_never_overstated(void **state) {
    (void)state;
    assert_string_equal(result_confidence(0.01).text, "99%");
    assert_string_equal(result_confidence(0.07).text, "93%");
    assert_string_equal(result_confidence(1e-6).text, "99.9999%");
    assert_string_equal(result_confidence(1.0 / 3).text, "66.666666%");
    assert_string_equal(result_confidence(1e-12).text, "1 - 1e-12");
    assert_string_equal(result_alpha(log(0.031201)).text, "0.0313");
    assert_string_equal(result_alpha(log(4.01) - 1207 * M_LN10).text, "4.1e-1207");
    assert_string_equal(result_alpha(log(9.99) - 1207 * M_LN10).text, "1.0e-1206");
    assert_string_equal(result_alpha(-INFINITY).text, "0");
}

static void counts_have_commas(void **state) {
    (void)state;
    assert_string_equal(result_count(999).text, "999");
    assert_string_equal(result_count(20744).text, "20,744");
    assert_string_equal(result_count(UINT64_MAX).text, "18,446,744,073,709,551,615");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_round_to_the_safe_side),
        cmocka_unit_test(confidence_is_never_overstated),
        cmocka_unit_test(counts_have_commas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
