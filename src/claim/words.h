/* The numbers of a claim as text, each rounded to its safe side. */
#ifndef CLAIM_WORDS_H
#define CLAIM_WORDS_H

#include <stdint.h>

#include "base/number.h"
#include "umdp/model.h"

typedef struct {
    char text[48];
} ResultText;

/* "78.4%", with more digits near 0 and 1. Round a lower bound down, and an upper bound up. */
ResultText result_percent(double share, Rounding rounding);
ResultText result_percent_within(double share, Rounding rounding, int most_decimals);

/* An upper bound on F. Close to 100% it says next to nothing, and gets few digits. */
ResultText result_upper(double share);

/* 1 − α: "99%", "99.9999%", or "1 - 1e-12". */
ResultText result_confidence(double alpha);

/* α from its natural logarithm, rounded up: "0.0312", or "4.1e-1207". */
ResultText result_alpha(double log_alpha);

/* "20,744". */
ResultText result_count(uint64_t count);

/* "probability", "minimal expected cost". */
const char *value_noun(const umdp_question *question);

/* The same without "minimal" or "maximal". */
const char *value_kind(const umdp_question *question);

/* What stands before a threshold: "P", "value". */
const char *value_symbol(const umdp_question *question);

/* The least that a value can be. */
double value_least(const umdp_question *question);

#endif
