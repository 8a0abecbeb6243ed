/* Equal rows are common on a coarse grid, so their number proves nothing. Two things do: many rows
 * that occur exactly as often as each other, and rows that agree in one column only when they also
 * agree in another that is no function of it. */
#include "sample/data/repeats.h"

#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/order.h"
#include "sample/data/drift.h"

enum {
    COUNTED_ROWS = 1 << 17, /* of a longer file, only the rows with some hashes are counted */
    SINGLE_COLUMNS = 16,    /* so many of the used ones are also tested alone */
    LEAST_COPIED = 30,
    BLOCK_ROWS = 256,
};

/* All rows that are equal to one another. */
typedef struct {
    uint64_t hash;
    uint32_t count, first, second;
} Class;

typedef struct {
    Pool *pool;
    const umdp_data *data;
    LIST(Class) classes;
    uint64_t rows; /* in them */
} Census;

static void count_row(Census *census, HashIndex *index, uint64_t hash, uint32_t row) {
    uint32_t item;
    census->rows++;
    for (Probe probe = index_probe(index, hash); index_next(index, &probe, &item);) {
        Class *class = &census->classes.items[item];
        if (class->hash != hash)
            continue;
        class->second = class->count++ == 1 ? row : class->second;
        return;
    }
    index_add(census->pool, index, hash, (uint32_t)census->classes.count);
    PUSH(census->pool, census->classes, (Class){hash, 1, row, row});
}

/* A block of rows is hashed without a branch, and their slots are loaded together. */
static void count_classes(Census *census, const size_t *columns, size_t count) {
    const umdp_data *data = census->data;
    uint64_t highest = UINT64_MAX / (data->info.rows / COUNTED_ROWS + 1);
    HashIndex index = {0};
    RESERVE(census->pool, census->classes, least(data->info.rows, COUNTED_ROWS));
    index_reserve(census->pool, &index, least(data->info.rows, COUNTED_ROWS));
    for (uint32_t row = 0; row < data->info.rows;) {
        uint64_t hashes[BLOCK_ROWS];
        uint32_t rows[BLOCK_ROWS], kept = 0;
        for (uint64_t end = least(row + BLOCK_ROWS, data->info.rows); row < end; row++) {
            uint64_t hash = 0;
            for (size_t i = 0; i < count; i++)
                hash = hash * 0x9E3779B97F4A7C15U + table_hash(data, row, columns[i]);
            hashes[kept] = hash;
            rows[kept] = row;
            kept += hash <= highest;
        }
        for (uint32_t i = 0; i < kept; i++)
            index_prefetch(&index, hashes[i]);
        for (uint32_t i = 0; i < kept; i++)
            count_row(census, &index, hashes[i], rows[i]);
    }
}

/* The logarithm of Chernoff's bound on `hits` or more in `trials`, each with at most this chance.
 */
static double log_tail(double hits, double trials, double chance) {
    double misses = trials - hits;
    if (hits <= chance * trials)
        return 0;
    return hits * log(chance * trials / hits) +
           (misses > 0 ? misses * log((1 - chance) * trials / misses) : 0);
}

/* Were the number n of independent rows Poisson, so would be the count of each possible row, and
 * the counts would be independent. Whatever its mean, a Poisson count has
 * P(m)² = (m+1)/m · P(m−1) P(m+1), so P(m) ≤ c (P(m−1) + P(m+1)) with c = √((m+1)/m) / 2. Of the
 * rows that occur m−1 to m+1 times, each thus occurs m times with a chance of at most c/(1+c).
 * A fixed n makes an event at most e√n times as likely. The shares 1/(m(m−1)) of α add up to 1. */
static uint32_t find_common_count(const Census *census, double alpha) {
    uint64_t most = 0;
    for (size_t i = 0; i < census->classes.count; i++)
        most = census->classes.items[i].count > most ? census->classes.items[i].count : most;
    uint32_t *with_count = NEW_ARRAY(census->pool, uint32_t, most + 2);
    for (size_t i = 0; i < census->classes.count; i++)
        with_count[census->classes.items[i].count]++;
    double log_alpha = log(alpha) - 1 - log((double)census->data->info.rows) / 2;
    for (uint32_t m = 2; m <= most; m++) {
        if (with_count[m] == 0)
            continue;
        double c = sqrt((m + 1.0) / m) / 2;
        double near = (double)with_count[m - 1] + with_count[m] + with_count[m + 1];
        if (log_tail(with_count[m], near, c / (1 + c)) <= log_alpha - log(m * (m - 1.0)))
            return m;
    }
    return 0;
}

/* Sorts the entries by a column, and tells whether nine in ten differ from the one before, and
 * those that do not are few beside the rows that are copies. */
static bool sort_if_distinct(const umdp_data *data, RowValue *entries, size_t count, size_t column,
                             uint64_t copies) {
    if (data->columns[column].first_fault < data->info.rows)
        return false;
    for (size_t i = 0; i < count; i++)
        entries[i].value = table_number(data, entries[i].row, column);
    qsort(entries, count, sizeof *entries, order_doubles);
    size_t ties = 0;
    for (size_t i = 1; i < count; i++)
        ties += entries[i].value == entries[i - 1].value;
    return 10 * ties < count && 8 * ties < copies;
}

/* A smooth function of the sorted column seldom turns; unrelated values do at two places in three.
 */
static bool zigzags(const umdp_data *data, const RowValue *entries, size_t count, size_t column) {
    size_t turns = 0;
    for (size_t i = 2; i < count; i++) {
        double middle = table_number(data, entries[i - 1].row, column);
        turns += (middle > table_number(data, entries[i - 2].row, column)) ==
                 (middle > table_number(data, entries[i].row, column));
    }
    return 5 * turns > 2 * count;
}

/* Rows that are equal by chance, one in twenty or more, lie so densely on their grid that they
 * share single values far more often. Copies of measurements share none. */
static bool has_copies(const Census *census, const size_t *columns, size_t column_count) {
    RowValue *entries = NEW_ARRAY(census->pool, RowValue, census->classes.count);
    size_t count = census->classes.count, copied = 0, first = ALL_COLUMNS;
    uint64_t copies = census->rows - count;
    for (size_t i = 0; i < count; i++) {
        entries[i].row = census->classes.items[i].first;
        copied += census->classes.items[i].count > 1;
    }
    if (copied < LEAST_COPIED || 20 * copies < census->rows)
        return false;
    for (size_t i = 0; i < least(column_count, SINGLE_COLUMNS); i++) {
        if (!sort_if_distinct(census->data, entries, count, columns[i], copies))
            continue;
        if (first != ALL_COLUMNS && zigzags(census->data, entries, count, first))
            return true;
        first = first == ALL_COLUMNS ? columns[i] : first;
    }
    return false;
}

static bool examine(Pool *pool, const umdp_data *data, const size_t *columns, size_t count,
                    double alpha, Repeats *found) {
    trap_poll(pool->trap);
    Census census = {.pool = pool_child(pool), .data = data};
    count_classes(&census, columns, count);
    uint32_t common = find_common_count(&census, alpha);
    bool repeats = common > 0 || has_copies(&census, columns, count);
    for (size_t i = census.classes.count; repeats && i-- > 0;) {
        const Class *class = &census.classes.items[i];
        if (common > 0 ? class->count == common : class->count > 1)
            *found = (Repeats){ALL_COLUMNS, census.classes.count * data->info.rows / census.rows,
                               census.rows < data->info.rows, class->first, class->second};
    }
    pool_free(census.pool);
    return repeats;
}

bool repeats_find(Pool *pool, const umdp_data *data, const bool *is_used, double alpha,
                  Repeats *found) {
    size_t *columns = NEW_ARRAY(pool, size_t, data->info.column_count), count = 0;
    for (size_t c = 0; c < data->info.column_count; c++)
        if (is_used[c])
            columns[count++] = c;
    if (count == 0)
        return false;
    if (examine(pool, data, columns, count, alpha / 2, found))
        return true;
    size_t singles = count > 1 ? least(count, SINGLE_COLUMNS) : 0;
    for (size_t i = 0; i < singles; i++)
        if (!drift_is_clock(data, columns[i]) &&
            examine(pool, data, &columns[i], 1, alpha / 2 / (double)singles, found)) {
            found->column = columns[i];
            return true;
        }
    return false;
}
