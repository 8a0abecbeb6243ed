#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The C library hands out its built-in object for "C", so this neither allocates nor fails. */
static locale_t c_locale(void) {
    return newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

double number_parse(const char *text, const char **end) {
    locale_t locale = c_locale();
    char *rest;
    double value = strtod_l(text, &rest, locale);
    freelocale(locale);
    if (end)
        *end = rest;
    return value;
}

NumberText number_format(double value, int digits) {
    NumberText out = {"nan"};
    if (isnan(value))
        return out;
    locale_t locale = c_locale(), previous = uselocale(locale);
    for (int tried = digits > 0 ? digits : 15;; tried++) {
        snprintf(out.text, sizeof out.text, "%.*g", tried < 17 ? tried : 17, value);
        if (digits > 0 || tried >= 17 || strtod(out.text, NULL) == value)
            break;
    }
    char plain[sizeof out.text];
    if (strstr(out.text, "e+") && fabs(value) < 1e15 &&
        snprintf(plain, sizeof plain, "%.0f", strtod(out.text, NULL)) < (int)strlen(out.text))
        memcpy(out.text, plain, sizeof plain);
    uselocale(previous);
    freelocale(locale);
    return out;
}

NumberText number_round(double value, int digits, Rounding rounding) {
    NumberText text = number_format(value, digits);
    double shown = number_parse(text.text, NULL);
    if (rounding == ROUND_DOWN ? shown > value : shown < value) {
        double unit = pow(10, floor(log10(fabs(value))) + 1 - digits);
        text = number_format(rounding == ROUND_DOWN ? shown - unit : shown + unit, digits);
        shown = number_parse(text.text, NULL);
    }
    if (rounding == ROUND_DOWN ? shown > value : shown < value)
        text = number_format(value, 0);
    return text;
}
