/* A test by betting. If the rows are independent, every order of a column's values is as likely as
 * any other. So, given the values that are still to come, the next one has their mean as its
 * expectation, and betting that it lies on the same side as the last ones is a fair game. By
 * Markov's inequality a stake of 1 then grows to 1/α with a chance of at most α.
 *
 * Sorting destroys that symmetry, but not among rows that tie in every column sorted by. So the
 * game is played within such strata. */
#include "sample/data/drift.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/order.h"
#include "sample/data/cell.h"

enum {
    STRETCH = 1024, /* a long file is examined in stretches of so many rows, spread evenly */
    MOST_STRETCHES = 32,
    MOST_CELLS = 1 << 20,
    MOST_KEYS = 16,
    NEIGHBOURHOOD = 8, /* rows so close in a sorted column that they nearly tie */
};

static const double STAKES[] = {0.05, 0.2, 0.5, 0.9};
static const double FORGETTING[] = {1, 0.1}; /* the weight of the last value in a forecast */

typedef struct {
    Pool *pool;
    const umdp_data *data;
    const bool *is_used;
    size_t count;
    uint64_t *rows; /* those that are examined */
    bool *starts;   /* whether each starts a stratum */
    bool *is_key;   /* by column */
    bool by_number; /* the file is sorted by a column of numbers */
    double *values;
    RowValue *sorted;
} Series;

static bool has_clock_name(const char *name) {
    static const char *const words[] = {
        "t",     "time", "timestamp", "datetime", "date",    "day",    "week",    "month",
        "year",  "hour", "hours",     "minute",   "minutes", "second", "seconds", "elapsed",
        "epoch", "step", "iteration", "iter",     "draw",    "id",     "index",   "idx",
        "row",   "no",   "nr",        "sample",   "trial",   "seq",    "zeit",    "datum"};
    char word[16];
    for (const char *at = name; *at; at += strcspn(at, " _-.([")) {
        at += strspn(at, " _-.([");
        snprintf(word, sizeof word, "%.*s", (int)strcspn(at, " _-.(["), at);
        /* "time (s)" and "unix_time" are clocks, but "repair time" is a measurement. */
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (cell_compare_names(word, words[i]) == 0)
                return true;
        if (cell_compare_names(word, "unix") != 0 && cell_compare_names(word, "utc") != 0)
            break;
    }
    return false;
}

bool drift_is_clock(const umdp_data *data, size_t column) {
    if (has_clock_name(data->info.columns[column]))
        return true;
    if (data->info.rows < 3)
        return false;
    double first = table_number(data, 0, column), step = table_number(data, 1, column) - first;
    bool regular = step != 0 && first == round(first) && step == round(step);
    for (uint64_t r = 2; regular && r < data->info.rows; r++)
        regular = table_number(data, r, column) == first + (double)r * step;
    return regular;
}

static void choose_rows(Series *series, size_t used) {
    uint64_t rows = series->data->info.rows;
    size_t stretches = least(MOST_STRETCHES, MOST_CELLS / STRETCH / used + 1);
    series->count = least(rows, stretches * STRETCH);
    series->rows = NEW_ARRAY(series->pool, uint64_t, series->count);
    uint64_t gap = (rows - series->count) / (stretches > 1 ? stretches - 1 : 1);
    for (size_t i = 0; i < series->count; i++)
        series->rows[i] = i + i / STRETCH * gap;
}

static bool differs_from_last(const Series *series, size_t column, size_t i) {
    return table_hash(series->data, series->rows[i], column) !=
           table_hash(series->data, series->rows[i - 1], column);
}

/* How often the column changes within strata, if it only rises or only falls there; otherwise 0. */
static size_t count_sorted_steps(const Series *series, size_t column) {
    size_t rises = 0, falls = 0;
    for (size_t i = 1; i < series->count && !(rises && falls); i++) {
        double step = table_number(series->data, series->rows[i], column) -
                      table_number(series->data, series->rows[i - 1], column);
        rises += !series->starts[i] && step > 0;
        falls += !series->starts[i] && step < 0;
    }
    return rises && falls ? 0 : rises + falls;
}

/* The same for words, which may be in any order as long as equal ones stand together. */
static size_t count_grouped_steps(const Series *series, size_t column) {
    Pool *scratch = pool_child(series->pool);
    NameSet seen = {0};
    size_t steps = 0;
    for (size_t i = 0; i < series->count; i++) {
        const char *word = table_text(series->data, series->rows[i], column);
        if (series->starts[i]) {
            pool_free(scratch);
            scratch = pool_child(series->pool);
            seen = (NameSet){0};
        } else if (!differs_from_last(series, column, i)) {
            continue;
        } else if (names_find(&seen, word) != UINT32_MAX) {
            steps = 0;
            break;
        }
        steps += !series->starts[i];
        names_add(scratch, &seen, word);
    }
    pool_free(scratch);
    return steps;
}

/* A column that is not used and has few ties may be a clock under another name. It splits no
 * stratum, or a time series would never be tested. */
static bool try_key(Series *series, size_t column) {
    bool is_text = table_is_text(series->data, column);
    size_t steps = (is_text ? count_grouped_steps : count_sorted_steps)(series, column);
    if (steps == 0)
        return false;
    series->is_key[column] = true;
    bool has_ties = 2 * steps < series->count;
    if (drift_is_clock(series->data, column) && (!series->is_used[column] || !has_ties))
        return false;
    series->by_number |= !is_text;
    if (!has_ties && (is_text || !series->is_used[column]))
        return false;
    for (size_t i = 1; i < series->count; i++)
        series->starts[i] |= differs_from_last(series, column, i);
    return true;
}

static void find_strata(Series *series) {
    size_t columns = series->data->info.column_count, keys = 0;
    series->starts[0] = true;
    for (size_t c = 0; c < columns && keys < MOST_KEYS; c++) {
        trap_poll(series->pool->trap);
        if (!series->is_key[c] && try_key(series, c)) {
            keys++;
            c = SIZE_MAX; /* an earlier column may be sorted within the new strata */
        }
    }
    for (size_t i = 0; series->by_number && i < series->count; i += NEIGHBOURHOOD)
        series->starts[i] = true;
}

/* Midranks, so that neither the scale nor outliers matter. Cells without a number rank lowest. */
static void rank_column(Series *series, size_t column) {
    RowValue *sorted = series->sorted;
    for (uint32_t i = 0; i < series->count; i++) {
        double value = table_number(series->data, series->rows[i], column);
        sorted[i] = (RowValue){isnan(value) ? -INFINITY : value, i};
    }
    qsort(sorted, series->count, sizeof *sorted, order_doubles);
    for (size_t first = 0, end = 0; first < series->count; first = end) {
        while (end < series->count && sorted[end].value == sorted[first].value)
            end++;
        for (size_t i = first; i < end; i++)
            series->values[sorted[i].row] = (double)(first + end);
    }
}

/* Whether the ranks go so closely with the place in the file that even a neighbourhood has a trend:
 * Spearman's correlation, of ranks that are twice the usual ones. */
static bool follows_key(const Series *series) {
    double count = (double)series->count, product = 0, squares = 0;
    for (size_t i = 0; i < series->count; i++) {
        double rank = series->values[i] - count;
        product += rank * (2 * (double)i + 1 - count);
        squares += rank * rank;
    }
    return fabs(product) > 0.8 * sqrt(squares * count * (count * count - 1) / 3);
}

/* Adds to the logarithm of each strategy's wealth. A bet is scaled so that it loses at most 1. */
static void play_stratum(const double *values, size_t count, double forgetting, double *wealth) {
    double sum = 0, low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    double forecast = sum / (double)count;
    for (size_t i = 0; i < count && low < high; i++) {
        double mean = sum / (double)(count - i);
        double side = fmax(-1, fmin(1, 4 * (forecast - mean) / (high - low)));
        double gain = side * (values[i] - mean) / fmax(mean - low, high - mean);
        for (size_t s = 0; s < COUNT_OF(STAKES); s++)
            wealth[s] += log1p(STAKES[s] * gain);
        forecast += forgetting * (values[i] - forecast);
        sum -= values[i];
    }
}

/* The logarithm of the mean wealth over all strategies, or a little less. */
static double play(const Series *series) {
    double best = -INFINITY;
    for (size_t f = 0; f < COUNT_OF(FORGETTING); f++) {
        double wealth[COUNT_OF(STAKES)] = {0};
        for (size_t first = 0, end = 1; first < series->count; first = end++) {
            while (end < series->count && !series->starts[end])
                end++;
            play_stratum(series->values + first, end - first, FORGETTING[f], wealth);
        }
        for (size_t s = 0; s < COUNT_OF(STAKES); s++)
            best = fmax(best, wealth[s]);
    }
    size_t strategies = COUNT_OF(STAKES) * COUNT_OF(FORGETTING);
    return best - log((double)strategies);
}

bool drift_find(Pool *pool, const umdp_data *data, const bool *is_used, double alpha,
                size_t *column) {
    size_t used = 0;
    for (size_t c = 0; c < data->info.column_count; c++)
        used += is_used[c];
    if (used == 0)
        return false;
    Series series = {.pool = pool, .data = data, .is_used = is_used};
    choose_rows(&series, used);
    series.starts = NEW_ARRAY(pool, bool, series.count);
    series.is_key = NEW_ARRAY(pool, bool, data->info.column_count);
    series.values = NEW_ARRAY(pool, double, series.count);
    series.sorted = NEW_ARRAY(pool, RowValue, series.count);
    find_strata(&series);
    for (*column = 0; *column < data->info.column_count; ++*column) {
        if (!is_used[*column] || series.is_key[*column] || table_is_text(data, *column))
            continue;
        trap_poll(pool->trap);
        rank_column(&series, *column);
        if (!(series.by_number && follows_key(&series)) &&
            play(&series) >= log((double)used / alpha))
            return true;
    }
    return false;
}
