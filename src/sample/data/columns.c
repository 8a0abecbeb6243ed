#include "sample/data/columns.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/suggest.h"
#include "base/text.h"
#include "sample/data/cell.h"
#include "sample/data/labels.h"

enum {
    LISTED_COLUMNS = 8
};

/* Whether % is a word of its own, as in "mean, %" or "% of all", and not part of "95% CI". */
static bool has_percent_word(const char *start, const char *end) {
    char before = '\0'; /* blanks aside */
    for (const char *at = start; at < end; at++) {
        if (*at == '%' && !is_digit(before) && !is_letter(at[1]))
            return true;
        before = (char)(*at == ' ' ? before : *at);
    }
    return false;
}

/* The power of ten of a unit that is a plain factor, or else 0. */
static int unit_exponent(const char *start, const char *end) {
    static const struct {
        const char *unit;
        int exponent;
    } factors[] = {{"%", -2},       {"％", -2}, {"percent", -2},   {"percentage", -2}, {"pct", -2},
                   {"prozent", -2}, {"‰", -3},  {"per mille", -3}, {"ppm", -6}};
    char unit[32];
    cell_trim(&start, &end);
    snprintf(unit, sizeof unit, "%.*s", (int)(end - start), start);
    const char *word = unit + (strncmp(unit, "in ", 3) == 0 ? 3 : 0);
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        if (cell_compare_names(word, factors[i].unit) == 0)
            return factors[i].exponent;
    return has_percent_word(start, end) ? -2 : 0;
}

/* Where the unit at the end of a name starts: "(ms)", "[1]" or "%". The end if it has none. */
static const char *find_unit(const char *name, int *exponent) {
    static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"}, {"{", "}"}, {"（", "）"}};
    const char *end = name + strlen(name);
    for (size_t i = 0; i < COUNT_OF(brackets); i++) {
        size_t size = strlen(brackets[i][0]);
        const char *open = strstr(name, brackets[i][0]);
        if (open && strcmp(end - size, brackets[i][1]) == 0) {
            *exponent = unit_exponent(open + size, end - size);
            return open;
        }
    }
    if (end == name || end[-1] != '%')
        return end;
    *exponent = -2;
    const char *unit = end - 1;
    if (unit - name > 4 && strncmp(unit - 4, " in ", 4) == 0)
        return unit - 4;
    while (unit > name && strchr(" /,_", unit[-1]))
        unit--;
    return unit;
}

/* p[1,2] and p.1.2, as samplers of posteriors name the members of an array, are p_1_2. */
static const char *indexed_name(Pool *pool, const char *name) {
    const char *index = strpbrk(name, "[.");
    if (!index || index == name || index[-1] == ' ' || !is_digit(index[1]) ||
        index[strspn(index, "0123456789[], .")])
        return NULL;
    char *plain = pool_string(pool, name);
    for (char *at = plain + (index - name); *at; at++)
        *at = (char)(is_digit(*at) ? *at : '_');
    return plain;
}

const char *column_name(Pool *pool, const char *cell) {
    const char *start = cell + (cell[0] == '#' && cell[1]), *end = start + strlen(start);
    if (end - start >= 2 && start[0] == '\'' && end[-1] == '\'') {
        start++;
        end--;
    }
    cell_trim(&start, &end);
    return pool_text(pool, start, (size_t)(end - start));
}

/* The mark of a comment that holds the header stays in the first name. */
static const char *bare_name(Pool *pool, const char *name, bool is_first, int *exponent) {
    const char *start = name + (is_first ? strspn(name, "%/#") : 0);
    const char *end = find_unit(start, exponent);
    cell_trim(&start, &end);
    return (size_t)(end - start) < strlen(name) ? pool_text(pool, start, (size_t)(end - start))
                                                : name;
}

void column_spellings(Pool *pool, const char *name, const char *spellings[COLUMN_SPELLINGS]) {
    int exponent;
    spellings[NAME_WHOLE] = name;
    spellings[NAME_WITHOUT_UNIT] = bare_name(pool, name, true, &exponent);
    spellings[NAME_INDEXED] = indexed_name(pool, name);
}

static int compare_columns(const void *left, const void *right) {
    const ColumnName *a = left, *b = right;
    int order = cell_compare_names(a->name, b->name);
    return order ? order : (a->position > b->position) - (a->position < b->position);
}

static void name_column(umdp_data *data, size_t c, const char *unit_below) {
    const char *name = data->info.columns[c], *indexed = indexed_name(data->pool, name);
    int *exponent = &data->columns[c].unit_exponent;
    const char *bare = bare_name(data->pool, name, c == 0, exponent);
    if (unit_below && *exponent == 0)
        find_unit(unit_below, exponent);
    if (bare != name || *exponent == 0)
        PUSH(data->pool, data->sorted_names, (ColumnName){name, c, NAME_WHOLE});
    if (bare[0] && (bare != name || *exponent != 0))
        PUSH(data->pool, data->sorted_names, (ColumnName){bare, c, NAME_WITHOUT_UNIT});
    if (indexed)
        PUSH(data->pool, data->sorted_names, (ColumnName){indexed, c, NAME_INDEXED});
}

void table_name_columns(umdp_data *data, const char *const *names, const char *const *units,
                        size_t count) {
    data->info.column_count = count;
    data->info.columns = names;
    data->columns = NEW_ARRAY(data->pool, Column, count);
    RESERVE(data->pool, data->sorted_names, count);
    for (size_t c = 0; c < count; c++)
        name_column(data, c, units ? units[c] : NULL);
    qsort(data->sorted_names.items, data->sorted_names.count, sizeof(ColumnName), compare_columns);
}

static bool is_name(const umdp_data *data, const char *text) {
    for (size_t c = 0; c < data->info.column_count; c++)
        if (data->info.columns[c][0] && cell_compare_names(text, data->info.columns[c]) == 0)
            return true;
    return false;
}

/* Leaving such rows out would be a choice by their values, for all that umdp can tell. */
static void advise_on_gaps(uint64_t gaps, umdp_error *error) {
    if (gaps > 1)
        error_append(error, ", and %" PRIu64 " rows in all have no number there", gaps);
    error_append(error, "; put in a cautious value, or remove the row if the gap has nothing to do "
                        "with the value");
}

bool table_report_cell(const umdp_data *data, uint64_t row, size_t column, umdp_error *error) {
    column = table_position(data, column);
    const char *text = table_text(data, row, column), *name = data->info.columns[column];
    CellNumber number = cell_number(text);
    error_set(error, UMDP_BAD_INPUT, "row %d, column %zu", table_line(data, row), column + 1);
    error_append(error, name[0] ? " ('%.100s'): " : "%s: ", name);
    if (!text[0])
        error_append(error, "the cell is empty");
    else if (number.unsure)
        error_append(error,
                     "'%s' is ambiguous: the '%c' may be a decimal mark or part thousands; write "
                     "it without a thousands mark, or with one more decimal",
                     text, number.unsure);
    else if (data->sheet && text[0] == '=')
        error_append(error, "the workbook holds no value for this formula; open it in a "
                            "spreadsheet program and save it there");
    else if (data->header.line > 0 && is_name(data, text))
        error_append(error, "the header is repeated here, with other columns");
    else
        error_append(error, "'%.100s' is not a number", text);
    if (!text[0] || label_is_missing(text))
        advise_on_gaps(data->info.rows - data->columns[column].numbers, error);
    table_locate(data, data->rows.items[row], column, error);
    return false;
}

/* The first of the sorted names that is not before `name`. */
static const ColumnName *first_from(const umdp_data *data, const char *name) {
    size_t low = 0, high = data->sorted_names.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (cell_compare_names(data->sorted_names.items[middle].name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return data->sorted_names.items + low;
}

/* The first two columns with the best claim to this name, or NULL. */
static void find_columns(const umdp_data *data, const char *name, const ColumnName *found[2]) {
    const ColumnName *end = data->sorted_names.items + data->sorted_names.count;
    unsigned best = UINT32_MAX;
    found[0] = found[1] = NULL;
    for (const ColumnName *at = first_from(data, name);
         at < end && cell_compare_names(at->name, name) == 0; at++) {
        unsigned rank = (strcmp(at->name, name) == 0 ? 0U : NAME_INDEXED + 1U) + at->kind;
        if (rank < best) {
            best = rank;
            found[0] = at;
            found[1] = NULL;
        } else if (rank == best && !found[1]) {
            found[1] = at;
        }
    }
}

/* Where the model tells p from P, so must the header. */
static bool has_twin(const char *const *names, size_t count, size_t which) {
    for (size_t i = 0; i < count; i++)
        if (i != which && cell_compare_names(names[i], names[which]) == 0)
            return true;
    return false;
}

static bool place_header(const umdp_data *data, umdp_error *error) {
    if (data->other_sheets > 0)
        table_name_sheet(data->sheet, data->sheet_names, error);
    table_locate(data, data->header, 0, error);
    return false;
}

static bool report_missing(const umdp_data *data, const char *name, ColumnNeed need,
                           umdp_error *error) {
    size_t count = data->info.column_count;
    if (data->text && data->header.line == 0 && !data->has_given_names) {
        error_set(error, UMDP_BAD_INPUT,
                  "the file has no header, so no column is named '%s'; name its %zu column%s in "
                  "order with --columns, where _ skips one",
                  name, count, count == 1 ? "" : "s");
        return place_header(data, error);
    }
    error_set(error, UMDP_BAD_INPUT, "no column is named '%s'; %s has", name,
              data->has_given_names ? "--columns"
              : data->text          ? "the header"
                                    : data->name);
    for (size_t c = 0; c < count && c < LISTED_COLUMNS; c++)
        error_append(error, "%s '%.100s'", c ? "," : "", data->info.columns[c]);
    if (count > LISTED_COLUMNS)
        error_append(error, " and %zu more", count - LISTED_COLUMNS);
    Suggestion suggestion = {.wrong = name};
    for (size_t c = 0; c < count; c++)
        suggestion_offer(&suggestion, data->info.columns[c]);
    if (need == COLUMN_OF_NUMBERS && !data->has_given_names && data->text)
        error_append(
            error,
            "; name the columns with --columns, or assign the parameter from `row` in a snippet");
    else
        suggestion_append(&suggestion, error);
    return place_header(data, error);
}

bool table_bind(const umdp_data *data, const char *const *names, size_t name_count, size_t which,
                ColumnNeed need, size_t *column, umdp_error *error) {
    const char *name = names[which];
    const ColumnName *found[2];
    find_columns(data, name, found);
    *column = NO_COLUMN;
    if (!found[0] || (strcmp(found[0]->name, name) != 0 && has_twin(names, name_count, which)))
        return need == COLUMN_IF_ANY || report_missing(data, name, need, error);
    size_t position = found[0]->position;
    uint64_t fault = data->columns[position].first_fault;
    /* "p (before)" and "p (after)" are then the snippet's to choose from. */
    if (need == COLUMN_IF_ANY && found[0]->kind != NAME_WHOLE &&
        (found[1] || fault < data->info.rows))
        return true;
    if (found[1]) {
        error_set(error, UMDP_BAD_INPUT,
                  "columns %zu and %zu are both named '%s'; --columns gives them other names",
                  position + 1, found[1]->position + 1, name);
        table_locate(data, data->header, found[1]->position, error);
        return false;
    }
    bool scaled = found[0]->kind == NAME_WITHOUT_UNIT && data->columns[position].scaled;
    *column = position + (scaled ? data->info.column_count : 0);
    return need == COLUMN_OF_ANYTHING || fault == data->info.rows ||
           table_report_cell(data, fault, position, error);
}

bool column_identifier(const umdp_data *data, size_t column, char *name, size_t size) {
    const char *at = data->info.columns[column];
    int exponent;
    const char *end = find_unit(at, &exponent), *written = name;
    cell_trim(&at, &end);
    if (at == end || !is_letter(*at) || (size_t)(end - at) >= size)
        return false;
    for (; at < end; at++) {
        if (!is_letter(*at) && !is_digit(*at) && *at != ' ' && *at != '-')
            return false;
        *name++ = (char)(isalnum((unsigned char)*at) ? tolower((unsigned char)*at) : '_');
    }
    *name = '\0';
    const ColumnName *found[2];
    find_columns(data, written, found);
    return found[0] && !found[1] && found[0]->position == column;
}
