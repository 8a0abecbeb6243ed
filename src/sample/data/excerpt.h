/* What the first lines of a data file look like under one delimiter. All leave by the trap of the
 * records' pool. */
#ifndef SAMPLE_DATA_EXCERPT_H
#define SAMPLE_DATA_EXCERPT_H

#include "sample/data/labels.h"
#include "sample/data/records.h"
#include "umdp/model.h"

typedef struct {
    const char *start, *end;
    int line;
    size_t width, filled;         /* cells, and those up to the last that is not empty */
    size_t numbers, words, names; /* the names are words that name parameters */

    /* A bit for each of the first 64 cells. */
    uint64_t number_mask;
    uint64_t whole_mask; /* numbers that are nothing but digits */
    uint64_t word_mask;  /* but for "NA" and the like */

    double first; /* the number in the first cell, or NaN */
    uint64_t first_hash;
    double counts_from; /* if its numbers are whole and go up by one, the first; or NaN */
    bool has_missing, is_units, is_summary;
} Line;

typedef struct {
    Records *records;
    const char **names; /* of the parameters, sorted */
    size_t name_count;
    LabelSet known;

    /* Of the last call of excerpt_take. */
    char delimiter;
    LIST(Line) lines;    /* but for empty ones, comments and rules */
    LIST(Line) comments; /* the last ones above the first number, with nothing but their place */
} Excerpt;

/* `model` may be NULL. */
Excerpt excerpt_begin(Records *records, const umdp_model_info *model);

void excerpt_take(Excerpt *excerpt, const char *text, char delimiter, bool has_comments);

/* The first record of a text. */
Line excerpt_describe(const Excerpt *excerpt, const char *text, char delimiter);

/* Whether the current record gives units, such as "[ms],%", and no numbers but 1. */
bool records_hold_units(const Records *records);

#endif
