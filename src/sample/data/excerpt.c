#include "sample/data/excerpt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sample/data/cell.h"
#include "sample/data/columns.h"

enum {
    EXCERPT_LINES = 200,
    EXCERPT_BYTES = 4 << 20, /* unless that is less than three lines with numbers */
    KEPT_COMMENTS = 100,
};

static int compare_names(const void *a, const void *b) {
    return cell_compare_names(*(const char *const *)a, *(const char *const *)b);
}

Excerpt excerpt_begin(Records *records, const umdp_model_info *model) {
    Excerpt excerpt = {.records = records,
                       .name_count = model ? model->parameter_count : 0,
                       .known = label_set_make(records->pool)};
    excerpt.names = NEW_ARRAY(records->pool, const char *, excerpt.name_count);
    for (size_t p = 0; p < excerpt.name_count; p++)
        excerpt.names[p] = model->parameters[p];
    qsort((void *)excerpt.names, excerpt.name_count, sizeof *excerpt.names, compare_names);
    return excerpt;
}

bool records_hold_units(const Records *records) {
    bool has_unit = false;
    size_t dashes = 0, others = 0;
    for (size_t i = 0; i < records->filled; i++) {
        const char *cell = records_cell(records, i);
        bool is_none = strcmp(cell, "1") == 0 || strcmp(cell, "-") == 0;
        if (!is_none && (label_is_missing(cell) || !isnan(cell_number(cell).value)))
            return false;
        has_unit |= label_is_unit(cell);
        dashes += strcmp(cell, "-") == 0;
        others += cell[0] && strcmp(cell, "-") != 0;
    }
    return has_unit || (dashes > 1 && others == 0);
}

static bool is_parameter(const Excerpt *excerpt, Pool *scratch, const char *cell) {
    const char *spellings[COLUMN_SPELLINGS];
    column_spellings(scratch, column_name(scratch, cell), spellings);
    for (size_t i = 0; i < COLUMN_SPELLINGS; i++)
        if (spellings[i] && bsearch((const void *)&spellings[i], (const void *)excerpt->names,
                                    excerpt->name_count, sizeof *spellings, compare_names))
            return true;
    return false;
}

static void add_number(Line *line, const char *cell, double number, uint64_t bit) {
    bool is_whole = !cell[strspn(cell, "0123456789")];
    if (line->numbers == 0)
        line->counts_from = number;
    if (!is_whole || number != line->counts_from + (double)line->numbers)
        line->counts_from = NAN;
    line->numbers++;
    line->number_mask |= bit;
    line->whole_mask |= is_whole ? bit : 0;
}

static Line describe_record(const Excerpt *excerpt) {
    const Records *records = excerpt->records;
    Line line = {records->start,  records->next, records->line,     records->cells.count,
                 records->filled, .first = NAN,  .counts_from = NAN};
    Pool *scratch = pool_child(records->pool);
    for (size_t i = 0; i < records->filled; i++) {
        const char *cell = records_cell(records, i);
        double number = cell_number(cell).value;
        uint64_t bit = i < 64 ? 1ULL << i : 0;
        if (i == 0) {
            line.first = number;
            line.first_hash = hash_text(cell);
        }
        if (!isnan(number)) {
            add_number(&line, cell, number, bit);
        } else if (cell[0]) {
            bool is_name = is_parameter(excerpt, scratch, cell);
            bool is_missing = !is_name && label_is_missing(cell);
            line.words++;
            line.names += is_name;
            line.has_missing |= is_missing;
            line.word_mask |= is_missing ? 0 : bit;
            line.is_summary |= label_set_find(&excerpt->known, cell).strength != LABEL_NONE;
        }
    }
    pool_free(scratch);
    if (line.names <= line.numbers) /* such as "p,0.5": a setting or a measurement, not a header */
        line.names = 0;
    line.is_units = line.names == 0 && records_hold_units(records);
    return line;
}

static void keep_comment(Excerpt *excerpt) {
    const Records *records = excerpt->records;
    if (excerpt->comments.count == 2 * KEPT_COMMENTS) {
        memcpy(excerpt->comments.items, excerpt->comments.items + KEPT_COMMENTS,
               KEPT_COMMENTS * sizeof(Line));
        excerpt->comments.count = KEPT_COMMENTS;
    }
    PUSH(records->pool, excerpt->comments,
         (Line){.start = records->start, .end = records->next, .line = records->line});
}

void excerpt_take(Excerpt *excerpt, const char *text, char delimiter, bool has_comments) {
    Records *records = excerpt->records;
    size_t with_numbers = 0, bytes = 0;
    excerpt->delimiter = delimiter;
    excerpt->lines.count = excerpt->comments.count = 0;
    records_start(records, text, 1, delimiter, has_comments);
    while (excerpt->lines.count < EXCERPT_LINES && (bytes < EXCERPT_BYTES || with_numbers < 3) &&
           records_next(records) && !records->broken) {
        trap_poll(pool_trap(records->pool));
        if (records->is_comment && with_numbers == 0)
            keep_comment(excerpt);
        if (records->filled == 0 || records_is_rule(records))
            continue;
        Line line = describe_record(excerpt);
        with_numbers += line.numbers > 0 && !line.is_units;
        bytes += (size_t)(line.end - line.start);
        PUSH(records->pool, excerpt->lines, line);
    }
}

Line excerpt_describe(const Excerpt *excerpt, const char *text, char delimiter) {
    records_start(excerpt->records, text, 1, delimiter, false);
    records_next(excerpt->records);
    return excerpt->records->broken ? (Line){0} : describe_record(excerpt);
}
