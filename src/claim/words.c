#include "claim/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* units / 10^decimals per cent. */
static ResultText format_percent(uint64_t units, int decimals) {
    ResultText result;
    uint64_t scale = (uint64_t)pow(10, decimals);
    if (decimals == 0)
        snprintf(result.text, sizeof result.text, "%" PRIu64 "%%", units);
    else
        snprintf(result.text, sizeof result.text, "%" PRIu64 ".%0*" PRIu64 "%%", units / scale,
                 decimals & 15, units % scale);
    return result;
}

ResultText result_percent_within(double share, Rounding rounding, int most_decimals) {
    if (!(share > 0 && share < 1))
        return format_percent(share >= 1 || (isnan(share) && rounding == ROUND_UP) ? 100 : 0, 0);
    /* Two digits of the distance from 0% or 100%. */
    int decimals =
        (int)fmin(fmax(1 - floor(log10(100 * fmin(share, 1 - share))), 1), most_decimals);
    double scale = pow(10, decimals + 2), units = round(share * scale);
    double excess = fma(share, scale, -units); /* its sign is exact */
    if (rounding == ROUND_DOWN ? excess < 0 : excess > 0)
        units += rounding == ROUND_DOWN ? -1 : 1;
    return units > 0 && units < scale ? format_percent((uint64_t)units, decimals)
                                      : format_percent(units > 0 ? 100 : 0, 0);
}

ResultText result_percent(double share, Rounding rounding) {
    return result_percent_within(share, rounding, 12);
}

ResultText result_upper(double share) {
    return result_percent_within(share, ROUND_UP, share > 0.5 ? 3 : 12);
}

ResultText result_confidence(double alpha) {
    if (alpha < 1e-8) {
        ResultText result;
        snprintf(result.text, sizeof result.text, "1 - %s", number_format(alpha, 0).text);
        return result;
    }
    /* α is meant as the decimal that was typed, so its last bits are no reason to round. */
    int decimals = 6;
    uint64_t units = 100000000 - (uint64_t)ceil(fmin(alpha, 1) * 1e8 * (1 - 1e-12));
    for (; decimals > 0 && units % 10 == 0; decimals--)
        units /= 10;
    return format_percent(units, decimals);
}

ResultText result_alpha(double log_alpha) {
    ResultText result;
    if (log_alpha > -700 || isinf(log_alpha)) {
        snprintf(result.text, sizeof result.text, "%s",
                 number_round(exp(log_alpha), 3, ROUND_UP).text);
        return result;
    }
    double exponent = floor(log_alpha / M_LN10);
    int tenths = (int)ceil(10 * pow(10, log_alpha / M_LN10 - exponent));
    if (tenths >= 100) {
        tenths = 10;
        exponent++;
    }
    snprintf(result.text, sizeof result.text, "%d.%de%" PRId64, tenths / 10, tenths % 10,
             (int64_t)exponent);
    return result;
}

ResultText result_count(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    ResultText result;
    char *out = result.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    *out = '\0';
    return result;
}

#define NOUNS(noun)                                                                                \
    { noun, "minimal " noun, "maximal " noun }

const char *value_noun(const umdp_question *question) {
    static const char *const nouns[][2][3] = {
        [UMDP_PLAIN] = {NOUNS("probability"), NOUNS("expected cost")},
        [UMDP_TIME] = {NOUNS("expected time"), NOUNS("expected time")},
        [UMDP_LONG_RUN] = {NOUNS("long-run probability"), NOUNS("long-run average")},
        [UMDP_DISCOUNTED] = {NOUNS("discounted cost"), NOUNS("discounted cost")},
        [UMDP_CONDITIONAL] = {NOUNS("conditional probability"), NOUNS("conditional cost")},
        [UMDP_NUMBER] = {NOUNS("value"), NOUNS("value")},
        [UMDP_RANGE] = {NOUNS("probability"), NOUNS("value")},
        [UMDP_TRUTH] = {NOUNS("truth value"), NOUNS("truth value")}};
    return nouns[question->measure][question->is_cost][question->direction];
}

const char *value_kind(const umdp_question *question) {
    umdp_question plain = *question;
    plain.direction = UMDP_NO_CHOICE;
    return value_noun(&plain);
}

const char *value_symbol(const umdp_question *question) {
    switch (question->measure) {
    case UMDP_TIME:
        return "T";
    case UMDP_LONG_RUN:
        return question->is_cost ? "R" : "S";
    case UMDP_NUMBER:
    case UMDP_RANGE:
        return "value";
    case UMDP_TRUTH:
        return "truth";
    default:
        return question->is_cost ? "R" : "P";
    }
}

double value_least(const umdp_question *question) {
    return question->is_signed ? -INFINITY : 0;
}
