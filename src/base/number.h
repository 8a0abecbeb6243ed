/* Numbers as text, always with a decimal point, whatever the locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

typedef struct {
    char text[32];
} NumberText;

/* strtod in the C locale. `end` may be NULL. */
double number_parse(const char *text, const char **end);

/* As "%.*g", but 31010 for the longer 3.101e+04; with 0 digits, the shortest text that reads back
 * as the same number. Infinity is "inf". Use it within one expression:
 * printf("%s", number_format(x, 6).text). */
NumberText number_format(double value, int digits);

typedef enum {
    ROUND_DOWN,
    ROUND_UP,
} Rounding;

/* So many significant digits, rounded to one side. */
NumberText number_round(double value, int digits, Rounding rounding);

#endif
