/* Words that mark a row as something other than a sample. */
#ifndef SAMPLE_DATA_LABELS_H
#define SAMPLE_DATA_LABELS_H

#include "base/hash.h"

/* What a summary row may hold, as bits. */
enum {
    STATISTIC_MEAN = 1,
    STATISTIC_SUM = 2,
    STATISTIC_MIN = 4,
    STATISTIC_MAX = 8,
    STATISTIC_COUNT = 16,
    STATISTIC_DEVIATION = 32,
    STATISTIC_QUANTILE = 64,
    STATISTIC_OTHER = 128,
};

/* How much a label alone says. */
typedef enum {
    LABEL_NONE,
    LABEL_WEAK,   /* also a name: Max, SD, Q1, All Saints */
    LABEL_GRADE,  /* also between good and poor: average */
    LABEL_COMMON, /* also a category: all, std */
    LABEL_SURE,
} LabelStrength;

typedef struct {
    LabelStrength strength;
    unsigned statistics;
} Label;

typedef struct {
    NameSet words;
    LIST(Label) labels;
} LabelSet;

/* Leaves by the pool's trap. */
LabelSet label_set_make(Pool *pool);

/* Whether a cell labels a summary row. */
Label label_set_find(const LabelSet *known, const char *cell);

/* "NA", "null", "#N/A" and the like. */
bool label_is_missing(const char *cell);

/* "ms", "[1/h]" and the like. */
bool label_is_unit(const char *cell);

/* Whether a text begins with an error value of a spreadsheet, such as "#DIV/0!". */
bool label_is_error(const char *text);

#endif
